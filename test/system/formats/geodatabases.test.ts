// Geodatabases that ArcGIS wrote, and GeoPackages with what only system GDAL can put in them.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { layersInMemory } from "../../../scripts/formats/gis/layers.js";
import { layersIn, propertiesOf } from "../../fixtures/geodatabase.js";
import { saveAs } from "../../fixtures/gis.js";
import { STATIONS } from "../../fixtures/stations.js";
import { data } from "../data.js";

async function read(file: string, layer: string) {
  const layers = await layersInMemory(file, readFileSync(data(`geodatabases/${file}`)));
  return layers.find(({ name }) => name === layer).load();
}

it.each(["TABLE32", "TABLE64"])("reads the field types of ArcGIS Pro 3.2 in %s", async (name) => {
  const table = await read("TestPro32.gdb.zip", name);
  expect(propertiesOf(table)).toEqual([
    { Text: "One", Code: 32, BigInt: 64, DateOnly: null, TimeOnly: null, DateTimeOffset: null },
    {
      Text: "Two",
      Code: 2 ** 31 - 1,
      BigInt: "9007199254740992",
      DateOnly: "2024-12-31",
      TimeOnly: "12:41:53",
      DateTimeOffset: "2025-01-04T12:34:56.789+01:00",
    },
  ]);
  expect(table.display.get("Code").alias).toBe("classic 32bit integer");
});

it("gives curved polygons the areas that ArcGIS measured", async () => {
  const { features } = await read("TestGeom.gdb.zip", "POLYSZ");
  expect(features).toHaveLength(10);
  for (const { geometry, properties } of features as GeoJSON.Feature<GeoJSON.MultiPolygon>[]) {
    const areas = geometry.coordinates.flatMap((rings) =>
      rings.map((ring, k) => {
        const twice = ring.slice(1).reduce((sum, [x, y], i) => sum + (x - ring[i][0]) * (y + ring[i][1]), 0);
        return Math.abs(twice) / (k === 0 ? 2 : -2);
      }),
    );
    expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(properties.Shape_Area, 1);
  }
});

it("reads a GeoPackage's layer beside a raster and a broken view", async () => {
  const folder = await saveAs("GPKG", { fire: STATIONS, police: STATIONS }, "-lco", "SPATIAL_INDEX=NO");
  const file = folder.path("data.gpkg");
  const image = folder.write("aerial.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n7\n");
  execFileSync("gdal_translate", [
    "-q",
    "-ot",
    "Byte",
    "-of",
    "GPKG",
    "-co",
    "APPEND_SUBDATASET=YES",
    "-co",
    "RASTER_TABLE=aerial",
    image,
    file,
  ]);
  for (const sql of [
    "CREATE VIEW old AS SELECT * FROM nowhere",
    "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('old', 'attributes')",
  ])
    execFileSync("ogrinfo", ["-q", file, "-sql", sql], { stdio: "ignore" });
  const layers = await layersIn(folder, "data.gpkg");
  expect(layers.map(({ name }) => name)).toEqual(["fire", "police"]);
  expect((await layers[0].load()).features).toHaveLength(2);
});
