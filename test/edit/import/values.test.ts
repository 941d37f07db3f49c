import { expect, it } from "vitest";
import { saveAs } from "../../fixtures/gis.js";
import { collection, Folder, feature } from "../../fixtures/repository.js";
import { box } from "../../fixtures/shapes/drawing.js";
import { LEFT, RIGHT, start } from "../../fixtures/stations.js";

async function imported(name: string, content: unknown, ...flags: string[]) {
  const folder = await start();
  const owner = flags.includes("--provider-field") ? [] : ["--provider", "a"];
  const result = await folder.run("import", new Folder().write(name, content), "--layer", "fire", ...owner, ...flags);
  return { ...result, folder, records: folder.records("fire"), values: folder.records("fire")[0]?.properties };
}

const clockwise = ({ coordinates }) => coordinates[0].toReversed();
const esri = (definition, ...rows) => ({
  spatialReference: { wkid: 4326 },
  ...definition,
  features: rows.map((attributes, i) => ({ attributes, geometry: { rings: [clockwise([LEFT, RIGHT][i])] } })),
});
const domain = (values) => ({
  type: "codedValue",
  codedValues: Object.entries(values).map(([code, name]) => ({ code, name })),
});
const DEPT = { name: "DEPT", alias: "Fire Department", domain: domain({ 1: "Northside Fire" }) };

it.each([
  ["--map", "DsplayName=Fire Department"],
  ["--dissolve", "fire department"],
])("finds a field by its alias for %s, and names the record by the code's description", async (...flags) => {
  const { values } = await imported("f.json", esri({ fields: [DEPT] }, { DEPT: 1 }), ...flags);
  expect(values.DsplayName).toBe("Northside Fire");
});

it("names a new provider by the code's description", async () => {
  const { out } = await imported(
    "f.json",
    esri({ fields: [DEPT] }, { DEPT: 1 }),
    "--provider-field",
    "Fire Department",
  );
  expect(out).toMatch(/New provider: northside/);
});

it("refuses an alias that two fields have", async () => {
  const file = esri({ fieldAliases: { A: "Name", B: "Name" } }, { A: "a", B: "b" });
  expect((await imported("f.json", file, "--map", "DsplayName=Name")).err).toContain("the name of one: A, B");
});

it("takes a code where the code is valid, and its description where only that is", async () => {
  const fields = [
    { name: "State", domain: domain({ VA: "Virginia" }) },
    { name: "AG", alias: "Agency ID", domain: domain({ 7: "fire.a.example" }) },
  ];
  const { values } = await imported("f.json", esri({ fields }, { State: "VA", AG: 7 }));
  expect(values).toMatchObject({ State: "VA", Agency_ID: "fire.a.example" });
});

it("reads subtypes, and the domain that each gives a field", async () => {
  const subtypes = [
    { code: 1, name: "City", domains: { DEPT: { type: "inherited" } } },
    { code: 2, name: "Rural", domains: { DEPT: domain({ 1: "Valley Fire" }) } },
  ];
  const file = esri({ fields: [DEPT], subtypeField: "kind", subtypes }, { KIND: 1, DEPT: 1 }, { KIND: 2, DEPT: 1 });
  const names = async (field: string) =>
    (await imported("f.json", file, "--map", `DsplayName=${field}`)).records
      .map((each) => each.properties.DsplayName)
      .sort();
  expect(await names("DEPT")).toEqual(["Northside Fire", "Valley Fire"]);
  expect(await names("KIND")).toEqual(["City", "Rural"]);
});

const JULY = Date.UTC(2024, 6, 1);

it.each([
  ["Date", JULY, {}, "2024-07-01T04:00:00Z"],
  ["Date", JULY + 3_600_000, {}, "2024-07-01T01:00:00Z"],
  ["Date", JULY, { dateFieldsTimeReference: { timeZone: "Eastern Standard Time" } }, "2024-07-01T00:00:00Z"],
  ["Date", JULY, { editFieldsInfo: { editDateField: "EFF_DATE" } }, "2024-07-01T00:00:00Z"],
  ["Date", JULY + 3_600_000, { datesInUnknownTimezone: true }, "2024-07-01T05:00:00Z"],
  ["Date", Date.UTC(1965, 0, 1), {}, "1965-01-01T05:00:00Z"],
  ["DateOnly", "2024-07-01", {}, "2024-07-01T04:00:00Z"],
  ["TimestampOffset", "2024-07-01T00:00:00-05:00", {}, "2024-07-01T05:00:00Z"],
])("reads the Esri %s %s with %j", async (type, value, definition, expected) => {
  const fields = [{ name: "EFF_DATE", type: `esriFieldType${type}` }];
  const { values, out } = await imported("f.json", esri({ ...definition, fields }, { EFF_DATE: value }));
  expect(values.Effective).toBe(expected);
  expect(out).toContain("Took Effective from EFF_DATE");
});

