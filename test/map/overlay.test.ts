import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { unpack } from "../../scripts/map/packing.js";
import { contentOf } from "../fixtures/map.js";
import { collection, feature, repository, whole } from "../fixtures/repository.js";
import { at, WEST } from "../fixtures/shapes/drawing.js";

const ROAD = { type: "LineString", coordinates: [at(0, 500), at(2000, 500)] };
const STATION = { type: "Point", coordinates: at(300, 300) };

async function overlaid(name: string, content, ...flags: string[]) {
  const folder = await repository({ a: whole(WEST) });
  const result = await folder.run("map", "--overlay", folder.write(name, content), ...flags);
  if (!existsSync(folder.path("map.html"))) return result;
  const page = folder.text("map.html");
  const { overlays, shapes } = contentOf(page);
  const parts = unpack(Buffer.from(shapes[overlays[0].shape], "base64")).map((lines) => lines.map((xy) => [...xy]));
  return { ...result, page, parts, overlay: overlays[0] };
}

it("carries points, lines and polygons with their labels, and no other field", async () => {
  const { overlay, parts, page, out } = await overlaid(
    "mixed.geojson",
    collection(
      feature(ROAD, { OWNER: "not for the page", FULLNAME: "Main St" }),
      feature({ type: "GeometryCollection", geometries: [STATION, WEST] }, { FULLNAME: 7 }),
      feature(null),
      feature({ type: "Point", coordinates: [0, 0] }),
    ),
  );
  expect(overlay).toMatchObject({ name: "mixed", label: "FULLNAME" });
  expect(overlay.features.map(String)).toEqual(["line,Main St", "point,7", "polygon,7"]);
  expect(parts[0]).toEqual([ROAD.coordinates.flat().map((degrees) => expect.closeTo(degrees, 6))]);
  expect(page.includes("not for the page")).toBe(false);
  expect(out).toContain("Left out 2 features with no usable geometry.");
});

it.each([
  ["zone", "12"],
  ["", ""],
])("takes --label %j", async (label, text) => {
  const { overlay } = await overlaid("a.geojson", feature(WEST, { NAME: "North", ZONE: 12 }), "--label", label);
  expect(overlay.features).toEqual([["polygon", text]]);
});

it("reprojects Esri JSON", async () => {
  const features = [{ attributes: {}, geometry: { x: -8905559.26, y: 4439106.79 } }];
  const esri = { geometryType: "esriGeometryPoint", spatialReference: { wkid: 3857 }, features };
  expect((await overlaid("a.json", esri)).parts).toEqual([[[expect.closeTo(-80, 6), expect.closeTo(37, 6)]]]);
});

it.each([
  [collection(feature(null)), [], /a\.geojson (holds no point|has no GIS layer)/],
  ["{", [], /a\.geojson/],
  [feature({ type: "Point", coordinates: [11e6, 3e6] }), [], /not longitude and latitude.*--crs/s],
  [feature(ROAD, { NAME: "Main St" }), ["--label", "ROAD"], /"ROAD".*one of NAME/s],
  [feature(ROAD), ["--source-layer", "roads"], /no layer named "roads"/],
])("refuses %j %j in a sentence, and writes no page", async (content, flags, message) => {
  expect(await overlaid("a.geojson", content, ...flags)).toEqual({
    code: 2,
    out: "",
    err: expect.stringMatching(message),
  });
});

it("asks which of several layers to take, of any kind", async () => {
  const folder = await repository({ a: whole(WEST) });
  folder.write("gis/roads.geojson", feature(ROAD));
  folder.write("gis/stations.geojson", feature(STATION));
  const run = (...flags: string[]) => folder.run("map", "--overlay", folder.path("gis"), ...flags);
  expect((await run()).err).toMatch(/has 2 layers.*--source-layer: roads \(1\), stations \(1\)/s);
  await run("--source-layer", "stations");
  expect(contentOf(folder.text("map.html")).overlays).toMatchObject([{ name: "stations" }]);
});

it("refuses an overlay's flags with no overlay", async () => {
  const folder = await repository({});
  expect(await folder.run("map", "--label", "NAME")).toMatchObject({
    code: 2,
    err: expect.stringMatching(/--overlay/),
  });
});
