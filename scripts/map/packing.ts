// Shapes as bytes, with nothing lost: the page must route a place exactly as `route` does.
//
//   shape    the count of polygons, then each polygon
//   polygon  the count of rings, then each ring
//   ring     twice the count of coordinates, plus 1 if they are raw; then the coordinates
//
// A coordinate of 7 decimals is its step from the vertex before, in 7 bits a byte. A ring with any finer coordinate,
// as an overlay makes, is raw: 8 bytes for each.

import type { Line, Shape } from "../geometry/shape.js";

const STEPS_PER_DEGREE = 1e7;
const MAX_BYTES = 8;

/** To 7 decimals, or about a centimeter, at which a line packs small. */
export function rounded(line: Line): Line {
  return line.map((degrees) => Math.round(degrees * STEPS_PER_DEGREE) / STEPS_PER_DEGREE);
}

export function pack(shape: Shape): Uint8Array {
  const numbers = shape.flat().reduce((sum, ring) => sum + ring.length + 1, shape.length + 1);
  const bytes = new Uint8Array(numbers * MAX_BYTES);
  const view = new DataView(bytes.buffer);
  let end = 0;
  // Arithmetic and not shifts, because a step across the globe needs more than 32 bits.
  const put = (whole: number): void => {
    let rest = whole;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[end++] = 128 + (rest % 128);
    bytes[end++] = rest;
  };
  const steps = (degrees: number): number => Math.round(degrees * STEPS_PER_DEGREE);

  put(shape.length);
  for (const polygon of shape) {
    put(polygon.length);
    for (const ring of polygon) {
      const raw = ring.some((degrees) => steps(degrees) / STEPS_PER_DEGREE !== degrees);
      put(2 * ring.length + Number(raw));
      for (let i = 0; i < ring.length; i++) {
        if (raw) {
          view.setFloat64(end, ring[i]);
          end += MAX_BYTES;
        } else {
          const step = steps(ring[i]) - (i < 2 ? 0 : steps(ring[i - 2]));
          put(step < 0 ? -2 * step - 1 : 2 * step);
        }
      }
    }
  }
  return bytes.subarray(0, end);
}

export function unpack(bytes: Uint8Array): Shape {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let next = 0;
  const take = (): number => {
    let whole = 0;
    let weight = 1;
    for (; bytes[next] >= 128; weight *= 128) whole += (bytes[next++] - 128) * weight;
    return whole + bytes[next++] * weight;
  };
  const takeRing = (): Line => {
    const header = take();
    const ring = new Float64Array(Math.floor(header / 2));
    const steps = [0, 0];
    for (let i = 0; i < ring.length; i++) {
      if (header % 2) {
        ring[i] = view.getFloat64(next);
        next += MAX_BYTES;
      } else {
        const folded = take();
        steps[i % 2] += folded % 2 ? -(folded + 1) / 2 : folded / 2;
        ring[i] = steps[i % 2] / STEPS_PER_DEGREE;
      }
    }
    return ring;
  };
  return Array.from({ length: take() }, () => Array.from({ length: take() }, takeRing));
}
