/** Projects the cube, in which x grows rightwards, y downwards and z away, onto the viewer's flat board. */
import type { Point } from "../../viewer/scene";

export const WORLD = { width: 100, height: 100, wraps: false, rotates: true };

const INITIAL_ROTATION = { x: -0.45, y: 0.32 };
/** The camera's distance from the centre, and the cube's size on the board, both for an edge of 1. */
const DISTANCE = 3.4;
const SIZE = 54;

export interface Projected extends Point {
  depth: number;
  /** The length of a cell's side at this depth. */
  size: number;
}

export class Projection {
  private readonly yaw: number;
  private readonly pitch: number;

  constructor(
    readonly edge: number,
    rotation: Point = { x: 0, y: 0 },
  ) {
    this.yaw = INITIAL_ROTATION.x + rotation.x;
    this.pitch = INITIAL_ROTATION.y + rotation.y;
  }

  /** Integer coordinates are a cell's centre. Add or subtract 0.5 for its corners. */
  project(cell: number[]): Projected {
    const [x, y, z] = cell.map((value) => (value + 0.5) / this.edge - 0.5);
    const across = x * Math.cos(this.yaw) - z * Math.sin(this.yaw);
    const away = x * Math.sin(this.yaw) + z * Math.cos(this.yaw);
    const down = y * Math.cos(this.pitch) - away * Math.sin(this.pitch);
    const depth = y * Math.sin(this.pitch) + away * Math.cos(this.pitch);
    const scale = (SIZE * DISTANCE) / (DISTANCE + depth);
    return { x: WORLD.width / 2 + across * scale, y: WORLD.height / 2 + down * scale, depth, size: scale / this.edge };
  }

  /** The six faces of a box around a centre, each as its corners in order. `near` ones face the camera. */
  faces(centre: number[], half: number): { axis: number; near: boolean; corners: number[][] }[] {
    return [0, 1, 2].flatMap((axis) =>
      [-1, 1].map((side) => {
        const corners = [
          [-1, -1],
          [side, -side],
          [1, 1],
          [-side, side],
        ].map(([u, v]) => centre.map((value, i) => value + half * [side, u, v][(i + 3 - axis) % 3]));
        const [a, b, c] = corners.map((corner) => this.project(corner));
        return { axis, corners, near: (b.x - a.x) * (c.y - b.y) < (b.y - a.y) * (c.x - b.x) };
      }),
    );
  }
}
