/** What enrichment adds to a replay. A match plays without it, so whatever is malformed is left out. */
import type { Line, Story as StoryFields } from "../generated/replay";
import { fieldsOf, isIntegerIn, isRecord, type Unchecked } from "./replay";

export interface Story {
  /** The chance of winning, by seat and then by turns played. Empty if the replay has none. */
  chances: number[][];
  /** Moments and lines are sorted by turn. */
  moments: CriticalMoment[];
  lines: Line[];
  /** Who wrote the lines, as a caption. */
  credit: string;
}

/** A critical moment. */
export interface CriticalMoment extends Line {
  delta: number;
  /** Who gained. */
  seat: number | null;
  /** Turns played before and after it. */
  from: number;
  to: number;
}

const MAX_MOMENTS = 5;
const MAX_TEXT = 400;
const MAX_MODEL_NAME = 60;
const MIN_READING_SECONDS = 3;
const CHARACTERS_PER_SECOND = 14;

function isChance(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= 1;
}

function shortText(value: unknown, max: number): string {
  const characters = typeof value === "string" ? [...value.trim().slice(0, 2 * max + 2)] : [];
  return characters.length > max ? `${characters.slice(0, max - 1).join("")}…` : characters.join("");
}

function chancesOf(rows: unknown, turns: number, seats: number): number[][] {
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.length === seats && row.every(isChance);
  if (!Array.isArray(rows) || rows.length !== turns || !rows.every(isRow)) return [];
  // A row describes the board after its turn, so the opening board has none.
  return Array.from({ length: seats }, (_, seat) => [1 / seats, ...rows.map((row) => row[seat])]);
}

function linesOf(list: unknown, field: string, turns: number): (Record<string, unknown> & Line)[] {
  return (Array.isArray(list) ? list : [])
    .filter(isRecord)
    .filter((entry) => isIntegerIn(entry.turn, 0, turns))
    .map((entry) => ({ ...entry, turn: Number(entry.turn), text: shortText(entry[field], MAX_TEXT) }))
    .filter((line) => line.text !== "")
    .sort((a, b) => a.turn - b.turn);
}

function momentsOf(list: unknown, turns: number, seats: number): CriticalMoment[] {
  return linesOf(list, "description", turns)
    .filter((entry) => isChance(entry.delta))
    .slice(0, MAX_MOMENTS)
    .map(({ turn, text, delta, seat, from_turn, to_turn }) => ({
      turn,
      text,
      delta: Number(delta),
      seat: isIntegerIn(seat, 0, seats - 1) ? seat : null,
      from: isIntegerIn(from_turn, 0, turn) ? from_turn : turn,
      to: Math.min(turns, 1 + (isIntegerIn(to_turn, turn, turns) ? to_turn : turn)),
    }));
}

function creditOf({ commentary_by, commentary_model }: Unchecked<StoryFields>): string {
  if (commentary_by === "templates") return "Written from templates";
  if (commentary_by !== "model") return "Commentary from the file";
  return ["Written by a language model", shortText(commentary_model, MAX_MODEL_NAME)].filter(Boolean).join(": ");
}

export function parseStory(file: unknown, turns: number, seats: number): Story {
  const fields = fieldsOf<StoryFields>(file);
  return {
    chances: chancesOf(fields.win_prob, turns, seats),
    moments: momentsOf(fields.critical_moments, turns, seats),
    lines: linesOf(fields.commentary, "text", turns),
    credit: creditOf(fields),
  };
}

/** A line is shown for long enough to be read at this speed, or until the next one starts. */
export function lineAt<T extends Line>(lines: T[], turn: number, turnsPerSecond: number): T | undefined {
  const line = lines.findLast((each) => each.turn <= turn);
  if (!line) return undefined;
  const seconds = Math.max(MIN_READING_SECONDS, line.text.length / CHARACTERS_PER_SECOND);
  return turn - line.turn <= seconds * turnsPerSecond ? line : undefined;
}

/** Only a chance of exactly 0 or 1 is shown as 0% or 100%. */
export function chanceText(chance: number): string {
  if (chance > 0 && chance < 0.01) return "<1%";
  return chance > 0.99 && chance < 1 ? ">99%" : `${Math.round(chance * 100)}%`;
}
