import { bboxOf, contains, expand } from "./bbox.js";
import { coverOf } from "./coverage/polygonize.js";
import { intersection } from "./geos/operations.js";
import { areaOf, widthOver } from "./measure.js";
import { identical, type Shape } from "./shape.js";

/** In meters. Adding a vertex to an edge, or projecting it there and back, can move it this far through rounding. */
export const ROUNDING = 0.015;

/** Wider than this, in meters, a defect is more likely a disagreement than a slip of the mouse. */
export const SLIVER_WIDTH = 20;

/** Whether two shapes differ by no more than rounding. */
export function equalsWithinRounding(a: Shape, b: Shape): boolean {
  if (identical(a, b)) return true;
  const [one, other] = [bboxOf(a.flat()), bboxOf(b.flat())];
  if (!contains(expand(one, 1e-6), other) || !contains(expand(other, 1e-6), one)) return false;
  return coverOf([a], [b]).every(({ depth, polygon }) => depth === 0 || !widthOver(polygon, ROUNDING));
}

/** Whether more than `share` of each shape lies in the other. */
export function mostlyOverlap(a: Shape, b: Shape, share: number): boolean {
  if (identical(a, b)) return true;
  const areas = [areaOf(a), areaOf(b)];
  const least = share * Math.max(...areas);
  return Math.min(...areas) > least && areaOf(intersection(a, b)) > least;
}
