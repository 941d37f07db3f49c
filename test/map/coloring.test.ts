import { expect, it } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { groupBy } from "../../scripts/collections.js";
import { bboxOf } from "../../scripts/geometry/bbox.js";
import { fromGeoJson, toPositions } from "../../scripts/geometry/shape.js";
import { coloring } from "../../scripts/map/coloring.js";
import { PROJECT } from "../fixtures/process.js";
import { box } from "../fixtures/shapes/drawing.js";

it("gives no two of Virginia's PSAPs that share an edge the same color", async () => {
  const { records } = await openDataset(PROJECT);
  const psaps = records.filter(({ layer }) => layer.id === "psap").map((each) => ({ ...each, agency: each.file }));
  const colors = coloring(psaps);
  const edges = psaps.flatMap(({ agency, shape }) =>
    shape
      .flat()
      .map(toPositions)
      .flatMap((ring) => ring.slice(1).map((end, i) => ({ agency, ends: String([ring[i], end].sort()) }))),
  );
  const shared = [...groupBy(edges, ({ ends }) => ends).values()].filter((sides) => sides.length === 2);
  expect(shared.length).toBeGreaterThan(300);
  expect(shared.filter(([a, b]) => a.agency !== b.agency && colors.get(a.agency) === colors.get(b.agency))).toEqual([]);
});

it("tells apart neighbors that a sliver divides", () => {
  const holdings = [box(0, 0, 100, 100), box(100.5, 10, 200, 90)].map((geometry, i) => {
    const shape = fromGeoJson(geometry);
    return { agency: String(i), shape, box: bboxOf(shape.flat()) };
  });
  expect(new Set(coloring(holdings).values()).size).toBe(2);
});
