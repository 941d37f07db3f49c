import { type Line, longEdges, mapRings, type Shape } from "./shape.js";

/**
 * Cuts every edge into equal parts no longer than `longest`, in the shape's own units, but for those that are
 * `spared`. An edge gets the very same
 * vertices whichever way it is walked, so a shared border is still shared after both sides are projected.
 */
export function densified(shape: Shape, longest: number, spared?: (edge: Line) => boolean): Shape {
  return mapRings(shape, (ring): Line => {
    if (longEdges([ring], longest).length === 0) return ring;
    const xy = [ring[0], ring[1]];
    for (let i = 2; i < ring.length; i += 2) {
      const [x0, y0, x1, y1] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
      const length = Math.hypot(x1 - x0, y1 - y0);
      const parts = length <= longest || spared?.(ring.subarray(i - 2, i + 2)) ? 1 : Math.ceil(length / longest);
      for (let k = 1; k < parts; k++) xy.push((x0 * (parts - k) + x1 * k) / parts, (y0 * (parts - k) + y1 * k) / parts);
      xy.push(x1, y1);
    }
    return Float64Array.from(xy);
  });
}
