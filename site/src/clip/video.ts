import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  Quality,
  WebMOutputFormat,
} from "mediabunny";
import { Problem } from "../data/problem";
import { LIMITS } from "./plan";
import type { Encoder } from "./render";

const BEST_BITRATE = 8_000_000;
/** An encoder may exceed the requested bitrate. */
const SHARE_OF_LIMIT = 0.8;

/** H.264 in MP4, or VP9 or VP8 in WebM if the browser cannot encode H.264. */
export const encode: Encoder = async ({ plan, context, frames }, share) => {
  const { fps, preset } = plan;
  const maxBitrate = (LIMITS.video.bytes * 8 * SHARE_OF_LIMIT) / (plan.frames / fps);
  const quality = new Quality({ bitrate: Math.round(Math.min(BEST_BITRATE, maxBitrate) * share) });
  const { width, height } = preset;
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height, quality });
  if (!codec) {
    const advice = isSecureContext ? "use a newer browser" : "open the site by HTTPS";
    throw new Problem("This browser cannot make video", `Choose GIF, or ${advice}.`);
  }
  const format = codec === "avc" ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(context.canvas, { codec, quality });
  output.addVideoTrack(source, { frameRate: fps });
  try {
    await output.start();
    for await (const frame of frames()) await source.add(frame / fps, 1 / fps);
  } catch (error) {
    await output.cancel();
    throw error;
  }
  await output.finalize();
  return new Blob([output.target.buffer ?? ""], { type: format.mimeType });
};
