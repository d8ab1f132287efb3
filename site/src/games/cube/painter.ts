import type { Moment, Painter, Point, Surface, View } from "../../viewer/scene";
import { seatStyle } from "../../viewer/seats";
import { clear, easeBetween, label, lines, markSeat, ring, toScreen, wholeView } from "../shared";
import { type Projected, Projection, WORLD } from "./projection";
import { type Cell, type Frame, LOSSES, type Timeline } from "./timeline";

/** By axis, so that the faces of a bomb and the walls look different. */
export const BOMB_FACES = ["#a8812c", "#ffd95e", "#d1a83f"];
const WALLS = ["#0f141d", "#141a26", "#0d1119"];
/** With more bombs than this, each is drawn as a flat square. */
const MAX_SOLID_BOMBS = 600;
const MAX_NAMES = 12;

/** Draws the parts of one frame. */
class Drawing {
  private readonly projection: Projection;

  constructor(
    private readonly target: Surface,
    private readonly view: View,
    private readonly frame: Frame,
    rotation?: Point,
  ) {
    this.projection = new Projection(frame.edge, rotation);
  }

  at(cell: Cell): Projected {
    const { x, y, depth, size } = this.projection.project(cell);
    return { ...toScreen(this.view, x, y), depth, size: size * this.view.scale };
  }

  private fill(colour: string, corners: Cell[]): void {
    this.target.fillStyle = colour;
    this.target.beginPath();
    for (const { x, y } of corners.map((corner) => this.at(corner))) this.target.lineTo(x, y);
    this.target.fill();
  }

  /** Draws the far walls with grid lines, or the edges of the near walls. */
  walls(near: boolean): void {
    const { edge } = this.frame;
    const { pixelRatio } = this.view;
    for (const face of this.projection
      .faces(Array(3).fill((edge - 1) / 2), edge / 2)
      .filter((each) => each.near === near)) {
      const [a, b, c, d] = face.corners;
      if (!near) {
        this.fill(WALLS[face.axis], face.corners);
        const along = (from: Cell, to: Cell, i: number): Point =>
          this.at(from.map((value, axis) => value + ((to[axis] - value) * i) / edge));
        const gridLines = Array.from({ length: edge }, (_, i) => [
          [along(a, b, i), along(d, c, i)],
          [along(a, d, i), along(b, c, i)],
        ]);
        lines(this.target, "#212939", pixelRatio, ...gridLines.flat());
      }
      const outline = [a, b, c, d, a].map((corner) => this.at(corner));
      lines(this.target, near ? "#8b93a530" : "#394459", pixelRatio, outline);
    }
  }

  axes(): void {
    const margin = -0.5 - this.frame.edge / 25;
    [..."xyz"].forEach((name, axis) => {
      const end = [0, 1, 2].map((i) => (i === axis ? this.frame.edge - 1 : margin));
      label(this.target, `+${name}`, "#8b93a5", this.at(end), 12 * this.view.pixelRatio);
    });
  }

  bomb(cell: Cell, half: number, solid: boolean): void {
    const { x, y, depth, size } = this.at(cell);
    this.target.globalAlpha = Math.min(1, 0.72 - 0.5 * depth);
    if (solid) {
      for (const face of this.projection.faces(cell, half))
        if (face.near) this.fill(BOMB_FACES[face.axis], face.corners);
    } else {
      this.target.fillStyle = BOMB_FACES[2];
      this.target.fillRect(x - half * size, y - half * size, 2 * half * size, 2 * half * size);
    }
    this.target.globalAlpha = 1;
  }

  /** A vertical line and a shadow on the floor show the depth. */
  depthLine(seat: number, cell: Cell): void {
    const { colour } = seatStyle(seat);
    const floor = this.frame.edge - 0.5;
    const corner = (dx: number, dz: number): Cell => [cell[0] + dx / 2, floor, cell[2] + dz / 2];
    this.fill(`${colour}38`, [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)]);
    lines(this.target, `${colour}60`, this.view.pixelRatio, [this.at(cell), this.at(corner(0, 0))]);
  }

  radius(cell: Cell): number {
    return Math.max(0.36 * this.at(cell).size, 4 * this.view.pixelRatio);
  }
}

export class CubePainter implements Painter {
  constructor(
    private readonly timeline: Timeline,
    private readonly names: string[],
  ) {}

  paintOverview(target: Surface, width: number, height: number, moment: Moment): void {
    this.paintBodies(target, wholeView(WORLD, width, height), { ...moment, still: false });
  }

  paint(target: Surface, view: View, moment: Moment): void {
    const { drawing, cells } = this.paintBodies(target, view, moment);
    const { actions } = this.timeline.frames[Math.floor(moment.time)];
    const share = moment.time % 1;
    const width = 1.5 * view.pixelRatio;
    drawing.axes();
    for (const { seat, kind, at } of moment.still || share > 0 ? actions : []) {
      const [from, to] = [drawing.at(cells[seat] ?? at), drawing.at(at.map((value) => Math.min(value, 99)))];
      const { colour } = seatStyle(seat);
      if (LOSSES.has(kind)) {
        if (moment.still || share > 0.5) ring(target, "#ffffff", to, drawing.radius(at) * (1.5 + 2 * share), width);
      } else if (kind === "bomb") {
        target.setLineDash([2 * width, 3 * width]);
        lines(target, `${colour}b0`, width, [from, to]);
        target.setLineDash([]);
        ring(target, colour, to, 0.3 * to.size, width);
      } else if (kind === "move" && moment.still) {
        lines(target, colour, 2 * width, [from, to]);
        markSeat(target, seat, to, drawing.radius(at) / 2.5);
      }
    }
    cells.forEach((cell, seat) => {
      if (!cell || cells.length > MAX_NAMES) return;
      const { x, y } = drawing.at(cell);
      const above = { x, y: y - drawing.radius(cell) - 9 * view.pixelRatio };
      label(target, this.names[seat].slice(0, 24), seatStyle(seat).colour, above, 12 * view.pixelRatio);
    });
  }

  private paintBodies(target: Surface, view: View, moment: Moment): { drawing: Drawing; cells: Frame["cells"] } {
    const turn = Math.floor(moment.time);
    const share = moment.time - turn;
    const frame = this.timeline.frames[turn];
    const drawing = new Drawing(target, view, frame, moment.rotation);
    const cells = [...frame.cells];
    for (const { seat, kind, at } of frame.actions) {
      if (kind === "move") cells[seat] = cells[seat]?.map((value, axis) => easeBetween(value, at[axis], share));
    }
    const bombs = this.timeline.bombs.filter(({ from, until }) => from - 1 < moment.time && turn < until);
    const bodies = bombs.map(({ at, from }) => ({
      depth: drawing.at(at).depth,
      draw: (): void => drawing.bomb(at, 0.2 * (from > turn ? share : 1), bombs.length <= MAX_SOLID_BOMBS),
    }));
    clear(target, view);
    drawing.walls(false);
    cells.forEach((cell, seat) => {
      if (!cell) return;
      drawing.depthLine(seat, cell);
      const at = drawing.at(cell);
      bodies.push({ depth: at.depth, draw: () => markSeat(target, seat, at, drawing.radius(cell)) });
    });
    for (const { draw } of bodies.sort((a, b) => b.depth - a.depth)) draw();
    drawing.walls(true);
    return { drawing, cells };
  }
}
