import { expect, it } from "vitest";
import { signedArea, toLine } from "../../../scripts/geometry/shape.js";
import { data, must, started } from "../data.js";

const file = (path: string) => data(`../cases/files/${path}`);

it.each([
  ["coded-domain/fire.gdb", ["--map", "DsplayName=DEPT"], { DsplayName: "Northside Fire" }],
  ["field-alias/fire.gdb", ["--map", "DsplayName=Fire Department"], { DsplayName: expect.stringMatching(/[a-z]/) }],
  ["date-forms/fire.geojson", [], { Effective: "2024-07-01T04:00:00Z", Expire: "9999-12-31T23:59:59Z" }],
  ["kml-link-cell/fire.kml", [], { DsplayName: "Smith & Oak Fire", AVcard_URI: "https://vcard.example/1" }],
  ["gdb-midnight-as-utc/fire.gdb", [], { Effective: "2030-07-01T04:00:00Z" }],
  ["gdb-midnight-as-utc/fire.shp", [], { Effective: "2030-07-01T04:00:00Z" }],
  ["esri-feature-collection/fire.json", [], { DsplayName: "A" }],
])("imports the values of %s", async (path, flags, values) => {
  const folder = await started("nena-3", "VA", "--empty");
  await must(folder.run("import", file(path), "--layer", "fire", "--provider", "a", ...flags));
  expect(folder.records("fire").map(({ properties }) => properties)).toContainEqual(expect.objectContaining(values));
});

it("imports Esri JSON in a county's own system", async () => {
  const folder = await started("nena-3", "MN", "--empty");
  await must(folder.run("import", file("esri-json-esri-wkid/fire.json"), "--layer", "fire", "--provider", "a"));
  expect(folder.records("fire")[0].geometry.coordinates[0]).toContainEqual([-93.4, 45]);
});

it("has a neighbor on HARN meet one on NAD83", async () => {
  const folder = await started("nena-3", "VA", "--empty");
  for (const side of ["south", "north"])
    await must(folder.run("import", file(`harn-shifted/${side}.shp`), "--layer", "provisioning", "--provider", side));
  const [north, south] = ["north", "south"].map((side) =>
    folder
      .records("provisioning")
      .find(({ file }) => file.includes(`/${side}/`))
      .geometry.coordinates[0].map(String),
  );
  expect(new Set(north.filter((vertex) => south.includes(vertex))).size).toBe(2);
});

it("keeps an elliptical hole", async () => {
  const folder = await started("nena-3", "VA", "--empty");
  await must(folder.run("import", file("ellipse-hole-filled/fire.gdb"), "--layer", "fire", "--provider", "a"));
  const [shell, hole] = folder.records("fire")[0].geometry.coordinates.map((ring) => signedArea(toLine(ring)));
  expect(-hole / shell).toBeCloseTo((Math.PI * 300 * 150) / 1_000_000, 4);
});
