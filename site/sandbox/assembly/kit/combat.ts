// Predicts this turn's fights in two cases: the enemies stay, or they advance.
//
// A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units in its attack
// range. A unit dies if an enemy in range has the same load or a lower one.
import { Direction, NOWHERE, root, Tile } from "./board";
import { Game } from "./game";
import { Unit } from "./pieces";

/** An enemy in one of the two cases, with the number of units that it would have in range. */
class Foe {
  load: i32 = 0;

  constructor(public tile: Tile) {}
}

export class Mover {
  to: Tile = NOWHERE;
  holding: Foe[] = [];
  advancing: Foe[] = [];
  foeDist2: i32 = i32.MAX_VALUE;

  /** Among moves of equal cost it prefers the direction `first`, then the others clockwise, and Stay last. */
  constructor(
    public unit: Unit,
    public first: Direction,
  ) {}
}

/** Lists for each mover the enemies that could be in range after both have stepped. */
export function findFoes(g: Game, movers: Mover[]): void {
  const contact2 = g.config.attackRadius2 + 4 * root(g.config.attackRadius2) + 4;
  const own = g.unitAt.keys();
  for (let i = 0; i < g.enemies.length && own.length > 0; i++) {
    const enemy = g.enemies[i];
    const holding = new Foe(enemy);
    const advancing = new Foe(g.toward(enemy, g.nearest(enemy, own)));
    for (let k = 0; k < movers.length; k++) {
      const mover = movers[k];
      const apart2 = g.dist2(mover.unit.tile, enemy);
      if (apart2 > contact2) continue;
      mover.holding.push(holding);
      mover.advancing.push(advancing);
      mover.foeDist2 = min(mover.foeDist2, apart2);
    }
  }
}

/** Adds change, 1 or -1, to the load of each foe in range of the mover's planned tile. */
export function engage(g: Game, mover: Mover, change: i32): void {
  for (let i = 0; i < mover.holding.length; i++) {
    if (inRange(g, mover.to, mover.holding[i])) mover.holding[i].load += change;
    if (inRange(g, mover.to, mover.advancing[i])) mover.advancing[i].load += change;
  }
}

/** What the fight on a tile would cost a mover, given the other units' planned moves. */
export function risk(g: Game, mover: Mover, to: Tile): i32 {
  return riskAmong(g, mover.unit, to, mover.holding) + riskAmong(g, mover.unit, to, mover.advancing);
}

function riskAmong(g: Game, unit: Unit, to: Tile, foes: Foe[]): i32 {
  let met = 0;
  let lightest = i32.MAX_VALUE;
  for (let i = 0; i < foes.length; i++) {
    if (!inRange(g, to, foes[i])) continue;
    met++;
    lightest = min(lightest, foes[i].load + 1);
  }
  if (met === 0) return 0;
  if (met < lightest) return unit.stance.win;
  return met === lightest ? unit.stance.trade : unit.stance.loss;
}

function inRange(g: Game, tile: Tile, foe: Foe): bool {
  return g.dist2(tile, foe.tile) <= g.config.attackRadius2;
}
