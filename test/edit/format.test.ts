import { expect, it } from "vitest";
import { Folder, feature, kinds, repository, whole } from "../fixtures/repository.js";
import { BOW_TIE, box, EAST, parts, polygon, WEST, withHole } from "../fixtures/shapes/drawing.js";

const FILE = "boundaries/a/provisioning/1.geojson";

it("writes the canonical form, and keeps fields of the steward's own", async () => {
  const folder = await repository({ a: {} });
  const properties = {
    Note: "mine",
    PB_NGUID: "1@a.example",
    Expire: "",
    DateUpdate: "2020-01-01T00:00:00-05",
    DiscrpAgID: "a.example",
  };
  folder.write(
    FILE,
    feature(
      polygon([
        [-79, 38],
        [-79, 37.123456789],
        [-80, 37],
        [-80, 37],
        [-79, 38],
      ]),
      properties,
    ),
  );
  expect(await folder.run("fmt", "--check")).toMatchObject({ code: 1, out: expect.stringContaining(FILE) });
  expect(folder.json(FILE).properties.Expire).toBe("");
  expect((await folder.run("fmt")).code).toBe(0);
  expect(folder.text(FILE)).toBe(`{
  "type": "Feature",
  "properties": {
    "DiscrpAgID": "a.example",
    "DateUpdate": "2020-01-01T05:00:00Z",
    "Effective": null,
    "Expire": null,
    "PB_NGUID": "1@a.example",
    "Note": "mine"
  },
  "geometry": {
    "type": "Polygon",
    "coordinates": [[
      [-80.0000000, 37.0000000],
      [-79.0000000, 37.1234568],
      [-79.0000000, 38.0000000],
      [-80.0000000, 37.0000000]
    ]]
  }
}
`);
  expect((await folder.run("fmt", "--check")).code).toBe(0);
});

it("orders parts and holes the same however they came", async () => {
  const [left, right] = [box(100, 100, 200, 200), box(300, 100, 400, 200)];
  const holed = (first, second) => polygon(...withHole(WEST, first).coordinates, second.coordinates[0]);
  const far = box(3000, 0, 4000, 1000);
  const one = await repository({ a: { provisioning: parts(holed(left, right), far) } });
  const other = await repository({ a: { provisioning: parts(far, holed(right, left)) } });
  expect(one.text(FILE)).toBe(other.text(FILE));
  expect((await one.run("fmt", "--check")).code).toBe(0);
});

it("repairs nothing, and fails for a file that it cannot read while formatting the rest", async () => {
  const folder = await repository({ a: whole(BOW_TIE) });
  folder.write("boundaries/a/fire/1.geojson", "{");
  folder.edit(FILE, () => {});
  expect(await folder.run("fmt")).toMatchObject({
    code: 1,
    out: expect.stringContaining("Skipped boundaries/a/fire/1.geojson"),
  });
  expect(kinds(await folder.findings())).toEqual([
    "unreadable-file fire",
    "invalid-geometry provisioning",
    "invalid-geometry psap",
  ]);
});

