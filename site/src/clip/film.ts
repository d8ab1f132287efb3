import { Problem } from "../data/problem";
import type { FramePainter } from "./frame";
import { LIMITS, type Plan, timeOf } from "./plan";

/** What an encoder reads. */
interface Film {
  plan: Plan;
  pen: OffscreenCanvasRenderingContext2D;
  /** Leaves one frame on the pen's canvas. */
  draw(frame: number): void;
  /** Draws each frame in turn, reports progress, and throws once the clip is cancelled. */
  frames(): AsyncGenerator<number>;
}

/** `quality` is 1 at first, and less each time that the file came out too large. */
export type Encoder = (film: Film, quality: number) => Promise<Blob>;

const QUALITIES = [1, 0.5, 0.2, 0.06];

/** Lets the page draw and hear clicks. Unlike a timer, a message is not slowed in a hidden tab. */
function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export async function underLimit(limit: number, encode: (quality: number) => Promise<Blob>): Promise<Blob> {
  for (const quality of QUALITIES) {
    const file = await encode(quality);
    if (file.size < limit) return file;
  }
  throw new Problem("This clip is too large", `It does not fit in ${limit / 1e6} MB. Choose fewer turns.`);
}

export async function shoot(
  painter: FramePainter,
  plan: Plan,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Blob> {
  const { kind, width, height } = plan.preset;
  const { encode } = await (kind === "gif" ? import("./gif") : import("./video"));
  const pen = new OffscreenCanvas(width, height).getContext("2d", { alpha: false, willReadFrequently: kind === "gif" });
  if (!pen) throw new Problem("The browser is short of memory", "Close some tabs, or choose a smaller size.");
  const draw = (frame: number): void => painter.paint(pen, timeOf(plan, frame));
  async function* frames(): AsyncGenerator<number> {
    for (let frame = 0; frame < plan.frames; frame++) {
      onProgress(frame / plan.frames);
      await breathe();
      signal.throwIfAborted();
      draw(frame);
      yield frame;
    }
  }
  return underLimit(LIMITS[kind].bytes, (quality) => encode({ plan, pen, draw, frames }, quality));
}
