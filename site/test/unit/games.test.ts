import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Timeline as ChaseTimeline } from "../../src/games/chase/timeline";
import { Timeline as CubeTimeline } from "../../src/games/cube/timeline";
import { SIZE } from "../../src/games/life/board";
import { Timeline as LifeTimeline } from "../../src/games/life/timeline";
import { RENDERERS } from "../../src/games/renderers";
import { GAMES } from "../../src/generated/games";
import { openReplay } from "../../src/viewer/open";
import { play, scratch } from "../support/acb";

/** What the engine sent a seat. */
function request(file: string, turn: number, seat: number) {
  const args = ["replay", "request", file, "--turn", String(turn), "--seat", String(seat)];
  return JSON.parse(execFileSync(scratch("acb"), args, { encoding: "utf8" }));
}

test("life's boards equal the engine's, also after a jump back", async () => {
  const { file, replay } = await play("--game life gardener sower --seed 1 --set first=0 --set max_generations=120");
  const timeline = new LifeTimeline(replay.turns);
  for (const turn of [236, 0, 2, 100, 62]) {
    const [ours, sent] = [[], []];
    for (const colour of [0, 1]) timeline.toward(turn).board.each(colour, 0, SIZE, (x, y) => ours.push([colour, x, y]));
    let [x, y] = [0, 0];
    for (const [, number, letter] of request(file, turn, 0).board.matchAll(/(\d*)([.AB$])/g)) {
      const run = Number(number || 1);
      for (let i = 0; i < run && "AB".includes(letter); i++) sent.push(["AB".indexOf(letter), x + i, y]);
      [x, y] = letter === "$" ? [0, y + run] : [x + run, y];
    }
    expect(ours.sort().join(" ")).toBe(sent.sort().join(" "));
  }
});

test("a far jump in life is made in parts", () => {
  const timeline = new LifeTimeline(Array(1200).fill({}));
  expect([1, 2, 3].map(() => timeline.toward(1200).turn)).toEqual([500, 1000, 1200]);
});

test("cube's bots and bombs equal the engine's", async () => {
  const { file, replay } = await play("--game cube sapper sapper sapper drifter drifter drifter --seed 2");
  const timeline = new CubeTimeline(replay, replay.turns);
  for (const turn of replay.turns.keys()) {
    const { players, items } = request(file, turn, replay.result.places.indexOf(1));
    const cells = (list) => list.map(({ x, y, z }) => [x, y, z]);
    expect(timeline.frames[turn].cells.filter(Boolean)).toEqual(cells(players));
    expect(timeline.bombsAt(turn).map(({ at }) => at)).toEqual(cells(items));
  }
});

test("chase's player and threats equal the engine's", async () => {
  const { file, replay } = await play("--game chase oracle --map warren --turns 950");
  const { frames } = new ChaseTimeline(replay, replay.turns);
  for (const turn of [0, 4, 5, 6, 304, 949]) {
    const { threats, yourCharacter } = request(file, turn, 0);
    const facing = (name) => ["left", "right", "up", "down"].indexOf(name);
    expect(frames[turn].player).toEqual(Object.values(yourCharacter.position));
    expect(frames[turn].threats).toEqual(threats.map((t) => [t.position.x, t.position.y, facing(t.direction)]));
  }
});

test.each(["cube sapper drifter", "life sower sower", "chase rabbit"])(
  "a broken replay of %s is reported as broken",
  async (args) => {
    const { replay } = await play(`--game ${args} --turns 4`);
    for (const turn of [7, { ...replay.turns[0], scores: "x" }]) {
      await expect(openReplay({ ...replay, turns: [turn] })).rejects.toMatchObject({ title: "This replay is broken" });
    }
  },
);

test.each(GAMES)("$name has a renderer", async ({ name }) => {
  expect((await RENDERERS.get(name)()).default).toBeTypeOf("function");
});
