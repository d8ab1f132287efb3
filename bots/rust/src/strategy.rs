//! Decides the moves. This is the file to change.

use crate::kit::{Game, ALL, BOLD, CAREFUL, SHY};

const ALARM_RADIUS2: i32 = 64; // An enemy within this squared distance of a core is a threat.
const SPARE_GUARDS: i32 = 1; // Defenders to send in addition to one for each enemy.
const GUARD_REACH: i32 = 12; // The most steps that a defender walks.
const GATHER_REACH: i32 = 30; // The most steps that a unit walks to a node.
const SCOUTS: i32 = 2; // How many units look for nodes and cores.
const SCOUT_BIAS: i32 = -4; // Below 0, scouts search near home first. Above 0, far from home first.
const RAID_UNITS: i32 = 20; // It raids once it has at least this many units,
const RAID_PERCENT: i32 = 150; // and at least this percentage of the enemies recently seen.
const HOME_GUARD: i32 = 2; // How many units stay at home during a raid.

/// Gives one turn's orders. Each job takes only units without an order, so earlier jobs have priority.
pub fn play(g: &mut Game) {
    g.defend(ALARM_RADIUS2, SPARE_GUARDS, GUARD_REACH, CAREFUL);
    g.gather(ALL, GATHER_REACH, ALL, CAREFUL);
    g.explore(SCOUTS, SCOUT_BIAS, SHY);
    if g.ahead(RAID_UNITS, RAID_PERCENT) {
        g.garrison(HOME_GUARD, CAREFUL);
        g.raid(BOLD);
    }
    g.garrison(ALL, CAREFUL);
    g.resolve();
}
