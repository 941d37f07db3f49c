// Overlay for shapes that will be stored. It snap-rounds to the 7-decimal grid as it goes, so the hairline spikes
// and cracks that rounding afterwards would leave are never made.

import { canonical, GRID } from "./canonical.js";
import { GeosScope } from "./geos.js";
import type { Shape } from "./shape.js";
import { settle } from "./validity.js";

export function gridDifference(a: Shape, b: Shape): Shape {
  return b.length === 0 ? a : combine("GEOSDifferencePrec", a, b);
}

export function gridIntersection(a: Shape, b: Shape): Shape {
  return combine("GEOSIntersectionPrec", a, b);
}

export function gridUnion(a: Shape, b: Shape): Shape {
  return b.length === 0 ? a : combine("GEOSUnionPrec", a, b);
}

function combine(
  operation: "GEOSDifferencePrec" | "GEOSIntersectionPrec" | "GEOSUnionPrec",
  a: Shape,
  b: Shape,
): Shape {
  return GeosScope.run((scope, geos) => {
    const overlay = (first: Shape, second: Shape): number =>
      geos[operation](scope.shape(first), scope.shape(second), 1 / GRID);
    // Slivers thinner than the grid can defeat GEOS. Once settled, they are gone or have real width.
    return canonical(scope.toShape(scope.own(overlay(a, b) || overlay(settle(a).shape, settle(b).shape))));
  });
}
