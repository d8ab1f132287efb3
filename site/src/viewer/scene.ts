/** The interface between the viewer and a game. The viewer knows nothing else about any game. */
import type { Replay } from "./replay";

export interface Point {
  x: number;
  y: number;
}

/** The default export of src/games/NAME/renderer.ts. It throws a Problem if the replay is broken. */
export type Renderer = (replay: Replay, turns: unknown[]) => Scene;

export interface Scene {
  /** The board's size, in its own units. If `rotates` is set, a drag rotates the board and does not move it. */
  world: { width: number; height: number; wraps: boolean; rotates?: boolean };
  hasFog: boolean;
  /** The first one is the score. */
  measures: Measure[];
  /** In the order of their turns. */
  events: MatchEvent[];
  /** How the match ended, as a sentence. */
  ending: string;
  /** Who won, if “wins” and “draw” do not fit. */
  verdict?: MatchEvent["words"];
  legend: LegendItem[];
  /** How to read the board. */
  help: string;
  /** A painter caches images for one size, so create one for each canvas. */
  createPainter(): Painter;
  /** Describes what is at a point of the board. */
  describe(at: Point, moment: Moment): string;
}

export interface Painter {
  /** The last picture was a placeholder, because a long jump takes several frames to compute. Paint it again. */
  unfinished?: boolean;
  /** Paints the whole view. The picture depends on the arguments alone. */
  paint(target: Surface, view: View, moment: Moment): void;
  /** Paints the whole board, small, for a minimap. */
  paintOverview(target: Surface, width: number, height: number, moment: Moment): void;
}

export type Surface = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** The board's point x, y is in the middle of a canvas of width by height pixels. */
export interface View extends Point {
  width: number;
  height: number;
  /** Pixels for each unit of the board. */
  scale: number;
  /** The width of the thinnest line, in pixels. */
  pixelRatio: number;
}

export interface Moment {
  /** Turns played: 12 is the board that the bots were sent in turn 12, and 12.5 is half way through that turn. */
  time: number;
  /** Whose fog to show, or null for no fog. */
  seat: number | null;
  /** The picture is a diagram of the coming turn, and not a frame of an animation. */
  still: boolean;
  /** A time in seconds, for animations that repeat. */
  clock: number;
  highlight?: Point;
  /** How far a board that rotates has been turned across and down, in radians. */
  rotation?: Point;
}

export interface Measure {
  label: string;
  hint: string;
  charted: boolean;
  /** By seat, then by turns played. */
  values: ArrayLike<number>[];
}

export interface MatchEvent {
  turn: number;
  kind: "key" | "fight" | "fault";
  /** The parts of a sentence. A number is a seat, and is displayed as its player's name. */
  words: (string | number)[];
  at?: Point;
}

export interface LegendItem {
  label: string;
  colour: string;
  /** An SVG path in a box from -1 to 1. */
  path: string;
  outline?: boolean;
}
