//! Everything that a grid bot needs except its strategy. It uses integers only.

mod board;
mod bot;
mod combat;
mod explore;
mod game;
mod jobs;
pub mod json;
mod paths;
mod plan;
mod random;
mod request;

pub use board::{Board, Direction, Tile};
pub use bot::{Bot, Reply};
pub use combat::{Stance, BOLD, CAREFUL, FIERCE, SHY};
pub use game::{Game, Node, Unit};
pub use paths::ALL;
pub use random::Random;
pub use request::{Config, Request, Sighting, MAX_REQUEST_BYTES};
