//! Predicts this turn's fights in two cases: the enemies stay, or they advance.
//!
//! A foe is an enemy that a unit could fight this turn. Its load is the number of the player's units in its attack
//! range. A unit dies if an enemy in range has the same load or a lower one.

use std::cmp::Ordering;

use super::board::root;
use super::{Game, Tile};

/// How willing a unit is to fight. `win`, `trade` and `loss` are the costs of a move after which it would kill and
/// survive, kill and die, or only die. A negative cost attracts the unit. For scale, one step toward its goal is worth
/// 10. Each move is scored twice, once as if the enemies stay and once as if they advance, and the costs are added.
#[derive(Clone, Copy)]
pub struct Stance {
    pub win: i32,
    pub trade: i32,
    pub loss: i32,
    /// Makes its paths and moves avoid all tiles that are now in an enemy's attack range.
    pub detour: bool,
}

/// Avoids every fight.
pub const SHY: Stance = Stance { win: 60, trade: 80, loss: 100, detour: true };
/// Takes only the fights that it wins.
pub const CAREFUL: Stance = Stance { win: -15, trade: 40, loss: 80, detour: false };
/// Also accepts a trade, which is dying to kill an enemy.
pub const BOLD: Stance = Stance { win: -20, trade: 0, loss: 60, detour: false };
/// Prefers a trade to not fighting.
pub const FIERCE: Stance = Stance { win: -25, trade: -10, loss: 18, detour: false };

pub struct Forecast {
    /// For each unit, the squared distance to the nearest enemy that it could meet.
    pub contact: Vec<Option<i32>>,
    /// For each unit, the enemies that could be in range after both have stepped.
    foes: Vec<Vec<usize>>,
    /// For each enemy, its tile and its load in each of the two cases.
    tiles: Vec<[Tile; 2]>,
    loads: Vec<[i32; 2]>,
}

impl Forecast {
    pub fn new(g: &Game) -> Forecast {
        let contact2 = g.config.attack_radius2 + 4 * root(g.config.attack_radius2) + 4;
        let (mut contact, mut foes) = (vec![None; g.units.len()], vec![Vec::new(); g.units.len()]);
        let mut tiles = Vec::new();
        for (foe, &enemy) in g.enemies.iter().enumerate() {
            let mut nearby = Vec::new();
            for (index, unit) in g.units.iter().enumerate() {
                let dist2 = g.board.dist2(unit.tile, enemy);
                if dist2 <= contact2 {
                    contact[index] = Some(dist2.min(contact[index].unwrap_or(dist2)));
                    foes[index].push(foe);
                    nearby.push(unit.tile);
                }
            }
            tiles.push([enemy, g.board.nearest(enemy, &nearby).map_or(enemy, |target| g.toward(enemy, target))]);
        }
        Forecast { contact, foes, tiles, loads: vec![[0; 2]; g.enemies.len()] }
    }

    /// Adds `change`, 1 or -1, to the load of each foe in range of the unit's planned tile.
    pub fn engage(&mut self, g: &Game, unit: usize, to: Tile, change: i32) {
        for &foe in &self.foes[unit] {
            for (&tile, load) in self.tiles[foe].iter().zip(&mut self.loads[foe]) {
                if g.board.dist2(to, tile) <= g.config.attack_radius2 {
                    *load += change;
                }
            }
        }
    }

    /// What the fight on a tile would cost a unit, given the other units' planned moves.
    pub fn risk(&self, g: &Game, unit: usize, to: Tile) -> i32 {
        let stance = g.units[unit].stance;
        let cost = |case: usize| {
            let in_range = |&&foe: &&usize| g.board.dist2(to, self.tiles[foe][case]) <= g.config.attack_radius2;
            let foes = self.foes[unit].iter().filter(in_range);
            let lightest = foes.clone().map(|&foe| self.loads[foe][case] + 1).min()?;
            Some(match (foes.count() as i32).cmp(&lightest) {
                Ordering::Less => stance.win,
                Ordering::Equal => stance.trade,
                Ordering::Greater => stance.loss,
            })
        };
        (0..2).filter_map(cost).sum()
    }
}
