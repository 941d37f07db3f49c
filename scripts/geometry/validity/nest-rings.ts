// Polygons from a plain list of rings, as Esri JSON has them. A ring that lies directly in a shell is its hole, and one
// that lies in a hole is a shell again, whichever way each runs.

import { type BBox, bboxOf, intersects } from "../bbox.js";
import { windingAt } from "../points/point-in-polygon.js";
import { type Line, signedArea } from "../shape.js";

interface Ring {
  index: number;
  line: Line;
  box: BBox;
  area: number;
  /** The polygon that it is the shell of. */
  polygon?: number[];
}

const SAMPLES = 9;

/** For each polygon, the indexes of its shell and then its holes. */
export function nestRings(lines: readonly Line[]): number[][] {
  const rings: Ring[] = lines
    .map((line, index) => ({ index, line, box: bboxOf([line]), area: signedArea(line) }))
    .sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  for (const [i, ring] of rings.entries()) {
    let parent = i - 1;
    while (parent >= 0 && !liesIn(ring, rings[parent])) parent--;
    const polygon = rings[parent]?.polygon;
    if (polygon) polygon.push(ring.index);
    else ring.polygon = [ring.index];
  }
  return rings.flatMap(({ polygon }) => (polygon ? [polygon] : [])).sort((a, b) => a[0] - b[0]);
}

/** A ring that runs against the outer one is meant to be in it, even if it strays outside. Another must be all in it. */
function liesIn({ line, box, area }: Ring, outer: Ring): boolean {
  if (!intersects(box, outer.box) || Math.abs(area) === Math.abs(outer.area)) return false;
  // The middles of edges are tried, because a hole may touch its shell at a vertex.
  const edges = Array.from({ length: Math.max(line.length / 2 - 1, 0) }, (_, edge) => 2 * edge);
  const isInside = (i: number): boolean =>
    windingAt([outer.line], [(line[i] + line[i + 2]) / 2, (line[i + 1] + line[i + 3]) / 2]) !== 0;
  if (area * outer.area > 0) return edges.every(isInside);
  const samples = edges.filter((_, edge) => edge % Math.ceil(edges.length / SAMPLES) === 0);
  return samples.filter(isInside).length * 2 >= samples.length && samples.length > 0;
}
