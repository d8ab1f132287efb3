/** Describes the events and the ending of a grid match. */
import { count } from "../../data/format";
import type { MatchEvent } from "../../viewer/scene";
import type { Death } from "./fights";
import type { Timeline } from "./timeline";
import { seatOf, tileOf } from "./units";

const ENDINGS = new Map([
  ["sole_survivor", "Only one player had units left."],
  ["annihilation", "The last units all died in the same turn."],
  ["dominance", "One player held 80% of all units for 100 turns."],
  ["turn_limit", "The turn limit was reached, so the players were ranked by score, then energy, then units."],
]);

export function endingOf(condition: string): string {
  return ENDINGS.get(condition) ?? "";
}

function losses(deaths: Death[], how: string): MatchEvent["words"] {
  const seats = [...new Set(deaths.map((death) => seatOf(death.unit)))].sort();
  const lost = (seat: number): number => deaths.filter((death) => seatOf(death.unit) === seat).length;
  if (seats.length > 1) return [...seats.flatMap((seat, i) => [i ? ", " : "", seat, ` lost ${lost(seat)}`]), how];
  const killers = [...new Set(deaths.flatMap((death) => death.killers.map(seatOf)))].sort();
  const byWhom = killers.flatMap((seat, i) => [i ? " and " : " to ", seat]);
  return [seats[0], ` lost ${count(deaths.length, "unit")}`, ...byWhom, how];
}

export function eventsOf(timeline: Timeline): MatchEvent[] {
  const { board, totals } = timeline;
  const events: MatchEvent[] = [];
  let isFirstKill = true;
  for (const [turn, { captures }] of timeline.turns.entries()) {
    const killed = timeline.deaths[turn].filter((death) => death.killers.length > 0);
    const collided = timeline.deaths[turn].filter((death) => death.killers.length === 0);
    if (collided.length > 0) {
      const at = board.centre(tileOf(collided[0].unit));
      events.push({ turn, kind: "fight", words: losses(collided, " in a collision"), at });
    }
    if (killed.length > 0) {
      const words = [isFirstKill ? "First kill: " : "", ...losses(killed, "")];
      events.push({ turn, kind: isFirstKill ? "key" : "fight", words, at: board.centre(tileOf(killed[0].unit)) });
      isFirstKill = false;
    }
    for (const capture of captures) {
      const core = board.cores.find(({ tile }) => tile === tileOf(capture));
      if (!core) continue;
      const words = [seatOf(capture), " razed a core of ", core.seat];
      events.push({ turn, kind: "key", words, at: board.centre(core.tile) });
    }
    for (const [seat, units] of totals.units.entries()) {
      if (units[turn] > 0 && units[turn + 1] === 0)
        events.push({ turn, kind: "key", words: [seat, " has no units left"] });
    }
  }
  return events;
}
