/** The evolver's published files. layers/published/evolution.go defines them. */
import { fetchDirectory, fetchJson, fetchOr } from "../data/fetch";
import type { Bot, Note, Tally } from "../data/files";

export type Niche = Record<"aggression" | "economy" | "exploration" | "formation", number>;

export interface Program {
  program_id: string;
  name: string;
  island: string;
  language: string;
  generation: number;
  origin: "seed" | "bred" | "migrated";
  model: string;
  /** The one that it takes after is first. */
  parents: string[];
  bot_id: string;
  elo: number;
  record: Tally;
  niche: Niche;
  bytes: number;
  hints: Note[];
  created_at: string;
  /** 0 while it has its place. */
  dropped_in: number;
}

export interface Lineage {
  updated_at: string;
  programs: Program[];
}

export interface Source {
  program_id: string;
  file: string;
  source: string;
}

interface Yield {
  generated: number;
  valid: number;
  promoted: number;
}

export interface Weight {
  program_id: string;
  weight: number;
}

interface Island {
  name: string;
  programs: number;
  clusters: number;
  diversity: number;
  champion: string;
  mix: Weight[];
  cells: { niche: Niche; program_id: string }[];
}

export interface Epoch {
  generation: number;
  at: string;
  totals: Yield;
  mixes: Record<string, Weight[] | undefined>;
  diversity: Record<string, number | undefined>;
}

export interface Meta {
  updated_at: string;
  generation: number;
  totals: Yield;
  islands: Island[];
  history: Epoch[];
}

export interface Outcome {
  generation: number;
  number: number;
  island: string;
  language: string;
  model: string;
  verdict: "promoted" | "rejected" | "invalid" | "duplicate" | "unanswered";
  reason: string;
  program_id: string;
  at: string;
}

export interface Log {
  updated_at: string;
  attempts: Outcome[];
}

export interface Attempt extends Outcome {
  parents: string[];
  prompt_summary: string;
  output: string;
  mend?: string;
  gates: { name: string; passed: boolean; reason: string }[];
  games: (Tally & { opponent: string; stage: string })[];
  niche?: Niche;
  dollars: number;
}

export interface Generation {
  generation: number;
  attempts: Attempt[];
}

const FOLDER = "/data/evolution";

const NOT_BEGUN: Meta = {
  updated_at: "",
  generation: 0,
  totals: { generated: 0, valid: 0, promoted: 0 },
  islands: [],
  history: [],
};

export function fetchMeta(signal: AbortSignal): Promise<Meta> {
  return fetchOr(`${FOLDER}/meta.json`, NOT_BEGUN, signal);
}

export function fetchLog(signal: AbortSignal): Promise<Log> {
  return fetchOr(`${FOLDER}/log.json`, { updated_at: "", attempts: [] }, signal);
}

export function fetchGeneration(generation: number, signal: AbortSignal): Promise<Generation> {
  return fetchOr(`${FOLDER}/generations/${generation}.json`, { generation, attempts: [] }, signal);
}

export function fetchSource(id: string, signal: AbortSignal): Promise<Source> {
  return fetchJson(`${FOLDER}/programs/${encodeURIComponent(id)}.json`, signal);
}

/** The source of the parent that a program takes after, if the two can be compared. It is never worth an error. */
export async function fetchBefore(
  { byId }: Family,
  { parents, language }: Pick<Program, "parents" | "language">,
  signal: AbortSignal,
): Promise<Source | undefined> {
  if (byId.get(parents[0])?.language !== language) return undefined;
  return fetchSource(parents[0], signal).catch(() => undefined);
}

/** Every program, and the ladder's bots. */
export interface Family {
  /** Oldest first. */
  programs: Program[];
  byId: Map<string, Program>;
  bots: Map<string, Bot>;
}

export function familyOf(programs: Program[], bots: Bot[]): Family {
  return {
    programs,
    byId: new Map(programs.map((program) => [program.program_id, program])),
    bots: new Map(bots.map((bot) => [bot.bot_id, bot])),
  };
}

export async function fetchFamily(signal: AbortSignal): Promise<Family> {
  const [{ programs }, { bots }] = await Promise.all([
    fetchOr<Lineage>(`${FOLDER}/lineage.json`, { updated_at: "", programs: [] }, signal),
    fetchDirectory(signal),
  ]);
  return familyOf(programs, bots);
}
