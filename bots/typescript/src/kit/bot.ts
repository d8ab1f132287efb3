import { Direction } from "./board";
import { Game } from "./game";
import { BadRequest, MAX_ID_LENGTH, parseRequest } from "./request";

const MAX_SEATS = 64; // Above this, the least recently used seat is forgotten.

export interface Move {
  row: number;
  col: number;
  direction: string;
}

/** Runs a strategy, and keeps one Game for each seat that it plays in a match. */
export class Bot {
  private readonly seats = new Map<string, { body: string; game: Game }>();

  constructor(private readonly strategy: (g: Game) => void) {}

  /** The moves for a request. Repeating the last request returns the same moves. */
  turn(botId: string, body: string): Move[] {
    if (botId.length > MAX_ID_LENGTH) throw new BadRequest(`the bot id has over ${MAX_ID_LENGTH} characters`);
    const request = parseRequest(body);
    const key = JSON.stringify([request.matchId, botId]);
    const last = this.seats.get(key);
    this.seats.delete(key); // If the strategy fails, its partly updated game is discarded.
    let game = last?.game;
    if (!game || last?.body !== body) {
      if (!game || request.turn <= game.turn || JSON.stringify(request.config) !== JSON.stringify(game.config)) {
        game = new Game(request);
      }
      game.observe(request);
      if (game.units.length > 0) this.strategy(game);
    }
    this.seats.set(key, { body, game });
    if (this.seats.size > MAX_SEATS) this.seats.delete([...this.seats.keys()][0]);
    return moves(game);
  }
}

function moves(g: Game): Move[] {
  return g.units
    .filter((unit) => unit.move !== Direction.Stay)
    .map((unit) => ({ row: g.row(unit.tile), col: g.col(unit.tile), direction: "NESW"[unit.move] }));
}
