import { expect, it } from "vitest";
import { at } from "../../fixtures/shapes/drawing.js";
import { county, flagsFor, point, road, rules, synced } from "../files.js";

it("finds empty fields, copies, bad geometry and points outside, each once", async () => {
  const id = (NGUID: string, fields = {}) => ({ NGUID, ...fields });
  const run = await synced({
    addresses: [
      point(1, "Main St", id("a")),
      point(1, "MAIN STREET", id("b")),
      point(1, "Main St", id("c", { Unit: "2" })),
      point(3, "Main St", id("C")),
      point(null, "Main St", id("d")),
      point(5, "", id("e")),
      point(7, "Main St", id("")),
      { ...point(9, "Main St", id("f")), geometry: null },
      { ...point(11, "Main St", id("g")), geometry: { type: "Point", coordinates: [999, 999] } },
      point(13, "Main St", id("h"), [1010, 100]),
      point(1, "Main St", id("i", { Expire: "2001-01-01" })),
    ],
  });
  expect(run.findings.map(({ rule, line, field }) => [line, rule, field].join(" ").trim())).toEqual([
    ...["8 invalid-geometry", "9 invalid-geometry"],
    ...["5 invalid-attribute Add_Number", "6 invalid-attribute St_Name", "7 invalid-attribute NGUID"],
    ...["4 duplicate-nguid NGUID", "2 duplicate-address", "10 outside-provisioning"],
  ]);
});

const NENA = { NGUID: "a", DiscrpAgID: "west.example", DateUpdate: "2026-01-01", Country: "US", State: "VA" };

it.each([
  ["has every required field", NENA, []],
  ["leaves one empty throughout", { ...NENA, DiscrpAgID: null }, ["error DiscrpAgID"]],
  ["has no column for one", { ...NENA, DateUpdate: undefined }, ["warning DateUpdate"]],
  ["is in a county's own schema", { GlobalID: "a", Country: "US", State: "VA" }, []],
])("checks a layer that %s", async (_, fields, expected) => {
  const { findings } = await synced({ addresses: [point(1, "Main St", fields)] });
  expect(findings.map(({ severity, field }) => `${severity} ${field}`)).toEqual(expected);
});

it("requires the county under its older name alone", async () => {
  const named = (name: string) => [point(1, "Main St", { [name]: "West" }), point(3, "Main St")];
  expect((await synced({ addresses: named("County") })).findings).toMatchObject([{ line: 2, field: "County" }]);
  expect((await synced({ addresses: named("A2") })).findings).toEqual([]);
});

/** A line that has the points on its left. */
const SOUTH_OF_POINT = [10, 80, 200, 80];

it("finds an NGUID that a road has too, and lets a plain number be in both", async () => {
  const both = (NGUID: string) =>
    synced({
      addresses: [point(1, "Main St", { NGUID })],
      roads: [road("Main St", [1, 9], { NGUID }, SOUTH_OF_POINT)],
    });
  expect([rules(await both("1@west.example")), rules(await both("1"))]).toEqual([["duplicate-nguid"], []]);
});

it("finds a point outside its street's ranges, or on the side that has none", async () => {
  const addresses = [point(100, "Main St"), point(200, "Main St"), point(101, "Main St")];
  const run = await synced({ addresses, roads: [road("MAIN STREET", [100, 198], {}, SOUTH_OF_POINT)] });
  expect(run.findings).toMatchObject(
    [2, 3].map((line) => ({ rule: "address-outside-range", line, differs: ["number"] })),
  );
});

it("draws its findings on the map", async () => {
  const folder = await county();
  const flags = flagsFor(folder, { addresses: [point(13, "Main St", {}, [1010, 100])] });
  const { code, out } = await folder.run("sync", "--provider", "west", ...flags, "--format", "html");
  const { findings } = JSON.parse(/id="content">(.*?)<\/script>/.exec(out)[1]);
  expect([code, findings]).toMatchObject([1, [{ rule: "outside-provisioning", point: at(1010, 100) }]]);
  expect((await folder.run("sync", "--provider", "west", ...flags)).out).toContain("--format html");
});
