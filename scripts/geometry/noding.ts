// Splits lines wherever they meet. A crossing point has to be rounded to a double, which bends both edges by a
// hair and can make them cross a third, so the result is tested again until nothing crosses. Every test of side is
// exact: what comes out is truly noded, or is not given at all.

import { orient2d } from "robust-predicates";
import { endToEnd, type Linework, someNearEdges } from "./near-edges.js";
import type { Line } from "./shape.js";

const MOST_PASSES = 4;

/** Lines that meet only at their vertices, or undefined if rounding keeps making new crossings. */
export function noded(lines: readonly Line[]): Linework | undefined {
  let linework = endToEnd(lines);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const cuts = cutsIn(linework);
    if (cuts.size === 0) return linework;
    linework = withCuts(linework, cuts);
  }
  return undefined;
}

/** The points at which each edge must be split, as x, y, x, y… by the edge's offset. */
function cutsIn({ xy, ends }: Linework): Map<number, number[]> {
  const cuts = new Map<number, number[]>();
  const cut = (edge: number, x: number, y: number): void => {
    if ((x === xy[edge] && y === xy[edge + 1]) || (x === xy[edge + 2] && y === xy[edge + 3])) return;
    const points = cuts.get(edge);
    if (points) points.push(x, y);
    else cuts.set(edge, [x, y]);
  };
  const cutIfOn = (edge: number, vertex: number): void => {
    const x = xy[vertex];
    const y = xy[vertex + 1];
    if ((x - xy[edge]) * (x - xy[edge + 2]) <= 0 && (y - xy[edge + 1]) * (y - xy[edge + 3]) <= 0) cut(edge, x, y);
  };
  someNearEdges(xy, ends, (a, b) => {
    const b0 = sideOf(xy, a, b);
    const b1 = sideOf(xy, a, b + 2);
    if ((b0 > 0 && b1 > 0) || (b0 < 0 && b1 < 0)) return false;
    const a0 = sideOf(xy, b, a);
    const a1 = sideOf(xy, b, a + 2);
    if ((a0 > 0 && a1 > 0) || (a0 < 0 && a1 < 0)) return false;
    if (b0 === 0) cutIfOn(a, b);
    if (b1 === 0) cutIfOn(a, b + 2);
    if (a0 === 0) cutIfOn(b, a);
    if (a1 === 0) cutIfOn(b, a + 2);
    if (a0 === 0 || a1 === 0 || b0 === 0 || b1 === 0) return false;
    // The crossing divides edge a as its ends' distances from edge b do, which holds however flat the angle.
    const share = a0 / (a0 - a1);
    const x = between(xy[a] + share * (xy[a + 2] - xy[a]), xy[b], xy[b + 2]);
    const y = between(xy[a + 1] + share * (xy[a + 3] - xy[a + 1]), xy[b + 1], xy[b + 3]);
    cut(a, x, y);
    cut(b, x, y);
    return false;
  });
  return cuts;
}

/** Twice the area of the triangle, with an exact sign. An end of the edge itself needs no arithmetic. */
function sideOf(xy: Float64Array, edge: number, vertex: number): number {
  const x = xy[vertex];
  const y = xy[vertex + 1];
  if ((x === xy[edge] && y === xy[edge + 1]) || (x === xy[edge + 2] && y === xy[edge + 3])) return 0;
  return orient2d(xy[edge], xy[edge + 1], xy[edge + 2], xy[edge + 3], x, y);
}

function between(value: number, a: number, b: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), value));
}

function withCuts({ xy, ends }: Linework, cuts: Map<number, number[]>): Linework {
  let room = xy.length;
  for (const points of cuts.values()) room += points.length;
  const result = new Float64Array(room);
  const edges = Int32Array.from(cuts.keys()).sort();
  const newEnds: number[] = [];
  let copied = 0;
  let length = 0;
  let next = 0;
  for (const end of ends) {
    for (; next < edges.length && edges[next] < end; next++) {
      const edge = edges[next];
      result.set(xy.subarray(copied, edge + 2), length);
      length += edge + 2 - copied;
      copied = edge + 2;
      const points = inOrder(cuts.get(edge) as number[], xy[edge + 2] - xy[edge], xy[edge + 3] - xy[edge + 1]);
      for (let i = 0; i < points.length; i += 2) {
        if (points[i] === result[length - 2] && points[i + 1] === result[length - 1]) continue;
        result[length++] = points[i];
        result[length++] = points[i + 1];
      }
    }
    newEnds.push(length + end - copied);
  }
  result.set(xy.subarray(copied), length);
  return { xy: result, ends: newEnds };
}

function inOrder(points: number[], dx: number, dy: number): number[] {
  if (points.length === 2) return points;
  const order = Array.from({ length: points.length / 2 }, (_, i) => 2 * i);
  order.sort((i, j) => (points[i] - points[j]) * dx + (points[i + 1] - points[j + 1]) * dy);
  return order.flatMap((i) => [points[i], points[i + 1]]);
}
