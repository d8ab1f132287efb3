/** row * cols + col. */
export type Tile = i32;
export const NOWHERE: Tile = -1;

export enum Direction {
  North,
  East,
  South,
  West,
  Stay,
}

/** A torus: a board whose edges wrap around. */
export class Board {
  constructor(
    public rows: i32,
    public cols: i32,
  ) {}

  /** The tile at a row and column, which wrap around if they are outside the board. */
  at(row: i32, col: i32): Tile {
    return wrap(row, this.rows) * this.cols + wrap(col, this.cols);
  }

  row(tile: Tile): i32 {
    return tile / this.cols;
  }

  col(tile: Tile): i32 {
    return tile % this.cols;
  }

  /** The tile one step away, even if it is a wall. */
  next(tile: Tile, direction: Direction): Tile {
    const cols = this.cols;
    const size = this.rows * cols;
    if (direction === Direction.North) return tile < cols ? tile - cols + size : tile - cols;
    if (direction === Direction.South) return tile + cols >= size ? tile + cols - size : tile + cols;
    if (direction === Direction.East) return tile % cols === cols - 1 ? tile + 1 - cols : tile + 1;
    if (direction === Direction.West) return tile % cols === 0 ? tile - 1 + cols : tile - 1;
    return tile;
  }

  /** The squared distance as the rules measure it, across an edge if that is shorter. */
  dist2(a: Tile, b: Tile): i32 {
    const down = gap(a / this.cols - b / this.cols, this.rows);
    const across = gap((a % this.cols) - (b % this.cols), this.cols);
    return down * down + across * across;
  }

  /** The number of steps between two tiles if there were no walls. */
  manhattan(a: Tile, b: Tile): i32 {
    return gap(this.row(a) - this.row(b), this.rows) + gap(this.col(a) - this.col(b), this.cols);
  }

  /** The closest of the tiles (the first, if several tie), or NOWHERE. */
  nearest(from: Tile, tiles: Tile[]): Tile {
    let best = NOWHERE;
    for (let i = 0; i < tiles.length; i++) {
      if (i === 0 || this.dist2(from, tiles[i]) < this.dist2(from, best)) best = tiles[i];
    }
    return best;
  }

  /** How many of the tiles are at a squared distance of radius2 or less. */
  within(centre: Tile, radius2: i32, tiles: Tile[]): i32 {
    let count = 0;
    for (let i = 0; i < tiles.length; i++) if (this.dist2(centre, tiles[i]) <= radius2) count++;
    return count;
  }

  /** The tile of a group that is nearest to its middle, even if the group crosses an edge. */
  centre(tiles: Tile[]): Tile {
    if (tiles.length === 0) return NOWHERE;
    let middle = tiles[0];
    for (let pass = 0; pass < 2; pass++) {
      const top = this.row(middle) - this.rows / 2;
      const left = this.col(middle) - this.cols / 2;
      let down = 0;
      let across = 0;
      for (let i = 0; i < tiles.length; i++) {
        down += wrap(this.row(tiles[i]) - top, this.rows);
        across += wrap(this.col(tiles[i]) - left, this.cols);
      }
      middle = this.at(top + down / tiles.length, left + across / tiles.length);
    }
    return this.nearest(middle, tiles);
  }
}

/** The square root, rounded down. */
export function root(n: i32): i32 {
  return i32(Math.sqrt(n));
}

function gap(apart: i32, size: i32): i32 {
  return min(abs(apart), size - abs(apart));
}

function wrap(n: i32, size: i32): i32 {
  return ((n % size) + size) % size;
}
