import { existsSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { collection, Folder, feature, kinds, ng911 } from "../../fixtures/repository.js";
import { BOW_TIE, box, EAST, polygon, ring, WEST, withHole } from "../../fixtures/shapes/drawing.js";
import { expectCleanStart, init, providers, withProfiles } from "./start.js";

const from = (...features) => ["--from", new Folder().write("counties.geojson", collection(...features))];

// test/system/states.test.ts starts every state. These few have islands, the antimeridian and a single county.
it.each(withProfiles(["AK", "CT", "DC", "DE", "HI", "RI"]))("starts %s under %s with no finding", expectCleanStart);

it("leaves no hairline for snap to close", async () => {
  const folder = new Folder();
  await ng911("init", folder.root, "--profile", "virginia", "--state", "VA", "--coordinator", "a");
  const before = folder.snapshot();
  expect((await folder.run("snap", "--all")).code).toBe(0);
  const after = folder.snapshot();
  expect(Object.keys(after).filter((file) => after[file] !== before[file])).toEqual([]);
});

it("tells Virginia's cities from its counties, names what it leaves out, and invents nothing", async () => {
  const { folder, out } = await init("va");
  expect(out).toContain("Left out Falls Church");
  expect(providers(folder)).toHaveLength(132);
  for (const name of ["Fairfax", "Franklin", "Richmond", "Roanoke"]) {
    const id = name.toLowerCase();
    expect(folder.json(`boundaries/${id}/provider.json`)).toEqual({
      name: `${name} County`,
      domain: `${id}.example`,
      stewards: [],
    });
    expect(folder.json(`boundaries/${id}-city/provider.json`).name).toBe(`${name} City`);
    expect(folder.text("CODEOWNERS")).toContain(`/boundaries/${id}-city/ @coordinator\n`);
  }
  expect(folder.json("boundaries/craig/psap/craig.geojson").properties).toMatchObject({
    ServiceURI: null,
    AVcard_URI: null,
    FCCID_PSAP: null,
  });
  expect(folder.json("ng911.config.json")).toMatchObject({
    state: "VA",
    timeZone: "America/New_York",
    preliminary: true,
  });
  expect(folder.text("boundaries/README.md")).toMatch(/not for routing calls.*Census Bureau/s);
  expect(existsSync(folder.path(".git"))).toBe(true);
});

it("keeps Doña Ana's ñ where the profile allows it", async () => {
  const nameUnder = async (profile) =>
    (await init("NM", profile)).folder.json("boundaries/dona-ana/psap/dona-ana.geojson").properties.DsplayName;
  expect([await nameUnder("new-mexico"), await nameUnder("nena-1")]).toEqual([
    "Doña Ana County PSAP",
    "Dona Ana County PSAP",
  ]);
});

it("uses FIPS codes to keep to the state, join a county's parts and tell like names apart", async () => {
  const row = (geometry, NAME, GEOID) => feature(geometry, { NAME, GEOID });
  const rows = [
    row(WEST, "Fairfax", "51059"),
    row(EAST, "Fairfax", "51600"),
    row(box(0, 2000, 10, 2010), "Fairfax", "51059"),
  ];
  const { folder } = await init("VA", "virginia", ...from(...rows, row(box(0, 5000, 10, 5010), "Kent", "10001")));
  expect(providers(folder)).toEqual(["fairfax", "fairfax-city"]);
  expect(
    folder
      .records("psap")
      .map(({ geometry }) => geometry.type)
      .sort(),
  ).toEqual(["MultiPolygon", "Polygon"]);
});

it("keeps like names apart with no codes, repairs outlines and names those it leaves out", async () => {
  const rows = [feature(BOW_TIE, { N: "Twin" }), feature(EAST, { N: "Twin" }), feature(null, { N: "Nowhere" })];
  const { folder, out } = await init("VA", "virginia", ...from(...rows), "--name-field", "n");
  expect(providers(folder)).toEqual(["twin", "twin-2"]);
  expect(out).toMatch(/Repaired 1 invalid outline: Twin.*Twin: It covers the same.*Left out Nowhere/s);
  expect(await folder.findings()).toEqual([]);
});

it("keeps a county's own hole out of the extent, but not a sliver between counties", async () => {
  const notched = polygon(ring(1000, 0, 2000, 0, 2000, 1000, 1000, 1000, 1002, 500));
  const rows = [feature(withHole(WEST, box(400, 400, 600, 600)), { NAME: "A" }), feature(notched, { NAME: "B" })];
  const findings = await (await init("VA", "virginia", ...from(...rows))).folder.findings();
  expect(kinds(findings)).toEqual(["gap provisioning"]);
  expect(findings[0].providers).toEqual(["a", "b"]);
});

it("starts empty, and overwrites nothing", async () => {
  const { folder } = await init("VA", "virginia", "--empty");
  expect(await folder.check()).toMatchObject({ code: 0, summary: { features: 0 } });
  const before = folder.snapshot();
  expect((await ng911("init", folder.root, "--profile", "nena-3", "--state", "DE", "--coordinator", "x")).code).toBe(2);
  expect(folder.snapshot()).toEqual(before);
});

it.each([
  [() => ["ZZ"], "--state"],
  [() => ["VA", "texas"], "pennsylvania"],
  [() => ["VA", "virginia", "--time-zone", "Eastern"], "America/New_York"],
  [() => ["VA", "virginia", "--from", "absent.shp"], "absent.shp does not exist"],
  [() => ["VA", "virginia", ...from(feature(WEST, { Label: "A" }))], "Its fields are: Label"],
])("writes nothing on bad input (%#)", async (args, words) => {
  const { folder, code, err } = await init(...args());
  expect([code, readdirSync(folder.root)]).toEqual([2, []]);
  expect(err).toContain(words);
});

const roster = (...rows: string[]) => [
  "--roster",
  new Folder().write("roster.csv", ["Who is who", "", "County;Domain;Stewards;Approvers;FCC ID", ...rows].join("\r\n")),
];

it("takes domains, people and FCC IDs from a roster", async () => {
  const rows = [
    "Craig;Shared.example;one, @two;three;7001",
    "Giles Co.;shared.example;four;;7001",
    "Fairfax;;five;;",
    "City of Fairfax;;six;;",
    "Falls Church;;;;",
  ];
  const { folder, out } = await init("VA", "virginia", ...roster(...rows));
  expect(folder.json("boundaries/craig/provider.json")).toEqual({
    name: "Craig County",
    domain: "shared.example",
    stewards: ["@one", "@two"],
    approvers: ["@three"],
  });
  expect(folder.json("boundaries/craig/psap/craig.geojson").properties).toMatchObject({
    FCCID_PSAP: 7001,
    Agency_ID: "psap.shared.example",
  });
  expect(folder.text("CODEOWNERS")).toMatch(/^\/boundaries\/fairfax\/ @five$.*^\/boundaries\/fairfax-city\/ @six$/ms);
  expect(out).toContain("lacks 128 counties");
  expect(await folder.findings()).toEqual([]);
});

it.each([
  ["Fairfax;;a;;", "Fairfax City or Fairfax County"],
  ["Craigg County;;a;;", "Write Craig County"],
  ["Craig;;someone@craig.example;;", "GitHub login"],
  ["Craig;;a;;71600", "4 digits"],
  ["Craig;;Given Family;;", "GitHub login"],
])("refuses the roster row %s", async (row, help) => {
  const { code, err } = await init("VA", "virginia", ...roster(row));
  expect([code, err]).toEqual([2, expect.stringMatching(new RegExp(`roster.csv: row 4: .*${help}`, "s"))]);
});
