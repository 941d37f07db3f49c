import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parseFeatures } from "../../../scripts/formats/gdal/output.js";
import { firstLayer, layersIn, propertiesOf } from "../../fixtures/geodatabase.js";
import { saveAs } from "../../fixtures/gis.js";
import { collection, type Folder, feature } from "../../fixtures/repository.js";
import { LEFT, STATIONS } from "../../fixtures/stations.js";

const FILE = "data.gpkg";
const UNUSED = { title: null, mime_type: null, description: null };
const RANGE = { min: null, min_is_inclusive: null, max: null, max_is_inclusive: null };
const layer = (...rows: object[]) => collection(...rows.map((row) => feature(LEFT, row)));
const table = (...rows: object[]) => collection(...rows.map((row) => feature(null, row)));

/** Makes what GDAL will not write, by changing text to other text of the same length. */
function patch(folder: Folder, from: string, to: string) {
  folder.write(FILE, Buffer.from(readFileSync(folder.path(FILE), "latin1").replaceAll(from, to), "latin1"));
}

it("gives a GeoPackage's aliases and coded values", async () => {
  const folder = await saveAs("GPKG", {
    fire: layer({ dept: 1 }, { dept: 2 }),
    gpkf_data_columns: table(
      { table_name: "police", column_name: "dept", name: "Police Department", constraint_name: "beats", ...UNUSED },
      { table_name: "fire", column_name: "DEPT", name: "Fire Department", constraint_name: "stations" },
    ),
    gpkf_data_column_constraints: table(
      { constraint_name: "stations", constraint_type: "enum", value: "1.0", description: "Northside" },
      { constraint_name: "beats", constraint_type: "enum", value: "2", description: "Sheriff", ...RANGE },
    ),
  });
  patch(folder, "gpkf_", "gpkg_");
  const read = await firstLayer(folder, FILE);
  const { alias, describe } = read.display.get("dept");
  expect([alias, ...propertiesOf(read).map(describe)]).toEqual(["Fire Department", "Northside", undefined]);
});

it("keeps each time's zone or lack of one", async () => {
  const rows = [
    { stamp: "2030-07-01T00:00:00Z", typed: "2030-07-01T00:00:00Z" },
    { stamp: "2030-07-01T08:00:00", typed: null },
    { stamp: "2030-07-01T08:00:00-04:00", typed: "2031-01-01T00:00:00Z" },
  ];
  const read = await firstLayer(await saveAs("GPKG", { fire: layer(...rows) }), FILE);
  expect(propertiesOf(read)).toEqual(rows);
});

it("lists a table that is gone, and reads the others", async () => {
  const folder = await saveAs("GPKG", { fire: STATIONS, police: STATIONS }, "-lco", "SPATIAL_INDEX=NO");
  patch(folder, "firefeatures", "firsfeatures");
  const [gone, police] = await layersIn(folder, FILE);
  await expect(gone.load()).rejects.toThrow("the layer firs cannot be read");
  expect((await police.load()).features).toHaveLength(2);
});

it("parses many batches of features, and loses no digit of a long integer", () => {
  const text = JSON.stringify('a": 12345678901234567, ]\n{ "type": "Feature"');
  const line = `{ "type": "Feature", "properties": { "id": 9007199254740993, "safe": 9007199254740991, "text": ${text} } }`;
  const json = `{\n"features": [\n${Array(20_000).fill(line).join(",\n")}\n]\n}\n`;
  const fields = [{ name: "id", type: "Integer64" }];
  const features = parseFeatures(Buffer.from(json), { name: "", featureCount: 0, fields, geometryFields: [] });
  expect(features).toHaveLength(20_000);
  expect(features.at(-1).properties).toEqual({ id: "9007199254740993", safe: 2 ** 53 - 1, text: JSON.parse(text) });
});
