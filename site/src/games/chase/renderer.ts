import { brokenReplay, type Replay } from "../../viewer/replay";
import type { MatchEvent, Moment, Point, Scene } from "../../viewer/scene";
import { entriesOf, SQUARE, scoresOf } from "../shared";
import { ChasePainter, THREAT, WALL } from "./painter";
import { type Frame, STYLES, Timeline } from "./timeline";

/** The turns from which the threats move faster. */
const SPEED_CHANGES: [number, string][] = [
  [302, "tease, and move every 4 ticks"],
  [502, "are awake, and move every 3 ticks"],
  [702, "are hungry, and move every 2 ticks"],
  [902, "are insane, and move every tick"],
];

const distance = (a: number[], b: number[]): number => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);

function nearestThreat({ player, threats }: Frame): number {
  return threats.length === 0 ? 0 : Math.min(...threats.map((threat) => distance(threat, player)));
}

function eventsOf({ frames, threats }: Timeline): MatchEvent[] {
  const speedChanges = SPEED_CHANGES.filter(([turn]) => turn < frames.length).map(
    ([turn, words]): MatchEvent => ({ turn, kind: "key", words: [`The threats ${words}`] }),
  );
  const captures = frames.flatMap(({ caught, player, threats: places }, turn): MatchEvent[] => {
    if (!caught || frames[turn - 1].caught) return [];
    const captor = threats[places.findIndex((place) => distance(place, player) === 0)];
    return [
      { turn, kind: "key", words: [0, ` was caught by ${captor ? `the ${captor.name.toLowerCase()}` : "a threat"}`] },
    ];
  });
  return [...speedChanges, ...captures].sort((a, b) => a.turn - b.turn);
}

function describe(timeline: Timeline, name: string, at: Point, { time }: Moment): string {
  const tile = [Math.floor(at.x), Math.floor(at.y)];
  const { player, threats } = timeline.frames[Math.round(time)];
  return [
    tile.join(", "),
    ...(timeline.isWall(tile[0], tile[1]) ? ["wall"] : []),
    ...(distance(player, tile) === 0 ? [name] : []),
    ...timeline.threats.filter((_, i) => distance(threats[i], tile) === 0).map((threat) => threat.name.toLowerCase()),
  ].join(" · ");
}

export default function render(replay: Replay, turns: unknown[]): Scene {
  if (replay.players.length !== 1) throw brokenReplay("Chase has one player");
  const entries = entriesOf(turns);
  const timeline = new Timeline(replay, entries);
  const scores = scoresOf(replay, entries);
  const nearest = [timeline.frames.map(nearestThreat)];
  return {
    world: timeline.world,
    hasFog: false,
    measures: [
      { label: "Score", hint: "5 for each tick, and 5 more", charted: false, values: scores },
      { label: "Nearest", hint: "Tiles across and down to the nearest threat", charted: true, values: nearest },
    ],
    events: eventsOf(timeline),
    verdict: [0, ` scores ${scores[0][entries.length]}`],
    ending: replay.result.condition === "caught" ? "A threat caught it." : "It lasted to the last tick.",
    legend: [
      ...[...STYLES.values()].map(({ name, colour }) => ({ label: name, colour, path: THREAT })),
      { label: "Wall", colour: WALL, path: SQUARE },
    ],
    help: "Turn 0 is the state numbered 1. A threat points the way it faces. When paused, a line shows each step of this tick.",
    createPainter: () => new ChasePainter(timeline),
    describe: (at, moment) => describe(timeline, replay.players[0].name, at, moment),
  };
}
