import type { Point, Surface, View } from "../../viewer/scene";
import { type Board, STEP_X, STEP_Y, wrappedDifference } from "./board";
import type { Sprites } from "./sprites";
import { stepOf, tileOf } from "./units";

/** Draws on one view of the board. Lengths are in tiles, and points in pixels. */
export class Brush {
  constructor(
    readonly target: Surface,
    readonly board: Board,
    readonly view: View,
    readonly sprites: Sprites,
    private readonly visible: Uint8Array | null,
  ) {}

  sees(tile: number): boolean {
    return this.visible === null || this.visible[tile] === 1;
  }

  project(x: number, y: number): Point {
    const { view, board } = this;
    return {
      x: view.width / 2 + wrappedDifference(x - view.x, board.cols) * view.scale,
      y: view.height / 2 + wrappedDifference(y - view.y, board.rows) * view.scale,
    };
  }

  /** A unit's position when the fraction `left` of its latest step remains. It also accepts a plain tile. */
  place(unit: number, left = 0): Point {
    const { board } = this;
    const direction = stepOf(unit);
    const tile = tileOf(unit);
    return this.project(
      board.col(tile) + 0.5 - STEP_X[direction] * left,
      board.row(tile) + 0.5 - STEP_Y[direction] * left,
    );
  }

  stamp(sprite: OffscreenCanvas, at: Point, alpha = 1, growth = 1): void {
    const half = (sprite.width / 2) * growth;
    const { width, height } = this.view;
    if (alpha <= 0 || at.x < -half || at.y < -half || at.x > width + half || at.y > height + half) return;
    this.target.globalAlpha = Math.min(1, alpha);
    // Whole pixels keep a piece sharp, and are much faster without a graphics card.
    if (growth === 1) this.target.drawImage(sprite, Math.round(at.x - half), Math.round(at.y - half));
    else this.target.drawImage(sprite, at.x - half, at.y - half, 2 * half, 2 * half);
  }

  /** Starts a path. */
  begin(colour: string, width: number, alpha: number): Surface {
    const { target } = this;
    target.strokeStyle = colour;
    target.lineWidth = Math.max(this.view.pixelRatio, width * this.sprites.size);
    target.globalAlpha = Math.max(0, Math.min(1, alpha));
    target.beginPath();
    return target;
  }

  /** Joins two points by the shortest line, which may cross the board's edge. */
  line(from: Point, to: Point, colour: string, width: number, alpha: number): void {
    const { cols, rows } = this.board;
    const { scale } = this.view;
    const path = this.begin(colour, width, alpha);
    path.moveTo(
      to.x + wrappedDifference(from.x - to.x, cols * scale),
      to.y + wrappedDifference(from.y - to.y, rows * scale),
    );
    path.lineTo(to.x, to.y);
    path.stroke();
  }

  ring(at: Point, radius: number, colour: string, width: number, alpha: number): void {
    const path = this.begin(colour, width, alpha);
    path.arc(at.x, at.y, radius * this.sprites.size, 0, 2 * Math.PI);
    path.stroke();
  }

  cross(at: Point, radius: number, colour: string, alpha: number): void {
    const reach = radius * this.sprites.size;
    const path = this.begin(colour, 0.12, alpha);
    for (const slope of [1, -1]) {
      path.moveTo(at.x - reach, at.y - reach * slope);
      path.lineTo(at.x + reach, at.y + reach * slope);
    }
    path.stroke();
  }
}
