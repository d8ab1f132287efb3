import type { Point, Scene, View } from "./scene";

const LARGEST_TILE = 56;
const RADIANS_PER_PIXEL = 0.007;

/** Which part of the board is on screen. Lengths given to it are in CSS pixels. */
export class Camera {
  x = 0;
  y = 0;
  /** At 1 the whole board just fits. */
  zoom = 1;
  rotation: Point = { x: 0, y: 0 };
  width = 1;
  height = 1;

  constructor(
    private readonly world: Scene["world"],
    private readonly changed: () => void,
  ) {
    this.x = world.width / 2;
    this.y = world.height / 2;
  }

  private get fit(): number {
    return Math.min(this.width / this.world.width, this.height / this.world.height);
  }

  get scale(): number {
    return this.fit * this.zoom;
  }

  view(pixelRatio: number): View {
    const [width, height] = [Math.round(this.width * pixelRatio), Math.round(this.height * pixelRatio)];
    return { x: this.x, y: this.y, width, height, scale: this.scale * pixelRatio, pixelRatio };
  }

  /** The point of the board under a point of the screen. It may be beyond the board's edge. */
  pointAt(screen: Point): Point {
    return {
      x: this.x + (screen.x - this.width / 2) / this.scale,
      y: this.y + (screen.y - this.height / 2) / this.scale,
    };
  }

  lookAt({ x, y }: Point): void {
    const { width, height, wraps } = this.world;
    const keep = (value: number, size: number): number =>
      wraps ? ((value % size) + size) % size : Math.max(0, Math.min(size, value));
    this.x = keep(x, width);
    this.y = keep(y, height);
    this.changed();
  }

  /** Drags the board, or turns one that rotates. */
  pan(dx: number, dy: number): void {
    if (this.world.rotates) {
      this.rotation = { x: this.rotation.x + dx * RADIANS_PER_PIXEL, y: this.rotation.y + dy * RADIANS_PER_PIXEL };
      this.changed();
    } else {
      this.lookAt({ x: this.x - dx / this.scale, y: this.y - dy / this.scale });
    }
  }

  /** Zooms, and keeps the same point of the board under the screen point `around`. */
  zoomBy(factor: number, around: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const before = this.pointAt(around);
    this.zoom = Math.max(1, Math.min(LARGEST_TILE / this.fit, this.zoom * factor));
    const after = this.pointAt(around);
    this.lookAt({ x: this.x + before.x - after.x, y: this.y + before.y - after.y });
  }

  reset(): void {
    this.zoom = 1;
    this.rotation = { x: 0, y: 0 };
    this.lookAt({ x: this.world.width / 2, y: this.world.height / 2 });
  }
}
