import type { Moment, Painter, Point, Surface, View } from "../../viewer/scene";
import { seatStyle } from "../../viewer/seats";
import {
  BACKGROUND,
  clear,
  easeBetween,
  FLOOR,
  label,
  lines,
  mark,
  markSeat,
  ring,
  toScreen,
  wholeView,
} from "../shared";
import type { Timeline } from "./timeline";

/** A drop that points up. */
export const THREAT = "M0-1L.55-.4A.72 .72 0 1 1-.55-.4z";
export const WALL = "#283143";

/** The rotation for each direction, in quarter turns. */
const QUARTER_TURNS = [-1, 1, 0, 2];
const TRAIL = 10;

export class ChasePainter implements Painter {
  constructor(private readonly timeline: Timeline) {}

  paintOverview(target: Surface, width: number, height: number, moment: Moment): void {
    this.paint(target, wholeView(this.timeline.world, width, height), { ...moment, still: false });
  }

  paint(target: Surface, view: View, { time, still }: Moment): void {
    const { frames, threats } = this.timeline;
    const turn = Math.floor(time);
    const [now, next] = [frames[turn], frames[turn + 1] ?? frames[turn]];
    const centre = ([x, y]: number[]): Point => toScreen(view, x + 0.5, y + 0.5);
    const interpolate = (from: number[], to: number[]): Point =>
      centre([0, 1].map((axis) => easeBetween(from[axis], to[axis], time - turn)));
    const { scale } = view;
    const { colour } = seatStyle(0);
    const player = interpolate(now.player, next.player);
    this.paintMaze(target, view);

    const trail = [...frames.slice(Math.max(0, turn - TRAIL), turn + 1).map((frame) => centre(frame.player)), player];
    for (let from = 0; from < trail.length - 1; from += 2) lines(target, `${colour}16`, 0.2 * scale, trail.slice(from));
    if (still) lines(target, colour, 0.08 * scale, [player, centre(next.player)]);
    markSeat(target, 0, player, 0.4 * scale);

    threats.forEach(({ letter, colour: own }, i) => {
      const at = interpolate(now.threats[i], next.threats[i]);
      const facing = (time > turn ? next : now).threats[i][2];
      if (still) lines(target, own, 0.08 * scale, [at, centre(next.threats[i])]);
      mark(target, THREAT, own, at, 0.44 * scale, ((QUARTER_TURNS[facing] ?? 0) * Math.PI) / 2);
      if (scale >= 16) label(target, letter, BACKGROUND, at, 0.38 * scale);
    });
    if (now.caught) ring(target, "#ffffff", centre(now.player), 0.7 * scale, 2 * view.pixelRatio);
  }

  private paintMaze(target: Surface, view: View): void {
    const { width, height } = this.timeline.world;
    clear(target, view);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        // Rounded to pixels, so that no gap shows between two tiles.
        const [from, to] = [toScreen(view, x, y), toScreen(view, x + 1, y + 1)];
        const [left, top] = [Math.round(from.x), Math.round(from.y)];
        target.fillStyle = this.timeline.isWall(x, y) ? WALL : FLOOR;
        target.fillRect(left, top, Math.round(to.x) - left, Math.round(to.y) - top);
      }
    }
  }
}
