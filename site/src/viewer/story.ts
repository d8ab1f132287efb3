/** What enrichment adds to a replay. A match plays without it, so whatever is malformed is left out. */
import type { Line, Story as StoryFields } from "../generated/replay";
import { fieldsOf, isRecord, isWhole, type Unchecked } from "./replay";

export interface Story {
  /** The chance of winning, by seat and then by turns played. Empty if the replay has none. */
  chances: number[][];
  /** In the order of their turns, as are the lines. */
  swings: Swing[];
  lines: Line[];
  /** Who wrote the lines, as a caption. */
  credit: string;
}

/** A critical moment. */
export interface Swing extends Line {
  delta: number;
  /** Who gained. */
  seat: number | null;
  /** Turns played before and after it. */
  from: number;
  to: number;
}

const MAX_SWINGS = 5;
const MAX_TEXT = 400;
const MAX_MODEL_NAME = 60;
const LEAST_READING_SECONDS = 3;
const CHARACTERS_A_SECOND = 14;

function isChance(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= 1;
}

function shortText(value: unknown, most: number): string {
  const characters = typeof value === "string" ? [...value.trim().slice(0, 2 * most + 2)] : [];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : characters.join("");
}

function chancesOf(rows: unknown, turns: number, seats: number): number[][] {
  const isRow = (row: unknown): boolean => Array.isArray(row) && row.length === seats && row.every(isChance);
  if (!Array.isArray(rows) || rows.length !== turns || !rows.every(isRow)) return [];
  // A row tells of the board after its turn, so the opening board has none.
  return Array.from({ length: seats }, (_, seat) => [1 / seats, ...rows.map((row) => row[seat])]);
}

function linesOf(list: unknown, field: string, turns: number): (Record<string, unknown> & Line)[] {
  return (Array.isArray(list) ? list : [])
    .filter(isRecord)
    .filter((entry) => isWhole(entry.turn, 0, turns))
    .map((entry) => ({ ...entry, turn: Number(entry.turn), text: shortText(entry[field], MAX_TEXT) }))
    .filter((line) => line.text !== "")
    .sort((a, b) => a.turn - b.turn);
}

function swingsOf(list: unknown, turns: number, seats: number): Swing[] {
  return linesOf(list, "description", turns)
    .filter((entry) => isChance(entry.delta))
    .slice(0, MAX_SWINGS)
    .map(({ turn, text, delta, seat, from_turn, to_turn }) => ({
      turn,
      text,
      delta: Number(delta),
      seat: isWhole(seat, 0, seats - 1) ? seat : null,
      from: isWhole(from_turn, 0, turn) ? from_turn : turn,
      to: Math.min(turns, 1 + (isWhole(to_turn, turn, turns) ? to_turn : turn)),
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
    swings: swingsOf(fields.critical_moments, turns, seats),
    lines: linesOf(fields.commentary, "text", turns),
    credit: creditOf(fields),
  };
}

/** A line stays until it can have been read at this speed, or until the next one. */
export function lineAt<T extends Line>(lines: T[], turn: number, turnsASecond: number): T | undefined {
  const line = lines.findLast((each) => each.turn <= turn);
  if (!line) return undefined;
  const seconds = Math.max(LEAST_READING_SECONDS, line.text.length / CHARACTERS_A_SECOND);
  return turn - line.turn <= seconds * turnsASecond ? line : undefined;
}

/** A chance that is not nil or certain never reads so. */
export function chanceText(chance: number): string {
  if (chance > 0 && chance < 0.01) return "<1%";
  return chance > 0.99 && chance < 1 ? ">99%" : `${Math.round(chance * 100)}%`;
}
