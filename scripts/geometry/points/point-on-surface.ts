// Places well inside a polygon. All distances here are in the polygon's own units.

import { bboxOf } from "../bbox.js";
import { GeosScope } from "../geos/scope.js";
import { widthOver } from "../measure.js";
import type { Line, Polygon, Position, Shape } from "../shape.js";
import { distanceToEdges } from "./distance.js";

/** A tenth of a millimeter, in degrees: far above the error of overlay arithmetic, far below any tolerance. */
export const DUST = 1e-9;

/** The middle of the longest stretch inside the polygon, on the level halfway up it. */
function midpoint(polygon: Polygon): Position {
  const box = bboxOf([polygon[0]]);
  const y = (box[1] + box[3]) / 2;
  const crossings: number[] = [];
  for (const ring of polygon) addCrossings(ring, y, crossings);
  // Most faces are slivers that the level crosses twice, and sorting is slow to start.
  if (crossings.length > 2) crossings.sort((a, b) => a - b);
  else if (crossings[0] > crossings[1]) crossings.reverse();
  let x = box[0];
  let longest = -1;
  for (let i = 1; i < crossings.length; i += 2) {
    const length = crossings[i] - crossings[i - 1];
    if (length <= longest) continue;
    x = crossings[i] - length / 2;
    longest = length;
  }
  return [x, y];
}

function addCrossings(ring: Line, y: number, crossings: number[]): void {
  for (let i = 2; i < ring.length; i += 2) {
    if (ring[i - 1] > y === ring[i + 1] > y) continue;
    crossings.push(ring[i - 2] + ((y - ring[i - 1]) / (ring[i + 1] - ring[i - 1])) * (ring[i] - ring[i - 2]));
  }
}

/** What is left when every edge moves inward by `distance`: a negative buffer. */
export function eroded(shape: Shape, distance: number): Shape {
  return GeosScope.run((scope, geos) => scope.toShape(scope.own(geos.GEOSBuffer(scope.shape(shape), -distance, 8))));
}

/**
 * A point that speaks for a face given in degrees. A wide face can have a spike thinner than the arithmetic, and a
 * point in that spike could test as being on either side of it, so the point must be clear of every edge.
 */
export function pointOnSurface(face: Polygon): Position {
  const middle = midpoint(face);
  if (distanceToEdges(face, middle) > DUST / 100) return middle;
  const [core] = eroded([face], DUST);
  return core ? midpoint(core) : middle;
}

/** A point well inside a polygon, where one on its surface might lie in a hairline that trails from it. */
export function innermostPoint(polygon: Polygon): Position {
  return widthOver(polygon, 0)?.point ?? pointOnSurface(polygon);
}
