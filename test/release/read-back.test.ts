import { describe, expect, it } from "vitest";
import { writeFeatureClasses } from "../../scripts/formats/gdal/feature-classes.js";
import { transformed } from "../../scripts/formats/gdal/projection.js";
import { GdalSession } from "../../scripts/formats/gdal/session.js";
import { WGS84 } from "../../scripts/formats/gis/raw-layer.js";
import { zipOf } from "../../scripts/formats/zip.js";
import { canonical, GRID } from "../../scripts/geometry/canonical.js";
import { fromGeoJson, mapRings } from "../../scripts/geometry/shape.js";
import { featureOf } from "../../scripts/release/geojson-editions.js";
import { verify } from "../../scripts/release/read-back.js";
import { box, withHole } from "../fixtures/shapes/drawing.js";

const FIELDS = [
  { name: "Name", type: "text", width: 20 },
  { name: "Number", type: "integer" },
  { name: "Share", type: "real" },
  { name: "Updated", type: "date" },
].map((field) => ({ ...field, alias: field.name }));
const shapeOf = (...parts) => canonical(parts.flatMap(fromGeoJson));
const ROWS = [
  { values: [null, null, null, null], shape: shapeOf(box(400, 0, 500, 100)) },
  {
    values: ['Doña "Ana",', 7, 0.25, "2026-01-02T03:04:05Z"],
    // An island in a lake.
    shape: shapeOf(withHole(box(0, 0, 300, 300), box(100, 100, 200, 200)), box(140, 140, 160, 160)),
  },
];
const layerOf = (rows, name = "psap") => ({ name, fields: FIELDS, rows });
const withLast = (change) => [ROWS[0], { ...ROWS[1], ...change }];

async function written(driver, rows, crs = "EPSG:4326", labeled = crs) {
  const shapes = rows.map(({ shape }) => shape);
  const moved =
    crs === "EPSG:4326" ? shapes : await GdalSession.run(async (gdal) => transformed(gdal, shapes, WGS84, crs));
  const asText = (field) => (driver === "ESRI Shapefile" && field.type === "date" ? { ...field, type: "text" } : field);
  const layer = { ...layerOf(rows.map((row, i) => ({ ...row, shape: moved[i] }))), fields: FIELDS.map(asText) };
  return writeFeatureClasses({ driver, name: "a", crs: labeled, at: 0 }, [layer]);
}

function geoJson(rows) {
  const named = (values) => Object.fromEntries(FIELDS.map(({ name }, i) => [name, values[i]]));
  const lines = rows.map(({ values, shape }) => JSON.stringify(featureOf(named(values), shape)));
  return `{"type":"FeatureCollection","features":[\n${lines.join(",\n")}\n]}\n`;
}

/** With the least move of a vertex that must be caught, in steps of the grid. */
const FORMATS = [
  ["a.geojson", 1, geoJson],
  ["a.gpkg", 1, async (rows) => (await written("GPKG", rows)).get("a.gpkg")],
  ["shapefiles.zip", 1, async (rows) => zipOf(await written("ESRI Shapefile", rows))],
  ["projected.gdb.zip", 3, async (rows) => zipOf(await written("OpenFileGDB", rows, "EPSG:3968"))],
];

describe.each(FORMATS)("%s", (file, steps, write) => {
  it("passes as it was written, and fails on any wrong value, vertex, ring or record", async () => {
    const content = await write(ROWS);
    const against = (rows) => verify(file, content, [layerOf(rows)]);
    await expect(against(ROWS)).resolves.toBeUndefined();

    const { values, shape } = ROWS[1];
    for (const [i, other] of ['Dona "Ana",', 8, 0.26, "2026-01-02T03:04:06Z"].entries()) {
      const wrong = `for ${FIELDS[i].name} in record`;
      await expect(against(withLast({ values: values.with(i, other) }))).rejects.toThrow(wrong);
      await expect(against([{ ...ROWS[0], values: ROWS[0].values.with(i, other) }, ROWS[1]])).rejects.toThrow(wrong);
    }
    for (const [r, moved] of shape.flat().entries()) {
      // A longitude and a latitude of each ring.
      for (const i of [2, 5 + 2 * (r % 2)]) {
        const other = mapRings(shape, (ring) => (ring === moved ? ring.with(i, ring[i] + steps / GRID) : ring));
        await expect(against(withLast({ shape: other }))).rejects.toThrow("another shape in record 2");
      }
    }
    for (const other of [[shape[0]], [[shape[0][0]]]])
      await expect(against(withLast({ shape: other }))).rejects.toThrow("another shape in record 2");
    await expect(against([ROWS[0]])).rejects.toThrow("has 2 records of 1");
  });
});

it("fails on a missing layer, a wrong coordinate system, an invalid polygon, and a damaged file", async () => {
  const [file, layers] = ["a.gdb.zip", [layerOf(ROWS)]];
  const zip = zipOf(await written("OpenFileGDB", ROWS));
  await expect(verify(file, zip, [layerOf(ROWS, "fire")])).rejects.toThrow("fire is missing");
  await expect(verify(file, zip.with(100, zip[100] ^ 1), layers)).rejects.toThrow("is damaged");
  const mislabeled = zipOf(await written("OpenFileGDB", ROWS, "EPSG:3968", "EPSG:32146"));
  await expect(verify(file, mislabeled, layers)).rejects.toThrow("another shape in record 1");

  const overlapping = withLast({ shape: shapeOf(box(0, 0, 200, 200), box(100, 100, 300, 300)) });
  await expect(verify("a.geojson", geoJson(overlapping), layers)).rejects.toThrow("an invalid polygon in record 2");
  await expect(verify("a.geojson", geoJson(ROWS).slice(0, -2), layers)).rejects.toThrow("as a FeatureCollection");
});
