// Jobs give orders to units. Each job takes only free units, which have no order yet.
import { root, type Tile } from "./board";
import { explore } from "./explore";
import type { Game } from "./game";
import { ALL, march, match } from "./paths";
import { FIERCE, type Stance } from "./stance";

const ERRAND_SLACK = 2; // A node is nearby if it is at most this many steps more than the energy interval away.
const LAST_STAND_RADIUS2 = 20; // An enemy this near has almost reached the core.
const SEARCH_PARTY = 6; // How many units explore when a raid has no target.

/**
 * Sends up to limit units to the uncontested nodes within radius2 of a core, one unit to each node. No unit walks more
 * than reach steps. If there are more nodes than units, nearby charged nodes come first.
 */
export function gather(g: Game, limit: number, reach: number, radius2: number, stance: Stance): void {
  const free = g.free();
  const nodes = g.nodes.filter((node) => !node.contested && g.within(node.tile, radius2, [g.home, ...g.cores]) > 0);
  let served: Tile[] = [];
  if (Math.min(limit, free.length) < nodes.length) {
    const charged = nodes.filter((node) => node.charged).map((node) => node.tile);
    served = match(g, free, limit, Math.min(reach, g.config.energyInterval + ERRAND_SLACK), stance, charged);
  }
  const rest = nodes.map((node) => node.tile).filter((tile) => !served.includes(tile));
  match(g, free, limit - served.length, reach, stance, rest);
}

/** The enemies within radius2 of one of the player's cores. */
export function intruders(g: Game, radius2: number): Tile[] {
  return g.enemies.filter((enemy) => g.within(enemy, radius2, g.cores) > 0);
}

/**
 * Defends each core against enemies within radius2, with one unit per enemy plus spare more. If an enemy has almost
 * reached the core, they accept dying to kill it, whatever their stance.
 */
export function defend(g: Game, radius2: number, spare: number, reach: number, stance: Stance): void {
  for (const core of g.cores) {
    const count = g.within(core, radius2, g.enemies);
    if (count === 0) continue;
    const nearest = g.nearest(core, g.enemies);
    const trade = g.dist2(core, nearest) <= LAST_STAND_RADIUS2 ? Math.min(stance.trade, FIERCE.trade) : stance.trade;
    march(g, g.units, count + spare, reach, { ...stance, trade }, [g.between(core, nearest)]);
  }
}

/** Brings up to limit units home. They stop a few steps away, so that new units can leave. */
export function garrison(g: Game, limit: number, stance: Stance): void {
  const free = g.free();
  const posts = g.cores.length > 0 ? g.cores : [g.home];
  const ordered = march(g, free, limit, ALL, { ...stance, detour: false }, posts);
  const stopSteps = 2 + root(ordered);
  for (const unit of free.filter((unit) => unit.busy)) {
    unit.stance = stance;
    if (unit.steps > stopSteps) continue;
    unit.steps = 0;
    unit.closer = [];
  }
}

/** Sends all free units to the nearest enemy core, or else to enemies. Otherwise a few explore. */
export function raid(g: Game, stance: Stance): void {
  const targets = g.enemyCores.length > 0 ? g.enemyCores : g.enemies;
  if (march(g, g.units, ALL, ALL, stance, targets) === 0) explore(g, SEARCH_PARTY, 0, stance);
}
