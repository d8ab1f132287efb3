/** Transparent colours that are drawn over the whole board, as images with one pixel per tile. */
import { seatStyle } from "../../viewer/seats";
import type { Board } from "./board";
import type { Frame } from "./timeline";
import { seatOf, tileOf } from "./units";

const REACH = 6;
const SIDE = 2 * REACH + 1;
const TERRITORY_OPACITY = 46;
const SIGHT = [150, 175, 225, 14];
const FOG = [4, 5, 8, 164];

const FALLOFF = Float32Array.from({ length: SIDE * SIDE }, (_, i) => {
  const distance = Math.hypot((i % SIDE) - REACH, Math.floor(i / SIDE) - REACH);
  return Math.max(0, 1 - distance / (REACH + 0.5)) ** 1.5;
});

export class Overlays {
  private readonly image: ImageData;
  /** By tile, then by seat. */
  private readonly influence: Float32Array;
  private readonly colours: number[][];

  constructor(private readonly board: Board) {
    this.image = new ImageData(board.cols, board.rows);
    this.influence = new Float32Array(board.walls.length * board.seats);
    this.colours = Array.from({ length: board.seats }, (_, seat) =>
      [1, 3, 5].map((at) => Number.parseInt(seatStyle(seat).colour.slice(at, at + 2), 16)),
    );
  }

  /** Darkens what a seat cannot see, and lightens what it can. */
  fog(visible: Uint8Array): ImageData {
    const pixel = (channels: number[]): number => new Uint32Array(Uint8Array.from(channels).buffer)[0];
    const looks = [pixel(FOG), pixel(SIGHT)];
    const pixels = new Uint32Array(this.image.data.buffer);
    for (let tile = 0; tile < visible.length; tile++) pixels[tile] = looks[visible[tile]];
    return this.image;
  }

  /** Colours the area that each army controls, so that it is easy to see who is ahead. */
  territory(frame: Frame): ImageData {
    this.measure(frame);
    const { seats, walls } = this.board;
    const { data } = this.image;
    for (let tile = 0; tile < walls.length; tile++) {
      let holder = 0;
      let most = 0;
      let second = 0;
      for (let seat = 0; seat < seats; seat++) {
        const influence = this.influence[tile * seats + seat];
        second = Math.max(second, Math.min(most, influence));
        if (influence > most) holder = seat;
        most = Math.max(most, influence);
      }
      const colour = this.colours[holder];
      const lead = walls[tile] ? 0 : most - second;
      data[4 * tile] = colour[0];
      data[4 * tile + 1] = colour[1];
      data[4 * tile + 2] = colour[2];
      data[4 * tile + 3] = (TERRITORY_OPACITY * lead) / (lead + 1);
    }
    return this.image;
  }

  private measure(frame: Frame): void {
    const { board, influence } = this;
    const { rows, cols, seats } = board;
    influence.fill(0);
    for (const unit of frame.units) {
      const top = board.row(tileOf(unit)) - REACH + rows;
      const left = board.col(tileOf(unit)) - REACH + cols;
      const seat = seatOf(unit);
      for (let y = 0; y < SIDE; y++) {
        const rowStart = ((top + y) % rows) * cols;
        for (let x = 0; x < SIDE; x++)
          influence[(rowStart + ((left + x) % cols)) * seats + seat] += FALLOFF[y * SIDE + x];
      }
    }
  }
}
