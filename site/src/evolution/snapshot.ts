import type { Meta, Program } from "../generated/published";
import type { Family } from "./fetch";
import { isMemberIn, strongestFirst } from "./history";

/** What the visitor has chosen to look at. */
interface Choice {
  /** An unknown name means all islands. */
  island: string;
  /** A generation that does not exist yet means the last one. */
  generation: number;
  /** How many generations the charts show. */
  span: number;
}

/** The chosen islands, as they were after one generation. */
export interface Snapshot {
  family: Family;
  meta: Meta;
  islands: string[];
  generation: number;
  /** The generations at the charts' left and right edges. */
  from: number;
  to: number;
  /** The newest generation. */
  last: number;
  /** The members of the islands in that generation, the strongest first. */
  living: Program[];
}

export function islandsOf({ programs }: Family, meta: Meta): string[] {
  return [...new Set([...meta.islands.map(({ name }) => name), ...programs.map(({ island }) => island)])];
}

export function snapshotOf(family: Family, meta: Meta, choice: Choice): Snapshot {
  const all = islandsOf(family, meta);
  const islands = all.includes(choice.island) ? [choice.island] : all;
  // The files are written one by one, so the lineage may be newer than the meta file.
  const last = Math.max(meta.generation, family.programs.at(-1)?.generation ?? 0);
  const generation = Math.min(choice.generation, last);
  const from = Math.max(0, generation - choice.span);
  const to = Math.min(last, from + choice.span);
  const living = family.programs.filter(
    (program) => islands.includes(program.island) && isMemberIn(program, generation),
  );
  return { family, meta, islands, generation, from, to, last, living: living.sort(strongestFirst) };
}
