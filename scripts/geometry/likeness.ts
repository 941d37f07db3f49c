import { balance, timeless } from "./balance.js";
import { holds, padded } from "./box.js";
import { areaOf, widthOver } from "./measure.js";
import { intersection } from "./overlay.js";
import { identical, type Shape } from "./shape.js";

/** In metres. Adding a vertex to an edge, or projecting it there and back, can move it this far through rounding. */
export const ROUNDING = 0.015;

/** Whether two shapes differ by no more than rounding. */
export function alikeButForRounding(a: Shape, b: Shape): boolean {
  if (identical(a, b)) return true;
  const [one, other] = [timeless({ shape: a }), timeless({ shape: b })];
  if (!holds(padded(one.box, 1e-6), other.box) || !holds(padded(other.box, 1e-6), one.box)) return false;
  return balance([one], [other], 0).every(({ surplus, polygon }) => surplus === 0 || !widthOver(polygon, ROUNDING));
}

/** Whether more than `share` of each shape lies in the other. */
export function mostlyTheSame(a: Shape, b: Shape, share: number): boolean {
  if (identical(a, b)) return true;
  const areas = [areaOf(a), areaOf(b)];
  const least = share * Math.max(...areas);
  return Math.min(...areas) > least && areaOf(intersection(a, b)) > least;
}
