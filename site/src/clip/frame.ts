/** Draws a clip's frames: the board as the viewer shows it, with names, the site's mark and what else was chosen. */

import type { Line } from "../generated/replay";
import { ICON_SIZE, STROKES } from "../ui/icons";
import type { Playback } from "../viewer/playback";
import type { Painter, Point, Surface, View } from "../viewer/scene";
import { seatStyle } from "../viewer/seats";
import { chanceText, lineAt, type Story } from "../viewer/story";
import { type Box, type Extras, type Layout, layOut } from "./layout";
import type { Plan } from "./plan";
import { setFont, shortened, wrapped } from "./text";

const INK = {
  card: "#0e121a",
  page: "#090b10",
  line: "#323b4d",
  text: "#e9edf5",
  dim: "#8b95a9",
  accent: "#ffd95e",
  violet: "#c3b0ff",
};
const CURVE_SAMPLES = 250;
const SUBTITLE_SIZES = [4, 3.6, 3.2, 2.9, 2.6, 2.3, 2];
const LEADING = 1.28;
const CREDIT_HEIGHT = 2.8;

/** A match without commentary is subtitled by its critical moments. */
export function captionsOf({ lines, swings }: Story): Line[] {
  return lines.length > 0 ? lines : swings;
}

export async function loadLogo(): Promise<HTMLImageElement> {
  const logo = new Image();
  logo.src = "/icon.svg";
  await Promise.all([logo.decode(), document.fonts.load("600 16px Geist")]);
  return logo;
}

function paintEvolvedMark(pen: Surface, left: number, middle: number, size: number): void {
  pen.save();
  pen.translate(left, middle - size / 2);
  pen.scale(size / ICON_SIZE, size / ICON_SIZE);
  pen.strokeStyle = INK.violet;
  pen.lineWidth = 1.5;
  pen.lineCap = "round";
  pen.stroke(new Path2D(STROKES.evolved));
  pen.restore();
}

export class FramePainter {
  private readonly show: Playback["show"];
  private readonly seat: number | null;
  private readonly bearing: Point;
  private readonly layout: Layout;
  /** Pixels for each unit of the layout. */
  private readonly unit: number;
  private readonly view: View;
  private readonly board: OffscreenCanvas;
  private readonly painter: Painter;

  /** It keeps the viewer's fog and zoom as they are now. */
  constructor(
    { show, seat, camera }: Playback,
    private readonly plan: Plan,
    private readonly extras: Extras,
    private readonly logo: HTMLImageElement,
    size: { width: number; height: number } = plan.preset,
  ) {
    this.show = show;
    this.seat = seat;
    this.bearing = camera.bearing;
    this.layout = layOut(size.width, size.height, show.replay.players.length, extras);
    this.unit = Math.min(size.width, size.height) / 100;
    const width = Math.round(this.layout.board.width * this.unit);
    const height = Math.round(this.layout.board.height * this.unit);
    const { world } = show.scene;
    const scale = Math.min(width / world.width, height / world.height) * camera.zoom;
    this.view = { x: camera.x, y: camera.y, width, height, scale, pixelRatio: Math.max(0.75, this.unit / 6) };
    this.board = new OffscreenCanvas(width, height);
    this.painter = show.scene.createPainter();
  }

  paint(pen: Surface, time: number): void {
    const { board, layout, unit, extras } = this;
    const turn = Math.round(time);
    const boardPen = board.getContext("2d", { alpha: false });
    const clock = (time - this.plan.from) / this.plan.speed;
    const moment = { time, seat: this.seat, bearing: this.bearing, still: false, clock };
    if (!boardPen) return;
    do this.painter.paint(boardPen, this.view, moment);
    while (this.painter.unfinished);
    pen.fillStyle = INK.card;
    pen.fillRect(0, 0, pen.canvas.width, pen.canvas.height);
    pen.drawImage(board, Math.round(layout.board.x * unit), Math.round(layout.board.y * unit));
    pen.save();
    pen.scale(unit, unit);
    pen.textBaseline = "middle";
    // Hinted letters would be spaced for their size in units, and not in pixels.
    pen.textRendering = "geometricPrecision";
    this.paintMark(pen, layout.mark, turn);
    for (const [seat, box] of layout.names.entries()) this.paintName(pen, box, seat, turn);
    if (extras.curve) this.paintCurve(pen, layout.curve, time);
    if (extras.subtitles) this.paintSubtitle(pen, layout.subtitle, time);
    pen.restore();
  }

