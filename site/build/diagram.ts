/** Draws a `board` code block of the docs. One space separates tiles, and two or more separate boards. */
import { COLOURS, CROSS, RING, SPARK } from "../src/games/grid/style.ts";
import { seatStyle } from "../src/viewer/seats.ts";

const TILE_PIXELS = 30;

function filled(path: string, colour: string, radius: number): string {
  return `<path d="${path}" fill="${colour}" transform="scale(${radius})"/>`;
}

function stroked(path: string, colour: string, radius: number): string {
  return `<path d="${path}" fill="none" stroke="${colour}" stroke-width=".22" stroke-linecap="round" transform="scale(${radius})"/>`;
}

function unit(seat: number, letter: string): string {
  const { path, colour } = seatStyle(seat);
  const label = `<text y="${seat === 1 ? 0.22 : 0.13}" font-size=".36" font-weight="700" text-anchor="middle" fill="${COLOURS.floor}">${letter}</text>`;
  return filled(path, colour, 0.38) + label;
}

const SQUARE = "M-1-1H1V1H-1z";
const PIECES: Record<string, string> = {
  ".": "",
  A: unit(0, "A"),
  B: unit(1, "B"),
  C: unit(2, "C"),
  x: stroked(CROSS, COLOURS.razed, 0.26),
  "#": filled(SQUARE, COLOURS.wallEdge, 0.47),
  "+": filled(SQUARE, `${seatStyle(0).colour}33`, 0.47),
  "*": filled(SPARK, COLOURS.energy, 0.42),
  o: stroked(SPARK, COLOURS.emptyNode, 0.36),
  "@": stroked(RING, seatStyle(1).colour, 0.42),
};

export function drawDiagram(text: string): string {
  const lines = text.split("\n");
  const width = Math.max(...lines.map((line) => line.length + 1)) / 2;
  const parts = lines.flatMap((line, row) =>
    [...line.matchAll(/->|\S/g)].map(({ 0: token, index }) => {
      const place = `transform="translate(${(index + token.length / 2 + 0.5) / 2} ${row + 0.5})"`;
      if (token === "->") return `<g ${place}>${stroked("M-1 0H1M.3-.7L1 0L.3 .7", COLOURS.razed, 0.32)}</g>`;
      if (!(token in PIECES)) throw new Error(`A board diagram has "${token}". Use ${Object.keys(PIECES).join(" ")}`);
      return `<g ${place}>${filled(SQUARE, "#141924", 0.47)}${PIECES[token]}</g>`;
    }),
  );
  const label = `A board, row by row: ${lines.join(" / ").replace(/\s+/g, " ").replaceAll("->", "becomes")}`;
  const size = `viewBox="0 0 ${width} ${lines.length}" width="${width * TILE_PIXELS}"`;
  return `<svg class="diagram" role="img" aria-label="${label}" ${size}>${parts.join("")}</svg>`;
}
