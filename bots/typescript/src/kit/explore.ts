import type { Tile } from "./board";
import { CONTEST_RADIUS2, type Game, type Lookout } from "./game";
import { ALL, march } from "./paths";
import type { Stance } from "./stance";

const TURNS_PER_STEP = 6; // A scout walks one extra step for this many more turns unseen.
const SCOUT_SPACING = 16; // Scouts keep their goals this many steps apart if they can.

/**
 * Sends up to limit free units, last turn's scouts first, to the places that have been unseen the longest. outward is
 * the bonus for each step of distance from home, in tenths of a step. Below 0, scouts stay near home.
 */
export function explore(g: Game, limit: number, outward: number, stance: Stance): void {
  const free = g.free().sort((a, b) => Number(!a.scouted) - Number(!b.scouted));
  for (const unit of free.slice(0, Math.max(0, limit))) {
    if (!unit.scouted || unit.scouted.seenAt === g.turn) unit.scouted = bestLookout(g, unit.tile, outward);
    const goal = unit.scouted;
    const guarded = stance.detour && g.within(goal.tile, CONTEST_RADIUS2, g.enemies) > 0;
    if (!guarded && march(g, [unit], 1, ALL, stance, [goal.tile]) === 1) unit.lookout = goal;
    else goal.seenAt = g.turn; // It cannot be reached, so treat it as seen.
  }
}

/** The best tile to explore next for a group that stands at from. */
export function frontier(g: Game, from: Tile): Tile {
  return bestLookout(g, from, 0).tile;
}

function bestLookout(g: Game, from: Tile, outward: number): Lookout {
  const goals = g.units.flatMap((unit) => (unit.scouted && unit.tile !== from ? [unit.scouted.tile] : []));
  let best = g.lookouts[0];
  let least = Infinity;
  for (const lookout of g.lookouts) {
    const { tile, seenAt } = lookout;
    if (seenAt === g.turn || g.wall(tile)) continue;
    let steps = g.manhattan(from, tile) - Math.floor((g.turn - seenAt) / TURNS_PER_STEP);
    for (const goal of goals) steps += Math.max(0, SCOUT_SPACING - g.manhattan(goal, tile));
    const cost = 10 * steps - outward * g.manhattan(g.home, tile);
    if (cost < least) [best, least] = [lookout, cost];
  }
  return best;
}
