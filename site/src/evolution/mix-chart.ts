/** An island's mixes as a chart in a box of 100 by 100: a column for each mix, split by weight. */
import type { Weight } from "../generated/published";

const SHADES = 8;

interface Column {
  generation: number;
  mix: Weight[];
  /** By program. */
  shades: Map<string, number>;
}

/** A program keeps its shade while it is in the mix. A new one gets the shade that has been unused longest. */
export function shaded(mixes: Omit<Column, "shades">[]): Column[] {
  const lastUsed = Array<number>(SHADES).fill(-1);
  let shades = new Map<string, number>();
  return mixes.map(({ generation, mix }, column) => {
    shades = new Map([...shades].filter(([id]) => mix.some(({ program_id }) => program_id === id)));
    for (const shade of shades.values()) lastUsed[shade] = column;
    for (const { program_id } of mix.filter((part) => !shades.has(part.program_id))) {
      const shade = lastUsed.indexOf(Math.min(...lastUsed));
      shades.set(program_id, shade);
      lastUsed[shade] = column;
    }
    return { generation, mix, shades };
  });
}

/** The programs that have left the last of these mixes, each with its last column, the latest first. */
export function formerOf(columns: Column[]): [programId: string, column: Column][] {
  const lastSeen = new Map(columns.flatMap((column) => column.mix.map((part) => [part.program_id, column] as const)));
  return [...lastSeen]
    .filter(([, column]) => column !== columns.at(-1))
    .sort(([, a], [, b]) => b.generation - a.generation);
}

/** A path for each shade. A column lasts until the next begins, and has the mix's oldest member at the bottom. */
export function bandPaths(columns: Column[], from: number, to: number): string[] {
  const paths = Array<string>(SHADES).fill("");
  let left = 0;
  for (const [i, { mix, shades }] of columns.entries()) {
    const next = columns.at(i + 1);
    const right = next && to > from ? ((next.generation - 1 - from) / (to - from)) * 100 : 100;
    if (right <= left || left >= 100) continue;
    let top = 100;
    for (const [id, shade] of shades) {
      const height = (mix.find(({ program_id }) => program_id === id)?.weight ?? 0) * 100;
      top -= height;
      paths[shade] +=
        `M${left.toFixed(2)} ${top.toFixed(1)}H${right.toFixed(2)}v${height.toFixed(1)}H${left.toFixed(2)}z`;
    }
    left = right;
  }
  return paths;
}
