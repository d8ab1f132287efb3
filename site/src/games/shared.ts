/** What the renderers of cube, life and chase have in common. */
import { brokenReplay, isIntegerIn, isRecord, listOf, type Replay } from "../viewer/replay";
import type { Point, Surface, View } from "../viewer/scene";
import { seatStyle } from "../viewer/seats";

export const BACKGROUND = "#090b10";
export const FLOOR = "#0e121a";
export const SQUARE = "M-.8-.8H.8V.8H-.8z";
export const RING = "M-.85 0a.85 .85 0 1 0 1.7 0a.85 .85 0 1 0-1.7 0z";

/** Each turn's entry. */
export function entriesOf(turns: unknown[]): Record<string, unknown>[] {
  return turns.map((entry, turn) => {
    if (!isRecord(entry)) throw brokenReplay(`Turn ${turn} is not an object`);
    return entry;
  });
}

/** Reads a list of exactly `length` integers. */
export function readIntegers(value: unknown, length: number, min: number, max: number, name: string): number[] {
  const list = listOf(value, name);
  if (list.length !== length || !list.every((item) => isIntegerIn(item, min, max))) {
    throw brokenReplay(`${name} is not ${length} numbers from ${min} to ${max}`);
  }
  return list;
}

/** By seat, then by turns played. */
export function scoresOf({ players }: Replay, entries: Record<string, unknown>[]): Int32Array[] {
  const scores = players.map(() => new Int32Array(entries.length + 1));
  entries.forEach((entry, turn) => {
    readIntegers(entry.scores, players.length, 0, 2 ** 30, `“scores” of turn ${turn}`).forEach((score, seat) => {
      scores[seat][turn + 1] = score;
    });
  });
  return scores;
}

/** The view in which a whole board fills a canvas. */
export function wholeView(world: { width: number; height: number }, width: number, height: number): View {
  return { x: world.width / 2, y: world.height / 2, width, height, scale: width / world.width, pixelRatio: 1 };
}

export function toScreen(view: View, x: number, y: number): Point {
  return { x: view.width / 2 + (x - view.x) * view.scale, y: view.height / 2 + (y - view.y) * view.scale };
}

export function clear(target: Surface, view: View): void {
  target.fillStyle = BACKGROUND;
  target.fillRect(0, 0, view.width, view.height);
}

export function easeBetween(from: number, to: number, share: number): number {
  return from + (to - from) * share * share * (3 - 2 * share);
}

/** Fills a path whose coordinates are from -1 to 1. */
export function mark(target: Surface, path: string, colour: string, at: Point, radius: number, angle = 0): void {
  target.save();
  target.translate(at.x, at.y);
  target.rotate(angle);
  target.scale(radius, radius);
  target.fillStyle = colour;
  target.fill(new Path2D(path));
  target.restore();
}

export function markSeat(target: Surface, seat: number, at: Point, radius: number): void {
  const { path, colour } = seatStyle(seat);
  mark(target, path, colour, at, radius);
}

export function ring(target: Surface, colour: string, at: Point, radius: number, width: number): void {
  target.strokeStyle = colour;
  target.lineWidth = width;
  target.beginPath();
  target.arc(at.x, at.y, radius, 0, 2 * Math.PI);
  target.stroke();
}

/** Strokes each list of points. */
export function lines(target: Surface, colour: string, width: number, ...runs: Point[][]): void {
  target.strokeStyle = colour;
  target.lineWidth = width;
  target.beginPath();
  for (const [first, ...rest] of runs) {
    target.moveTo(first.x, first.y);
    for (const { x, y } of rest) target.lineTo(x, y);
  }
  target.stroke();
}

export function label(target: Surface, text: string, colour: string, at: Point, size: number): void {
  target.font = `600 ${size}px system-ui, sans-serif`;
  target.textAlign = "center";
  target.textBaseline = "middle";
  target.fillStyle = colour;
  target.fillText(text, at.x, at.y);
}
