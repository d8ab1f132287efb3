/** A chase game, rebuilt from its ticks. */
import { brokenReplay, isRecord, listOf, type Replay } from "../../viewer/replay";
import { readIntegers } from "../shared";

/** By the letter in a map's rows. */
export const STYLES = new Map([
  ["B", { name: "Bull", colour: "#ff6b6b" }],
  ["G", { name: "Goldfish", colour: "#ffa94d" }],
  ["S", { name: "Shark", colour: "#ffe066" }],
  ["O", { name: "Owl", colour: "#c7a6ff" }],
  ["D", { name: "Deer", colour: "#69db7c" }],
  ["H", { name: "Hawk", colour: "#e9ecef" }],
]);

const MAX_SIDE = 128;
const FACING_UP = 2;

export interface Frame {
  player: number[];
  /** x, y and facing: left, right, up or down. */
  threats: number[][];
  /** The tick before this frame ended in a capture. */
  caught: boolean;
}

export class Timeline {
  readonly rows: string[];
  readonly world: { width: number; height: number; wraps: boolean };
  readonly threats: { letter: string; name: string; colour: string }[] = [];
  /** By ticks played. */
  readonly frames: Frame[];

  constructor({ map }: Replay, entries: Record<string, unknown>[]) {
    this.rows = listOf(isRecord(map) ? map.rows : [], "The map’s “rows”").map(String);
    const [width, height] = readIntegers([this.rows[0]?.length, this.rows.length], 2, 1, MAX_SIDE, "The map’s size");
    this.world = { width, height, wraps: false };
    const start: Frame = { player: [], threats: [], caught: false };
    this.rows.forEach((row, y) => {
      [...row.slice(0, width)].forEach((letter, x) => {
        const style = STYLES.get(letter);
        if (letter === "P") start.player = [x, y];
        if (!style) return;
        this.threats.push({ letter, ...style });
        start.threats.push([x, y, FACING_UP]);
      });
    });
    if (start.player.length === 0) throw brokenReplay("The map has no player");
    this.frames = [start];
    entries.forEach((entry, turn) => {
      const moved = listOf(entry.threats, `“threats” of turn ${turn}`);
      this.frames.push({
        player: readIntegers(entry.player, 2, 0, MAX_SIDE, `“player” of turn ${turn}`),
        threats:
          moved.length === 0
            ? this.frames[turn].threats
            : this.threats.map((_, i) => readIntegers(moved[i], 3, 0, MAX_SIDE, `A threat of turn ${turn}`)),
        caught: entry.caught === true,
      });
    });
  }

  isWall(x: number, y: number): boolean {
    return (this.rows[y]?.[x] ?? "#") === "#";
  }
}
