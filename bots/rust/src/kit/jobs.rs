//! Jobs give orders to units. Each job takes only free units, which have no order yet.

use super::board::root;
use super::{Game, Node, Stance, Tile, ALL, FIERCE};

const ERRAND_SLACK: i32 = 2; // A node is nearby if it is at most this many steps more than the energy interval away.
const LAST_STAND_RADIUS2: i32 = 20; // An enemy this near has almost reached the core.
const SEARCH_PARTY: i32 = 6; // How many units explore when a raid has no target.

impl Game {
    /// Sends up to `limit` units to the uncontested nodes within `radius2` of a core, one unit to each node. No unit
    /// walks more than `reach` steps. If there are more nodes than units, nearby charged nodes come first.
    pub fn gather(&mut self, limit: i32, reach: i32, radius2: i32, stance: Stance) {
        let (free, bases) = (self.free(), [&[self.home()], &self.cores[..]].concat());
        let open = |node: &Node| !node.contested && self.board.within(node.tile, radius2, &bases) > 0;
        let (mut nodes, charged) = (self.node_tiles(open), self.node_tiles(|node| node.charged && open(node)));
        let mut served = Vec::new();
        if limit.min(free.len() as i32) < nodes.len() as i32 {
            let nearby = reach.min(self.config.energy_interval + ERRAND_SLACK);
            served = self.match_up(&free, limit, nearby, stance, &charged);
        }
        nodes.retain(|tile| !served.contains(tile));
        self.match_up(&free, limit - served.len() as i32, reach, stance, &nodes);
    }

    /// The enemies within `radius2` of one of the player's cores.
    pub fn intruders(&self, radius2: i32) -> Vec<Tile> {
        self.enemies.iter().copied().filter(|&enemy| self.board.within(enemy, radius2, &self.cores) > 0).collect()
    }

    /// Defends each core against enemies within `radius2`, with one unit per enemy plus `spare` more. If an enemy has
    /// almost reached the core, they accept dying to kill it, whatever their stance.
    pub fn defend(&mut self, radius2: i32, spare: i32, reach: i32, stance: Stance) {
        for core in self.cores.clone() {
            let count = self.board.within(core, radius2, &self.enemies);
            if let Some(nearest) = self.board.nearest(core, &self.enemies).filter(|_| count > 0) {
                let mut defender_stance = stance;
                if self.board.dist2(core, nearest) <= LAST_STAND_RADIUS2 {
                    defender_stance.trade = defender_stance.trade.min(FIERCE.trade);
                }
                self.march(&self.free(), count + spare, reach, defender_stance, &[self.between(core, nearest)]);
            }
        }
    }

    /// Brings up to `limit` units home. They stop a few steps away, so that new units can leave.
    pub fn garrison(&mut self, limit: i32, stance: Stance) {
        let free = self.free();
        let posts = if self.cores.is_empty() { vec![self.home()] } else { self.cores.clone() };
        let ordered = self.march(&free, limit, ALL, Stance { detour: false, ..stance }, &posts);
        let stop_steps = 2 + root(ordered);
        for unit in free {
            let unit = &mut self.units[unit];
            if unit.busy {
                unit.stance = stance;
                if unit.steps <= stop_steps {
                    (unit.steps, unit.closer) = (0, [false; 4]);
                }
            }
        }
    }

    /// Sends all free units to the nearest enemy core, or else to enemies. Otherwise a few explore.
    pub fn raid(&mut self, stance: Stance) {
        let targets = if self.enemy_cores.is_empty() { &self.enemies } else { &self.enemy_cores }.clone();
        if self.march(&self.free(), ALL, ALL, stance, &targets) == 0 {
            self.explore(SEARCH_PARTY, 0, stance);
        }
    }
}