  private paintMark(pen: Surface, { x, y, width, height }: Box, turn: number): void {
    pen.drawImage(this.logo, x, y, height, height);
    setFont(pen, height * 0.72, 600, INK.text);
    pen.textAlign = "left";
    pen.fillText("AI Code Battle", x + height * 1.35, y + height * 0.54);
    setFont(pen, height * 0.62, 400, INK.dim);
    pen.textAlign = "right";
    pen.fillText(`Turn ${turn} / ${this.show.turns}`, x + width, y + height * 0.54);
  }

  private paintName(pen: Surface, { x, y, width, height }: Box, seat: number, turn: number): void {
    const { replay, scene, story } = this.show;
    const { colour, path } = seatStyle(seat);
    const size = Math.min(height * 0.66, width / 9, 6.4);
    const middle = y + height / 2;
    pen.save();
    pen.translate(x + size * 0.36, middle - size * 0.04);
    pen.scale(size * 0.36, size * 0.36);
    pen.fillStyle = colour;
    pen.fill(new Path2D(path));
    pen.restore();

    let right = x + width;
    pen.textAlign = "right";
    if (this.extras.score) {
      const score = String(scene.measures[0].values[seat][turn]);
      setFont(pen, size, 700, INK.text);
      pen.fillText(score, right, middle);
      right -= size * (0.62 * Math.max(2, score.length) + 0.3);
    }
    if (this.extras.curve) {
      setFont(pen, size * 0.7, 500, colour);
      pen.fillText(chanceText(story.chances[seat][turn]), right, middle);
      right -= size * 2;
    }
    const { name, evolved } = replay.players[seat];
    if (evolved) paintEvolvedMark(pen, x + size * 0.9, middle, size * 0.9);
    const left = x + size * (evolved ? 1.9 : 1.1);
    setFont(pen, size, 600, INK.text);
    const shrink = Math.max(0.6, Math.min(1, (right - left - size * 0.1) / pen.measureText(name).width));
    setFont(pen, size * shrink, 600, INK.text);
    pen.textAlign = "left";
    pen.fillText(shortened(pen, name, right - left), left, middle);
  }

  /** The whole match, faint where it is still to come. */
  private paintCurve(pen: Surface, { x, y, width, height }: Box, time: number): void {
    const { story, turns } = this.show;
    const across = (turn: number): number => x + (turn / turns) * width;
    const down = (chance: number): number => y + 0.8 + (1 - chance) * (height - 1.6);
    pen.fillStyle = INK.page;
    pen.fillRect(x, y, width, height);
    pen.fillStyle = INK.line;
    pen.fillRect(x, down(0.5) - 0.08, width, 0.16);
    pen.fillStyle = `${INK.accent}1c`;
    pen.fillRect(across(this.plan.from), y, across(this.plan.to) - across(this.plan.from), height);
    pen.lineWidth = 0.42;
    pen.lineJoin = "round";
    const stride = Math.ceil(turns / CURVE_SAMPLES);
    const now = Math.round(time);
    for (const [seat, series] of story.chances.entries()) {
      const trace = (from: number, to: number, alpha: string): void => {
        pen.beginPath();
        for (let turn = from; turn < to; turn += stride - (turn % stride)) pen.lineTo(across(turn), down(series[turn]));
        pen.lineTo(across(to), down(series[to]));
        pen.strokeStyle = seatStyle(seat).colour + alpha;
        pen.stroke();
      };
      trace(now, turns, "40");
      trace(0, now, "");
      pen.beginPath();
      pen.arc(across(time), down(series[now]), 0.8, 0, 2 * Math.PI);
      pen.fillStyle = seatStyle(seat).colour;
      pen.fill();
    }
  }

  private paintSubtitle(pen: Surface, box: Box, time: number): void {
    const { story } = this.show;
    const line = lineAt(captionsOf(story), time, this.plan.speed);
    if (!line) return;
    const credit = story.lines.length > 0 ? story.credit : "";
    const frame = 1.7 + (credit ? CREDIT_HEIGHT : 0);
    const room = box.width - 4;
    let [size, rows] = [0, [""]];
    for (size of SUBTITLE_SIZES) {
      setFont(pen, size, 500, INK.text);
      rows = wrapped(pen, line.text, room);
      if (rows.length * size * LEADING + frame <= box.height) break;
    }
    const height = rows.length * size * LEADING + frame;
    const [centre, top] = [box.x + box.width / 2, box.y + box.height - height];
    pen.beginPath();
    pen.roundRect(box.x, top, box.width, height, 1.4);
    pen.fillStyle = "#171c27e6";
    pen.fill();
    pen.fillStyle = INK.text;
    pen.textAlign = "center";
    for (const [i, row] of rows.entries()) pen.fillText(row, centre, top + 1 + (i + 0.5) * size * LEADING);
    setFont(pen, 2.2, 400, INK.dim);
    pen.fillText(shortened(pen, credit, room), centre, top + height - 2);
  }
}
