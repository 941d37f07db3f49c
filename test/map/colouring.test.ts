import { expect, it } from "vitest";
import { groupBy } from "../../scripts/collections.js";
import { boxOf } from "../../scripts/geometry/box.js";
import { fromGeoJson, toPositions } from "../../scripts/geometry/shape.js";
import { colouring } from "../../scripts/map/colouring.js";
import { openDataset } from "../../scripts/repository/open.js";
import { box } from "../fixtures/ground.js";
import { PROJECT } from "../fixtures/process.js";

it("gives no two of Virginia's PSAPs that share an edge the same colour", async () => {
  const { records } = await openDataset(PROJECT);
  const psaps = records.filter(({ layer }) => layer.id === "psap").map((each) => ({ ...each, agency: each.file }));
  const colours = colouring(psaps);
  const edges = psaps.flatMap(({ agency, shape }) =>
    shape
      .flat()
      .map(toPositions)
      .flatMap((ring) => ring.slice(1).map((end, i) => ({ agency, ends: String([ring[i], end].sort()) }))),
  );
  const shared = [...groupBy(edges, ({ ends }) => ends).values()].filter((sides) => sides.length === 2);
  expect(shared.length).toBeGreaterThan(300);
  expect(shared.filter(([a, b]) => a.agency !== b.agency && colours.get(a.agency) === colours.get(b.agency))).toEqual(
    [],
  );
});

it("tells apart neighbours that a sliver divides", () => {
  const holdings = [box(0, 0, 100, 100), box(100.5, 10, 200, 90)].map((geometry, i) => {
    const shape = fromGeoJson(geometry);
    return { agency: String(i), shape, box: boxOf(shape.flat()) };
  });
  expect(new Set(colouring(holdings).values()).size).toBe(2);
});
