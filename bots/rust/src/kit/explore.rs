use super::game::CONTEST_RADIUS2;
use super::{Game, Stance, Tile, ALL};

const TURNS_PER_STEP: i32 = 6; // A scout walks one extra step for this many more turns unseen.
const SCOUT_SPACING: i32 = 16; // Scouts keep their goals this many steps apart if they can.

impl Game {
    /// Sends up to `limit` free units, last turn's scouts first, to the places that have been unseen the longest.
    /// `outward` is the bonus for each step of distance from home, in tenths of a step. Below 0, scouts stay near
    /// home.
    pub fn explore(&mut self, limit: i32, outward: i32, stance: Stance) {
        let mut free = self.free();
        free.sort_by_key(|&unit| self.units[unit].scouted.is_none());
        for unit in free.into_iter().take(limit.max(0) as usize) {
            let goal = match self.units[unit].scouted {
                Some(goal) if self.lookouts[goal].seen_at != self.turn => goal,
                _ => self.best_lookout(self.units[unit].tile, outward),
            };
            self.units[unit].scouted = Some(goal);
            let tile = self.lookouts[goal].tile;
            let guarded = stance.detour && self.board.within(tile, CONTEST_RADIUS2, &self.enemies) > 0;
            if !guarded && self.march(&[unit], 1, ALL, stance, &[tile]) == 1 {
                self.units[unit].lookout = Some(goal);
            } else {
                self.lookouts[goal].seen_at = self.turn; // It cannot be reached, so treat it as seen.
            }
        }
    }

    /// The best tile to explore next for a group that stands at `from`.
    pub fn frontier(&self, from: Tile) -> Tile {
        self.lookouts[self.best_lookout(from, 0)].tile
    }

    fn best_lookout(&self, from: Tile, outward: i32) -> usize {
        let others = self.units.iter().filter(|unit| unit.tile != from);
        let goals: Vec<Tile> = others.filter_map(|unit| Some(self.lookouts[unit.scouted?].tile)).collect();
        let open = self.lookouts.iter().enumerate().filter(|(_, l)| l.seen_at != self.turn && !self.wall(l.tile));
        let best = open.min_by_key(|(_, lookout)| {
            let steps_to = |tile| self.board.manhattan(tile, lookout.tile);
            let crowding: i32 = goals.iter().map(|&goal| (SCOUT_SPACING - steps_to(goal)).max(0)).sum();
            let staleness = (self.turn - lookout.seen_at) / TURNS_PER_STEP;
            10 * (steps_to(from) + crowding - staleness) - outward * steps_to(self.home())
        });
        best.map_or(0, |(index, _)| index)
    }
}
