// Edges are straight in longitude, so one from 179° E to 179° W runs the long way round the world.
// RFC 7946 has such a polygon cut in two at 180°.

import { rectangle } from "../bbox.js";
import { intersection } from "../geos/operations.js";
import { type Line, mapRings, type Position, type Shape } from "../shape.js";
import { makeValid } from "./make-valid.js";

/** Where an edge jumps across 180°, if one does. */
export function antimeridianJump(shape: Shape): Position | undefined {
  for (const ring of shape.flat()) {
    for (let i = 2; i < ring.length; i += 2) if (Math.abs(ring[i] - ring[i - 2]) > 180) return [ring[i], ring[i + 1]];
  }
  return undefined;
}

/** The same area with no edge across 180°. Also takes longitudes that run on past ±180°, as Alaska's files do. */
export function cutAtAntimeridian(shape: Shape): Shape {
  const beyond = shape.flat().some((ring) => ring.some((value, i) => i % 2 === 0 && Math.abs(value) > 180));
  if (!beyond && !antimeridianJump(shape)) return shape;
  const eastward = makeValid(unwrapped(shape)).shape;
  return [
    ...intersection(eastward, rectangle([0, -90, 180, 90])),
    ...mapLongitudes(intersection(eastward, rectangle([180, -90, 360, 90])), (x) => x - 360),
  ];
}

/** With longitudes from 0° to 360°, in which a shape that crosses 180° is whole. */
export function unwrapped(shape: Shape): Shape {
  return mapLongitudes(shape, (x) => (x < 0 ? x + 360 : x));
}

function mapLongitudes(shape: Shape, change: (x: number) => number): Shape {
  return mapRings(shape, (ring): Line => ring.map((value, i) => (i % 2 ? value : change(value))));
}
