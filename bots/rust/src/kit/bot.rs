use super::request::MAX_ID_BYTES;
use super::{Direction, Game, Request};

const MAX_SEATS: usize = 64; // Above this, the least recently used seat is forgotten.

/// Runs a strategy, and keeps one Game for each seat that it plays in a match.
pub struct Bot {
    strategy: fn(&mut Game),
    seats: Vec<Seat>,
}

struct Seat {
    bot_id: String,
    body: Vec<u8>,
    game: Game,
}

pub struct Reply {
    pub body: String,
    pub moves: usize,
}

impl Bot {
    pub fn new(strategy: fn(&mut Game)) -> Bot {
        Bot { strategy, seats: Vec::new() }
    }

    /// The reply to a request. Repeating the last request returns the same reply.
    pub fn turn(&mut self, bot_id: &str, body: &[u8]) -> Result<Reply, String> {
        if bot_id.len() > MAX_ID_BYTES {
            return Err(format!("the bot id has over {MAX_ID_BYTES} bytes"));
        }
        let request = Request::parse(body)?;
        let found = self.seats.iter().position(|s| s.bot_id == bot_id && s.game.request.match_id == request.match_id);
        // The seat is removed while it plays, so that a partly updated game is discarded if the strategy fails.
        let game = match found.map(|index| self.seats.remove(index)) {
            Some(seat) if seat.body == body => seat.game,
            Some(seat) if request.turn > seat.game.turn && request.config == seat.game.config => {
                self.play(seat.game, request)
            }
            _ => self.play(Game::new(request.config), request),
        };
        let reply = reply(&game);
        self.seats.push(Seat { bot_id: bot_id.to_owned(), body: body.to_owned(), game });
        if self.seats.len() > MAX_SEATS {
            self.seats.remove(0);
        }
        Ok(reply)
    }

    fn play(&self, mut game: Game, request: Request) -> Game {
        game.observe(request);
        if !game.units.is_empty() {
            (self.strategy)(&mut game);
        }
        game
    }
}

fn reply(g: &Game) -> Reply {
    let mut moves = Vec::new();
    for unit in g.units.iter().filter(|unit| unit.direction != Direction::Stay) {
        let (row, col) = (g.board.row(unit.tile), g.board.col(unit.tile));
        let direction = ["N", "E", "S", "W"][unit.direction as usize];
        moves.push(format!(r#"{{"row":{row},"col":{col},"direction":"{direction}"}}"#));
    }
    Reply { body: format!(r#"{{"moves":[{}]}}"#, moves.join(",")), moves: moves.len() }
}
