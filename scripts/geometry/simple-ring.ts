// Most polygons are one ring that never comes near itself, and proving that takes a tenth of the time that GEOS
// takes. This only ever says yes when it is certain; every other polygon goes to GEOS for its verdict.

import { someNearEdges } from "./near-edges.js";
import type { Line } from "./shape.js";

/** Whether a closed ring of three or more edges certainly neither crosses nor touches itself. */
export function isPlainlySimple(ring: Line): boolean {
  const last = ring.length - 4;
  return !someNearEdges(ring, [ring.length], (a, b) => {
    if (b === a + 2) return mayFoldBack(ring, a, b);
    if (a === 0 && b === last) return mayFoldBack(ring, b, a);
    return side(ring, a, b) * side(ring, a, b + 2) <= 0 && side(ring, b, a) * side(ring, b, a + 2) <= 0;
  });
}

/** Edge `b` starts where edge `a` ends. */
function mayFoldBack(xy: Line, a: number, b: number): boolean {
  const onward = (xy[a + 2] - xy[a]) * (xy[b + 2] - xy[b]) + (xy[a + 3] - xy[a + 1]) * (xy[b + 3] - xy[b + 1]);
  return onward <= 0 && side(xy, a, b + 2) === 0;
}

/** 1 when the vertex is left of the edge, -1 when right, and 0 when it is on it or rounding could have decided. */
function side(xy: Line, edge: number, vertex: number): number {
  const left = (xy[edge + 2] - xy[edge]) * (xy[vertex + 1] - xy[edge + 1]);
  const right = (xy[edge + 3] - xy[edge + 1]) * (xy[vertex] - xy[edge]);
  return Math.abs(left - right) > 1e-14 * (Math.abs(left) + Math.abs(right)) ? Math.sign(left - right) : 0;
}
