/** Paints what never changes: the floor, its grid and the walls. */
import type { Surface, View } from "../../viewer/scene";
import type { Board } from "./board";
import { COLOURS } from "./style";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The part of the view that shows each tile once. Outside it the board repeats, because it wraps. */
export function boardBox(board: Board, view: View): Box {
  const width = Math.round(Math.min(view.width, board.cols * view.scale));
  const height = Math.round(Math.min(view.height, board.rows * view.scale));
  return { left: Math.round((view.width - width) / 2), top: Math.round((view.height - height) / 2), width, height };
}

/** The pixel at which each column or row starts, from the first one in view to just past the last. */
function edges(middle: number, pixels: number, scale: number): { first: number; at: number[] } {
  const first = Math.floor(middle - pixels / 2 / scale);
  const length = Math.ceil(pixels / scale) + 2;
  return { first, at: Array.from({ length }, (_, i) => Math.round(pixels / 2 + (first + i - middle) * scale)) };
}

export function paintTerrain(target: Surface, board: Board, view: View): void {
  const { width, height, scale } = view;
  const hairline = Math.max(1, Math.round(view.pixelRatio / 1.5));
  const cols = edges(view.x, width, scale);
  const rows = edges(view.y, height, scale);
  target.fillStyle = COLOURS.floor;
  target.fillRect(0, 0, width, height);

  const spacing = scale / view.pixelRatio < 5 ? 5 : 1;
  target.fillStyle = COLOURS.gridLine;
  for (const [i, x] of cols.at.entries()) if ((cols.first + i) % spacing === 0) target.fillRect(x, 0, hairline, height);
  for (const [i, y] of rows.at.entries()) if ((rows.first + i) % spacing === 0) target.fillRect(0, y, width, hairline);

  const isWall = (i: number, j: number): boolean => board.walls[board.tileAt(cols.first + i, rows.first + j)] === 1;
  const round = scale * 0.38;
  for (let j = 0; j < rows.at.length - 1; j++) {
    for (let i = 0; i < cols.at.length - 1; i++) {
      if (!isWall(i, j)) continue;
      const [north, east, south, west] = [isWall(i, j - 1), isWall(i + 1, j), isWall(i, j + 1), isWall(i - 1, j)];
      const corners = [north || west, north || east, south || east, south || west].map((joins) => (joins ? 0 : round));
      const block = (colour: string, inset: number): void => {
        const [x, y] = [cols.at[i], rows.at[j] + inset];
        target.fillStyle = colour;
        target.beginPath();
        target.roundRect(x, y, cols.at[i + 1] - x, rows.at[j + 1] - y, corners);
        target.fill();
      };
      if (!north) block(COLOURS.wallEdge, 0);
      block(COLOURS.wall, north ? 0 : hairline);
    }
  }
  dimRepeats(target, boardBox(board, view), view);
}

function dimRepeats(target: Surface, box: Box, view: View): void {
  if (box.left < 2 && box.top < 2) return;
  target.beginPath();
  target.rect(0, 0, view.width, view.height);
  target.rect(box.left, box.top, box.width, box.height);
  target.fillStyle = `${COLOURS.beyond}c4`;
  target.fill("evenodd");
}