it("names every field of dates that it leaves out, with the flag that would use it", async () => {
  const others = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`F${i}`, 20240701]));
  const { out } = await imported(
    "f.geojson",
    collection(feature(LEFT, { ...others, ADOPTED: "7/1/2024", END_DT: 20300701 })),
  );
  expect(out).toContain("Left out the dates in ADOPTED and END_DT. To use one: --map Expire=END_DT");
});

it("reads a feature collection, whose geometries name their system", async () => {
  const geometry = { rings: [clockwise(LEFT)], spatialReference: { wkid: 4326 } };
  const layer = {
    layerDefinition: { name: "Fire", fields: [DEPT] },
    featureSet: { features: [{ attributes: { DEPT: 1 }, geometry }] },
  };
  for (const file of [{ layers: [layer] }, { operationalLayers: [{ featureCollection: { layers: [layer] } }] }]) {
    const { records } = await imported("f.json", file, "--map", "DsplayName=DEPT");
    expect(records).toMatchObject([{ geometry: LEFT, properties: { DsplayName: "Northside Fire" } }]);
  }
});

it("does not advise import for JSON that has no features", async () => {
  const { code, err } = await imported("f.json", { layers: [{ id: 0 }] });
  expect([code, err]).toEqual([2, expect.stringContaining("Export the layer's features")]);
});

const [HOLE, ISLAND] = [box(100, 100, 400, 400), box(200, 200, 300, 300)];
const ringCounts = ({ type, coordinates }) =>
  (type === "Polygon" ? [coordinates] : coordinates).map((part) => part.length);

it.each([
  ["listed first", [HOLE.coordinates[0], clockwise(LEFT)], [2], false],
  ["wound as a shell", [clockwise(LEFT), clockwise(HOLE)], [2], true],
  ["wound as in GeoJSON", [LEFT.coordinates[0], clockwise(HOLE)], [2], false],
  ["with an island", [clockwise(ISLAND), clockwise(LEFT), HOLE.coordinates[0]], [2, 1], false],
])("keeps an Esri hole %s", async (_, rings, counts, noted) => {
  const { records, out } = await imported("f.json", {
    ...esri({}),
    features: [{ attributes: {}, geometry: { rings } }],
  });
  expect(ringCounts(records[0].geometry)).toEqual(counts);
  expect(out.includes("read as a hole")).toBe(noted);
});

const coordinates = (shape) => `<coordinates>${shape.coordinates[0].join(" ")}</coordinates>`;
const outer = (shape) => `<outerBoundaryIs><LinearRing>${coordinates(shape)}</LinearRing></outerBoundaryIs>`;
const kml = (inside: string, boundaries = outer(LEFT)) =>
  `<kml><Document><Placemark>${inside}<Polygon>${boundaries}</Polygon></Placemark></Document></kml>`;

it("keeps a KML hole that has no LinearRing, in the second of two outlines", async () => {
  const boundaries = `${outer(box(600, 0, 900, 300))}${outer(LEFT)}<innerBoundaryIs>${coordinates(HOLE)}</innerBoundaryIs>`;
  expect(ringCounts((await imported("f.kml", kml("", boundaries))).records[0].geometry)).toEqual([2, 1]);
});

const table = (link: string) =>
  `<table><tr><td><b>Display Name</b></td><td><i>Smith &amp;</i><br/>Oak</td></tr><tr><th>AVcard_URI</th><td><a href="https://vcard.example/1">${link}</a></td></tr></table>`;

it.each([
  `<![CDATA[${table("https://vcard.example/1")}]]>`,
  table("Open"),
  table("Open").replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
])("reads the cells of the KML description %s", async (description) => {
  const { values } = await imported("f.kml", kml(`<description>${description}</description>`));
  expect(values).toMatchObject({ DsplayName: "Smith & Oak", AVcard_URI: "https://vcard.example/1" });
});

