/** Draws moves, fights and other events on top of the board and its pieces. */
import { seatStyle } from "../../viewer/seats";
import { STEP_X, STEP_Y } from "./board";
import type { Brush } from "./brush";
import { COLOURS } from "./style";
import type { Timeline } from "./timeline";
import { seatOf, stepOf, TRAIL_STEPS, tileOf } from "./units";

/** The fraction of a turn's animation after which its combat is shown. */
export const COMBAT_TIME = 0.7;

/** How many turns each effect lasts. */
const DURATION = { strike: 2.5, death: 7, harvest: 3, spawn: 4, capture: 14 };
const SMALLEST_ARROW_TILE = 8;
const TRAIL_ALPHA = [0.42, 0.22, 0.09];

function colourOf(unit: number): string {
  return seatStyle(seatOf(unit)).colour;
}

/** Draws the last steps of units. `left` is the fraction of the latest step that remains. */
export function paintTrails(brush: Brush, units: number[], left: number): void {
  const { scale } = brush.view;
  const thickness = Math.max(1, Math.round(brush.sprites.size * 0.24));
  for (const unit of units) {
    let { x, y } = brush.place(unit, left);
    brush.target.fillStyle = colourOf(unit);
    for (let back = 0; back < TRAIL_STEPS; back++) {
      const direction = stepOf(unit, back);
      if (direction === 0) continue;
      const length = scale * (back === 0 ? 1 - left : 1);
      const [toX, toY] = [x - STEP_X[direction] * length, y - STEP_Y[direction] * length];
      const [width, height] = STEP_X[direction] === 0 ? [thickness, length] : [length, thickness];
      brush.target.globalAlpha = TRAIL_ALPHA[back] + ((TRAIL_ALPHA[back + 1] ?? 0) - TRAIL_ALPHA[back]) * (1 - left);
      brush.target.fillRect(
        Math.round((x + toX - width) / 2),
        Math.round((y + toY - height) / 2),
        Math.round(width),
        Math.round(height),
      );
      [x, y] = [toX, toY];
    }
  }
}

/** Draws the fading marks of the turns up to a time. */
export function paintRecentEvents(brush: Brush, timeline: Timeline, time: number): void {
  const latest = Math.min(Math.floor(time - COMBAT_TIME), timeline.turns.length - 1);
  for (let number = Math.max(0, latest - DURATION.capture); number <= latest; number++) {
    const age = time - number - COMBAT_TIME;
    const turn = timeline.turns[number];
    const ripple = (
      events: number[],
      duration: number,
      from: number,
      to: number,
      width: number,
      colour?: string,
    ): void => {
      if (age >= duration) return;
      const radius = from + (to - from) * (1 - (1 - age / duration) ** 3);
      for (const event of events) {
        if (!brush.sees(tileOf(event))) continue;
        brush.ring(brush.place(event), radius, colour ?? colourOf(event), width, 0.8 * (1 - age / duration));
      }
    };
    ripple(turn.collected, DURATION.harvest, 0.4, 1.3, 0.08, COLOURS.energy);
    ripple(turn.denied, DURATION.harvest, 0.4, 1.2, 0.08, COLOURS.razed);
    ripple(turn.spawns, DURATION.spawn, 1, 2.2, 0.1);
    ripple(turn.captures, DURATION.capture, 1, 9, 0.25);
    ripple(turn.captures, DURATION.capture / 2, 1, 5, 0.15, "#ffffff");
    ripple(turn.deaths, DURATION.death, 0.5, 1.9, 0.1);
    if (age < DURATION.death) paintDeaths(brush, timeline, number, age);
  }
}

function paintDeaths(brush: Brush, timeline: Timeline, turn: number, age: number): void {
  const strike = 1 - age / DURATION.strike;
  for (const { unit, killers } of timeline.deaths[turn]) {
    if (!brush.sees(tileOf(unit))) continue;
    const at = brush.place(unit);
    brush.stamp(brush.sprites.units[seatOf(unit)], at, 0.7 * strike);
    brush.cross(at, 0.36, colourOf(unit), 1 - age / DURATION.death);
    if (strike <= 0) continue;
    for (const killer of killers) {
      if (brush.sees(tileOf(killer))) brush.line(brush.place(killer), at, colourOf(killer), 0.16, strike * 1.4);
    }
    brush.stamp(brush.sprites.flash, at, 0.75 * strike * strike);
  }
}

/** Draws a turn as a diagram on the board before it: each move, the units that will die, and their killers. */
export function paintPlan(brush: Brush, timeline: Timeline, turn: number): void {
  for (const { unit } of timeline.deaths[turn - 1] ?? []) {
    if (brush.sees(tileOf(unit))) brush.cross(brush.place(unit), 0.3, colourOf(unit), 0.7);
  }
  if (turn >= timeline.turns.length) return;
  const legible = brush.view.scale >= SMALLEST_ARROW_TILE * brush.view.pixelRatio;
  for (const move of legible ? timeline.turns[turn].moves : []) {
    if (brush.sees(tileOf(move)))
      brush.stamp(brush.sprites.arrows[seatOf(move)][stepOf(move) - 1], brush.place(move), 0.8);
  }
  const seenBefore = (unit: number): boolean =>
    brush.sees(brush.board.offset(tileOf(unit), -STEP_X[stepOf(unit)], -STEP_Y[stepOf(unit)]));
  for (const { unit, killers } of timeline.deaths[turn]) {
    if (!seenBefore(unit)) continue;
    const at = brush.place(unit, 1);
    for (const killer of killers.filter(seenBefore)) brush.line(brush.place(killer, 1), at, colourOf(killer), 0.1, 0.9);
    brush.ring(at, 0.68, "#ffffff", 0.08, 0.95);
  }
}
