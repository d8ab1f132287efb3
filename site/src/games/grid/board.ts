/** The grid game's settings and map. A tile is row * cols + col. */
import { brokenReplay, isIntegerIn, isRecord, listOf, type Replay } from "../../viewer/replay";
import type { Point } from "../../viewer/scene";

/** Steps by direction. Direction 0 is to stay. */
export const DIRECTIONS = ["", "N", "E", "S", "W"];
export const STEP_X = [0, 0, 1, 0, -1];
export const STEP_Y = [0, -1, 0, 1, 0];

const MAX_SEATS = 6;

export function wrap(value: number, size: number): number {
  return ((value % size) + size) % size;
}

/** A difference of two coordinates, in the shorter direction on a board that wraps. */
export function wrappedDifference(difference: number, size: number): number {
  return wrap(difference + size / 2, size) - size / 2;
}

function setting(config: Record<string, unknown>, name: string, min: number, max: number): number {
  const value = config[name];
  if (!isIntegerIn(value, min, max)) throw brokenReplay(`Its “${name}” is not a whole number from ${min} to ${max}`);
  return value;
}

/** The offsets, as x, y, x, y and so on, that are within a squared distance. */
function disc(radius2: number): Int8Array {
  const reach = Math.floor(Math.sqrt(radius2));
  const offsets: number[] = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) if (x * x + y * y <= radius2) offsets.push(x, y);
  }
  return Int8Array.from(offsets);
}

export class Board {
  readonly rows: number;
  readonly cols: number;
  readonly seats: number;
  readonly spawnCost: number;
  readonly visionRadius2: number;
  readonly attackOffsets: Int8Array;
  readonly walls: Uint8Array;
  readonly nodes: number[];
  readonly cores: { tile: number; seat: number }[];

  constructor({ config, map, players }: Replay) {
    if (!isRecord(config) || !isRecord(map)) throw brokenReplay("It has no “config” or no “map”");
    if (players.length > MAX_SEATS)
      throw brokenReplay(`It has ${players.length} players, and grid has ${MAX_SEATS} seats`);
    this.seats = players.length;
    this.rows = setting(config, "rows", 30, 120);
    this.cols = setting(config, "cols", 30, 120);
    this.spawnCost = setting(config, "spawn_cost", 1, 100);
    this.visionRadius2 = setting(config, "vision_radius2", 1, 400);
    this.attackOffsets = disc(setting(config, "attack_radius2", 1, 50));
    this.walls = new Uint8Array(this.rows * this.cols);
    for (const wall of listOf(map.walls, "“walls”")) this.walls[this.readTile(wall, "A wall")] = 1;
    this.nodes = listOf(map.energy_nodes, "“energy_nodes”").map((node) => this.readTile(node, "An energy node"));
    this.cores = listOf(map.cores, "“cores”").map((core) => {
      if (!isRecord(core)) throw brokenReplay("A core has no position");
      return { tile: this.readTile(core.pos, "A core"), seat: this.readSeat(core.owner, "A core") };
    });
    const places = [...this.nodes, ...this.cores.map((core) => core.tile)];
    if (new Set(places).size < places.length) throw brokenReplay("Two nodes or cores share a tile");
  }

  readTile(pair: unknown, what: string): number {
    if (!Array.isArray(pair) || !isIntegerIn(pair[0], 0, this.rows - 1) || !isIntegerIn(pair[1], 0, this.cols - 1)) {
      throw brokenReplay(`${what} is not on the board`);
    }
    return pair[0] * this.cols + pair[1];
  }

  readSeat(seat: unknown, what: string): number {
    if (!isIntegerIn(seat, 0, this.seats - 1)) throw brokenReplay(`${what} belongs to no player`);
    return seat;
  }

  row(tile: number): number {
    return Math.floor(tile / this.cols);
  }

  col(tile: number): number {
    return tile % this.cols;
  }

  centre(tile: number): Point {
    return { x: this.col(tile) + 0.5, y: this.row(tile) + 0.5 };
  }

  tileAt(col: number, row: number): number {
    return wrap(row, this.rows) * this.cols + wrap(col, this.cols);
  }

  offset(tile: number, x: number, y: number): number {
    return this.tileAt(this.col(tile) + x, this.row(tile) + y);
  }

  label(tile: number): string {
    return `row ${this.row(tile)}, col ${this.col(tile)}`;
  }
}
