/** Draws a clip's frames: the board as the viewer shows it, with the names, the site's logo and the chosen extras. */

import type { Line } from "../generated/replay";
import { ICON_SIZE, STROKES } from "../ui/icons";
import type { Playback } from "../viewer/playback";
import type { Painter, Point, Surface, View } from "../viewer/scene";
import { seatStyle } from "../viewer/seats";
import { chanceText, lineAt, type Story } from "../viewer/story";
import { type Box, type Extras, type Layout, layOut } from "./layout";
import type { Plan } from "./plan";
import { setFont, shortened, wrapped } from "./text";

const COLOURS = {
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
const LINE_HEIGHT = 1.28;
const CREDIT_HEIGHT = 2.8;

/** If a match has no commentary, its critical moments are the subtitles. */
export function captionsOf({ lines, moments }: Story): Line[] {
  return lines.length > 0 ? lines : moments;
}

export async function loadLogo(): Promise<HTMLImageElement> {
  const logo = new Image();
  logo.src = "/icon.svg";
  await Promise.all([logo.decode(), document.fonts.load("600 16px Geist")]);
  return logo;
}

function paintEvolvedMark(context: Surface, left: number, middle: number, size: number): void {
  context.save();
  context.translate(left, middle - size / 2);
  context.scale(size / ICON_SIZE, size / ICON_SIZE);
  context.strokeStyle = COLOURS.violet;
  context.lineWidth = 1.5;
  context.lineCap = "round";
  context.stroke(new Path2D(STROKES.evolved));
  context.restore();
}

export class FramePainter {
  private readonly show: Playback["show"];
  private readonly seat: number | null;
  private readonly rotation: Point;
  private readonly layout: Layout;
  /** Pixels for each unit of the layout. */
  private readonly unit: number;
  private readonly view: View;
  private readonly board: OffscreenCanvas;
  private readonly painter: Painter;

  /** Copies the viewer's current fog and zoom. */
  constructor(
    { show, seat, camera }: Playback,
    private readonly plan: Plan,
    private readonly extras: Extras,
    private readonly logo: HTMLImageElement,
    size: { width: number; height: number } = plan.preset,
  ) {
    this.show = show;
    this.seat = seat;
    this.rotation = camera.rotation;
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

  paint(context: Surface, time: number): void {
    const { board, layout, unit, extras } = this;
    const turn = Math.round(time);
    const boardContext = board.getContext("2d", { alpha: false });
    const clock = (time - this.plan.from) / this.plan.speed;
    const moment = { time, seat: this.seat, rotation: this.rotation, still: false, clock };
    if (!boardContext) return;
    do this.painter.paint(boardContext, this.view, moment);
    while (this.painter.unfinished);
    context.fillStyle = COLOURS.card;
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    context.drawImage(board, Math.round(layout.board.x * unit), Math.round(layout.board.y * unit));
    context.save();
    context.scale(unit, unit);
    context.textBaseline = "middle";
    // With font hinting, letters would be spaced for their size in layout units instead of pixels.
    context.textRendering = "geometricPrecision";
    this.paintLogo(context, layout.logo, turn);
    for (const [seat, box] of layout.names.entries()) this.paintName(context, box, seat, turn);
    if (extras.curve) this.paintCurve(context, layout.curve, time);
    if (extras.subtitles) this.paintSubtitle(context, layout.subtitle, time);
    context.restore();
  }

  private paintLogo(context: Surface, { x, y, width, height }: Box, turn: number): void {
    context.drawImage(this.logo, x, y, height, height);
    setFont(context, height * 0.72, 600, COLOURS.text);
    context.textAlign = "left";
    context.fillText("AI Code Battle", x + height * 1.35, y + height * 0.54);
    setFont(context, height * 0.62, 400, COLOURS.dim);
    context.textAlign = "right";
    context.fillText(`Turn ${turn} / ${this.show.turns}`, x + width, y + height * 0.54);
  }

  private paintName(context: Surface, { x, y, width, height }: Box, seat: number, turn: number): void {
    const { replay, scene, story } = this.show;
    const { colour, path } = seatStyle(seat);
    const size = Math.min(height * 0.66, width / 9, 6.4);
    const middle = y + height / 2;
    context.save();
    context.translate(x + size * 0.36, middle - size * 0.04);
    context.scale(size * 0.36, size * 0.36);
    context.fillStyle = colour;
    context.fill(new Path2D(path));
    context.restore();

    let right = x + width;
    context.textAlign = "right";
    if (this.extras.score) {
      const score = String(scene.measures[0].values[seat][turn]);
      setFont(context, size, 700, COLOURS.text);
      context.fillText(score, right, middle);
      right -= size * (0.62 * Math.max(2, score.length) + 0.3);
    }
    if (this.extras.curve) {
      setFont(context, size * 0.7, 500, colour);
      context.fillText(chanceText(story.chances[seat][turn]), right, middle);
      right -= size * 2;
    }
    const { name, evolved } = replay.players[seat];
    if (evolved) paintEvolvedMark(context, x + size * 0.9, middle, size * 0.9);
    const left = x + size * (evolved ? 1.9 : 1.1);
    setFont(context, size, 600, COLOURS.text);
    const shrink = Math.max(0.6, Math.min(1, (right - left - size * 0.1) / context.measureText(name).width));
    setFont(context, size * shrink, 600, COLOURS.text);
    context.textAlign = "left";
    context.fillText(shortened(context, name, right - left), left, middle);
  }

  /** Draws the curves for the whole match. The part after `time` is faint. */
  private paintCurve(context: Surface, { x, y, width, height }: Box, time: number): void {
    const { story, turns } = this.show;
    const across = (turn: number): number => x + (turn / turns) * width;
    const down = (chance: number): number => y + 0.8 + (1 - chance) * (height - 1.6);
    context.fillStyle = COLOURS.page;
    context.fillRect(x, y, width, height);
    context.fillStyle = COLOURS.line;
    context.fillRect(x, down(0.5) - 0.08, width, 0.16);
    context.fillStyle = `${COLOURS.accent}1c`;
    context.fillRect(across(this.plan.from), y, across(this.plan.to) - across(this.plan.from), height);
    context.lineWidth = 0.42;
    context.lineJoin = "round";
    const stride = Math.ceil(turns / CURVE_SAMPLES);
    const now = Math.round(time);
    for (const [seat, series] of story.chances.entries()) {
      const trace = (from: number, to: number, alpha: string): void => {
        context.beginPath();
        for (let turn = from; turn < to; turn += stride - (turn % stride))
          context.lineTo(across(turn), down(series[turn]));
        context.lineTo(across(to), down(series[to]));
        context.strokeStyle = seatStyle(seat).colour + alpha;
        context.stroke();
      };
      trace(now, turns, "40");
      trace(0, now, "");
      context.beginPath();
      context.arc(across(time), down(series[now]), 0.8, 0, 2 * Math.PI);
      context.fillStyle = seatStyle(seat).colour;
      context.fill();
    }
  }

  private paintSubtitle(context: Surface, box: Box, time: number): void {
    const { story } = this.show;
    const line = lineAt(captionsOf(story), time, this.plan.speed);
    if (!line) return;
    const credit = story.lines.length > 0 ? story.credit : "";
    const frame = 1.7 + (credit ? CREDIT_HEIGHT : 0);
    const maxWidth = box.width - 4;
    let [size, rows] = [0, [""]];
    for (size of SUBTITLE_SIZES) {
      setFont(context, size, 500, COLOURS.text);
      rows = wrapped(context, line.text, maxWidth);
      if (rows.length * size * LINE_HEIGHT + frame <= box.height) break;
    }
    const height = rows.length * size * LINE_HEIGHT + frame;
    const [centre, top] = [box.x + box.width / 2, box.y + box.height - height];
    context.beginPath();
    context.roundRect(box.x, top, box.width, height, 1.4);
    context.fillStyle = "#171c27e6";
    context.fill();
    context.fillStyle = COLOURS.text;
    context.textAlign = "center";
    for (const [i, row] of rows.entries()) context.fillText(row, centre, top + 1 + (i + 0.5) * size * LINE_HEIGHT);
    setFont(context, 2.2, 400, COLOURS.dim);
    context.fillText(shortened(context, credit, maxWidth), centre, top + height - 2);
  }
}
