/** A cube match, rebuilt from its events. */
import { broken, isRecord, isWhole, listOf, type Replay } from "../../viewer/replay";
import { wholesOf } from "../kit";

export type Cell = number[];

interface Act {
  seat: number;
  kind: string;
  at: Cell;
}

/** It lies there on the boards from `from` to before `until`. */
interface Bomb {
  at: Cell;
  seat: number;
  from: number;
  until: number;
}

/** The board that the bots were sent in a tick, and what they then did. */
export interface Frame {
  edge: number;
  /** By seat. A bot that is lost has none. */
  cells: (Cell | undefined)[];
  acts: Act[];
}

export const LOSSES = new Map([
  ["no_plan", "gave no valid plan"],
  ["out_of_bounds", "left the cube"],
  ["hit_bomb", "met a bomb"],
  ["collided", "crashed into another bot"],
]);

const MAX_EDGE = 64;

function edgeOf(config: unknown): number {
  if (!isRecord(config) || !isWhole(config.edgeLength, 1, MAX_EDGE)) throw broken("“edgeLength” is not from 1 to 64");
  return config.edgeLength;
}

function startsOf({ map, players }: Replay): Cell[] {
  const starts = listOf(isRecord(map) ? map.playerStartPositions : [], "“playerStartPositions”").filter(isRecord);
  return players.map(({ name }, seat) => {
    const { x, y, z } = starts.find((start) => start.name === name) ?? starts[seat] ?? {};
    return wholesOf([x, y, z], 3, 0, MAX_EDGE - 1, `The start of seat ${seat}`);
  });
}

function actsOf(entry: Record<string, unknown>, turn: number, seats: number): Act[] {
  return listOf(entry.events, `“events” of turn ${turn}`).map((event) => {
    if (!isRecord(event) || !isWhole(event.seat, 0, seats - 1)) throw broken(`An event of turn ${turn} has no seat`);
    const at = wholesOf(event.at, 3, -1, Number.MAX_SAFE_INTEGER, `A cell of turn ${turn}`);
    return { seat: event.seat, kind: String(event.kind), at };
  });
}

export class Timeline {
  /** One for each tick, and the final board. */
  readonly frames: Frame[] = [];
  /** Oldest first. */
  readonly bombs: Bomb[] = [];

  constructor(replay: Replay, entries: Record<string, unknown>[]) {
    let edge = edgeOf(replay.config);
    let cells: Frame["cells"] = startsOf(replay);
    const lying = new Map<string, Bomb>();
    entries.forEach((entry, turn) => {
      if (entry.config) edge = edgeOf(entry.config);
      if (entry.scattered) {
        const scattered = listOf(entry.scattered, "“scattered”");
        cells = cells.map((cell, seat) => cell && wholesOf(scattered[seat], 3, 0, edge - 1, "A scattered bot's cell"));
        for (const bomb of lying.values()) bomb.until = turn;
        lying.clear();
      }
      const acts = actsOf(entry, turn, cells.length);
      this.frames.push({ edge, cells, acts });
      cells = [...cells];
      for (const { seat, kind, at } of acts) {
        if (kind === "move") cells[seat] = at;
        if (kind !== "bomb" || Math.max(...at) >= edge || lying.has(String(at))) continue;
        const bomb = { at, seat, from: turn + 1, until: Infinity };
        lying.set(String(at), bomb);
        this.bombs.push(bomb);
      }
      for (const { seat, at } of acts.filter(({ kind }) => LOSSES.has(kind))) {
        cells[seat] = undefined;
        const bomb = lying.get(String(at));
        if (bomb) bomb.until = turn + 1;
        lying.delete(String(at));
      }
    });
    this.frames.push({ edge, cells, acts: [] });
  }

  bombsAt(turn: number): Bomb[] {
    return this.bombs.filter(({ from, until }) => from <= turn && turn < until);
  }
}
