/** Rebuilds the board at every turn from a replay's events. */
import { brokenReplay } from "../../viewer/replay";
import { type Board, STEP_X, STEP_Y } from "./board";
import { type Death, explainDeaths } from "./fights";
import { readTurn, type Turn } from "./turn";
import { pack, seatOf, stepOf, stepped, tileOf } from "./units";

/** The board at the start of a turn. */
export interface Frame {
  turn: number;
  units: Uint32Array;
  /** By node, in the map's order. */
  charged: Uint8Array;
}

type Totals = Record<"score" | "units" | "collected" | "stored" | "kills", Int32Array[]>;

/** A seek plays at most this many turns from a saved frame. */
const KEYFRAME_EVERY = 16;
const RECENT_FRAMES = 4;

export class Timeline {
  readonly turns: Turn[];
  /** By turn. */
  readonly deaths: Death[][] = [];
  /** By core: the turn in which it was razed, or Infinity. */
  readonly razedIn: number[];
  /** By seat, then by turns played. */
  readonly totals: Totals;
  private readonly keyframes: Frame[] = [];
  private readonly recent: Frame[] = [];
  private readonly nodeOn: Map<number, number>;
  /** By tile: temporary storage for one turn's moves and deaths, all zero between turns. */
  private readonly pending: Uint32Array;

  constructor(
    readonly board: Board,
    entries: unknown[],
  ) {
    this.turns = entries.map((entry, number) => readTurn(board, entry, number));
    this.razedIn = board.cores.map(() => Infinity);
    this.nodeOn = new Map(board.nodes.map((tile, node) => [tile, node]));
    this.pending = new Uint32Array(board.walls.length);
    const series = (): Int32Array[] => Array.from({ length: board.seats }, () => new Int32Array(entries.length + 1));
    this.totals = { score: series(), units: series(), collected: series(), stored: series(), kills: series() };
    for (const { seat } of board.cores) {
      this.totals.score[seat][0]++;
      this.totals.units[seat][0]++;
    }

    const units = Uint32Array.from(board.cores, (core) => pack(core.tile, core.seat));
    let frame: Frame = { turn: 0, units, charged: new Uint8Array(board.nodes.length) };
    this.keyframes.push(frame);
    for (const [number, turn] of this.turns.entries()) {
      const dead: number[] = [];
      frame = this.next(frame, dead);
      if (frame.turn % KEYFRAME_EVERY === 0) this.keyframes.push(frame);
      this.deaths.push(explainDeaths(board, dead, frame.units.subarray(0, frame.units.length - turn.spawns.length)));
      this.tally(number);
    }
  }

  frameAt(turn: number): Frame {
    let frame = this.keyframes[Math.floor(turn / KEYFRAME_EVERY)];
    for (const known of this.recent) if (known.turn <= turn && known.turn > frame.turn) frame = known;
    if (frame.turn === turn) return frame;
    while (frame.turn < turn) frame = this.next(frame, []);
    this.recent.push(frame);
    if (this.recent.length > RECENT_FRAMES) this.recent.shift();
    return frame;
  }

  /** Plays one turn, and adds the units that die in it to `dead`. Spawned units come last in the new frame. */
  private next(frame: Frame, dead: number[]): Frame {
    const turn = this.turns[frame.turn];
    const moved = this.move(frame, turn);
    for (const death of turn.deaths) this.pending[tileOf(death)] = 1;
    const units = new Uint32Array(moved.length + turn.spawns.length);
    let alive = 0;
    for (const unit of moved) {
      if (this.pending[tileOf(unit)]) {
        dead.push(unit);
      } else {
        units[alive] = unit;
        alive++;
      }
    }
    for (const death of turn.deaths) this.pending[tileOf(death)] = 0;
    if (moved.length - alive !== turn.deaths.length)
      throw brokenReplay(`In turn ${frame.turn}, a unit dies where none is`);
    units.set(turn.spawns, alive);
    alive += turn.spawns.length;
    if (alive > this.pending.length) throw brokenReplay(`Turn ${frame.turn} has more units than tiles`);
    return { turn: frame.turn + 1, units: units.subarray(0, alive), charged: this.charge(frame, turn) };
  }

  private move(frame: Frame, turn: Turn): Uint32Array {
    for (const move of turn.moves) this.pending[tileOf(move)] = move;
    let steps = 0;
    const moved = frame.units.map((unit) => {
      const tile = tileOf(unit);
      const move = this.pending[tile];
      if (move === 0 || seatOf(move) !== seatOf(unit)) return stepped(unit, 0, tile);
      this.pending[tile] = 0;
      steps++;
      const direction = stepOf(move);
      return stepped(unit, direction, this.board.offset(tile, STEP_X[direction], STEP_Y[direction]));
    });
    if (steps !== turn.moves.length)
      throw brokenReplay(`In turn ${frame.turn}, a player moves a unit that it does not have`);
    return moved;
  }

  private charge(frame: Frame, turn: Turn): Uint8Array {
    const emptied = [...turn.collected, ...turn.denied];
    if (emptied.length + turn.charged.length === 0) return frame.charged;
    const charged = frame.charged.slice();
    const set = (event: number, value: number): void => {
      const node = this.nodeOn.get(tileOf(event));
      if (node === undefined) throw brokenReplay(`In turn ${frame.turn}, there is energy where the map has no node`);
      charged[node] = value;
    };
    for (const event of emptied) set(event, 0);
    for (const event of turn.charged) set(event, 1);
    return charged;
  }

  private tally(number: number): void {
    const turn = this.turns[number];
    const { score, units, collected, stored, kills } = this.totals;
    const after = number + 1;
    for (let seat = 0; seat < this.board.seats; seat++) {
      const own = (events: number[]): number => events.filter((event) => seatOf(event) === seat).length;
      score[seat][after] = turn.scores[seat];
      units[seat][after] = units[seat][number] + own(turn.spawns) - own(turn.deaths);
      collected[seat][after] = collected[seat][number] + own(turn.collected);
      stored[seat][after] = stored[seat][number] + own(turn.collected) - own(turn.spawns) * this.board.spawnCost;
      kills[seat][after] = kills[seat][number] + this.deaths[number].filter((d) => d.credited.includes(seat)).length;
    }
    for (const capture of turn.captures) {
      const core = this.board.cores.findIndex(({ tile }) => tile === tileOf(capture));
      if (core < 0) throw brokenReplay(`In turn ${number}, a core is razed where the map has none`);
      this.razedIn[core] = number;
    }
  }
}
