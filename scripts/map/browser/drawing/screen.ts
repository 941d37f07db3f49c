// From longitude and latitude to pixels.
//
// An edge is straight in longitude and latitude, and so is a curve on the map: over 10 km it bows by a meter, which
// would put a 10 cm sliver on the wrong side of its own border. So each ring is cut to the view while it is still in
// degrees, and only what is left is projected. Vertices less than a pixel apart are dropped first.

import { type BBox, bboxOf, contains, intersects } from "../../../geometry/bbox.js";
import { type Line, type Position, signedArea } from "../../../geometry/shape.js";

/** Pixels as x0, y0, x1, y1… */
export type Trace = number[];

const RADIANS = Math.PI / 180;
const northing = (lat: number): number => Math.asinh(Math.tan(lat * RADIANS));
const boxes = new WeakMap<Line, BBox>();

/** A rectangle of pixels that shows a box in Web Mercator. */
export class Screen {
  private readonly top: number;
  private readonly across: number;
  private readonly down: number;

  constructor(
    readonly box: BBox,
    readonly width: number,
    readonly height: number,
  ) {
    this.top = northing(box[3]);
    this.across = width / (box[2] - box[0]);
    this.down = height / (this.top - northing(box[1]));
  }

  pixel([lon, lat]: Position): Position {
    return [(lon - this.box[0]) * this.across, (this.top - northing(lat)) * this.down];
  }

  /** About how many pixels across a box is. */
  size([west, south, east, north]: BBox): number {
    return Math.max(east - west, north - south) * this.across;
  }

  /** What shows of a ring, or of a line that is `open`. Where it leaves the view it runs along the view's edge. */
  trace(line: Line, open = false): Trace {
    let box = boxes.get(line);
    if (!box) {
      box = bboxOf([line]);
      boxes.set(line, box);
    }
    if (!intersects(box, this.box)) return [];
    let kept = thinned(line, 0.5 / this.across);
    if (!contains(this.box, box)) kept = clipped(kept, this.box, open);
    for (let i = 0; i < kept.length; i += 2) [kept[i], kept[i + 1]] = this.pixel([kept[i], kept[i + 1]]);
    return kept;
  }
}

function thinned(line: Line, least: number): number[] {
  const kept = [line[0], line[1]];
  let [x, y] = kept;
  for (let i = 2; i < line.length; i += 2) {
    if (Math.abs(line[i] - x) < least && Math.abs(line[i + 1] - y) < least && i + 2 < line.length) continue;
    x = line[i];
    y = line[i + 1];
    kept.push(x, y);
  }
  return kept;
}

/** Sutherland and Hodgman's method: cut by each side of the box in turn. */
export function clipped(ring: number[], box: BBox, open = false): number[] {
  return box.reduce((points: number[], limit, side) => {
    const axis = side % 2;
    const inside = (i: number): boolean => (side < 2 ? points[i + axis] >= limit : points[i + axis] <= limit);
    const kept: number[] = [];
    for (let i = 0, last = open ? 0 : points.length - 2; i < points.length; last = i, i += 2) {
      if (inside(i) !== inside(last)) {
        const share = (limit - points[last + axis]) / (points[i + axis] - points[last + axis]);
        kept.push(
          points[last] + share * (points[i] - points[last]),
          points[last + 1] + share * (points[i + 1] - points[last + 1]),
        );
      }
      if (inside(i)) kept.push(points[i], points[i + 1]);
    }
    return kept;
  }, ring);
}

export function pairs(flat: ArrayLike<number>): Position[] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

/** Twice the area over the perimeter is the mean width of a strip. */
export function meanWidth(ring: Trace): number {
  let perimeter = Math.hypot(ring[0] - ring[ring.length - 2], ring[1] - ring[ring.length - 1]);
  for (let i = 2; i < ring.length; i += 2) perimeter += Math.hypot(ring[i] - ring[i - 2], ring[i + 1] - ring[i - 1]);
  return Math.abs(signedArea(Float64Array.from(ring))) / perimeter || 0;
}

/** The place on a ring or an `open` line, at a vertex or halfway along an edge, that is nearest to the middle of its box. */
export function middleOf(ring: Trace, open = false): Position {
  const [left, top, right, bottom] = bboxOf([Float64Array.from(ring)]);
  const offset = ([x, y]: Position): number => Math.hypot(2 * x - left - right, 2 * y - top - bottom);
  const places = pairs(ring).flatMap(([x, y], i, all): Position[] => {
    const [nextX, nextY] = all[i + 1] ?? all[open ? i : 0];
    return [
      [x, y],
      [(x + nextX) / 2, (y + nextY) / 2],
    ];
  });
  return places.reduce((best, place) => (offset(place) < offset(best) ? place : best));
}

export function pathThrough(polygons: Trace[][], open = false): Path2D {
  const path = new Path2D();
  for (const trace of polygons.flat()) {
    if (trace.length === 0) continue;
    path.moveTo(trace[0], trace[1]);
    for (let i = 2; i < trace.length; i += 2) path.lineTo(trace[i], trace[i + 1]);
    // Not closePath, which takes longer with every ring that the path already has.
    if (!open) path.lineTo(trace[0], trace[1]);
  }
  return path;
}
