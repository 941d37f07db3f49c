import { readFileSync, renameSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { uint32 } from "../../../scripts/formats/geodatabase/bytes.js";
import { Table, TYPE } from "../../../scripts/formats/geodatabase/table.js";
import {
  addDomain,
  CATALOG,
  doubles,
  editDefinition,
  editTable,
  FIRST_LAYER,
  fileOf,
  firstLayer,
  geodatabase,
  ITEMS,
  layersIn,
  propertiesOf,
  retype,
} from "../../fixtures/geodatabase.js";
import { collection, type Folder, feature } from "../../fixtures/repository.js";
import { FLAGS, LEFT, STATIONS, start } from "../../fixtures/stations.js";

const rows = (...all: object[]) => collection(...all.map((properties) => feature(LEFT, properties)));
const bytesOf = (folder: Folder, file: string) => readFileSync(folder.path(file));
const int64 = (value: bigint) => Buffer.from(BigInt64Array.of(value).buffer);
const int16 = (value: number) => Buffer.from(Int16Array.of(value).buffer);
/** July 1, 2030, in days from December 30, 1899. */
const JULY = 47_665;

describe("what came with ArcGIS Pro 3.2", () => {
  it.each([
    ["Date Only", TYPE.dateOnly, doubles(JULY), "2030-07-01"],
    ["Time Only", TYPE.timeOnly, doubles(45_713 / 86_400), "12:41:53"],
    [
      "Timestamp Offset",
      TYPE.timestampOffset,
      Buffer.concat([doubles(JULY + 0.25), int16(-210)]),
      "2030-07-01T06:00:00-03:30",
    ],
    ["Big Integer", TYPE.bigInteger, int64(-5_405_550_100n), -5_405_550_100],
    ["very big Big Integer", TYPE.bigInteger, int64(9_007_199_254_740_993n), "9007199254740993"],
  ])("reads a %s field, and the fields after it", async (_, type, stored, value) => {
    const folder = await geodatabase({ fire: rows({ odd: 0.5, name: "Doña Ana" }, { odd: 0.5, name: null }) });
    const plain = await firstLayer(folder);
    retype(folder, "odd", type, [stored, null]);
    expect(await firstLayer(folder)).toMatchObject({
      crs: plain.crs,
      features: [
        { ...(plain.features[0] as object), properties: { odd: value, name: "Doña Ana" } },
        { properties: { odd: null, name: null } },
      ],
    });
  });

  it("reads a layer with 64-bit ObjectIDs", async () => {
    const folder = await geodatabase({ fire: STATIONS });
    const plain = await firstLayer(folder);
    const [table, index] = ["gdbtable", "gdbtablx"].map((type) => bytesOf(folder, fileOf(FIRST_LAYER, type)));
    table.set(uint32(4, 0));
    table.set(uint32(2, 0), 16);
    index.set(uint32(4, 1, 0));
    folder.write(fileOf(FIRST_LAYER), table);
    folder.write(fileOf(FIRST_LAYER, "gdbtablx"), index);
    expect(await layersIn(folder)).toMatchObject([{ count: 2 }]);
    expect((await firstLayer(folder)).features).toEqual(plain.features);
  });
});

describe("a layer that cannot be read", () => {
  const file = fileOf(FIRST_LAYER);
  it.each<[string, (folder: Folder) => unknown, RegExp]>([
    ["compressed", (folder) => renameSync(folder.path(file), folder.path(`${file}.cdf`)), /fire is compressed/],
    ["missing", (folder) => folder.remove(file), /fire cannot be read: its file a00000009.gdbtable is missing/],
    ["without its index", (folder) => folder.remove(fileOf(FIRST_LAYER, "gdbtablx")), /gdbtablx is missing/],
    ["empty", (folder) => folder.write(file, ""), /fire cannot be read: it is damaged or cut short$/],
    ["cut short", (folder) => folder.write(file, bytesOf(folder, file).subarray(0, -9)), /damaged or cut short$/],
    ["overwritten", (folder) => folder.write(file, "x".repeat(999)), /does not start as a table does/],
    ["short of a row", (folder) => folder.write(file, bytesOf(folder, file).fill(2, 4, 5)), /only 1 of its 2 rows/],
    ["of a later ArcGIS", (folder) => retype(folder, "odd", 40, [doubles(1)]), /odd is of a type that is not known/],
  ])("is listed, says why, and spoils no other: %s", async (_, spoil, cause) => {
    const folder = await geodatabase({ fire: rows({ odd: 0.5 }), police: STATIONS });
    spoil(folder);
    const [fire, police] = await layersIn(folder);
    expect(fire.name).toBe("fire");
    await expect(fire.load()).rejects.toMatchObject({
      message: expect.stringMatching(cause),
      help: expect.stringContaining("ArcGIS"),
    });
    expect((await police.load()).features).toHaveLength(2);
  });
});

it("does not take a raster's footprint for a layer", async () => {
  const folder = await geodatabase({ aerial: STATIONS, fras_ras_aerial: STATIONS, fire: STATIONS });
  editDefinition(folder, "aerial", (xml) => xml.replaceAll("DEFeatureClassInfo", "DERasterDataset"));
  expect(await layersIn(folder)).toMatchObject([{ name: "fire" }]);
  expect((await firstLayer(folder)).features).toHaveLength(2);
});

it("reads a geodatabase that has no definitions, as before ArcGIS 10, but not one that has lost them", async () => {
  const folder = await geodatabase({ fire: STATIONS });
  folder.remove(fileOf(ITEMS));
  await expect(layersIn(folder)).rejects.toThrow("its list of layers cannot be read");
  editTable(folder, CATALOG, (tables) => Object.assign(tables[ITEMS - 1], { Name: Buffer.from("GDB_ObjectClasses") }));
  expect(await layersIn(folder)).toMatchObject([{ name: "fire", kinds: ["polygon"], count: 2 }]);
  expect(await firstLayer(folder)).toMatchObject({ crs: expect.stringContaining("WGS 84"), features: { length: 2 } });
});

it("numbers rows past the pages that an index leaves out", async () => {
  const folder = await geodatabase({ fire: STATIONS });
  const gdbtablx = Buffer.concat([uint32(3, 2, 4096, 4), Buffer.alloc(2 * 4096), uint32(1, 4, 2, 1, 0b1001)]);
  const table = new Table({ gdbtable: bytesOf(folder, fileOf(FIRST_LAYER)), gdbtablx });
  expect([1, 1024, 1025].map((place) => table.objectIdAt(place))).toEqual([1, 1024, 3073]);
});

it.each([
  ["YES", "Z"],
  ["NO", ""],
])("takes a typed date as local, and a tracked one as TIME_IN_UTC=%s says", async (setting, zone) => {
  const time = "2030-07-01T00:00:00";
  const layer = rows({ typed: `${time}Z`, made: `${time}Z`, edited: `${time}Z` });
  const folder = await geodatabase({ fire: layer }, "-lco", `TIME_IN_UTC=${setting}`);
  const tracking = "<CreatedAtFieldName>made</CreatedAtFieldName><EditedAtFieldName>EDITED</EditedAtFieldName>";
  editDefinition(folder, "fire", (xml) => xml.replace("<IsTimeInUTC>", `${tracking}$&`));
  expect(propertiesOf(await firstLayer(folder))).toEqual([{ typed: time, made: time + zone, edited: time + zone }]);
});

it("starts a record that was typed as July 1 at local midnight", async () => {
  const layer = rows({ STATION: "Station 1", Effective: "2030-07-01T00:00:00Z" });
  const [folder, saved] = [await start(), await geodatabase({ fire: layer }, "-lco", "TIME_IN_UTC=YES")];
  expect((await folder.run("import", saved.path("data.gdb"), ...FLAGS)).code).toBe(0);
  expect(folder.records("fire")).toMatchObject([{ properties: { Effective: "2030-07-01T04:00:00Z" } }]);
});

it("describes coded values by the field's domain, or by its subtype's", async () => {
  const layer = rows({ kind: 1, dept: 1 }, { kind: 2, dept: 1 }, { kind: 3, dept: 7 }, { kind: 1, dept: null });
  const folder = await geodatabase({ fire: layer });
  addDomain(folder, "Paid", { 1: "Fire &amp; Rescue" });
  addDomain(folder, "Unpaid", { 1: "007" });
  const own =
    "<FieldInfos><SubtypeFieldInfo><FieldName>DEPT</FieldName><DomainName>Unpaid</DomainName></SubtypeFieldInfo></FieldInfos>";
  const subtypes = `<SubtypeFieldName>KIND</SubtypeFieldName><Subtypes>
    <Subtype><SubtypeName>Career</SubtypeName><SubtypeCode>1</SubtypeCode></Subtype>
    <Subtype><SubtypeName>Volunteer</SubtypeName><SubtypeCode>2</SubtypeCode>${own}</Subtype></Subtypes>`;
  editDefinition(folder, "fire", (xml) =>
    xml
      .replace("<Name>dept</Name>", "$&<AliasName>Fire Department</AliasName><DomainName>Paid</DomainName>")
      .replace("<CLSID>", `${subtypes}$&`),
  );
  const read = await firstLayer(folder);
  const shown = (field: string) => propertiesOf(read).map(read.display.get(field).describe);
  expect(shown("kind")).toEqual(["Career", "Volunteer", undefined, "Career"]);
  expect(shown("dept")).toEqual(["Fire & Rescue", "007", undefined, undefined]);
  expect(read.display.get("dept").alias).toBe("Fire Department");
});
