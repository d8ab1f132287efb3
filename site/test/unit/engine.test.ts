import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Board } from "../../src/games/grid/board";
import { visibleTiles } from "../../src/games/grid/fog";
import { Timeline } from "../../src/games/grid/timeline";
import { seatOf, tileOf } from "../../src/games/grid/units";
import { parseReplay } from "../../src/viewer/replay";
import { play, scratch } from "../support/acb";

const sorted = (items) => items.map(String).sort().join(" ");

async function fromViewerAndEngine(args: string) {
  const { replay: file } = await play(args);
  const lines = execFileSync(scratch("positions"), {
    input: JSON.stringify(file),
    maxBuffer: 1 << 29,
    encoding: "utf8",
  });
  const { replay, turns } = parseReplay(file);
  return { timeline: new Timeline(new Board(replay), turns), positions: lines.trim().split("\n") };
}

function expectSame(timeline: Timeline, turn: number, { snapshot, requests }) {
  const { board, totals } = timeline;
  const frame = timeline.frameAt(turn);
  const at = (tile) => [board.row(tile), board.col(tile)];
  const owned = (units) => sorted([...units].map((unit) => [...at(tileOf(unit)), seatOf(unit)]));
  const dead = (timeline.deaths[turn - 1] ?? []).map((death) => death.unit);
  const charged = board.nodes.filter((_, node) => frame.charged[node]);
  expect({
    turn,
    units: owned(frame.units),
    dead: owned(dead),
    charged: sorted(charged.map(at)),
    razed: timeline.razedIn.map((when) => when < turn),
    players: requests.map((_, s) =>
      [totals.score, totals.stored, totals.collected, totals.kills, totals.units].map((t) => t[s][turn]),
    ),
  }).toEqual({
    turn: snapshot.turn,
    units: sorted(snapshot.units ?? []),
    dead: sorted(snapshot.dead ?? []),
    charged: sorted(snapshot.charged ?? []),
    razed: snapshot.cores.map((core) => core.razed),
    players: snapshot.players.map((p, s) => [
      p.score,
      p.energy,
      p.collected,
      p.kills,
      (snapshot.units ?? []).filter((u) => u[2] === s).length,
    ]),
  });

  const walls = [...board.walls.keys()].filter((tile) => board.walls[tile]);
  const ours = {
    bots: [...frame.units].map(tileOf),
    energy: charged,
    cores: board.cores.map((c) => c.tile),
    walls,
    dead: dead.map(tileOf),
  };
  for (const [seat, request] of requests.entries()) {
    const visible = visibleTiles(board, frame, seat);
    for (const [list, tiles] of Object.entries(ours)) {
      const sent = request[list].map(({ row, col }) => board.tileAt(col, row));
      expect(sorted(tiles.filter((tile) => visible[tile])), `${list} of seat ${seat}, turn ${turn}`).toBe(sorted(sent));
    }
  }
}

test.each([
  "swarm hunter --seed 3",
  "swarm gatherer hunter rusher guardian random --seed 1",
  "rusher hunter swarm --seed 2 --turns 150 --set rows=60 --set cols=48 --set vision_radius2=5 --set attack_radius2=12 --set spawn_cost=1",
  "rusher random --seed 4 --turns 150 --set rows=30 --set cols=60 --set vision_radius2=400 --set cores_per_player=2",
])("board and fog equal the engine's at every turn of %s", async (args) => {
  const { timeline, positions } = await fromViewerAndEngine(args);
  expect(positions.length).toBe(timeline.turns.length + 1);
  expect(timeline.deaths.flat().length).toBeGreaterThan(0);
  for (const [turn, line] of positions.entries()) expectSame(timeline, turn, JSON.parse(line));
  // Seeking backwards and at random takes other paths through the saved frames.
  for (let i = 1; i <= 40; i++) {
    const turn = (i * 7919) % positions.length;
    expectSame(timeline, turn, JSON.parse(positions[turn]));
  }
});
