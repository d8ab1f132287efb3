/** A replay has only the moves, so boards are computed when they are needed. */
import { isRecord, listOf } from "../../viewer/replay";
import { readIntegers } from "../shared";
import { Board, SIZE } from "./board";

interface Move {
  seat: number;
  cells: number[][];
  /** A generation follows it. */
  endsRound: boolean;
}

const MAX_CHECKPOINTS = 100;
/** One call plays no more turns than this, so that a far jump in a very long game does not freeze the page. */
const MAX_TURNS_PER_CALL = 500;

export class Timeline {
  readonly moves: Move[];
  private readonly checkpoints = [new Board()];
  private readonly spacing: number;
  private current = { turn: 0, board: new Board() };

  constructor(entries: Record<string, unknown>[]) {
    this.spacing = Math.max(20, Math.ceil(entries.length / MAX_CHECKPOINTS));
    this.moves = entries.map(({ moves, forfeit }, turn) => {
      const seat = isRecord(moves) && moves[1] ? 1 : 0;
      const cells = listOf(isRecord(moves) ? moves[seat] : [], `“moves” of turn ${turn}`);
      return {
        seat,
        cells: cells.map((cell) => readIntegers(cell, 2, 0, SIZE - 1, `A cell of turn ${turn}`)),
        endsRound: turn % 2 === 1 && (forfeit ?? null) === null,
      };
    });
  }

  /** Advances to a turn, or as far as one call may. The board is valid until the next call. */
  toward(turn: number): { turn: number; board: Board } {
    const index = Math.min(Math.floor(turn / this.spacing), this.checkpoints.length - 1);
    if (this.current.turn > turn || this.current.turn < index * this.spacing) {
      this.current = { turn: index * this.spacing, board: this.checkpoints[index].copy() };
    }
    const { current } = this;
    const last = Math.min(turn, current.turn + MAX_TURNS_PER_CALL);
    while (current.turn < last) {
      const { seat, cells, endsRound } = this.moves[current.turn];
      current.turn++;
      for (const [x, y] of cells) current.board.plant(seat, x, y);
      if (endsRound) current.board.step();
      if (current.turn === this.checkpoints.length * this.spacing) this.checkpoints.push(current.board.copy());
    }
    return current;
  }
}
