import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { saveAs } from "../../fixtures/gis.js";
import { collection, Folder, feature } from "../../fixtures/repository.js";
import { EAST, polygon, WEST } from "../../fixtures/shapes/drawing.js";
import { FLAGS, LEFT, RIGHT, STATIONS, start, TWO_NAMES } from "../../fixtures/stations.js";

it.each([
  ["ESRI Shapefile", "data.shp", ["-lco", "ENCODING=UTF-8"]],
  ["GPKG", "data.gpkg", []],
  ["OpenFileGDB", "data.gdb", []],
  ["GeoJSON", "data.geojson", []],
])("reads %s in State Plane feet", async (driver, file, options) => {
  const [folder, saved] = [
    await start(),
    await saveAs(driver, { stations: STATIONS }, "-t_srs", "EPSG:2284", ...options),
  ];
  const before = saved.snapshot();
  expect((await folder.run("import", saved.path(file), ...FLAGS)).code).toBe(0);
  expect(folder.records("fire")).toMatchObject([
    { geometry: LEFT, properties: { DsplayName: "Doña Ana" } },
    { geometry: RIGHT },
  ]);
  expect(saved.snapshot()).toEqual(before);
});

it("asks which of several layers to take", async () => {
  const [folder, saved] = [await start(), await saveAs("GPKG", { old: collection(feature(WEST)), stations: STATIONS })];
  expect(await folder.run("import", saved.path("data.gpkg"), ...FLAGS)).toMatchObject({
    code: 2,
    err: expect.stringContaining("old (1), stations (2)"),
  });
  expect((await folder.run("import", saved.path("data.gpkg"), ...FLAGS, "--source-layer", "Stations")).out).toContain(
    "2 added",
  );
});

it("needs --crs for a shapefile with no .prj, and refuses one that is cut short", async () => {
  const [folder, saved] = [
    await start(),
    await saveAs("ESRI Shapefile", { stations: STATIONS }, "-t_srs", "EPSG:2284"),
  ];
  const run = (...flags) => folder.run("import", saved.path("data.shp"), ...FLAGS, ...flags);
  saved.remove("data.prj");
  expect(await run()).toMatchObject({ code: 2, err: expect.stringContaining("data.prj") });
  expect((await run("--crs", "EPSG:2284")).code).toBe(0);
  expect(await folder.findings()).toMatchObject([TWO_NAMES]);
  saved.write("data.shp", readFileSync(saved.path("data.shp")).subarray(0, -40));
  expect(await run("--crs", "EPSG:2284", "--replace")).toMatchObject({
    code: 2,
    err: expect.stringContaining("data.shp cannot be read"),
  });
});

const esri = (extra = {}) => ({
  spatialReference: { wkid: 4326 },
  fields: [{ name: "STATION", type: "esriFieldTypeString" }],
  features: STATIONS.features.map(({ properties, geometry }) => ({
    attributes: properties,
    geometry: { rings: [geometry.coordinates[0].toReversed()] },
  })),
  ...extra,
});
const kml = (fields) =>
  `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Fire</name>${STATIONS.features
    .map(
      ({ properties, geometry }) =>
        `<Placemark>${fields(properties.STATION)}<Polygon><outerBoundaryIs><LinearRing><coordinates>${geometry.coordinates[0].join(",0\n")}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>`,
    )
    .join("")}<Placemark><Point><coordinates>-80,37</coordinates></Point></Placemark></Folder></Document></kml>`;
const zipped = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content, "latin1")])));
const nested = (saved, prefix) =>
  zipped(Object.fromEntries(Object.entries(saved.snapshot()).map(([name, content]) => [prefix + name, content])));

it.each(
  Object.entries({
    "esri.json": async () => esri(),
    "topology.json": async () => ({
      type: "Topology",
      arcs: [LEFT.coordinates[0], RIGHT.coordinates[0]],
      objects: {
        fire: {
          type: "GeometryCollection",
          geometries: STATIONS.features.map(({ properties }, i) => ({ type: "Polygon", arcs: [[i]], properties })),
        },
      },
    }),
    "data.kml": async () =>
      kml((name) => `<ExtendedData><Data name="STATION"><value>${name}</value></Data></ExtendedData>`),
    "rings.kml": async () =>
      kml((name) => `<ExtendedData><Data name="STATION"><value>${name}</value></Data></ExtendedData>`).replace(
        /<\/?(Polygon|outerBoundaryIs)>/g,
        "",
      ),
    "arcgis.kmz": async () =>
      zipped({
        "doc.kml": kml(
          (name) =>
            `<description><![CDATA[<table><tr><td>STATION</td><td>${name.replace("ñ", "&#241;")}</td></tr></table>]]></description>`,
        ),
      }),
    "deep.zip": async () =>
      nested(
        await saveAs("OpenFileGDB", { Roads: collection(feature(EAST)), ESB_FIRE: STATIONS }, "-t_srs", "EPSG:3968"),
        "a b\\c/",
      ),
    "legacy.zip": async () =>
      nested(await saveAs("ESRI Shapefile", { stations: STATIONS }, "-t_srs", "EPSG:2284"), "shp/"),
    "dos.zip": async () => {
      const files = (await saveAs("ESRI Shapefile", { stations: STATIONS })).snapshot();
      return zipped({ ...files, "data.dbf": files["data.dbf"].replace("\xf1", "\xa4"), "data.cpg": "OEM 437\r\n" });
    },
  }),
)("reads %s", async (name, make) => {
  const folder = await start();
  expect(await folder.run("import", new Folder().write(name, await make()), ...FLAGS)).toMatchObject({ code: 0 });
  expect(folder.records("fire")).toMatchObject([
    { properties: { DsplayName: "Doña Ana" } },
    { properties: { DsplayName: "Station 2" } },
  ]);
  expect(await folder.findings()).toMatchObject([TWO_NAMES]);
});

it.each([
  ["cut.zip", zipped({ "a.geojson": JSON.stringify(STATIONS) }).subarray(0, 60), "not a whole zip"],
  ["out.zip", zipped({ "../a.geojson": JSON.stringify(STATIONS) }), "points outside"],
  ["page.json", esri({ exceededTransferLimit: true }), "first page"],
  ["cut.kml", kml(() => "").slice(0, 300), "not valid KML"],
  ["lines.geojson", collection(feature({ type: "LineString", coordinates: WEST.coordinates[0] })), "lines"],
  [
    "swapped.geojson",
    collection(feature(polygon(WEST.coordinates[0].map(([x, y]) => [y, x])), { station: "A" })),
    "swapped",
  ],
  [
    "kansas.geojson",
    collection(feature(polygon(WEST.coordinates[0].map(([x, y]) => [x - 18, y + 1])), { station: "A" })),
    "in Kansas, not in Virginia",
  ],
])("refuses %s", async (name, content, cause) => {
  const folder = await start();
  const before = folder.snapshot();
  expect(await folder.run("import", new Folder().write(name, content), ...FLAGS)).toMatchObject({
    code: 2,
    err: expect.stringContaining(cause),
  });
  expect(folder.snapshot()).toEqual(before);
});
