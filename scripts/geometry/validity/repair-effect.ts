// What a repair did to the area that a polygon covers. An invalid polygon is taken to cover what a GIS draws of it:
// the points inside an odd number of its rings. So a part inside another part is drawn as a hole.

import { canonical } from "../canonical.js";
import { difference, evenOdd, intersection, symmetricDifference } from "../geos/operations.js";
import { areaOf, widthOver } from "../measure.js";
import type { Shape } from "../shape.js";

/** In square meters. */
export interface RepairEffect {
  added: number;
  removed: number;
  /** Of the repaired polygon. */
  area: number;
}

/** In meters. Rounding to the grid moves an edge by less. */
const ROUNDING_WIDTH = 0.02;

export function repairEffect(written: Shape, repaired: Shape): RepairEffect {
  const drawn = symmetricDifference(
    canonical(written).map(([shell, ...holes]) => {
      const outline = evenOdd(shell);
      return holes.length > 0 ? intersection(outline, symmetricDifference([outline, ...holes.map(evenOdd)])) : outline;
    }),
  );
  const size = (shape: Shape): number => areaOf(shape.filter((polygon) => widthOver(polygon, ROUNDING_WIDTH)));
  return {
    added: size(difference(repaired, drawn)),
    removed: size(difference(drawn, repaired)),
    area: areaOf(repaired),
  };
}
