/** A cube match, rebuilt from its events. */
import { brokenReplay, isIntegerIn, isRecord, listOf, type Replay } from "../../viewer/replay";
import { readIntegers } from "../shared";

export type Cell = number[];

interface Action {
  seat: number;
  kind: string;
  at: Cell;
}

/** A bomb is on the board from turn `from` up to, but not including, turn `until`. */
interface Bomb {
  at: Cell;
  seat: number;
  from: number;
  until: number;
}

/** The board that the bots were sent in a tick, and what they then did. */
export interface Frame {
  edge: number;
  /** By seat. It is undefined for a bot that is out of the match. */
  cells: (Cell | undefined)[];
  actions: Action[];
}

export const LOSSES = new Map([
  ["no_plan", "gave no valid plan"],
  ["out_of_bounds", "left the cube"],
  ["hit_bomb", "hit a bomb"],
  ["collided", "crashed into another bot"],
]);

const MAX_EDGE = 64;

function edgeOf(config: unknown): number {
  if (!isRecord(config) || !isIntegerIn(config.edgeLength, 1, MAX_EDGE))
    throw brokenReplay("“edgeLength” is not from 1 to 64");
  return config.edgeLength;
}

function startsOf({ map, players }: Replay): Cell[] {
  const starts = listOf(isRecord(map) ? map.playerStartPositions : [], "“playerStartPositions”").filter(isRecord);
  return players.map(({ name }, seat) => {
    const { x, y, z } = starts.find((start) => start.name === name) ?? starts[seat] ?? {};
    return readIntegers([x, y, z], 3, 0, MAX_EDGE - 1, `The start of seat ${seat}`);
  });
}

function actionsOf(entry: Record<string, unknown>, turn: number, seats: number): Action[] {
  return listOf(entry.events, `“events” of turn ${turn}`).map((event) => {
    if (!isRecord(event) || !isIntegerIn(event.seat, 0, seats - 1))
      throw brokenReplay(`An event of turn ${turn} has no seat`);
    const at = readIntegers(event.at, 3, -1, Number.MAX_SAFE_INTEGER, `A cell of turn ${turn}`);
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
    const activeBombs = new Map<string, Bomb>();
    entries.forEach((entry, turn) => {
      if (entry.config) edge = edgeOf(entry.config);
      if (entry.scattered) {
        const scattered = listOf(entry.scattered, "“scattered”");
        cells = cells.map(
          (cell, seat) => cell && readIntegers(scattered[seat], 3, 0, edge - 1, "A scattered bot's cell"),
        );
        for (const bomb of activeBombs.values()) bomb.until = turn;
        activeBombs.clear();
      }
      const actions = actionsOf(entry, turn, cells.length);
      this.frames.push({ edge, cells, actions });
      cells = [...cells];
      for (const { seat, kind, at } of actions) {
        if (kind === "move") cells[seat] = at;
        if (kind !== "bomb" || Math.max(...at) >= edge || activeBombs.has(String(at))) continue;
        const bomb = { at, seat, from: turn + 1, until: Infinity };
        activeBombs.set(String(at), bomb);
        this.bombs.push(bomb);
      }
      for (const { seat, at } of actions.filter(({ kind }) => LOSSES.has(kind))) {
        cells[seat] = undefined;
        const bomb = activeBombs.get(String(at));
        if (bomb) bomb.until = turn + 1;
        activeBombs.delete(String(at));
      }
    });
    this.frames.push({ edge, cells, actions: [] });
  }

  bombsAt(turn: number): Bomb[] {
    return this.bombs.filter(({ from, until }) => from <= turn && turn < until);
  }
}
