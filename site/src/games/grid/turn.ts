/** Reads one entry of a replay's `turns` into a compact form. */
import { brokenReplay, isIntegerIn, isRecord, listOf } from "../../viewer/replay";
import { type Board, DIRECTIONS } from "./board";
import { pack } from "./units";

/** Each entry is a tile, packed into one integer with a seat if the event has one. */
export interface Turn {
  moves: Uint32Array;
  deaths: number[];
  captures: number[];
  collected: number[];
  denied: number[];
  spawns: number[];
  charged: number[];
  scores: number[];
}

export function readTurn(board: Board, entry: unknown, number: number): Turn {
  if (!isRecord(entry)) throw brokenReplay(`Turn ${number} is not an object`);
  const what = (key: string): string => `In turn ${number}, an entry of “${key}”`;
  const list = (key: string, value = entry[key]): unknown[] => listOf(value, `In turn ${number}, “${key}”`);
  const tiles = (key: string): number[] => list(key).map((item) => board.readTile(item, what(key)));
  const owned = (key: string): number[] =>
    list(key).map((item) => pack(board.readTile(item, what(key)), board.readSeat((item as unknown[])[2], what(key))));
  const bySeat = (key: string, read: (item: unknown, seat: number, name: string) => number): number[] => {
    const lists = entry[key] ?? {};
    const name = what(key);
    if (!isRecord(lists)) throw brokenReplay(`In turn ${number}, “${key}” is not listed by seat`);
    return Object.entries(lists).flatMap(([seatText, items]) => {
      const seat = board.readSeat(Number(seatText), name);
      return list(key, items).map((item) => read(item, seat, name));
    });
  };

  const moves = bySeat("moves", (move, seat, name) => {
    const direction = isRecord(move) ? DIRECTIONS.indexOf(move.dir as string) : 0;
    if (!isRecord(move) || direction < 1) throw brokenReplay(`${name} has no direction`);
    return pack(board.readTile(move.from, name), seat, direction);
  });
  const scores = list("scores");
  if (scores.length !== board.seats || !scores.every((score) => isIntegerIn(score, -1e9, 1e9))) {
    throw brokenReplay(`Turn ${number} does not give each player a score`);
  }
  return {
    moves: Uint32Array.from(moves),
    deaths: owned("deaths"),
    captures: owned("captures"),
    collected: bySeat("energy_collected", (node, seat, name) => pack(board.readTile(node, name), seat)),
    denied: tiles("energy_denied"),
    spawns: owned("spawns"),
    charged: tiles("energy_spawned"),
    scores,
  };
}
