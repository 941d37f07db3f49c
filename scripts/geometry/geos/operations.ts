// Plain operations on valid shapes. Results keep full precision; `makeValid` makes one fit to store.

import { metersPerDegree } from "../measure.js";
import { identical, type Line, mapRings, type Polygon, rewind, type Shape, signedArea } from "../shape.js";
import { GeosScope } from "./scope.js";

/** The polygons may overlap each other. */
export function union(polygons: readonly Polygon[]): Shape {
  if (polygons.length < 2) return [...polygons];
  return GeosScope.run((scope, geos) =>
    scope.toShape(scope.own(geos.GEOSUnaryUnion(scope.shape([...polygons])))).map(rewind),
  );
}

export function difference(a: Shape, b: Shape): Shape {
  return combine("GEOSDifference", a, b);
}

export function intersection(a: Shape, b: Shape): Shape {
  return combine("GEOSIntersection", a, b);
}

/** The area that an odd number of the shapes cover. */
export function symmetricDifference(shapes: readonly Shape[]): Shape {
  if (shapes.length < 2) return shapes[0] ?? [];
  const half = shapes.length >> 1;
  return combine(
    "GEOSSymDifference",
    symmetricDifference(shapes.slice(0, half)),
    symmetricDifference(shapes.slice(half)),
  );
}

/** The area that a closed ring, which may cross itself, goes around an odd number of times. */
export function evenOdd(ring: Line): Shape {
  if (ring.length < 8) return [];
  return GeosScope.run((scope, geos) =>
    scope.toShape(scope.own(geos.GEOSMakeValid(scope.shape([[ring]])))).map(rewind),
  );
}

function combine(operation: "GEOSDifference" | "GEOSIntersection" | "GEOSSymDifference", a: Shape, b: Shape): Shape {
  return GeosScope.run((scope, geos) =>
    scope.toShape(scope.own(geos[operation](scope.shape(a), scope.shape(b)))).map(rewind),
  );
}

/** All the area within `meters` of a shape. A right-angled corner becomes `segments` edges, so by default it is cut. */
export function buffer(shape: Shape, meters: number, segments = 1): Shape {
  const [east, north] = metersPerDegree(shape[0][0][1]);
  const scaled = (of: Shape, by: number): Shape =>
    mapRings(of, (ring) => ring.map((value, i) => (i % 2 ? value : value * by)));
  const buffer = GeosScope.run((scope, geos) =>
    scope.toShape(scope.own(geos.GEOSBuffer(scope.shape(scaled(shape, east / north)), meters / north, segments))),
  );
  return scaled(buffer, north / east).map(rewind);
}

/** Whether two shapes cover exactly the same area, whatever their vertices. */
export function equalsTopologically(a: Shape, b: Shape): boolean {
  if (identical(a, b)) return true;
  const size = (shape: Shape): number => shape.flat().reduce((sum, ring) => sum + signedArea(ring), 0);
  if (Math.abs(size(a) - size(b)) > 1e-9 * size(a)) return false;
  return GeosScope.run((scope, geos) => scope.truth(geos.GEOSEquals(scope.shape(a), scope.shape(b))));
}
