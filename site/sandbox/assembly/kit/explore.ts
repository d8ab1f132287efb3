import { Tile } from "./board";
import { CONTEST_RADIUS2, Game } from "./game";
import { ALL, march } from "./paths";
import { Lookout, Unit } from "./pieces";
import { Stance } from "./stance";

const TURNS_PER_STEP = 6; // A scout walks one extra step for this many more turns unseen.
const SCOUT_SPACING = 16; // Scouts keep their goals this many steps apart if they can.

/**
 * Sends up to limit free units, last turn's scouts first, to the places that have been unseen the longest. outward is
 * the bonus for each step of distance from home, in tenths of a step. Below 0, scouts stay near home.
 */
export function explore(g: Game, limit: i32, outward: i32, stance: Stance): void {
  const veterans = g.free().filter((unit: Unit): bool => unit.scouted !== null);
  const scouts = veterans.concat(g.free().filter((unit: Unit): bool => unit.scouted === null));
  for (let i = 0; i < min(limit, scouts.length); i++) {
    const unit = scouts[i];
    let goal = unit.scouted;
    if (!goal || goal.seenAt === g.turn) goal = bestLookout(g, unit.tile, outward);
    unit.scouted = goal;
    const guarded = stance.detour && g.within(goal.tile, CONTEST_RADIUS2, g.enemies) > 0;
    const ordered = guarded ? 0 : march(g, [unit], 1, ALL, stance, [goal.tile]);
    if (ordered === 1) unit.lookout = goal;
    else goal.seenAt = g.turn; // It cannot be reached, so treat it as seen.
  }
}

/** The best tile to explore next for a group that stands at from. */
export function frontier(g: Game, from: Tile): Tile {
  return bestLookout(g, from, 0).tile;
}

function bestLookout(g: Game, from: Tile, outward: i32): Lookout {
  const goals: Tile[] = [];
  for (let i = 0; i < g.units.length; i++) {
    const taken = g.units[i].scouted;
    if (taken && g.units[i].tile !== from) goals.push(taken.tile);
  }
  let best = g.lookouts[0];
  let least = i32.MAX_VALUE;
  for (let i = 0; i < g.lookouts.length; i++) {
    const lookout = g.lookouts[i];
    if (lookout.seenAt === g.turn || g.wall(lookout.tile)) continue;
    let steps = g.manhattan(from, lookout.tile) - (g.turn - lookout.seenAt) / TURNS_PER_STEP;
    for (let k = 0; k < goals.length; k++) steps += max(0, SCOUT_SPACING - g.manhattan(goals[k], lookout.tile));
    const cost = 10 * steps - outward * g.manhattan(g.home, lookout.tile);
    if (cost >= least) continue;
    best = lookout;
    least = cost;
  }
  return best;
}
