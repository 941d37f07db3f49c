import { area } from "@turf/turf";
import { expect, it } from "vitest";
import { withoutCurves } from "../../../scripts/formats/esri/curves.js";
import { signedArea, toLine } from "../../../scripts/geometry/shape.js";
import { repository } from "../../fixtures/repository.js";

const straight = (...parts) => withoutCurves([{ geometry: { curveRings: [parts] } }])[0].geometry.rings[0];
const xy = (text: string) => JSON.parse(text);

it.each([
  ["a half circle through a point", '[[1,0],{"c":[[-1,0],[0,1]]},[1,0]]', Math.PI / 2],
  ["three quarters of one, clockwise", '[[1,0],{"c":[[0,1],[-1,0]]},[0,0],[1,0]]', -0.75 * Math.PI],
  ["a whole circle through a point", '[[1,0],{"c":[[1,0],[-1,0]]}]', -Math.PI],
  ["a whole circle about a center, with Z", '[[5,2,9],{"a":[[5,2,9],[5,0],0,1]}]', -4 * Math.PI],
  ["a quarter circle about a center", '[[1,0],{"a":[[0,1],[0,0],1,0]},[0,0],[1,0]]', Math.PI / 4],
  [
    "a quarter of a turned ellipse",
    '[[4,3],{"a":[[-1.5,2],[0,0],1,0,0.6435011088,5,0.5]},[0,0],[4,3]]',
    3.125 * Math.PI,
  ],
  ["a Bézier curve", '[[1,0],{"b":[[0,0],[1,1],[0,1]]},[1,0]]', 0.6],
  ["an arc that is straight", '[[0,0],{"c":[[2,0],[1,0]]},[0,2],[0,0]]', 2],
])("encloses the area of %s", (_, ring, expected) => {
  expect(signedArea(toLine(straight(...xy(ring)))) / 2).toBeCloseTo(expected, 3);
});

it.each([
  '[{"c":[[1,1],[0,1]]}]',
  '[[0,0],{"z":[[1,1],[0,1]]}]',
  '[[0,0],{"b":[[1,1],[0,1]]}]',
  '[[1,0],{"a":[[0,9],[0,0],1,0]}]',
  '[[1,0],{"a":[[0,1],[0,0],1,0,0,1,0]}]',
])("refuses %s", (ring) => {
  expect(() => straight(...xy(ring))).toThrow("a curve that cannot be read");
});

it("imports two zones that share an arc as seamless neighbors", async () => {
  const folder = await repository({}, { requiredLayers: [] });
  const zone = (ring: string) => ({ attributes: {}, geometry: { curveRings: [xy(ring)] } });
  const file = folder.write("zones.json", {
    hasZ: true,
    spatialReference: { wkid: 3968 },
    fields: [],
    features: [
      zone('[[0,1e5,5],[0,101000,5],[1000,101000,5],{"c":[[1000,1e5,5],[1500,100500]]},[0,1e5,5]]'),
      zone('[[1000,1e5,5],{"a":[[1000,101000,5],[1000,100500],0,0]},[2000,101000,5],[2000,1e5,5],[1000,1e5,5]]'),
    ],
  });
  const { code, err } = await folder.run("import", file, "--layer", "provisioning", "--provider", "a");
  expect(code, err).toBe(0);
  const areas = folder.records("provisioning").map(area);
  expect(areas.map((each) => Math.round(each / 1e4)).sort((a, b) => a - b)).toEqual([61, 139]);
  expect((await folder.check()).summary).toMatchObject({ errors: 0, features: 2 });
});
