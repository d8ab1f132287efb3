import { expect, test } from "vitest";
import { linesOf } from "../../src/evolution/code";
import { familyOf } from "../../src/evolution/fetch";
import { ancestryOf, bestByNiche, cellOf, creditsOf, promotionRates } from "../../src/evolution/history";
import { bandPaths, formerOf, shaded } from "../../src/evolution/mix-chart";
import { snapshotOf } from "../../src/evolution/snapshot";
import { Tree, ticks } from "../../src/evolution/tree";
import { inventHistory } from "../support/history";

const { programs, meta, bots } = inventHistory("-model", "a-model");
const family = familyOf(programs, bots);
const snapshotIn = (generation: number, span = Infinity) => snapshotOf(family, meta, { island: "", generation, span });

test("the state computed from the lineage equals the state that the evolver publishes", () => {
  for (const island of meta.islands) {
    const { living } = snapshotOf(family, meta, { island: island.name, generation: Infinity, span: 25 });
    expect([living.length, living[0].program_id]).toEqual([island.programs, island.champion]);
    const holders = new Map([...bestByNiche(living)].map(([cell, holder]) => [cell, holder.program_id]));
    expect(holders).toEqual(new Map(island.cells.map((cell) => [cellOf(cell.niche), cell.program_id])));
  }
  expect(snapshotIn(0).living.map(({ origin }) => origin)).toEqual(Array(24).fill("seed"));
});

test("in every generation the tree has each current member in its lane, the stronger higher up", () => {
  for (let generation = 0; generation <= 60; generation++) {
    const snapshot = snapshotIn(generation, 25);
    const tree = new Tree(snapshot);
    for (const [lane, island] of snapshot.islands.entries()) {
      const nodes = snapshot.living.filter((each) => each.island === island).map((each) => tree.nodeOf(each));
      expect(nodes.filter(({ x, y }) => x < 0 || x > 100 || Math.floor(y / 25) !== lane)).toEqual([]);
      expect(nodes).toEqual(nodes.toSorted((a, b) => a.y - b.y));
    }
    expect(programs.filter((each) => each.generation > generation && tree.nodeOf(each))).toEqual([]);
    expect(tree.branches(programs)).toMatch(/^[-MC\d. ]*$/);
  }
  expect([ticks(0, 0), ticks(0, 3), ticks(1390, 1490)]).toEqual([[0], [0, 1, 2, 3], [1400, 1420, 1440, 1460, 1480]]);
});

test("an ancestry ends at a seed program, or at a cycle", () => {
  expect(ancestryOf(family, programs.at(-1)).at(-1).origin).toBe("seed");
  const circle = ["b", "a"].map((parent, i) => ({ ...programs[0], program_id: "ab"[i], parents: [parent] }));
  expect(ancestryOf(familyOf(circle, []), circle[0])).toEqual(circle);
});

test("a program keeps its shade while it is in the mix, and no other member has that shade", () => {
  const mixOf = (ids: string) => [...ids].map((program_id) => ({ program_id, weight: 1 / ids.length }));
  const columns = shaded(["a", "ba", "bc", "abc"].map((ids, i) => ({ generation: i + 1, mix: mixOf(ids) })));
  expect(columns.map(({ shades }) => [...shades].flat().join(""))).toEqual(["a0", "a0b1", "b1c2", "b1c2a3"]);
  const former = (until: number) => formerOf(columns.slice(0, until)).map(([id, last]) => id + last.generation);
  expect([0, 2, 3, 4].map(former)).toEqual([[], [], ["a2"], []]);
  expect(bandPaths(columns, 0, 2).slice(0, 3)).toEqual([
    "M0.00 0.0H50.00v100.0H0.00zM50.00 50.0H100.00v50.0H50.00z",
    "M50.00 0.0H100.00v50.0H50.00z",
    "",
  ]);
});

test("the promotion rate is computed for each interval, and not for the whole history", () => {
  const history = [5, 5, 6, 6].map((promoted, i) => ({
    generation: i + 1,
    totals: { generated: 10 * (i + 1), promoted },
  }));
  expect(promotionRates(history, 2).flat()).toEqual([2, 0.25, 4, 0.05]);
  expect(promotionRates([], 2)).toEqual([]);
});

test("a note is credited once, and never for what mutation made", () => {
  const credits = creditsOf(programs);
  expect(credits).toHaveLength(3);
  expect(credits.flatMap((credit) => credit.programs)).toHaveLength(programs.flatMap(({ hints }) => hints).length);
  expect(creditsOf(programs.map((program) => ({ ...program, model: "mutate" })))).toEqual([]);
});

test("a line is new unless the parent has it", () => {
  expect(linesOf("a = 2\r\n\r\n  b\r\n", "a = 1\nb\n").map(({ added }) => added)).toEqual([true, false, false]);
});
