// Cutting a shape to a box, one side of the box at a time (Sutherland and Hodgman). Where a ring leaves the box it
// runs along the side until it comes back:
//
//       +——+  +——+
//     ··|··|··|··|··         +——+——+——+       The middle stretch is walked once each way, so the result is no valid
//       |  +——+  |           |  +——+  |       polygon. But it winds around every point in the box as the shape did,
//       +————————+           +————————+       which is all that `balance` and `windings` ask of it.

import type { Box } from "./box.js";
import type { Line, Polygon, Shape } from "./shape.js";
import { windingAt } from "./winding.js";

export function clipped(shape: Shape, box: Box): Shape {
  return shape
    .map((rings) => rings.map((ring) => box.reduce(within, ring)).filter((ring) => ring.length > 0))
    .filter((rings) => rings.length > 0);
}

/** `side` is the limit's place in a box: west, south, east or north. */
function within(ring: Line, limit: number, side: number): Line {
  const [along, across, sign] = [side % 2, 1 - (side % 2), side < 2 ? 1 : -1];
  const kept: number[] = [];
  const keep = (x: number, y: number): void => {
    if (x !== kept[kept.length - 2] || y !== kept[kept.length - 1]) kept.push(x, y);
  };
  for (let i = 0; i + 2 < ring.length; i += 2) {
    const from = sign * (ring[i + along] - limit);
    const to = sign * (ring[i + 2 + along] - limit);
    if (from >= 0) keep(ring[i], ring[i + 1]);
    if (from * to >= 0) continue;
    const crossing = ring[i + across] + (from / (from - to)) * (ring[i + 2 + across] - ring[i + across]);
    if (along === 0) keep(limit, crossing);
    else keep(crossing, limit);
  }
  if (kept.length > 0) keep(kept[0], kept[1]);
  return new Float64Array(kept.length >= 8 ? kept : []);
}

/** Whether a polygon has any ground inside a box. */
export function enters(polygon: Polygon, box: Box): boolean {
  const [west, south, east, north] = box;
  const rings = clipped([polygon], box).flat();
  const crossesBox = (ring: Line): boolean => {
    for (let i = 2; i < ring.length; i += 2) {
      const [x, y] = [(ring[i - 2] + ring[i]) / 2, (ring[i - 1] + ring[i + 1]) / 2];
      if (west < x && x < east && south < y && y < north) return true;
    }
    return false;
  };
  return rings.some(crossesBox) || windingAt(rings, [(west + east) / 2, (south + north) / 2]) !== 0;
}
