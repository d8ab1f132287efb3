import { GIFEncoder, nearestColorIndex, quantize } from "gifenc";
import type { Encoder } from "./render";

/** The 256th index means "the same as in the previous frame". */
const MAX_COLOURS = 255;
const SAMPLED_FRAMES = 4;
const KEEP_PREVIOUS_FRAME = 1;

/** All frames share one palette, so that nothing flickers and a frame stores only the pixels that changed. */
export const encode: Encoder = async ({ plan, context, draw, frames }, quality) => {
  const { width, height } = plan.preset;
  const read = (): Uint8ClampedArray => context.getImageData(0, 0, width, height).data;
  const samples = new Uint8ClampedArray(SAMPLED_FRAMES * width * height * 4);
  for (let i = 0; i < SAMPLED_FRAMES; i++) {
    draw(Math.round((i / (SAMPLED_FRAMES - 1)) * (plan.frames - 1)));
    samples.set(read(), i * width * height * 4);
  }
  const colours = quantize(samples, Math.round(MAX_COLOURS * quality));
  const unchanged = colours.length;
  // gifenc's own mapping rounds to 16 bits, separately for each frame, which makes the dark board's shades flicker.
  const indexes = new Map<number, number>();
  const indexOf = (rgba: number): number => {
    const known = indexes.get(rgba);
    if (known !== undefined) return known;
    const index = nearestColorIndex(colours, [rgba & 255, (rgba >> 8) & 255, (rgba >> 16) & 255]);
    indexes.set(rgba, index);
    return index;
  };

  const gif = GIFEncoder();
  const shown = new Uint8Array(width * height).fill(unchanged);
  for await (const frame of frames()) {
    const rgba = new Int32Array(read().buffer);
    const changes = shown.map((before, i) => {
      shown[i] = indexOf(rgba[i] & 0xffffff);
      return shown[i] === before ? unchanged : shown[i];
    });
    gif.writeFrame(changes, width, height, {
      palette: frame === 0 ? [...colours, [0, 0, 0]] : undefined,
      delay: 1000 / plan.fps,
      dispose: KEEP_PREVIOUS_FRAME,
      transparent: frame > 0,
      transparentIndex: unchanged,
    });
  }
  gif.finish();
  return new Blob([gif.bytes()], { type: "image/gif" });
};
