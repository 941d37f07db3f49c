// Sizes in meters on the WGS 84 ellipsoid, for shapes whose edges are straight in longitude and latitude.

import { bboxOf } from "./bbox.js";
import { largestCircle } from "./points/largest-circle.js";
import { type Line, type Polygon, type Position, type Shape, signedArea } from "./shape.js";

const EQUATORIAL_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
const RADIANS = Math.PI / 180;

/** Below this, in meters, a width is arithmetic rather than real, whatever the tolerance says. */
const FINEST_WIDTH = 0.001;

/** Meters in a degree of longitude and of latitude. */
export function metersPerDegree(latitude: number): [number, number] {
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIANS) ** 2;
  const across = (EQUATORIAL_RADIUS * RADIANS) / Math.sqrt(w);
  return [across * Math.cos(latitude * RADIANS), (across * (1 - ECCENTRICITY_SQUARED)) / w];
}

/** The meters along the lines. */
export function lengthOf(lines: readonly Line[]): number {
  let length = 0;
  for (const line of lines) {
    for (let i = 2; i < line.length; i += 2) {
      const { 0: east, 1: north } = metersPerDegree((line[i - 1] + line[i + 1]) / 2);
      length += Math.sqrt(((line[i] - line[i - 2]) * east) ** 2 + ((line[i + 1] - line[i - 1]) * north) ** 2);
    }
  }
  return length;
}

/** Square meters in a square degree: the product of the two. */
function density(latitude: number): number {
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * RADIANS) ** 2;
  return ((EQUATORIAL_RADIUS * RADIANS) / w) ** 2 * (1 - ECCENTRICITY_SQUARED) * Math.cos(latitude * RADIANS);
}

/** Square meters, for a shape with RFC 7946 winding. */
export function areaOf(shape: Shape): number {
  let area = 0;
  for (const ring of shape.flat()) {
    // Green's theorem, with Simpson's rule along each edge.
    for (let i = 2; i < ring.length; i += 2) {
      const x0 = ring[i - 2] - ring[0];
      const x1 = ring[i] - ring[0];
      const y0 = ring[i - 1];
      const y1 = ring[i + 1];
      area += ((y1 - y0) * (x0 * density(y0) + 2 * (x0 + x1) * density((y0 + y1) / 2) + x1 * density(y1))) / 6;
    }
  }
  return area;
}

export interface Width {
  /** The diameter of the largest circle that fits. */
  meters: number;
  /** That circle's center. */
  point: Position;
}

/** The width of a polygon with RFC 7946 winding, or undefined when it is no wider than `tolerance` meters. */
export function widthOver(polygon: Polygon, tolerance: number): Width | undefined {
  const least = Math.max(tolerance, FINEST_WIDTH) / 2;
  const { 0: west, 1: south, 3: north } = bboxOf([polygon[0]]);
  const { 0: east, 1: up } = metersPerDegree((south + north) / 2);
  if ((signedArea(polygon[0]) / 2) * east * up < Math.PI * least ** 2 || isHairline(polygon[0], east, up, 2 * least))
    return undefined;

  const local = polygon.map((ring) => ring.map((value, i) => (i % 2 ? (value - south) * up : (value - west) * east)));
  const circle = largestCircle(local, least);
  return (
    circle && { meters: 2 * circle.radius, point: [west + circle.center[0] / east, south + circle.center[1] / up] }
  );
}

/** Whether a ring lies within a straight strip of this width, as most slivers between two neighbors' edges do. */
function isHairline(ring: Line, east: number, up: number, width: number): boolean {
  let dx = 0;
  let dy = 0;
  for (let i = 2; i < ring.length; i += 2) {
    const x = (ring[i] - ring[0]) * east;
    const y = (ring[i + 1] - ring[1]) * up;
    if (x * x + y * y <= dx * dx + dy * dy) continue;
    dx = x;
    dy = y;
  }
  let left = 0;
  let right = 0;
  for (let i = 2; i < ring.length; i += 2) {
    const side = dx * (ring[i + 1] - ring[1]) * up - dy * (ring[i] - ring[0]) * east;
    left = Math.max(left, side);
    right = Math.min(right, side);
  }
  return left - right <= width * Math.sqrt(dx * dx + dy * dy);
}

/** A point `meters` outside the middle of each edge that is at least `shortest` meters long. */
export function pointsBeside(polygon: Polygon, meters: number, shortest = 2 * meters): Position[] {
  const [east, up] = metersPerDegree(polygon[0][1]);
  const points: Position[] = [];
  for (const ring of polygon) {
    for (let i = 2; i < ring.length; i += 2) {
      const dx = (ring[i] - ring[i - 2]) * east;
      const dy = (ring[i + 1] - ring[i - 1]) * up;
      const share = meters / Math.hypot(dx, dy);
      if (share > meters / shortest) continue;
      points.push([ring[i] + (dy * share - dx / 2) / east, ring[i + 1] - (dx * share + dy / 2) / up]);
    }
  }
  return points;
}
