/** Lays out the family tree in a box of 100 by 100: a lane for each island, later to the right, stronger higher up. */
import type { Program } from "../generated/published";
import type { Moment } from "./moment";
import { livesIn, programsOf, strongestFirst } from "./past";

/** The share of a lane's height that is kept free above its programs, for its name, and below them. */
const [HEADROOM, FOOTROOM] = [0.2, 0.1];

export interface Spot {
  program: Program;
  x: number;
  y: number;
}

interface Lane {
  island: string;
  /** Those of all the programs that pass through the box, the highest first. */
  ratings: number[];
  spots: Spot[];
}

export class Tree {
  readonly lanes: Lane[];
  private readonly spots: Map<Program, Spot>;

  constructor(private readonly moment: Moment) {
    const { family, islands, generation, from, to } = moment;
    const passes = (program: Program): boolean =>
      program.generation <= to && (program.generation >= from || livesIn(program, generation));
    this.lanes = islands.map((island, lane) => {
      const own = family.programs
        .filter((program) => program.island === island && passes(program))
        .sort(strongestFirst);
      const spots = own.map((program, rank) => this.place(program, lane, rank, own.length));
      return {
        island,
        ratings: own.map(({ elo }) => elo),
        spots: spots.filter(({ program }) => program.generation <= generation),
      };
    });
    this.spots = new Map(this.lanes.flatMap((lane) => lane.spots).map((spot) => [spot.program, spot]));
  }

  across(generation: number): number {
    const { from, to } = this.moment;
    return ((generation - from) / Math.max(1, to - from)) * 100;
  }

  /** Height goes by rank, which keeps close ratings apart. An old program that still lives waits at the left edge. */
  private place(program: Program, lane: number, rank: number, among: number): Spot {
    const depth = among > 1 ? Math.min(1, rank / (among - 1)) : 0.5;
    const y = ((lane + HEADROOM + depth * (1 - HEADROOM - FOOTROOM)) / this.moment.islands.length) * 100;
    const leftmost = livesIn(program, this.moment.generation) ? 0 : -50;
    return { program, x: Math.max(leftmost, this.across(program.generation)), y };
  }

  /** A program that is out of view has none. */
  spotOf(program: Program): Spot | undefined {
    return this.spots.get(program);
  }

  /** A parent may lie left of the box. */
  private rootOf(parent: Program): Spot | undefined {
    const lane = this.moment.islands.indexOf(parent.island);
    if (lane < 0 || this.spots.has(parent)) return this.spots.get(parent);
    const { ratings } = this.lanes[lane];
    return this.place(parent, lane, ratings.findLastIndex((rating) => rating > parent.elo) + 1, ratings.length);
  }

  /** A path to each program from its parents: by default, from just the one that it takes after. */
  branches(programs: Program[], parents = (ids: string[]): string[] => ids.slice(0, 1)): string {
    const curves = programs.flatMap((program) => {
      const end = this.spotOf(program);
      if (!end || end.x <= 0) return [];
      return programsOf(this.moment.family, parents(program.parents)).map((parent) => curve(this.rootOf(parent), end));
    });
    return curves.join("");
  }
}

const at = (x: number, y: number): string => `${x.toFixed(2)} ${y.toFixed(2)}`;

function curve(start: Spot | undefined, end: Spot): string {
  if (!start) return "";
  const middle = (start.x + end.x) / 2;
  return `M${at(start.x, start.y)}C${at(middle, start.y)} ${at(middle, end.y)} ${at(end.x, end.y)}`;
}

/** Thousands of dots as one path: each is a stroke of no length, with round ends. */
export function dots(spots: { x: number; y: number }[]): string {
  return spots.map(({ x, y }) => `M${at(x, y)}h0`).join("");
}

/** Round generations to label, at most six. */
export function ticks(from: number, to: number): number[] {
  const rough = Math.max(1, (to - from) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  return Array.from({ length: 6 }, (_, i) => (Math.ceil(from / step) + i) * step).filter((tick) => tick <= to);
}
