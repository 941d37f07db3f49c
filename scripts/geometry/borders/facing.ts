// Which edge does each part of a line face? With the interior on the left of every edge, the two sides of a border
// run opposite ways, whether they meet, leave a gap or overlap:
//
//        f ←———— e   d ←——— c        Look square off a→b, to either side, for the nearest edge that runs against it.
//        :       :   :      :        From p to q that is e→f, and from r to s it is c→d.
//     a —p———————q———r——————s→ b     An edge that only ends on a→b, as at a corner, takes up none of its length.

import Flatbush from "flatbush";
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
    for (let i = 0; i + 3 < line.length; i += 2) {
      const [x, y] = [line[i], line[i + 1]];
      const [east, north] = metersPerDegree(y);
      const [dx, dy] = [(line[i + 2] - x) * east, (line[i + 3] - y) * north];
      const length = Math.sqrt(dx * dx + dy * dy);
      if (length === 0) continue;
      const place = (meters: number, left = 0): Position => [
        x + (dx * meters - dy * left) / length / east,
        y + (dy * meters + dx * left) / length / north,
      ];
      for (const { from, to, owner, offset, slope } of nearestOf(this.inView(line, i, east, north, reach), length)) {
        if (runs.at(-1)?.faces !== owner) {
          if (from > 0) runs[runs.length - 1].xy.push(...place(from));
          runs.push({ xy: place(from), faces: owner, longest: 0 });
        }
        const run = runs[runs.length - 1];
        if (owner === NOBODY || to - from <= run.longest) continue;
        run.longest = to - from;
        run.between = place((from + to) / 2, (offset + (slope * (from + to)) / 2) / 2);
      }
      runs[runs.length - 1].xy.push(line[i + 2], line[i + 3]);
    }
    return runs.map(({ xy, faces, between }) => ({ line: Float64Array.from(xy), faces, between }));
  }

  /** For each edge that runs against the one at `i`, the part of that one from which it is within reach. */
  private inView(line: Line, i: number, east: number, north: number, reach: number): Part[] {
    const { ends } = this;
    const [x, y, x1, y1] = [line[i], line[i + 1], line[i + 2], line[i + 3]];
    const length = Math.sqrt(((x1 - x) * east) ** 2 + ((y1 - y) * north) ** 2);
    const [ux, uy] = [((x1 - x) * east) / length, ((y1 - y) * north) / length];
    const [wide, high] = [(reach * Math.abs(uy)) / east, (reach * Math.abs(ux)) / north];
    const near = this.index?.search(
      Math.min(x, x1) - wide,
      Math.min(y, y1) - high,
      Math.max(x, x1) + wide,
      Math.max(y, y1) + high,
    );
    const parts: Part[] = [];
    for (const edge of near ?? []) {
      const [ax, ay] = [(ends[4 * edge] - x) * east, (ends[4 * edge + 1] - y) * north];
      const [bx, by] = [(ends[4 * edge + 2] - x) * east, (ends[4 * edge + 3] - y) * north];
      const [start, end] = [ax * ux + ay * uy, bx * ux + by * uy];
      if (end - start >= OPPOSITE * Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)) continue;
      const slope = ((by - ay) * ux - (bx - ax) * uy) / (end - start);
      const offset = ay * ux - ax * uy - slope * start;
      if (slope === 0 && Math.abs(offset) > reach) continue;
      const [first, second] = slope === 0 ? [0, length] : [(-reach - offset) / slope, (reach - offset) / slope];
      const from = Math.max(0, end, Math.min(first, second));
      const to = Math.min(length, start, Math.max(first, second));
      if (to - from > SHORTEST) parts.push({ from, to, owner: this.owners[edge], offset, slope });
    }
    return parts;
  }
}

/** Parts that cover the edge once, each facing the nearest of what is in view. */
function nearestOf(inView: readonly Part[], length: number): Part[] {
  const cuts = [length];
  for (const { from, to } of inView) cuts.push(from, to);
  const parts: Part[] = [];
  let from = 0;
  for (const to of cuts.sort((a, b) => a - b)) {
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
