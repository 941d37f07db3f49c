import { type Box, indexBoxes } from "./box.js";
import type { Line, Position, Shape } from "./shape.js";

/**
 * How many times the lines wind anticlockwise around each point: 1 inside a polygon and 0 outside it.
 * Together the lines must form closed loops. One pass over the edges serves all the points.
 */
export function windings(
  lines: readonly Line[],
  points: readonly Position[],
  order = southToNorth(points),
): Int32Array {
  const ys = new Float64Array(order.length);
  const xs = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) [xs[i], ys[i]] = points[order[i]];
  const turns = new Int32Array(points.length);
  for (const line of lines) {
    // `above` is the first point at or above the vertex; an edge crosses the level of each point that it moves past.
    let above = firstAtOrAbove(ys, line[1]);
    for (let i = 2; i < line.length; i += 2) {
      const x = line[i - 2];
      const y = line[i - 1];
      const nextY = line[i + 1];
      const slope = (line[i] - x) / (nextY - y);
      for (; above < ys.length && ys[above] < nextY; above++) {
        if (xs[above] - x < (ys[above] - y) * slope) turns[order[above]]++;
      }
      for (; above > 0 && ys[above - 1] >= nextY; above--) {
        if (xs[above - 1] - x < (ys[above - 1] - y) * slope) turns[order[above - 1]]--;
      }
    }
  }
  return turns;
}

function southToNorth(points: readonly Position[]): number[] {
  return points.map((_, i) => i).sort((a, b) => points[a][1] - points[b][1]);
}

function firstAtOrAbove(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each point, the owners whose shape holds it, in the order given. */
export function holdersOf<T extends { shape: Shape; box: Box }>(
  owners: readonly T[],
  points: readonly Position[],
): T[][] {
  const holders = points.map((): T[] => []);
  // With the points in order once, each owner's are put in order by sorting plain numbers.
  const order = southToNorth(points);
  const search = indexBoxes(order.map((i) => [points[i][0], points[i][1], points[i][0], points[i][1]]));
  for (const owner of owners) {
    const found = search(owner.box);
    if (found.length === 0) continue;
    const near = [...Int32Array.from(found).sort()].map((rank) => order[rank]);
    const turns = windings(
      owner.shape.flat(),
      near.map((i) => points[i]),
      [...near.keys()],
    );
    for (let i = 0; i < near.length; i++) if (turns[i] !== 0) holders[near[i]].push(owner);
  }
  return holders;
}
