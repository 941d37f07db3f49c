// Where a caller is: a point, or one of the shapes of RFC 5491. Lengths are in meters, and angles in degrees
// clockwise from north.

import { difference } from "../geometry/geos/operations.js";
import { areaOf } from "../geometry/measure.js";
import { pointOnSurface } from "../geometry/points/point-on-surface.js";
import { type Position, rewind, type Shape, toLine } from "../geometry/shape.js";
import { turf } from "../geometry/turf.js";
import { cutAtAntimeridian } from "../geometry/validity/antimeridian.js";

export interface Location {
  /** The likeliest place. It breaks ties, and decides whether the caller is in a gap or an overlap. */
  center: Position;
  /** Valid, with RFC 7946 winding. A point has none. */
  shape?: Shape;
}

/** A shape that is narrower than this is a point. */
const MIN_SIZE = 0.01;
/** The edges in a full turn. */
const STEPS = 128;

export function circle(center: Position, radius: number): Location {
  return ellipse(center, radius, radius, 0);
}

/** `orientation` is the bearing of the first axis. */
export function ellipse(center: Position, semiMajor: number, semiMinor: number, orientation: number): Location {
  if (Math.min(semiMajor, semiMinor) < MIN_SIZE) return { center };
  const vertices = Array.from({ length: STEPS }, (_, i) => {
    const turn = (2 * Math.PI * i) / STEPS;
    const [along, across] = [semiMajor * Math.cos(turn), semiMinor * Math.sin(turn)];
    return destination(center, Math.hypot(along, across), orientation + (Math.atan2(across, along) * 180) / Math.PI);
  });
  return { center, shape: shapeOf(vertices) };
}

/** `origin` is the cell tower. The caller is not there, but in the band, which opens clockwise from `start`. */
export function arcBand(origin: Position, inner: number, outer: number, start: number, opening: number): Location {
  const center = destination(origin, (inner + outer) / 2, start + opening / 2);
  if (Math.min(outer - inner, (outer * opening * Math.PI) / 180) < MIN_SIZE) return { center };
  if (opening >= 360) {
    const [disk, hole] = [circle(origin, outer), circle(origin, inner)];
    return disk.shape && hole.shape ? { center, shape: difference(disk.shape, hole.shape) } : disk;
  }
  const steps = Math.ceil((STEPS * opening) / 360);
  const arc = (radius: number): Position[] =>
    Array.from({ length: steps + 1 }, (_, i) => destination(origin, radius, start + (opening * i) / steps));
  return { center, shape: shapeOf([...arc(outer), ...(inner < MIN_SIZE ? [origin] : arc(inner).reverse())]) };
}

/** For a valid shape that is not empty. */
export function polygon(shape: Shape): Location {
  return { center: pointOnSurface(shape.reduce((a, b) => (areaOf([b]) > areaOf([a]) ? b : a))), shape };
}

function destination(from: Position, meters: number, bearing: number): Position {
  const [lon, lat] = turf().destination(from, meters, bearing, { units: "meters" }).geometry.coordinates;
  return [Math.abs(lon) > 180 ? lon - 360 * Math.sign(lon) : lon, lat];
}

function shapeOf(vertices: Position[]): Shape {
  return cutAtAntimeridian([rewind([toLine([...vertices, vertices[0]])])]);
}
