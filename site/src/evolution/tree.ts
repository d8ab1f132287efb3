/** Lays out the family tree in a box of 100 by 100: a lane for each island, later to the right, stronger higher up. */
import type { Program } from "../generated/published";
import { isMemberIn, programsOf, strongestFirst } from "./history";
import type { Snapshot } from "./snapshot";

/** The share of a lane's height that is kept free above its programs, for its name, and below them. */
const [HEADROOM, FOOTROOM] = [0.2, 0.1];

export interface TreeNode {
  program: Program;
  x: number;
  y: number;
}

interface Lane {
  island: string;
  /** The ratings of all programs in the visible generations, the highest first. */
  ratings: number[];
  nodes: TreeNode[];
}

export class Tree {
  readonly lanes: Lane[];
  private readonly nodes: Map<Program, TreeNode>;

  constructor(private readonly snapshot: Snapshot) {
    const { family, islands, generation, from, to } = snapshot;
    const isInView = (program: Program): boolean =>
      program.generation <= to && (program.generation >= from || isMemberIn(program, generation));
    this.lanes = islands.map((island, lane) => {
      const own = family.programs
        .filter((program) => program.island === island && isInView(program))
        .sort(strongestFirst);
      const nodes = own.map((program, rank) => this.place(program, lane, rank, own.length));
      return {
        island,
        ratings: own.map(({ elo }) => elo),
        nodes: nodes.filter(({ program }) => program.generation <= generation),
      };
    });
    this.nodes = new Map(this.lanes.flatMap((lane) => lane.nodes).map((node) => [node.program, node]));
  }

  across(generation: number): number {
    const { from, to } = this.snapshot;
    return ((generation - from) / Math.max(1, to - from)) * 100;
  }

  /** Height depends on rank, which separates close ratings. A member older than the view is put at the left edge. */
  private place(program: Program, lane: number, rank: number, laneSize: number): TreeNode {
    const depth = laneSize > 1 ? Math.min(1, rank / (laneSize - 1)) : 0.5;
    const y = ((lane + HEADROOM + depth * (1 - HEADROOM - FOOTROOM)) / this.snapshot.islands.length) * 100;
    const leftmost = isMemberIn(program, this.snapshot.generation) ? 0 : -50;
    return { program, x: Math.max(leftmost, this.across(program.generation)), y };
  }

  /** Returns undefined for a program that is out of view. */
  nodeOf(program: Program): TreeNode | undefined {
    return this.nodes.get(program);
  }

  /** A parent may be to the left of the box. */
  private parentNode(parent: Program): TreeNode | undefined {
    const lane = this.snapshot.islands.indexOf(parent.island);
    if (lane < 0 || this.nodes.has(parent)) return this.nodes.get(parent);
    const { ratings } = this.lanes[lane];
    return this.place(parent, lane, ratings.findLastIndex((rating) => rating > parent.elo) + 1, ratings.length);
  }

  /** A path to each program from its parents: by default, only from its main parent. */
  branches(programs: Program[], parents = (ids: string[]): string[] => ids.slice(0, 1)): string {
    const curves = programs.flatMap((program) => {
      const end = this.nodeOf(program);
      if (!end || end.x <= 0) return [];
      return programsOf(this.snapshot.family, parents(program.parents)).map((parent) =>
        curve(this.parentNode(parent), end),
      );
    });
    return curves.join("");
  }
}

const at = (x: number, y: number): string => `${x.toFixed(2)} ${y.toFixed(2)}`;

function curve(start: TreeNode | undefined, end: TreeNode): string {
  if (!start) return "";
  const middle = (start.x + end.x) / 2;
  return `M${at(start.x, start.y)}C${at(middle, start.y)} ${at(middle, end.y)} ${at(end.x, end.y)}`;
}

/** Thousands of dots as one path: each is a stroke of no length, with round ends. */
export function dots(nodes: { x: number; y: number }[]): string {
  return nodes.map(({ x, y }) => `M${at(x, y)}h0`).join("");
}

/** The generations to label: at most six round numbers. */
export function ticks(from: number, to: number): number[] {
  const rough = Math.max(1, (to - from) / 5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= rough) ?? 10);
  return Array.from({ length: 6 }, (_, i) => (Math.ceil(from / step) + i) * step).filter((tick) => tick <= to);
}
