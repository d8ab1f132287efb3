/** Fits users' text into a given width on a canvas. */
import type { Surface } from "../viewer/scene";

export function setFont(context: Surface, size: number, weight: number, colour: string): void {
  context.font = `${weight} ${size}px Geist, system-ui, sans-serif`;
  context.fillStyle = colour;
}

export function shortened(context: Surface, text: string, width: number): string {
  if (context.measureText(text).width <= width) return text;
  const kept = [...text];
  while (kept.length > 1 && context.measureText(`${kept.join("")}…`).width > width) kept.pop();
  return `${kept.join("")}…`;
}

export function wrapped(context: Surface, text: string, width: number): string[] {
  const rows: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${rows.at(-1)} ${word}`;
    if (rows.length > 0 && context.measureText(longer).width <= width) rows[rows.length - 1] = longer;
    else rows.push(shortened(context, word, width));
  }
  return rows;
}
