import { Problem } from "../data/problem";
import type { FramePainter } from "./frame";
import { LIMITS, type Plan, timeOf } from "./plan";

/** The frames that an encoder reads. */
interface FrameSource {
  plan: Plan;
  context: OffscreenCanvasRenderingContext2D;
  /** Draws one frame on the canvas. */
  draw(frame: number): void;
  /** Draws the frames in order, reports progress, and throws once the clip is cancelled. */
  frames(): AsyncGenerator<number>;
}

/** `quality` is 1 at first, and lower on each retry after the file was too large. */
export type Encoder = (source: FrameSource, quality: number) => Promise<Blob>;

const QUALITIES = [1, 0.5, 0.2, 0.06];

/** Lets the page draw and handle clicks. Unlike a timer, a message is not slowed in a hidden tab. */
function yieldToBrowser(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export async function encodeUnderLimit(limit: number, encode: (quality: number) => Promise<Blob>): Promise<Blob> {
  for (const quality of QUALITIES) {
    const file = await encode(quality);
    if (file.size < limit) return file;
  }
  throw new Problem("This clip is too large", `It does not fit in ${limit / 1e6} MB. Choose fewer turns.`);
}

export async function renderClip(
  painter: FramePainter,
  plan: Plan,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const { kind, width, height } = plan.preset;
  const { encode } = await (kind === "gif" ? import("./gif") : import("./video"));
  const context = new OffscreenCanvas(width, height).getContext("2d", {
    alpha: false,
    willReadFrequently: kind === "gif",
  });
  if (!context)
    throw new Problem("The browser does not have enough memory", "Close some tabs, or choose a smaller size.");
  const draw = (frame: number): void => painter.paint(context, timeOf(plan, frame));
  async function* frames(): AsyncGenerator<number> {
    for (let frame = 0; frame < plan.frames; frame++) {
      onProgress(frame / plan.frames);
      await yieldToBrowser();
      signal.throwIfAborted();
      draw(frame);
      yield frame;
    }
  }
  return encodeUnderLimit(LIMITS[kind].bytes, (quality) => encode({ plan, context, draw, frames }, quality));
}
