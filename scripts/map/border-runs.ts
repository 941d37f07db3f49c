// A border's line as references to the shapes that the page has already. Spelled out, the borders would add half as
// many vertices again as the providers' outlines have.
//
//   ring   a b c d e f a          the line  e d c x
//   runs   [shape, ring, 4, 2]    then      [x's longitude, x's latitude]

import { distanceToEdges } from "../geometry/points/distance.js";
import { type Line, type Position, type Shape, toLine } from "../geometry/shape.js";

/** Vertices `from` to `to` of a ring, either way around, or one place that no ring has. */
export type Run = [shape: number, ring: number, from: number, to: number] | Position;

/** Where each longitude occurs in some shapes, which are given by their indexes. */
export class VertexIndex {
  private readonly rings: { shape: number; ring: number; xy: Line; start: number }[] = [];
  /** The last vertex at each longitude, and for each vertex the one before it there. All are counted from 1. */
  private readonly last = new Map<number, number>();
  private readonly earlier = [0];

  constructor(shapes: readonly [number, Shape][]) {
    const { rings, last, earlier } = this;
    for (const [shape, polygons] of shapes)
      for (const [ring, xy] of polygons.flat().entries()) {
        rings.push({ shape, ring, xy, start: earlier.length });
        for (let i = 0; i < xy.length; i += 2) last.set(xy[i], earlier.push(last.get(xy[i]) ?? 0) - 1);
      }
  }

  /** The longest run that matches `line` from its vertex `at` on. Undefined if no ring has that vertex. */
  runFrom(line: readonly Position[], at: number): [number, number, number, number] | undefined {
    let best: [number, number, number, number] | undefined;
    for (let vertex = this.last.get(line[at][0]); vertex; vertex = this.earlier[vertex]) {
      const { shape, ring, xy, start } =
        this.rings.find(({ start, xy }) => vertex < start + xy.length / 2) ?? this.rings[0];
      const from = vertex - start;
      for (const step of [1, -1]) {
        const matches = (n: number): boolean =>
          at + n < line.length &&
          xy[2 * (from + step * n)] === line[at + n][0] &&
          xy[2 * (from + step * n) + 1] === line[at + n][1];
        let length = 0;
        while (matches(length)) length++;
        if (length > (best ? lengthOf(best) : 0)) best = [shape, ring, from, from + step * (length - 1)];
      }
    }
    return best;
  }
}

function lengthOf(run: Run): number {
  return run.length === 4 ? Math.abs(run[3] - run[2]) + 1 : 1;
}

/** In degrees: about 2 cm. */
const STRAIGHT = 2e-7;

/** A vertex that is in none of the indexes is kept to 7 decimals, and left out if it only divides a straight edge. */
export function toRuns(line: readonly Position[], indexes: readonly VertexIndex[]): Run[] {
  const runs: Run[] = [];
  let last: Position | undefined;
  for (let at = 0; at < line.length; ) {
    const found = indexes.map((index) => index.runFrom(line, at)).filter((run) => run !== undefined);
    const longest = found.sort((a, b) => lengthOf(b) - lengthOf(a)).at(0);
    const [place, next] = [line[at], line.at(at + 1)];
    at += longest ? lengthOf(longest) : 1;
    if (!longest && last && next && distanceToEdges([toLine([last, next])], place) <= STRAIGHT) continue;
    runs.push(longest ?? [Number(place[0].toFixed(7)), Number(place[1].toFixed(7))]);
    last = line[at - 1];
  }
  return runs;
}

export function fromRuns(runs: readonly Run[], ringsOf: (shape: number) => Line[]): Line {
  const line = new Float64Array(2 * runs.reduce((sum, run) => sum + lengthOf(run), 0));
  let end = 0;
  for (const run of runs) {
    const [xy, from, to] = run.length === 4 ? [ringsOf(run[0])[run[1]], run[2], run[3]] : [run, 0, 0];
    for (let n = 0, step = Math.sign(to - from); n < lengthOf(run); n++) {
      line[end++] = xy[2 * (from + step * n)];
      line[end++] = xy[2 * (from + step * n) + 1];
    }
  }
  return line;
}
