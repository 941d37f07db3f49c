// Which edge does each part of a line face? With the interior on the left of every edge, the two sides of a border
// run opposite ways, whether they meet, leave a gap or overlap:
//
//        f ←———— e   d ←——— c        Look square off a→b, to either side, for the nearest edge that runs against it.
//        :       :   :      :        From p to q that is e→f, and from r to s it is c→d.
//     a —p———————q———r——————s→ b     An edge that only ends on a→b, as at a corner, takes up none of its length.

import Flatbush from "flatbush";
import { bboxOf } from "../bbox.js";
import { metersPerDegree } from "../measure.js";
import type { Line, Position } from "../shape.js";

export const NOBODY = -1;

/** A line, and a number that says whose it is. */
export interface OwnedLine {
  line: Line;
  owner: number;
}

export interface Facing {
  line: Line;
  /** The owner of the edges that it faces, or `NOBODY`. */
  faces: number;
  /** Halfway across to those edges, from the middle of its longest edge. */
  between?: Position;
}

/** Edges that are more than 60° from opposite make a corner. */
const OPPOSITE = -0.5;
/** In meters: a part shorter than this is arithmetic. */
const SHORTEST = 1e-4;
/** One search of the index serves this many edges in a row. */
const BATCH = 8;

/** An edge in its own plane: where it starts, the meters in a degree there, and its length and direction. */
interface Edge {
  x: number;
  y: number;
  east: number;
  north: number;
  length: number;
  ux: number;
  uy: number;
}

/** A part of an edge, in meters along it. What it faces is `offset + slope * meters` to its left. */
interface Part {
  from: number;
  to: number;
  owner: number;
  offset: number;
  slope: number;
}

export class FacingIndex {
  private readonly index?: Flatbush;
  private readonly ends: Float64Array;
  private readonly owners: Int32Array;

  constructor(lines: readonly OwnedLine[]) {
    const edges = lines.reduce((sum, { line }) => sum + line.length / 2 - 1, 0);
    this.ends = new Float64Array(4 * edges);
    this.owners = new Int32Array(edges);
    if (edges === 0) return;
    this.index = new Flatbush(edges, 8);
    for (const { line, owner } of lines) {
      for (let i = 0; i + 3 < line.length; i += 2) {
        const edge = this.index.add(
          Math.min(line[i], line[i + 2]),
          Math.min(line[i + 1], line[i + 3]),
          Math.max(line[i], line[i + 2]),
          Math.max(line[i + 1], line[i + 3]),
        );
        for (let k = 0; k < 4; k++) this.ends[4 * edge + k] = line[i + k];
        this.owners[edge] = owner;
      }
    }
    this.index.finish();
  }

  /** The line, cut wherever what it faces within `reach` meters changes hands. */
  divide(line: Line, reach: number): Facing[] {
    const runs: { xy: number[]; faces: number; longest: number; between?: Position }[] = [];
    let near: number[] = [];
    for (let i = 0; i + 3 < line.length; i += 2) {
      const x = line[i];
      const y = line[i + 1];
      const [east, north] = metersPerDegree(y);
      if (i % (2 * BATCH) === 0) near = this.edgesNear(line.subarray(i, i + 2 * BATCH + 2), reach);
      const dx = (line[i + 2] - x) * east;
      const dy = (line[i + 3] - y) * north;
      const length = Math.sqrt(dx * dx + dy * dy);
      if (length === 0) continue;
      const edge = { x, y, east, north, length, ux: dx / length, uy: dy / length };
      for (const { from, to, owner, offset, slope } of nearestOf(this.inView(edge, near, reach), length)) {
        if (runs.at(-1)?.faces !== owner) {
          const start = placeOn(edge, from, 0);
          if (from > 0) runs[runs.length - 1].xy.push(start[0], start[1]);
          runs.push({ xy: start, faces: owner, longest: 0 });
        }
        const run = runs[runs.length - 1];
        if (owner === NOBODY || to - from <= run.longest) continue;
        run.longest = to - from;
        run.between = placeOn(edge, (from + to) / 2, (offset + (slope * (from + to)) / 2) / 2);
      }
      runs[runs.length - 1].xy.push(line[i + 2], line[i + 3]);
    }
    // Most lines face one thing all along, and need no copy.
    const isWhole = runs.length === 1 && runs[0].xy.length === line.length;
    return runs.map(({ xy, faces, between }) => ({ line: isWhole ? line : new Float64Array(xy), faces, between }));
  }

  private edgesNear(line: Line, reach: number): number[] {
    const [west, south, east, north] = bboxOf([line]);
    const [wide, high] = metersPerDegree(Math.max(-south, north)).map((meters) => reach / meters);
    return this.index?.search(west - wide, south - high, east + wide, north + high) ?? [];
  }

  /** For each of the `near` edges that runs against this one, the part of this one from which it is within reach. */
  private inView({ x, y, east, north, length, ux, uy }: Edge, near: readonly number[], reach: number): Part[] {
    const { ends } = this;
    const parts: Part[] = [];
    for (const edge of near) {
      const ax = (ends[4 * edge] - x) * east;
      const ay = (ends[4 * edge + 1] - y) * north;
      const bx = (ends[4 * edge + 2] - x) * east;
      const by = (ends[4 * edge + 3] - y) * north;
      const start = ax * ux + ay * uy;
      const end = bx * ux + by * uy;
      if (start <= 0 || end >= length) continue;
      if (end - start >= OPPOSITE * Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)) continue;
      const slope = ((by - ay) * ux - (bx - ax) * uy) / (end - start);
      const offset = ay * ux - ax * uy - slope * start;
      if (slope === 0 && Math.abs(offset) > reach) continue;
      const first = slope === 0 ? 0 : (-reach - offset) / slope;
      const second = slope === 0 ? length : (reach - offset) / slope;
      const from = Math.max(0, end, Math.min(first, second));
      const to = Math.min(length, start, Math.max(first, second));
      if (to - from > SHORTEST) parts.push({ from, to, owner: this.owners[edge], offset, slope });
    }
    return parts;
  }
}

function placeOn({ x, y, east, north, ux, uy }: Edge, along: number, left: number): Position {
  return [x + (ux * along - uy * left) / east, y + (uy * along + ux * left) / north];
}

/** Parts that cover the edge once, each facing the nearest of what is in view. */
function nearestOf(inView: readonly Part[], length: number): Part[] {
  const cuts = [length];
  for (const { from, to } of inView) {
    if (from > 0) cuts.push(from);
    if (to < length) cuts.push(to);
  }
  if (cuts.length > 1) cuts.sort((a, b) => a - b);
  const parts: Part[] = [];
  let from = 0;
  for (const to of cuts) {
    if (to - from <= SHORTEST) continue;
    const middle = (from + to) / 2;
    let nearest = { owner: NOBODY, offset: Infinity, slope: 0 };
    for (const part of inView) {
      const distance = Math.abs(part.offset + part.slope * middle);
      if (part.from < middle && middle < part.to && distance < Math.abs(nearest.offset + nearest.slope * middle))
        nearest = part;
    }
    parts.push({ from, to, owner: nearest.owner, offset: nearest.offset, slope: nearest.slope });
    from = to;
  }
  return parts.length > 0 ? parts : [{ from, to: length, owner: NOBODY, offset: 0, slope: 0 }];
}
