// Predicts this turn's fights in two cases: the enemies stay, or they advance.
//
// A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units in its attack
// range. A unit dies if an enemy in range has the same load or a lower one.
import { type Direction, NOWHERE, root, type Tile } from "./board";
import type { Game, Unit } from "./game";

const CASES = [0, 1];

/** An enemy, with its tile and its load in each of the two cases. */
interface Foe {
  tiles: Tile[];
  loads: number[];
}

export class Mover {
  to = NOWHERE;
  foes: Foe[] = [];
  foeDist2 = Infinity;

  /** Ties go to the direction first, then clockwise, and last to Stay. */
  constructor(
    readonly unit: Unit,
    readonly first: Direction,
  ) {}
}

/** Lists for each mover the enemies that could be in range after both have stepped. */
export function findFoes(g: Game, movers: Mover[]): void {
  const contact2 = g.config.attackRadius2 + 4 * root(g.config.attackRadius2) + 4;
  for (const enemy of g.enemies) {
    const near = movers.filter((mover) => g.dist2(mover.unit.tile, enemy) <= contact2);
    if (near.length === 0) continue;
    const nearby = near.map((mover) => mover.unit.tile);
    const foe: Foe = { tiles: [enemy, g.toward(enemy, g.nearest(enemy, nearby))], loads: [0, 0] };
    for (const mover of near) {
      mover.foes.push(foe);
      mover.foeDist2 = Math.min(mover.foeDist2, g.dist2(mover.unit.tile, enemy));
    }
  }
}

/** Adds change, 1 or -1, to the load of each foe in range of the mover's planned tile. */
export function engage(g: Game, mover: Mover, change: number): void {
  for (const k of CASES) for (const foe of inRange(g, mover, mover.to, k)) foe.loads[k] += change;
}

/** What the fight on a tile would cost a mover, given the other units' planned moves. */
export function risk(g: Game, mover: Mover, to: Tile): number {
  const { win, trade, loss } = mover.unit.stance;
  let cost = 0;
  for (const k of CASES) {
    const foes = inRange(g, mover, to, k);
    if (foes.length === 0) continue;
    const lightest = Math.min(...foes.map((foe) => foe.loads[k])) + 1;
    if (foes.length < lightest) cost += win;
    else cost += foes.length === lightest ? trade : loss;
  }
  return cost;
}

function inRange(g: Game, mover: Mover, tile: Tile, k: number): Foe[] {
  return mover.foes.filter((foe) => g.dist2(tile, foe.tiles[k]) <= g.config.attackRadius2);
}
