import { Direction, NOWHERE, Tile } from "./board";
import { engage, findFoes, Mover, risk } from "./combat";
import { BLOCKED, Game, UNREACHED } from "./game";

// The costs of a move, not counting fights. A unit makes its cheapest move.
const CLOSER = -10;
const ASIDE = 10;
const STUCK = 11; // Staying despite a goal. A step aside costs less, as it may get past.
const SWAP = 15; // Two units that swap places have achieved nothing.
const OWN_CORE = 35;
const IN_RANGE = 500; // Entering an enemy's range, if the stance has detour set.
const CAPTURE = -200;
const RAM = 25; // Stepping onto an enemy's tile, where both would die.

const SWEEPS = 3; // How many times the units that could fight revise their moves.

const claims = new Map<Tile, Mover>();

/** Turns the orders into moves: call it last. No two units end on one tile, and a core stays empty unless held. */
export function resolve(g: Game): void {
  const movers: Mover[] = [];
  for (let i = 0; i < g.units.length; i++) movers.push(new Mover(g.units[i], g.random.below(4)));
  findFoes(g, movers);
  // Units that could fight choose first, starting with the one nearest to an enemy. In the first pass, called a sweep,
  // they all follow their orders, so that an attack that needs several units is found. In later sweeps they leave an
  // attack that would fail.
  const fighters = movers.filter((mover: Mover): bool => mover.holding.length > 0);
  fighters.sort((a: Mover, b: Mover): i32 => a.foeDist2 - b.foeDist2 || byTile(a, b));
  for (let sweep = 0; sweep <= SWEEPS; sweep++) {
    claims.clear();
    for (let i = 0; i < fighters.length; i++) choose(g, fighters[i], sweep > 0);
  }
  const others = movers.filter((mover: Mover): bool => mover.holding.length === 0);
  others.sort((a: Mover, b: Mover): i32 => (a.unit.steps || UNREACHED) - (b.unit.steps || UNREACHED) || byTile(a, b));
  for (let i = 0; i < others.length; i++) choose(g, others[i], false);
}

/** Breaks ties as the other kits do. AssemblyScript's sort is not always stable. */
function byTile(a: Mover, b: Mover): i32 {
  return a.unit.tile - b.unit.tile;
}

function choose(g: Game, mover: Mover, withRisk: bool): void {
  if (mover.to !== NOWHERE) engage(g, mover, -1);
  let best = Direction.Stay;
  let least = i32.MAX_VALUE;
  for (let k = 0; k <= Direction.Stay; k++) {
    const direction: Direction = k === Direction.Stay ? k : (mover.first + k) % 4;
    const to = g.next(mover.unit.tile, direction);
    if (claims.has(to) || (direction !== Direction.Stay && g.wall(to))) continue;
    const total = cost(g, mover, direction, to) + (withRisk ? risk(g, mover, to) : 0);
    if (total >= least) continue;
    best = direction;
    least = total;
  }
  claim(g, mover, best);
}

function cost(g: Game, mover: Mover, direction: Direction, to: Tile): i32 {
  const unit = mover.unit;
  const stays = direction === Direction.Stay;
  if (stays && unit.holds) return 0;
  let total = unit.closer & (1 << direction) ? CLOSER : ASIDE;
  if (stays) total = unit.steps > 0 ? STUCK : 0;
  if (claims.has(unit.tile) && claims.get(unit.tile).unit.tile === to) total += SWAP;
  if (g.cores.includes(to) && (stays || g.energy >= g.config.spawnCost || unit.steps <= 1)) total += OWN_CORE;
  if (unit.stance.detour && !stays && g.safeTerrain[to] === BLOCKED) total += IN_RANGE;
  if (g.enemies.includes(to)) return total + RAM;
  return g.enemyCores.includes(to) ? total + CAPTURE : total;
}

/** A mover with no free tile stays. The one that had claimed its tile then stays too, and so on. */
function claim(g: Game, mover: Mover, direction: Direction): void {
  mover.unit.move = direction;
  mover.to = g.next(mover.unit.tile, direction);
  engage(g, mover, 1);
  const displaced = claims.has(mover.to) ? claims.get(mover.to) : null;
  claims.set(mover.to, mover);
  if (!displaced) return;
  engage(g, displaced, -1);
  claim(g, displaced, Direction.Stay);
}
