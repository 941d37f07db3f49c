import { expect, it } from "vitest";
import { jsonList, ShapeGeometry } from "../../scripts/formats/gis/geojson-bytes.js";
import { GRID } from "../../scripts/geometry/canonical.js";

const spelledAlike = (members: object[]) =>
  expect(String(jsonList("[", members, ",", "]"))).toBe(JSON.stringify(members));

it("spells every number as JSON.stringify does, on the grid or off it", () => {
  const onGrid = Array.from({ length: 5000 }, (_, i) => Math.round(Math.sin(i) * 180 * GRID) / GRID);
  const round = [0, 1, 10, 100, 180, 9.9999999, 99.9999999, 100.0000001, 80.5, 0.5, 1e-6, 1e-7];
  const offGrid = [37.12345678, 180.0000001, 3_500_000.25, 1e21, 1.2345678901234567e-6, Number.NaN, Infinity];
  // One at a time as well, so that no number can borrow another's room.
  for (const values of [onGrid, ...[...round, ...offGrid].map((value) => [-value, -value, value, value])])
    spelledAlike([new ShapeGeometry([[Float64Array.from(values)]])]);
});

it("spells parts, holes and what is around a shape as JSON.stringify does", () => {
  const ring = Float64Array.of(-80, 37, -79.5, 37, -80, 37.25, -80, 37);
  const properties = { 'a "b"': "Doña\n🚒\ud800", list: [1, null], none: null, absent: undefined };
  const shapes = [[], [[new Float64Array()]], [[ring, ring], [ring]]];
  spelledAlike([]);
  spelledAlike(
    shapes.map((shape) => ({
      absent: undefined,
      feature: { properties, geometry: new ShapeGeometry(shape) },
      last: 1,
    })),
  );
});
