import { expect, it } from "vitest";
import { repairFeature } from "../../scripts/edit/repair-text.js";
import { WGS84 } from "../../scripts/formats/gis/raw-layer.js";
import { sourceOf } from "../../scripts/formats/gis/source.js";
import { feature } from "../fixtures/repository.js";

const part = (x: number, south: number, north: number) => [
  [
    [x, south],
    [-x, south],
    [-x, north],
    [x, north],
    [x, south],
  ],
];

it.each([
  [[part(179, 51, 53)], []],
  [[part(179, 51, 53), part(179.5, 51.5, 52.5)], [expect.stringMatching(/nested shells.*The repair adds 7,6\d\d km²/)]],
])("notes the repair of a polygon across 180°, and only of an invalid one: %#", async (coordinates, notes) => {
  const layer = { name: "fire", crs: WGS84, features: [feature({ type: "MultiPolygon", coordinates })] };
  const { features } = await sourceOf("f", layer, {});
  expect(repairFeature(features[0], "fire", "metric").notes).toEqual(notes);
});
