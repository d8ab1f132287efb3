// Jobs give orders to units. Each job takes only free units, which have no order yet.
import { root, Tile } from "./board";
import { explore } from "./explore";
import { Game } from "./game";
import { ALL, march, match } from "./paths";
import { FIERCE, Stance } from "./stance";

const ERRAND_SLACK = 2; // A node is nearby if it is at most this many steps more than the energy interval away.
const LAST_STAND_RADIUS2 = 20; // An enemy this near has almost reached the core.
const SEARCH_PARTY = 6; // How many units explore when a raid has no target.

/**
 * Sends up to limit units to the uncontested nodes within radius2 of a core, one unit to each node. No unit walks more
 * than reach steps. If there are more nodes than units, nearby charged nodes come first.
 */
export function gather(g: Game, limit: i32, reach: i32, radius2: i32, stance: Stance): void {
  const free = g.free();
  const bases = g.cores.concat([g.home]);
  const open: Tile[] = [];
  const charged: Tile[] = [];
  for (let i = 0; i < g.nodes.length; i++) {
    const node = g.nodes[i];
    if (node.contested || g.within(node.tile, radius2, bases) === 0) continue;
    open.push(node.tile);
    if (node.charged) charged.push(node.tile);
  }
  const errands = min(limit, free.length) < open.length ? limit : 0;
  const served = match(g, free, errands, min(reach, g.config.energyInterval + ERRAND_SLACK), stance, charged);
  for (let i = 0; i < served.length; i++) open.splice(open.indexOf(served[i]), 1);
  match(g, free, limit - served.length, reach, stance, open);
}

/** The enemies within radius2 of one of your cores. */
export function intruders(g: Game, radius2: i32): Tile[] {
  const near: Tile[] = [];
  for (let i = 0; i < g.enemies.length; i++) if (g.within(g.enemies[i], radius2, g.cores) > 0) near.push(g.enemies[i]);
  return near;
}

/**
 * Defends each core against enemies within radius2, with one unit per enemy plus spare more. If an enemy has almost
 * reached the core, they accept dying to kill it, whatever their stance.
 */
export function defend(g: Game, radius2: i32, spare: i32, reach: i32, stance: Stance): void {
  for (let i = 0; i < g.cores.length; i++) {
    const core = g.cores[i];
    const count = g.within(core, radius2, g.enemies);
    if (count === 0) continue;
    const nearest = g.nearest(core, g.enemies);
    const trade = g.dist2(core, nearest) <= LAST_STAND_RADIUS2 ? min(stance.trade, FIERCE.trade) : stance.trade;
    const resolute = new Stance(stance.win, trade, stance.loss, stance.detour);
    march(g, g.units, count + spare, reach, resolute, [g.between(core, nearest)]);
  }
}

/** Brings up to limit units home. They stop a few steps away, so that new units can leave. */
export function garrison(g: Game, limit: i32, stance: Stance): void {
  const free = g.free();
  const posts = g.cores.length > 0 ? g.cores : [g.home];
  const ordered = march(g, free, limit, ALL, new Stance(stance.win, stance.trade, stance.loss), posts);
  const stopSteps = 2 + root(ordered);
  for (let i = 0; i < free.length; i++) {
    const unit = free[i];
    if (!unit.busy) continue;
    unit.stance = stance;
    if (unit.steps > stopSteps) continue;
    unit.steps = 0;
    unit.closer = 0;
  }
}

/** Sends all free units to the nearest enemy core, or else to enemies. Otherwise a few explore. */
export function raid(g: Game, stance: Stance): void {
  const targets = g.enemyCores.length > 0 ? g.enemyCores : g.enemies;
  const ordered = march(g, g.units, ALL, ALL, stance, targets);
  if (ordered === 0) explore(g, SEARCH_PARTY, 0, stance);
}
