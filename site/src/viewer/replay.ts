/** Checks and reads the part of a replay that all games share. */
import { Problem } from "../data/problem";
import {
  type Calls,
  type Header,
  NOT_ASKED,
  type Player,
  type Replay as ReplayFile,
  VERSION,
} from "../generated/replay";

/** A replay that has been checked, without its turns and its story. */
export interface Replay extends Omit<Header, "version">, Pick<ReplayFile, "calls"> {
  result: Result;
}

/** The part of the result that the viewer uses. Go writes it with a custom marshaler, so it has no generated type. */
export interface Result {
  winner: number | null;
  condition: string;
  places: number[];
}

/** An object that should be a T, but whose values have not been checked yet. */
export type Unchecked<T> = Partial<Record<keyof T, unknown>>;

const MAX_TURNS = 100_000;
const MAX_PLAYERS = 64;

export function brokenReplay(what: string): Problem {
  return new Problem("This replay is broken", `${what}. Get the file again, or check it with “acb replay verify”.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isIntegerIn(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

/** Reads a list that may have been left out. */
export function listOf(value: unknown, name: string): unknown[] {
  if (value === undefined || value === null) return [];
  if (!Array.isArray(value)) throw brokenReplay(`${name} is not a list`);
  return value;
}

/** Lets the compiler check the keys that are read. A value that is not an object has no fields. */
export function fieldsOf<T>(value: unknown): Unchecked<T> {
  return (isRecord(value) ? value : {}) as Unchecked<T>;
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** Checks the fields that all games share. The turns are returned separately, so that they can be freed once read. */
export function parseReplay(json: unknown): { replay: Replay; turns: unknown[] } {
  const file = fieldsOf<ReplayFile>(json);
  if (isIntegerIn(file.version, VERSION + 1, Infinity)) {
    throw new Problem(
      "This replay is too new",
      `It has version ${file.version}, and this viewer reads up to ${VERSION}. Open it with a newer acb.`,
    );
  }
  if (file.version !== VERSION || !textOf(file.game) || !Array.isArray(file.turns)) {
    throw new Problem(
      "This is not a replay",
      "A replay has “version”, “game” and “turns”. Make one with “acb play --out FILE”.",
    );
  }
  const { turns, config, map } = file;
  if (!isIntegerIn(turns.length, 1, MAX_TURNS))
    throw brokenReplay(`It has ${turns.length} turns, not 1 to ${MAX_TURNS}`);
  const players = listOf(file.players, "“players”").map(parsePlayer);
  if (!isIntegerIn(players.length, 1, MAX_PLAYERS)) throw brokenReplay(`It has ${players.length} players`);
  const calls = listOf(file.calls, "“calls”");
  const replay: Replay = {
    game: textOf(file.game),
    match_id: textOf(file.match_id),
    date: textOf(file.date),
    players,
    config,
    map,
    result: parseResult(file.result, players.length),
    calls: players.map((_, seat) => parseCalls(calls[seat], turns.length)),
  };
  return { replay, turns };
}

function parsePlayer(value: unknown, seat: number): Player {
  if (!isRecord(value)) throw brokenReplay(`Seat ${seat} has no player`);
  const player = fieldsOf<Player>(value);
  const name = textOf(player.name) || `bot-${seat}`;
  return { bot_id: textOf(player.bot_id), name, owner: textOf(player.owner), evolved: player.evolved === true };
}

function parseResult(result: unknown, seats: number): Result {
  if (!isRecord(result)) throw brokenReplay("It has no “result”");
  const places = listOf(result.places, "“places”");
  if (places.length !== seats || !places.every((place) => isIntegerIn(place, 1, seats))) {
    throw brokenReplay("Its result does not give each player a place");
  }
  const winner = isIntegerIn(result.winner, 0, seats - 1) ? result.winner : null;
  return { winner, condition: textOf(result.condition), places };
}

function parseCalls(value: unknown, turns: number): Calls {
  const calls = fieldsOf<Calls>(value);
  const entries = (name: "failures" | "ignored"): Record<string, unknown>[] =>
    listOf(calls[name], `“${name}”`)
      .filter(isRecord)
      .filter((entry) => isIntegerIn(entry.turn, 0, turns - 1))
      .sort((a, b) => Number(a.turn) - Number(b.turn));
  return {
    ms: listOf(calls.ms, "“ms”").map((ms) => (typeof ms === "number" ? ms : NOT_ASKED)),
    failures: entries("failures").map((f) => ({
      turn: Number(f.turn),
      kind: textOf(f.kind),
      detail: textOf(f.detail),
    })),
    ignored: entries("ignored").map((i) => ({
      turn: Number(i.turn),
      count: isIntegerIn(i.count, 0, Infinity) ? i.count : 0,
      reason: textOf(i.reason),
    })),
    crashed: calls.crashed === true,
  };
}
