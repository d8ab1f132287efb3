//! rusher explores until it knows an enemy core, then sends its units there by the shortest path.

use crate::kit::{Game, Stance, ALL, CAREFUL, SHY};

const FARMERS: i32 = 4; // How many units gather near home, to pay for new units.
const FARM_RADIUS2: i32 = 200; // The largest squared distance of those nodes from a core.
const FARM_REACH: i32 = 20; // The most steps that one of those units walks to a node.
const SNACK_REACH: i32 = 2; // The most steps that an attacking unit walks to collect energy.
const SCOUTS: i32 = 8; // How many units explore at the same time.
const SCOUT_BIAS: i32 = 6; // Scouts search far from home first.
const TRADING_UNITS: i32 = 4; // With fewer units than this, it avoids losing a unit to kill one.

// The costs of a fight's outcomes. For scale, one step toward a goal is worth 10. See Stance.
const WIN_COST: i32 = -15;
const RUSH_TRADE: i32 = -2;
const RUSH_LOSS: i32 = 20;

const RUSH: Stance = Stance { win: WIN_COST, trade: RUSH_TRADE, loss: RUSH_LOSS, detour: false };

/// Gives one turn's orders.
pub fn play(g: &mut Game) {
    let stance = if g.ahead(TRADING_UNITS, 0) { RUSH } else { CAREFUL };
    g.gather(FARMERS, FARM_REACH, FARM_RADIUS2, CAREFUL);
    let snacks = g.node_tiles(|node| node.charged && !node.contested);
    g.match_up(&g.free(), ALL, SNACK_REACH, stance, &snacks);
    g.march(&g.free(), ALL, ALL, stance, &g.enemy_cores.clone());
    g.explore(SCOUTS, SCOUT_BIAS, SHY);
    g.march(&g.free(), ALL, ALL, stance, &g.enemies.clone());
    g.resolve();
}
