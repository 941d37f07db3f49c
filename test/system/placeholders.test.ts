// A state's first months: counties replace their placeholders one pull request at a time, in any order.
// NG911_ALL_COUNTIES=1 imports all 133 of Virginia's localities, and NG911_SEED picks another order.

import { readdirSync, readFileSync } from "node:fs";
import { booleanPointInPolygon } from "@turf/turf";
import { expect, it } from "vitest";
import { branch, commit, git } from "../fixtures/git.js";
import { seeded } from "../fixtures/random.js";
import { collection, Folder } from "../fixtures/repository.js";
import { sourceFile } from "../fixtures/shapes/disturb.js";
import { isValidCoverage } from "../fixtures/shapes/geos-coverage.js";
import { data, must, started } from "./data.js";

const SEED = Number(process.env.NG911_SEED ?? 1);

/** By FIPS code: enclaves, an enclave's enclave, the state line, and a city that `init` has no outline for. */
const CLUSTER = {
  51003: "Albemarle",
  51013: "Arlington",
  51059: "Fairfax",
  51107: "Loudoun",
  51153: "Prince William",
  51510: "Alexandria",
  51540: "Charlottesville",
  51600: "Fairfax City",
  51610: "Falls Church",
  51683: "Manassas",
  51685: "Manassas Park",
};

/** Albemarle, and nine localities in and around it. */
const NEIGHBORS = ["51003", "51015", "51029", "51065", "51079", "51109", "51125", "51137", "51165", "51540"];

const featuresOf = (file: string) => JSON.parse(readFileSync(data(file), "utf8")).features;

function shuffled<T>(items: T[]): T[] {
  const random = seeded(SEED);
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Each edge at the stored precision, whichever way its ring runs and wherever it starts. */
function edgesOf({ type, coordinates }): string[] {
  const rings = type === "Polygon" ? coordinates : coordinates.flat();
  return rings
    .map((ring) => ring.map((position) => position.map((degrees) => Math.round(degrees * 1e7)).join()))
    .flatMap((ring) => ring.slice(1).flatMap((end, i) => (end === ring[i] ? [] : [end, ring[i]].sort().join(" "))))
    .sort();
}

async function importCounty(folder: Folder, county, field: string) {
  const path = sourceFile(collection(county));
  return (await must(folder.run("import", path, "--layer", "provisioning", "--provider-field", field))).out;
}

/** The features of each layer of a release, less the dates on which they were imported. */
async function released(folder: Folder) {
  const out = new Folder();
  await must(folder.run("release", "--allow-errors", "--out", out.root));
  const layers = readdirSync(out.root).filter((name) => /(provisioning|psap|police|fire|ems).*\.geojson$/i.test(name));
  expect(layers).toHaveLength(5);
  return layers.map((name) =>
    out.json(name).features.map(({ geometry, properties }) => ({ geometry, ...properties, DateUpdate: null })),
  );
}

async function expectValidRelease(folder: Folder, step: string) {
  const verdicts = (await released(folder)).map((layer) => isValidCoverage(layer.map(({ geometry }) => geometry)));
  expect(verdicts, step).not.toContain(false);
}

async function importOneByOne(folder: Folder, counties, field: string) {
  commit(folder);
  const order = shuffled(counties);
  for (const [i, county] of order.entries()) {
    const step = `${field} ${county.properties[field]}, seed ${SEED}`;
    const said = await importCounty(folder, county, field);
    const { findings } = await folder.check("--base", "HEAD");
    const errors = findings.filter(({ status, severity }) => status === "new" && severity === "error");
    // A city that has no placeholder is a true hole, from when its neighbors enclose it until it is imported.
    const isUnclaimed = ({ rule, layer, point }) =>
      rule === "gap" &&
      layer === "provisioning" &&
      order.slice(i + 1).some((each) => booleanPointInPolygon(point, each));
    expect(
      errors.filter((finding) => !isUnclaimed(finding)).map(({ message }) => message),
      step,
    ).toEqual([]);
    if (errors.length > 0) expect(said, step).toContain("belongs to no provider yet");
    if (i % 10 === 9) await expectValidRelease(folder, step);
    commit(folder);
  }
  const real = folder.records("provisioning").filter(({ properties }) => !properties.Placeholder);
  const outlines = new Set(real.map(({ geometry }) => edgesOf(geometry).join()));
  const altered = counties.filter(({ geometry }) => !outlines.has(edgesOf(geometry).join()));
  expect(altered.map(({ properties }) => properties[field])).toEqual([]);
  expect(real).toHaveLength(counties.length);
  expect((await folder.check()).summary).toMatchObject({ errors: 0 });
}

it("takes Virginia's localities one at a time, and keeps each line as it came", { timeout: 1_800_000 }, async () => {
  const all = featuresOf("virginia/counties-2020.geojson");
  const counties = process.env.NG911_ALL_COUNTIES ? all : all.filter(({ properties }) => properties.geoid in CLUSTER);
  expect(counties.length).toBeGreaterThanOrEqual(Object.keys(CLUSTER).length);
  await importOneByOne(await started("virginia", "VA"), counties, "geoid");
});

it("takes all of New Mexico's counties one at a time, and ends with a real extent", async () => {
  const folder = await started("new-mexico", "NM");
  await importOneByOne(folder, featuresOf("new-mexico/counties.geojson"), "NAME");
  await must(folder.run("confirm-extent"));
  expect(folder.json("boundaries/extent.geojson").properties).not.toHaveProperty("Placeholder");
  expect((await folder.check()).summary).toMatchObject({ errors: 0, underTolerance: 0 });
});

it("merges ten neighbors' first imports with plain Git, awaiting only each county", { timeout: 600_000 }, async () => {
  const counties = featuresOf("virginia/counties-2020.geojson").filter(({ properties }) =>
    NEIGHBORS.includes(properties.geoid),
  );
  expect(counties).toHaveLength(10);
  const [inTurn, merged] = [await started("virginia", "VA"), branch(await started("virginia", "VA"))];
  for (const county of counties) {
    await importCounty(inTurn, county, "geoid");
    git(merged, "switch", "--quiet", "--create", county.properties.geoid, "main");
    await importCounty(merged, county, "geoid");
    const { out } = await must(merged.run("diff", "--base", "main", "--format", "json"));
    const { records, parties, transfers } = JSON.parse(out);
    expect([parties.map(({ party }) => party), transfers]).toEqual([[records[0].provider], []]);
    commit(merged);
  }
  git(merged, "switch", "--quiet", "main");
  for (const geoid of shuffled(NEIGHBORS)) git(merged, "merge", "--quiet", "--no-edit", geoid);
  expect((await merged.check()).summary).toMatchObject({ errors: 0 });
  expect(await released(merged)).toEqual(await released(inTurn));
});