it("writes CODEOWNERS from the widest line to the narrowest", async () => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const maintainers = { "fire/station 2.geojson": ["@station"], fire: ["@fire", "@org/team"] };
  folder.edit("boundaries/a/provider.json", (provider) => Object.assign(provider, { maintainers }));
  folder.edit("boundaries/b/provider.json", (provider) => Object.assign(provider, { stewards: [] }));
  await folder.run("fmt");
  expect(
    folder
      .text("CODEOWNERS")
      .split("\n")
      .filter((line) => /^[^#]/.test(line)),
  ).toEqual([
    "* @coordinator",
    "/boundaries/a/ @a-steward",
    "/boundaries/a/fire/ @fire @org/team @a-steward",
    "/boundaries/a/fire/station\\ 2.geojson @station @a-steward",
    "/boundaries/a/provider.json @coordinator",
    "/boundaries/b/ @coordinator",
  ]);
});

/** Adds JSON text to a canonical file, after each of the marks. */
function insert(folder: Folder, file: string, additions: Record<string, string>) {
  const add = (text: string, [mark, more]: string[]) => text.replace(mark, () => mark + more);
  folder.write(file, Object.entries(additions).reduce(add, folder.text(file)));
}

it.each([
  ["9007199254740993", "9007199254740993"],
  ["-123456789012345678901234567890", "-123456789012345678901234567890"],
  ["0.12345678901234567890123", "0.12345678901234567890123"],
  ["1e999", "1e999"],
  ["1E-999", "1E-999"],
  ['[ 1.50, { "a}\\"," : 18446744073709551615 }, "\\u00e9 1.0" ]', '[1.5,{"a}\\",":18446744073709551615},"é 1.0"]'],
  ["1.500e2", "150"],
])("writes the value %s as %s", async (written, kept) => {
  const folder = await repository({ a: whole(WEST) });
  insert(folder, FILE, { '"properties": {': `"Parcel": ${written},` });
  expect((await folder.run("fmt")).code).toBe(0);
  expect(folder.text(FILE)).toContain(`    "Parcel": ${kept}\n`);
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["2020-01-01T00:00:00.1234567-05:00", "2020-01-01T05:00:00.1234567Z"],
  ["2020-01-01T00:00:00.0000000Z", "2020-01-01T00:00:00Z"],
  ["9999-12-31T23:59:59-05:00", "9999-12-31T23:59:59-05:00"],
])("writes the date %s as %s", async (Effective, kept) => {
  const folder = await repository({ a: { provisioning: { geometry: WEST, Effective } } });
  expect(folder.json(FILE).properties.Effective).toBe(kept);
});

const OWN = {
  '"type": "Feature",': '"id": 9007199254740993, "source": { "deed": "Book 7" }, "bbox": [0, 0, 1, 1],',
  '"properties": {': '"Parcel": 9007199254740995,',
  '"geometry": {': '"surveyed": true,',
};
const KEPT = /"source": \{"deed":"Book 7"\},\n.*"Parcel": 9007199254740995\n.*"geometry": \{\n {4}"surveyed": true,\n/s;

it("keeps an id and foreign members, and those of a FeatureCollection", async () => {
  const folder = await repository({ a: whole(WEST) });
  insert(folder, FILE, OWN);
  folder.write(FILE, `{"type":"FeatureCollection","name":"1","source":"Clerk","features":[${folder.text(FILE)}]}`);
  await folder.run("fmt");
  expect(folder.text(FILE).split("\n").slice(0, 6)).toEqual([
    "{",
    '  "type": "Feature",',
    '  "id": 9007199254740993,',
    '  "source": {"deed":"Book 7"},',
    '  "source-2": "Clerk",',
    '  "properties": {',
  ]);
  expect(folder.json(FILE).geometry).toMatchObject({ surveyed: true, ...WEST });
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["transfer", box(800, 0, 1000, 100), ["--to", "b"], 1],
  ["transfer", box(800, 0, 1000, 100), ["--to", "b", "--effective", "2127-07-01"], 2],
  ["import", box(0, 0, 1000, 900), ["--provider", "a", "--layer", "psap"], 1],
])("keeps them through %s, case %#, and gives a copy no id", async (command, shape, flags, records) => {
  const folder = await repository({ a: whole(WEST), b: whole(EAST) });
  const file = "boundaries/a/psap/1.geojson";
  insert(folder, file, OWN);
  const source = new Folder().write("area.geojson", feature(shape, { ES_NGUID: "PSAP1@a.example" }));
  expect((await folder.run(command, source, ...flags)).code).toBe(0);
  const own = folder.records("psap").filter((record) => record.file.startsWith("boundaries/a/"));
  expect(own.map((record) => folder.text(record.file))).toEqual(Array(records).fill(expect.stringMatching(KEPT)));
  expect(own.filter(({ id }) => id).map((record) => record.file)).toEqual([file]);
  expect(folder.text(file)).toContain('"id": 9007199254740993,');
  expect(await folder.findings("format")).toEqual([]);
});
