import { brokenReplay, isIntegerIn, type Replay } from "../../viewer/replay";
import type { MatchEvent, Moment, Point, Scene } from "../../viewer/scene";
import { entriesOf, RING, scoresOf } from "../shared";
import { SIZE } from "./board";
import { LifePainter, WORLD } from "./painter";
import { Timeline } from "./timeline";

const ENDINGS = new Map([
  ["forfeit", "The other side broke the protocol, ran out of time or left."],
  ["both_wiped_out", "Both sides were wiped out."],
  ["wiped_out", "The other side was wiped out."],
  ["generation_limit", "The generation limit was reached, and the cells were counted."],
  ["time_limit", "Time ran out, and the cells were counted."],
]);

/** A lead counts only above 5%, because oscillators would reverse a smaller one in every generation. */
function eventsOf(cells: Int32Array[], forfeit: unknown): MatchEvent[] {
  const events: MatchEvent[] = [];
  let leader = -1;
  for (let turn = 1; turn < cells[0].length; turn++) {
    const ahead = [0, 1].find((seat) => cells[seat][turn] > 1.05 * cells[1 - seat][turn] + 10);
    if (ahead === undefined || ahead === leader) continue;
    leader = ahead;
    const counts = `${cells[ahead][turn]} to ${cells[1 - ahead][turn]}`;
    events.push({ turn, kind: "key", words: [ahead, ` took the lead, ${counts}`] });
  }
  if (isIntegerIn(forfeit, 0, 1))
    events.push({ turn: cells[0].length - 1, kind: "key", words: [forfeit, " forfeited"] });
  return events;
}

function plantedBy({ moves }: Timeline, seat: number): Int32Array {
  const planted = new Int32Array(moves.length + 1);
  moves.forEach((move, turn) => {
    planted[turn + 1] = planted[turn] + (move.seat === seat ? move.cells.length : 0);
  });
  return planted;
}

function describe(timeline: Timeline, { players }: Replay, at: Point, { time }: Moment): string {
  const [x, y] = [Math.floor(at.x), Math.floor(at.y)];
  if (Math.min(x, y) < 0 || Math.max(x, y) >= SIZE) return "";
  const { turn, board } = timeline.toward(Math.floor(time));
  const owner = board.ownerOf(x, y);
  return `${x}, ${y} · generation ${(turn >> 1) + 1} · ${owner === undefined ? "dead" : `cell of ${players[owner].name}`}`;
}

export default function render(replay: Replay, turns: unknown[]): Scene {
  if (replay.players.length !== 2) throw brokenReplay("Life has two players");
  const entries = entriesOf(turns);
  const timeline = new Timeline(entries);
  const cells = scoresOf(replay, entries);
  const planted = [0, 1].map((seat) => plantedBy(timeline, seat));
  return {
    world: WORLD,
    hasFog: false,
    measures: [
      { label: "Cells", hint: "Cells alive at the last generation", charted: true, values: cells },
      { label: "Planted", hint: "Cells planted so far", charted: false, values: planted },
    ],
    events: eventsOf(cells, entries.at(-1)?.forfeit),
    ending: ENDINGS.get(replay.result.condition) ?? "",
    legend: [{ label: "Planted in this turn", colour: "#c9d1e0", path: RING, outline: true }],
    help: "A turn is one side’s move, and a generation follows every second one. Zoom in to see single cells.",
    createPainter: () => new LifePainter(timeline),
    describe: (at, moment) => describe(timeline, replay, at, moment),
  };
}
