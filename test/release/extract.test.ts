import { area } from "@turf/turf";
import { expect, it } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { toGeoJson } from "../../scripts/geometry/shape.js";
import { validityError } from "../../scripts/geometry/validity/make-valid.js";
import { changesSince } from "../../scripts/release/changes.js";
import { extractOf, reportOn } from "../../scripts/release/extract.js";
import { check } from "../../scripts/rules/engine/check.js";
import { redrawn, revise } from "../fixtures/git.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { box, EAST, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";
import { region } from "../fixtures/shapes/region.js";

const AT = Date.parse("2127-03-01");
const FAR = box(2000, 0, 3000, 1000);
const ROW = { a: whole(WEST), b: whole(EAST), c: whole(FAR) };

it.each([1, 2, 3, 4, 5])(
  "cuts seamless, valid layers and leaves the provider's own records alone, seed %i",
  async (seed) => {
    const state = await openDataset((await region(seed)).root);
    const { dataset } = extractOf(state, "a", 300 * seed, AT);
    const own = ({ records }) => records.filter(({ provider }) => provider.id === "a");
    expect(own(dataset)).toEqual(own(state));
    expect([...dataset.providers.keys()]).toEqual(["a", "b", "c", "d"]);
    expect(dataset.records.filter(({ shape }) => validityError(shape))).toEqual([]);
    const exact = { ...dataset.config, tolerance: { widthMeters: 0, areaSquareMeters: 0 } };
    expect((await check({ ...dataset, config: exact }, { at: AT })).summary).toMatchObject({
      errors: 0,
      underTolerance: 0,
    });
  },
);

it.each([
  [0, [1e6]],
  [250, [1e6, 0.25e6]],
  [1500, [1e6, 1e6, 0.5e6]],
])("takes a margin of %i meters", async (margin, areas) => {
  const { dataset } = extractOf(await openDataset((await repository(ROW)).root), "a", margin, AT);
  const psaps = dataset.records.filter(({ layer }) => layer.id === "psap");
  expect(psaps.map(({ shape }) => area(toGeoJson(shape)))).toEqual(areas.map((each) => expect.closeTo(each, -4)));
});

it("takes an enclosed city whole, and cuts neighbors that share no vertex, now and as scheduled", async () => {
  const [city, date] = [box(200, 200, 800, 800), "2127-07-01T04:00:00Z"];
  const [south, north] = [
    polygon(ring(1000, 0, 2000, 0, 2000, 777, 1000, 333)),
    polygon(ring(1000, 333, 2000, 777, 2000, 1000, 1000, 1000)),
  ];
  const psap = [
    { geometry: EAST, Expire: date },
    { geometry: south, Effective: date },
    { geometry: north, Effective: date },
  ];
  const folder = await repository({
    a: whole(withHole(WEST, city)),
    b: { provisioning: EAST, psap },
    city: whole(city),
  });
  const { dataset } = extractOf(await openDataset(folder.root), "a", 100, AT);
  expect((await check(dataset, { at: AT })).summary).toMatchObject({ errors: 0, underTolerance: 0, features: 8 });
  const scheduled = dataset.records.filter(({ span }) => span.from > AT);
  expect(scheduled.reduce((sum, { shape }) => sum + area(toGeoJson(shape)), 0)).toBeCloseTo(1e5, -3);
});

it("is held back by the errors in what it holds, and by those that could be anywhere", async () => {
  const folder = await repository({
    a: whole(WEST),
    b: { provisioning: EAST, psap: { geometry: withHole(EAST, box(1500, 100, 1600, 200)), ServiceURI: "none" } },
    c: { provisioning: FAR, psap: { geometry: FAR, ServiceURI: "none" } },
  });
  folder.write("boundaries/c/fire/1.geojson", "{");
  folder.write("boundaries/d/provider.json", "{");
  const state = await openDataset(folder.root);
  const report = await check(state, { at: AT });
  const errors = (margin: number) =>
    reportOn(extractOf(state, "a", margin, AT), report, state)
      .findings.filter(({ severity, rule }) => severity === "error" && rule !== "codeowners")
      .map(({ rule, providers }) => `${rule} ${providers}`);
  expect(errors(0)).toEqual(["unreadable-file d"]);
  expect(errors(400)).toEqual(["unreadable-file d", "invalid-attribute b"]);
  expect(errors(600)).toEqual(["unreadable-file d", "invalid-attribute b", "gap b"]);
  expect(errors(1100)).toHaveLength(
    report.summary.errors - report.findings.filter(({ rule }) => rule === "codeowners").length,
  );
});

it("counts changes from the provider's own previous release", async () => {
  const folder = await repository(ROW);
  const previous = { name: "212702", dataset: await openDataset(folder.root), at: AT };
  const changes = async () => {
    const state = await openDataset(folder.root);
    const { records, transfers } = changesSince(previous, state, state, AT, extractOf(state, "a", 250, AT));
    return [
      records.filter(({ layer }) => layer === "psap").length,
      transfers.filter(({ layer }) => layer === "psap").length,
    ];
  };
  await revise(folder, { ...redrawn("c", box(2000, 0, 2900, 1000)) });
  expect(await changes()).toEqual([0, 0]);
  await revise(folder, { ...redrawn("a", box(0, 0, 1100, 1000)), ...redrawn("b", box(1100, 0, 2000, 1000)) });
  expect(await changes()).toEqual([2, 1]);
});

it("names every file for the provider, in a folder that the whole release cannot share", async () => {
  const folder = await repository({ ...ROW, c: { provisioning: FAR, psap: box(2000, 0, 2900, 1000) } });
  const flags = ["release", "--at", "2127-03-02", "--provider", "A", "--margin", "1000ft"];
  expect(await folder.run(...flags)).toMatchObject({
    code: 0,
    out: expect.stringContaining("only A County and 305 m around it"),
  });
  const manifest = folder.json("release/a/manifest.json");
  expect(manifest).toMatchObject({ tag: "212703", provider: "a", marginMeters: 304.8, errors: 0, counts: { psap: 2 } });
  expect(folder.json("release/a/VA_BORDERS_a_212703.geojson").features).toMatchObject([
    { properties: { providers: ["a", "b"], state: "matched" } },
  ]);
  expect(manifest.files.filter(({ name }) => !name.includes("_a_212703.") || name.includes("_a_a_"))).toEqual([]);

  const { provider: _, ...ofState } = manifest;
  const other = new Folder();
  other.write("manifest.json", ofState);
  expect(await folder.run(...flags, "--out", other.root)).toMatchObject({
    code: 2,
    err: expect.stringContaining("holds the whole release"),
  });
  expect(Object.keys(other.snapshot())).toEqual(["manifest.json"]);
});

it.each([
  [["--margin", "1mi"], "--margin needs --provider"],
  [["--provider", "a", "--margin", "wide"], "Give a number of meters"],
  [["--provider", "a", "--margin", "9000km"], "from 0 to 1000km"],
  [["--provider", "z"], "there is no provider"],
  [["--provider", "empty"], "Empty County has no record"],
])("refuses %j", async (flags, message) => {
  const folder = await repository({ a: whole(WEST), empty: {} });
  expect(await folder.run("release", ...flags)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
});
