use super::combat::Forecast;
use super::game::BLOCKED;
use super::{Direction, Game, Tile};

// The costs of a move, not counting fights. A unit makes its cheapest move.
const CLOSER: i32 = -10;
const ASIDE: i32 = 10;
const STUCK: i32 = 11; // Staying despite a goal. A step aside costs less, as it may get past.
const SWAP: i32 = 15; // Two units that swap places have achieved nothing.
const OWN_CORE: i32 = 35;
const IN_RANGE: i32 = 500; // Entering an enemy's range, if the stance has detour set.
const CAPTURE: i32 = -200;
const RAM: i32 = 25; // Stepping onto an enemy's tile, where both would die.

const SWEEPS: i32 = 3; // How many times the units that could fight revise their moves.

impl Game {
    /// Turns the orders into moves. No two units end on one tile, and a core stays empty unless a unit holds it.
    ///
    /// Units that could fight choose first, starting with the one nearest to an enemy. In the first pass, called a
    /// sweep, they all follow their orders, so that an attack that needs several units is found. In later sweeps they
    /// leave an attack that would fail. Units that have a goal choose next. Units without one choose last, and move out
    /// of the way.
    pub fn resolve(&mut self) {
        let count = self.units.len();
        let firsts = (0..count).map(|_| self.random.below(4)).collect();
        let (forecast, claims) = (Forecast::new(self), vec![None; self.terrain.len()]);
        let (mut fighters, mut others): (Vec<_>, Vec<_>) = (0..count).partition(|&u| forecast.contact[u].is_some());
        fighters.sort_by_key(|&unit| forecast.contact[unit]);
        others.sort_by_key(|&unit| (self.units[unit].steps <= 0, self.units[unit].steps));
        let mut planner = Planner { g: self, forecast, firsts, claims, planned: vec![None; count] };
        for sweep in 0..=SWEEPS {
            planner.claims.fill(None);
            fighters.iter().for_each(|&unit| planner.choose(unit, sweep > 0));
        }
        others.iter().for_each(|&unit| planner.choose(unit, false));
    }
}

struct Planner<'a> {
    g: &'a mut Game,
    forecast: Forecast,
    /// A unit's ties go to this direction, then clockwise, and last to `Stay`.
    firsts: Vec<usize>,
    /// The unit that will end on each tile, and the tile of each unit.
    claims: Vec<Option<usize>>,
    planned: Vec<Option<Tile>>,
}

impl Planner<'_> {
    fn choose(&mut self, unit: usize, with_risk: bool) {
        self.withdraw(unit);
        let (mut best, mut least) = (Direction::Stay, i32::MAX);
        for direction in (0..4).map(|k| Direction::STEPS[(self.firsts[unit] + k) % 4]).chain([Direction::Stay]) {
            let to = self.g.board.next(self.g.units[unit].tile, direction);
            if self.claims[to].is_some() || (direction != Direction::Stay && self.g.wall(to)) {
                continue;
            }
            let cost =
                self.cost(unit, direction, to) + if with_risk { self.forecast.risk(self.g, unit, to) } else { 0 };
            if cost < least {
                (best, least) = (direction, cost);
            }
        }
        self.claim(unit, best);
    }

    fn cost(&self, unit: usize, direction: Direction, to: Tile) -> i32 {
        let (g, unit, stays) = (&*self.g, &self.g.units[unit], direction == Direction::Stay);
        let mut cost = match direction {
            Direction::Stay if unit.holds => return 0,
            Direction::Stay if unit.steps > 0 => STUCK,
            Direction::Stay => 0,
            _ if unit.closer[direction as usize] => CLOSER,
            _ => ASIDE,
        };
        if self.claims[unit.tile].map(|other| g.units[other].tile) == Some(to) {
            cost += SWAP;
        }
        if g.cores.contains(&to) && (stays || g.energy >= g.config.spawn_cost || unit.steps <= 1) {
            cost += OWN_CORE;
        }
        if unit.stance.detour && !stays && g.safe_terrain[to] == BLOCKED {
            cost += IN_RANGE;
        }
        if g.enemies.contains(&to) {
            cost += RAM;
        } else if g.enemy_cores.contains(&to) {
            cost += CAPTURE;
        }
        cost
    }

    /// A unit with no free tile stays. The one that had claimed its tile then stays too, and so on.
    fn claim(&mut self, unit: usize, direction: Direction) {
        let to = self.g.board.next(self.g.units[unit].tile, direction);
        self.g.units[unit].direction = direction;
        self.planned[unit] = Some(to);
        self.forecast.engage(self.g, unit, to, 1);
        let previous = self.claims[to].replace(unit);
        if let Some(displaced) = previous {
            self.withdraw(displaced);
            self.claim(displaced, Direction::Stay);
        }
    }

    fn withdraw(&mut self, unit: usize) {
        if let Some(to) = self.planned[unit].take() {
            self.forecast.engage(self.g, unit, to, -1);
        }
    }
}
