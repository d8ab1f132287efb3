// swarm: new units, called recruits, wait at home. They then join one main group, called the body, which moves toward
// the enemy's centre.
import * as kit from "./kit";
import { ALL, type Game, SHY, type Stance, type Tile, type Unit } from "./kit";

const FRIEND_RADIUS2 = 9; // Every unit keeps within 3 tiles of a friend.
const RALLY_SIZE = 3; // Recruits leave together once there are this many
const RALLY_RADIUS2 = 36; // within this squared distance of home.
const BODY_RADIUS2 = 30; // The body's squared radius is this, plus one for each unit.
const GATHER_REACH = 30; // The most steps that a unit walks to a node.
const ESCORT_UNITS = 12; // With this many units, every gatherer and scout gets an escort,
const ESCORT_REACH = 30; // from up to this many steps away.
const SCOUTS = 5; // How many units look for nodes and cores.
const SCOUT_BIAS = 0; // Below 0, scouts search near home first.
const ALARM_RADIUS2 = 49; // An enemy within this squared distance of a core is a threat.
const SPARE_GUARDS = 2; // Defenders to send in addition to one for each enemy.
const GUARD_REACH = 20; // The most steps that a defender walks.
const SIGHT_RADIUS2 = 49; // The body attacks enemies within this squared distance of its centre,
const CROWD_SIZE = 4; // if there are this many.
const STORM_UNITS = 12; // A body of this many units attacks a core,
const STORM_PERCENT = 150; // if the swarm has this percentage of the enemies recently seen.

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See Stance.
const WIN_COST = -25;
const WORK_TRADE = 10;
const WORK_LOSS = 60;
const MARCH_TRADE = 30;
const MARCH_LOSS = 80;
const STORM_TRADE = -5;
const STORM_LOSS = 25;

const WORK: Stance = { win: WIN_COST, trade: WORK_TRADE, loss: WORK_LOSS };
const MARCH: Stance = { win: WIN_COST, trade: MARCH_TRADE, loss: MARCH_LOSS };
const STORM: Stance = { win: WIN_COST, trade: STORM_TRADE, loss: STORM_LOSS };

/** The roles that are stored in a unit's note. */
enum Role {
  Recruit,
  Joining,
  Member,
}

/** Gives one turn's orders. */
export function play(g: Game): void {
  kit.defend(g, ALARM_RADIUS2, SPARE_GUARDS, GUARD_REACH, MARCH);
  const others = g.free();
  kit.gather(g, ALL, GATHER_REACH, ALL, WORK);
  kit.explore(g, SCOUTS, SCOUT_BIAS, SHY);
  const workers = others.filter((unit) => unit.busy);
  if (g.units.length >= ESCORT_UNITS) escort(g, workers);
  rally(g);
  advance(g);
  kit.garrison(g, ALL, MARCH);
  kit.resolve(g);
}

/** Gives a companion to each unit that works away from the body. */
function escort(g: Game, workers: Unit[]): void {
  const free = g.free();
  kit.match(g, free, ALL, ESCORT_REACH, WORK, tilesOf(workers));
  for (const unit of free) {
    if (unit.busy && unit.steps === 1 && !g.cores.includes(unit.tile)) kit.hold(unit, WORK);
  }
}

/** Sends the recruits at home to join the body, once there are enough of them. */
function rally(g: Game): void {
  const atHome = (unit: Unit): boolean => g.cores.length === 0 || g.within(unit.tile, RALLY_RADIUS2, g.cores) > 0;
  const ready = inRole(g, Role.Recruit).filter(atHome);
  if (ready.length >= RALLY_SIZE) for (const unit of ready) unit.note = Role.Joining;
}

function advance(g: Game): void {
  const away = g.free().filter((unit) => unit.note !== Role.Recruit);
  let body = inRole(g, Role.Member);
  if (body.length < RALLY_SIZE) body = away;
  if (body.length === 0) return;
  const centre = g.centre(tilesOf(body));
  const tiles = tilesOf(away);
  for (const unit of away) {
    const near = g.dist2(unit.tile, centre) <= BODY_RADIUS2 + body.length;
    unit.note = near && g.within(unit.tile, FRIEND_RADIUS2, tiles) > 1 ? Role.Member : Role.Joining;
  }
  body = inRole(g, Role.Member);
  const storming = body.length >= STORM_UNITS && g.ahead(0, STORM_PERCENT);
  kit.march(g, body, ALL, ALL, storming ? STORM : MARCH, [target(g, centre, storming)]);
  kit.march(g, away, ALL, ALL, MARCH, [centre]);
}

/** The body's goal: the centre of a group of enemies in sight, or otherwise the nearest sign of enemy territory. */
function target(g: Game, centre: Tile, storming: boolean): Tile {
  if (storming && g.enemyCores.length > 0) return g.nearest(centre, g.enemyCores);
  const near = g.enemies.filter((enemy) => g.dist2(enemy, centre) <= SIGHT_RADIUS2);
  if (near.length >= CROWD_SIZE) return g.centre(near);
  const held = tilesOf(g.nodes.filter((node) => node.contested));
  if (held.length > 0) return g.nearest(centre, held);
  if (g.enemyCores.length > 0) return g.nearest(centre, g.enemyCores);
  return g.enemies.length > 0 ? g.centre(g.enemies) : kit.frontier(g, centre);
}

function inRole(g: Game, role: Role): Unit[] {
  return g.free().filter((unit) => unit.note === role);
}

function tilesOf(things: { tile: Tile }[]): Tile[] {
  return things.map((thing) => thing.tile);
}
