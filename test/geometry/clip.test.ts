import { expect, it } from "vitest";
import { rectangle } from "../../scripts/geometry/box.js";
import { clipped, enters } from "../../scripts/geometry/clip.js";
import { intersection } from "../../scripts/geometry/overlay.js";
import { signedArea, toLine } from "../../scripts/geometry/shape.js";
import { settle } from "../../scripts/geometry/validity.js";
import { seeded } from "../fixtures/random.js";

const size = (shape) => shape.flat().reduce((sum, ring) => sum + signedArea(ring), 0);

it("keeps the same ground of a scribble as GEOS does", () => {
  const random = seeded(1);
  const entered = [];
  for (let i = 0; i < 400; i++) {
    // Whole numbers put vertices and edges on the box's sides.
    const value = () => (i % 2 ? random.below(10) : random.between(0, 10));
    const points = Array.from({ length: 3 + random.below(12) }, () => [value(), value()]);
    const [x, y] = [value(), value()];
    const box = [x, y, x + 1 + random.below(3), y + 1];
    for (const polygon of settle([[toLine([...points, points[0]])]]).shape) {
      const expected = intersection([polygon], rectangle(box));
      expect(size(clipped([polygon], box))).toBeCloseTo(size(expected), 9);
      if (expected.length === 0 || size(expected) > 1e-9) expect(enters(polygon, box)).toBe(expected.length > 0);
      entered.push(expected.length > 0);
    }
  }
  expect(new Set(entered).size).toBe(2);
});
