import type { Moment, Painter, Surface, View } from "../../viewer/scene";
import { seatStyle } from "../../viewer/seats";
import { clear, FLOOR, label, lines, markSeat, ring, toScreen, wholeView } from "../shared";
import { type Board, SIZE } from "./board";
import type { Timeline } from "./timeline";

export const WORLD = { width: SIZE, height: SIZE, wraps: false };

/** Cell sizes in pixels. Smaller cells are set pixel by pixel, and the largest have their seat's shape. */
const SQUARES_FROM = 4;
const SHAPES_FROM = 14;

/** A colour as the four bytes of a pixel. */
function pixelOf(colour: string): number {
  const [red, green, blue] = [1, 3, 5].map((i) => Number.parseInt(colour.slice(i, i + 2), 16));
  return new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer)[0];
}

/** A whole board has more cells than a screen has pixels, and shrinking a picture would lose isolated cells. */
function plot(view: View, board: Board, canvas: OffscreenCanvas): void {
  const { width, height, scale } = view;
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const origin = toScreen(view, 0, 0);
  const side = Math.max(1, Math.round(scale));
  for (const colour of [0, 1]) {
    const pixel = pixelOf(seatStyle(colour).colour);
    board.each(colour, Math.floor(-origin.y / scale), (height - origin.y) / scale, (x, y) => {
      const [left, top] = [Math.floor(origin.x + x * scale), Math.floor(origin.y + y * scale)];
      for (let row = Math.max(top, 0); row < Math.min(top + side, height); row++) {
        for (let at = Math.max(left, 0); at < Math.min(left + side, width); at++) pixels[row * width + at] = pixel;
      }
    });
  }
  canvas.width = width;
  canvas.height = height;
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

function paintCloseUp(target: Surface, view: View, board: Board): void {
  const { width, height, scale, pixelRatio } = view;
  const origin = toScreen(view, 0, 0);
  const shapes = scale >= SHAPES_FROM * pixelRatio;
  if (shapes) {
    const end = toScreen(view, SIZE, SIZE);
    const gridLines = Array.from({ length: SIZE + 1 }, (_, i) => toScreen(view, i, i)).flatMap(({ x, y }) => [
      ...(x >= 0 && x <= width ? [[origin.y, end.y].map((along) => ({ x, y: along }))] : []),
      ...(y >= 0 && y <= height ? [[origin.x, end.x].map((along) => ({ x: along, y }))] : []),
    ]);
    lines(target, "#1b2230", pixelRatio, ...gridLines);
  }
  for (const colour of [0, 1]) {
    target.fillStyle = seatStyle(colour).colour;
    board.each(colour, Math.floor(-origin.y / scale), (height - origin.y) / scale, (x, y) => {
      const [left, top] = [origin.x + x * scale, origin.y + y * scale];
      if (left < -scale || left > width) return;
      if (shapes) markSeat(target, colour, { x: left + scale / 2, y: top + scale / 2 }, 0.44 * scale);
      else target.fillRect(left, top, 0.9 * scale, 0.9 * scale);
    });
  }
}

export class LifePainter implements Painter {
  unfinished = false;
  private readonly plotted = { canvas: new OffscreenCanvas(1, 1), of: "" };
  private readonly overview = { canvas: new OffscreenCanvas(1, 1), of: "" };

  constructor(private readonly timeline: Timeline) {}

  paint(target: Surface, view: View, { time, still }: Moment): void {
    const wanted = Math.floor(time);
    const reached = this.paintCells(target, view, wanted, this.plotted);
    this.unfinished = reached < wanted;
    if (this.unfinished) {
      const middle = { x: view.width / 2, y: view.height / 2 };
      label(target, `Computing turn ${wanted}: at ${reached}`, "#ffffff", middle, 16 * view.pixelRatio);
      return;
    }
    const { seat, cells } = this.timeline.moves[wanted] ?? { seat: 0, cells: [] };
    const radius = Math.max(0.4 * view.scale, (still ? 4 : 9 - 6 * (time - wanted)) * view.pixelRatio);
    for (const [x, y] of cells) {
      ring(target, seatStyle(seat).colour, toScreen(view, x + 0.5, y + 0.5), radius, view.pixelRatio);
    }
  }

  paintOverview(target: Surface, width: number, height: number, { time }: Moment): void {
    this.paintCells(target, wholeView(WORLD, width, height), Math.floor(time), this.overview);
  }

  private paintCells(target: Surface, view: View, wanted: number, cache: LifePainter["plotted"]): number {
    const { turn, board } = this.timeline.toward(wanted);
    const origin = toScreen(view, 0, 0);
    clear(target, view);
    target.fillStyle = FLOOR;
    target.fillRect(origin.x, origin.y, SIZE * view.scale, SIZE * view.scale);
    if (view.scale >= SQUARES_FROM) {
      paintCloseUp(target, view, board);
      return turn;
    }
    const picture = [turn, ...Object.values(view)].join();
    if (cache.of !== picture) plot(view, board, cache.canvas);
    cache.of = picture;
    target.drawImage(cache.canvas, 0, 0);
    return turn;
  }
}