it("takes a KML field's display name as its alias", async () => {
  const data =
    '<ExtendedData><Data name="n"><displayName>Display Name</displayName><value>Oak</value></Data></ExtendedData>';
  expect((await imported("f.kml", kml(data))).values.DsplayName).toBe("Oak");
});

const [shell, hole, island, outside] = [LEFT, HOLE, ISLAND, box(600, 0, 700, 100)].map((each) => each.coordinates[0]);

it.each([
  ["a part in a part", [[shell], [hole]], /adds (22 acres|(89|90),\d+ m²).*meant as a hole/],
  ["a hole outside its shell", [[shell, outside]], /adds (2.5 acres|(9|10),\d+ m²)/],
  ["a hole in a hole", [[shell, hole, island]], /removes (2.5 acres|(9|10),\d+ m²)/],
  ["a bow-tie", [[[0, 2, 1, 3, 0].map((i) => shell[i])]], /covers the same (62 acres|0.2\d+ km²)/],
])("says what repairing %s does to the area", async (_, coordinates, said) => {
  expect((await imported("f.geojson", collection(feature({ type: "MultiPolygon", coordinates })))).out).toMatch(said);
});

it("keeps text that looks like JSON as text", async () => {
  const [folder, saved] = [
    await start(),
    await saveAs("GPKG", { fire: collection(feature(LEFT, { DsplayName: "[1]" })) }),
  ];
  await folder.run("import", saved.path("data.gpkg"), "--layer", "fire", "--provider", "a");
  expect(folder.records("fire")[0].properties.DsplayName).toBe("[1]");
});

it.each([
  ["GeoJSON", (row) => collection(feature(LEFT, row))],
  ["Esri JSON", (row) => esri({}, row)],
])("loses no digit of a long integer in %s", async (_, fileOf) => {
  const name = 'a": 9007199254740993';
  const text = JSON.stringify(fileOf({ DsplayName: name, ServiceNum: "LONG" })).replace('"LONG"', "9007199254740993");
  expect((await imported("f.json", text)).values).toMatchObject({ DsplayName: name, ServiceNum: "9007199254740993" });
});

it.each([Date.UTC(2030, 6, 1), 20300701])("reads %i as July 1 in Esri JSON that lists no fields", async (Effective) => {
  const { values } = await imported("f.json", esri({}, { DsplayName: "A", Effective }));
  expect(values).toMatchObject({ DsplayName: "A", Effective: "2030-07-01T04:00:00Z" });
});

it.each([
  ["2030-07-01T00:00:00Z", ["midnight UTC"]],
  [Date.UTC(2030, 6, 1), ["midnight UTC"]],
  ["2030-07-01T04:00:00", ["feature service"]],
  ["2030-01-01T05:00:00", ["feature service"]],
  ["2030-01-01T04:00:00", []],
  ["2030-07-01T04:00:00Z", []],
  ["2030-07-01", []],
  ["1899-12-30T00:00:00Z", []],
])("doubts the zone of %s with %j", async (Effective, doubts) => {
  const { out } = await imported("f.geojson", collection(feature(LEFT, { Effective })));
  expect(out.match(/midnight UTC|feature service/g) ?? []).toEqual(doubts);
});

it.each([
  "<tr><td>DsplayName</td><td>Do&ntilde;a&nbsp;Ana</td></tr>",
  "<TR><TD><B>DsplayName</B><TD>Do&#241;a Ana<TR><TD>Notes<TD>none",
])("reads a KML description's %s as a browser shows it", async (rows) => {
  const outline = `<outerBoundaryIs><coordinates>${LEFT.coordinates[0].join(" ")}</coordinates></outerBoundaryIs>`;
  const description = `<description><![CDATA[<table>${rows}</table>]]></description>`;
  const { values } = await imported(
    "f.kml",
    `<kml><Placemark>${description}<Polygon>${outline}</Polygon></Placemark></kml>`,
  );
  expect(values.DsplayName).toBe("Doña Ana");
});

it("reads a polygon whose hole comes before its shell", async () => {
  const [shell, hole] = [LEFT, box(100, 100, 200, 200)].map(({ coordinates }) => coordinates[0]);
  const polygon = (...coordinates) => collection(feature({ type: "Polygon", coordinates }, {}));
  const [usual, reversed] = [
    await imported("f.geojson", polygon(shell, hole)),
    await imported("f.geojson", polygon(hole, shell)),
  ];
  expect(reversed.records[0].geometry.coordinates).toHaveLength(2);
  expect(reversed.records[0].geometry).toEqual(usual.records[0].geometry);
});
