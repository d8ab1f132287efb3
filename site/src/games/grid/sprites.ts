/** The pieces, drawn once for a zoom level and then copied to the board. */
import { seatStyle } from "../../viewer/seats";
import { COLOURS, CROSS, RING, SPARK } from "./style";

export interface Sprites {
  /** Pixels per tile. On a small board, pieces are a little larger than their tile, so that they stay visible. */
  size: number;
  units: OffscreenCanvas[];
  /** By seat, then clockwise from north. */
  arrows: OffscreenCanvas[][];
  cores: OffscreenCanvas[];
  razedCores: OffscreenCanvas[];
  energy: OffscreenCanvas;
  emptyNode: OffscreenCanvas;
  flash: OffscreenCanvas;
}

const ARROW = "M-.18-.58L0-.78L.18-.58";

type Context = OffscreenCanvasRenderingContext2D;

export function contextOf(canvas: OffscreenCanvas): Context {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the browser could not create another canvas");
  return context;
}

function glow(context: Context, colour: string, radius: number, strength: number): void {
  const gradient = context.createRadialGradient(0, 0, 0, 0, 0, radius);
  gradient.addColorStop(0, colour);
  gradient.addColorStop(0.45, `${colour}55`);
  gradient.addColorStop(1, `${colour}00`);
  context.globalAlpha = strength;
  context.fillStyle = gradient;
  context.fillRect(-radius, -radius, 2 * radius, 2 * radius);
  context.globalAlpha = 1;
}

/** Fills a path, or strokes it if given a line width. Lengths are in tiles. */
function mark(context: Context, path: string, colour: string, radius: number, lineWidth = 0): void {
  context.save();
  context.scale(radius, radius);
  context.fillStyle = colour;
  context.strokeStyle = colour;
  context.lineCap = "round";
  context.lineJoin = "round";
  context.lineWidth = lineWidth / radius;
  if (lineWidth > 0) context.stroke(new Path2D(path));
  else context.fill(new Path2D(path));
  context.restore();
}

export function makeSprites(size: number, seats: number): Sprites {
  const sprite = (reach: number, draw: (context: Context) => void): OffscreenCanvas => {
    const side = 2 * Math.ceil(reach * size);
    const canvas = new OffscreenCanvas(side, side);
    const context = contextOf(canvas);
    context.setTransform(size, 0, 0, size, side / 2, side / 2);
    draw(context);
    return canvas;
  };
  const styles = Array.from({ length: seats }, (_, seat) => seatStyle(seat));
  return {
    size,
    units: styles.map(({ colour, path }) =>
      sprite(1.1, (context) => {
        glow(context, colour, 1.1, 0.3);
        mark(context, path, colour, 0.46);
      }),
    ),
    arrows: styles.map(({ colour }) =>
      [0, 1, 2, 3].map((quarters) =>
        sprite(0.9, (context) => {
          context.rotate((quarters * Math.PI) / 2);
          mark(context, ARROW, colour, 1, 0.09);
        }),
      ),
    ),
    cores: styles.map(({ colour, path }) =>
      sprite(3.4, (context) => {
        glow(context, colour, 3.4, 0.36);
        mark(context, RING, COLOURS.floor, 1.1);
        mark(context, RING, colour, 1.1, 0.2);
        mark(context, RING, `${colour}66`, 1.65, 0.08);
        mark(context, path, colour, 0.46, 0.1);
      }),
    ),
    razedCores: styles.map(({ colour }) =>
      sprite(1.4, (context) => {
        mark(context, RING, `${colour}88`, 1.1, 0.16);
        mark(context, CROSS, COLOURS.razed, 1.25, 0.16);
      }),
    ),
    energy: sprite(1.6, (context) => {
      glow(context, COLOURS.energy, 1.6, 0.4);
      mark(context, SPARK, COLOURS.energy, 0.9);
    }),
    // Wide enough to be seen under a unit that stands on it.
    emptyNode: sprite(1.1, (context) => mark(context, SPARK, COLOURS.emptyNode, 0.95, 0.09)),
    flash: sprite(1.8, (context) => glow(context, "#ffffff", 1.8, 1)),
  };
}
