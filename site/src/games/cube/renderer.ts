import type { Replay } from "../../viewer/replay";
import type { MatchEvent, Moment, Point, Scene } from "../../viewer/scene";
import { entriesOf, RING, SQUARE, scoresOf } from "../shared";
import { BOMB_FACES, CubePainter } from "./painter";
import { Projection, WORLD } from "./projection";
import { LOSSES, Timeline } from "./timeline";

const ENDINGS = new Map([
  ["last_alive", "No other bot was left."],
  ["no_survivor", "The last bots were all lost in the same tick."],
  ["tick_limit", "The tick limit was reached with several bots alive."],
]);

function eventsOf({ frames }: Timeline): MatchEvent[] {
  return frames.flatMap(({ actions, edge }, turn): MatchEvent[] => [
    ...(turn > 0 && edge !== frames[turn - 1].edge
      ? [{ turn, kind: "key" as const, words: [`The cube’s edge became ${edge}`] }]
      : []),
    ...actions
      .filter(({ kind }) => LOSSES.has(kind))
      .map(({ seat, kind, at }) => ({ turn, kind: "key" as const, words: [seat, ` ${LOSSES.get(kind)} at ${at}`] })),
  ]);
}

function bombsPlaced({ frames, bombs }: Timeline, seats: number): Int32Array[] {
  const placed = Array.from({ length: seats }, () => new Int32Array(frames.length));
  for (const { seat, from } of bombs) placed[seat][from]++;
  for (const counts of placed) for (let turn = 1; turn < counts.length; turn++) counts[turn] += counts[turn - 1];
  return placed;
}

/** Names the nearest of the bots and bombs under a point. */
function describe(timeline: Timeline, names: string[], point: Point, { time, rotation }: Moment): string {
  const { edge, cells } = timeline.frames[Math.round(time)];
  const projection = new Projection(edge, rotation);
  const [nearest] = [
    ...cells.flatMap((at, seat) => (at ? [{ at, what: names[seat] }] : [])),
    ...timeline.bombsAt(Math.round(time)).map(({ at, seat }) => ({ at, what: `bomb from ${names[seat]}` })),
  ]
    .map((body) => ({ ...body, ...projection.project(body.at) }))
    .filter(({ x, y, size }) => Math.hypot(x - point.x, y - point.y) < Math.max(0.4 * size, 1))
    .sort((a, b) => a.depth - b.depth);
  return nearest ? `${nearest.at.join(", ")} · ${nearest.what}` : "Drag to turn the cube";
}

export default function render(replay: Replay, turns: unknown[]): Scene {
  const entries = entriesOf(turns);
  const timeline = new Timeline(replay, entries);
  const names = replay.players.map(({ name }) => name);
  return {
    world: WORLD,
    hasFog: false,
    measures: [
      { label: "Score", hint: "Ticks survived", charted: false, values: scoresOf(replay, entries) },
      { label: "Bombs", hint: "Bombs placed so far", charted: true, values: bombsPlaced(timeline, names.length) },
    ],
    events: eventsOf(timeline),
    ending: ENDINGS.get(replay.result.condition) ?? "",
    legend: [
      { label: "Bomb", colour: BOMB_FACES[1], path: SQUARE },
      { label: "About to be lost", colour: "#ffffff", path: RING, outline: true },
    ],
    help: "Drag the cube, or use W A S D, to turn it. Each bot has a vertical line to the floor, and a dashed line shows where it drops a bomb.",
    createPainter: () => new CubePainter(timeline, names),
    describe: (at, moment) => describe(timeline, names, at, moment),
  };
}
