// At a T-junction one side has a vertex that the other lacks:
//
//     a ————————————— c          Once edges bend, as they do when projected, a–c no longer passes through b,
//     a ————— b ————— c          and a sliver opens. Giving b to both sides keeps them together.

import { bboxOf, expand, indexBBoxes } from "../bbox.js";
import { type Line, mapRings, type Position, rewind, type Shape, toPositions } from "../shape.js";
import { ALONE, cancel, twinsOf } from "./edge-cancellation.js";

/** Edges are looked up in runs of this many. */
const RUN = 16;

/** A test of a ring's edge, by the number of the vertex that it starts from. */
type EdgeTest = (ring: Line, edge: number) => boolean;

/** Gives a function that adds each of the points to the edges that pass within `reach` of it, and that `mayBend`. */
function vertexInserter(points: readonly Position[], reach: number, mayBend: EdgeTest): (shape: Shape) => Shape {
  const search = indexBBoxes(points.map(([x, y]) => [x, y, x, y]));
  const near = (stretch: Line): number[] => search(expand(bboxOf([stretch]), reach));
  return (shape) =>
    mapRings(shape, (ring) => {
      const added = new Map<number, Position[]>();
      for (let start = 0; start < ring.length - 2; start += 2 * RUN) {
        const run = ring.subarray(start, start + 2 * RUN + 2);
        if (near(run).length === 0) continue;
        for (let i = 0; i < run.length - 2; i += 2) {
          if (!mayBend(ring, (start + i) / 2)) continue;
          const edge = run.subarray(i, i + 4);
          const on = along(
            edge,
            near(edge).map((point) => points[point]),
            reach,
          );
          if (on.length > 0) added.set(start + i, on);
        }
      }
      if (added.size === 0) return ring;
      return Float64Array.from(toPositions(ring).flatMap((vertex, i) => [vertex, ...(added.get(2 * i) ?? [])].flat()));
    });
}

/** The points that lie beside the edge and between its ends, in order and each once. */
function along([x0, y0, x1, y1]: Line, points: Position[], reach: number): Position[] {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const length = Math.hypot(dx, dy);
  const way = ([x, y]: Position): number => ((x - x0) * dx + (y - y0) * dy) / length;
  const isEnd = ([x, y]: Position): boolean => (x === x0 && y === y0) || (x === x1 && y === y1);
  return points
    .filter((point) => !isEnd(point) && way(point) > 0 && way(point) < length)
    .filter(([x, y]) => Math.abs((x - x0) * dy - (y - y0) * dx) <= reach * length)
    .sort((a, b) => way(a) - way(b) || a[0] - b[0] || a[1] - b[1])
    .filter(([x, y], i, all) => i === 0 || x !== all[i - 1][0] || y !== all[i - 1][1]);
}

/**
 * One layer's shapes with the missing vertices of its T-junctions. Only edges that have no twin can lack one. Those
 * shorter than `spared` are left alone.
 */
export function withJunctions(shapes: readonly Shape[], reach: number, spared = 0): Shape[] {
  const loose = cancel(shapes.flatMap((shape) => shape.flatMap(rewind)));
  const isLong: EdgeTest = (ring, i) =>
    Math.hypot(ring[2 * i + 2] - ring[2 * i], ring[2 * i + 3] - ring[2 * i + 1]) >= spared;
  return shapes.map(vertexInserter(loose.flatMap(toPositions), reach, isLong));
}

/**
 * As `withJunctions`, where only some shapes are `rough`. The others are given only their vertices, and an edge that has
 * a twin is given none.
 */
export function withJunctionsOf(shapes: readonly Shape[], rough: readonly boolean[], reach: number): Shape[] {
  const rings = shapes.flatMap((shape, i) => shape.flat().map((ring) => ({ ring, isRough: rough[i] })));
  const twins = twinsOf(rings.map(({ ring }) => ring));
  const firstEdges = new Map<Line, number>();
  const [ofRough, ofOthers]: Position[][] = [[], []];
  let first = 0;
  for (const { ring, isRough } of rings) {
    firstEdges.set(ring, first);
    for (let i = 0; i < ring.length / 2 - 1; i++)
      if (twins[first + i] === ALONE)
        (isRough ? ofRough : ofOthers).push(...toPositions(ring.subarray(2 * i, 2 * i + 4)));
    first += ring.length / 2;
  }
  const isLoose: EdgeTest = (ring, edge) => twins[(firstEdges.get(ring) as number) + edge] === ALONE;
  const intoRough = vertexInserter([...ofRough, ...ofOthers], reach, isLoose);
  const intoOthers = vertexInserter(ofRough, reach, isLoose);
  return shapes.map((shape, i) => (rough[i] ? intoRough(shape) : intoOthers(shape)));
}
