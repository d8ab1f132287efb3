/** Computes the state of any generation, and the history before it, from the published files. */
import type { Epoch, Meta, Niche, Note, Program, Weight } from "../generated/published";
import type { Family } from "./fetch";
import { AXES, isLanguageModel } from "./labels";

export function strongestFirst(a: Program, b: Program): number {
  return b.elo - a.elo;
}

export function isMemberIn(program: Program, generation: number): boolean {
  return program.generation <= generation && (program.dropped_in === 0 || program.dropped_in > generation);
}

export function programsOf({ byId }: Family, ids: string[]): Program[] {
  return ids.flatMap((id) => byId.get(id) ?? []);
}

/** The program, its main parent, and so on back to a seed program. */
export function ancestryOf({ byId }: Family, program: Program): Program[] {
  const line = new Set([program]);
  for (const { parents } of line) line.add(byId.get(parents[0]) ?? program);
  return [...line];
}

/** An island's mixes, oldest first. They end with the current one, at generation `last`. */
export function mixesOf(meta: Meta, island: string, last: number): { generation: number; mix: Weight[] }[] {
  const earlier = meta.history.filter(({ generation }) => generation < last);
  return [
    ...earlier.map(({ generation, mixes }) => ({ generation, mix: mixes[island] ?? [] })),
    { generation: last, mix: meta.islands.find(({ name }) => name === island)?.mix ?? [] },
  ];
}

/** From 0 to 80. */
export function cellOf(niche: Niche): number {
  return AXES.reduce((cell, { axis }) => cell * 3 + niche[axis], 0);
}

/** The strongest of the programs in each cell that has any. */
export function bestByNiche(programs: Program[]): Map<number, Program> {
  const weakestFirst = programs.toSorted(strongestFirst).reverse();
  return new Map(weakestFirst.map((program) => [cellOf(program.niche), program]));
}

/** The share of attempts that were promoted, in up to `maxPoints` intervals of the history. */
export function promotionRates(history: Epoch[], maxPoints: number): [generation: number, rate: number][] {
  const stride = Math.ceil(history.length / maxPoints);
  const ends = history.filter((_, i) => (history.length - 1 - i) % stride === 0 && i + 1 >= stride);
  return ends.flatMap(({ generation, totals }, i) => {
    const before = ends[i - 1]?.totals ?? { generated: 0, promoted: 0 };
    const tried = totals.generated - before.generated;
    return tried > 0 ? [[generation, (totals.promoted - before.promoted) / tried]] : [];
  });
}

/** Mutation reads no notes, so a program that it made has none. */
export function notesInPrompt({ model, hints }: Program): Note[] {
  return isLanguageModel(model) ? hints : [];
}

interface Credit {
  note: Note;
  /** The strongest first. */
  programs: Program[];
}

/** The notes that were used for a promoted program, the most used first. */
export function creditsOf(programs: Program[]): Credit[] {
  const credits = new Map<string, Credit>();
  for (const program of programs.toSorted(strongestFirst)) {
    for (const note of notesInPrompt(program)) {
      const credit = credits.get(note.feedback_id) ?? { note, programs: [] };
      credit.programs.push(program);
      credits.set(note.feedback_id, credit);
    }
  }
  return [...credits.values()].sort((a, b) => b.programs.length - a.programs.length);
}
