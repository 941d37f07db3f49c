import { describe, expect, it } from "vitest";
import { toGeoJson } from "../../../scripts/geometry/shape.js";
import {
  agency,
  bring,
  defectKinds,
  defects,
  done,
  EXTENT,
  expectNoChange,
  filesChangedBy,
  inExtent,
  opened,
  placeholders,
  state,
  strip,
  THREE,
  whoHas,
} from "../../fixtures/edits.js";
import { branch } from "../../fixtures/git.js";
import { collection, feature, kinds } from "../../fixtures/repository.js";
import { sourceFile } from "../../fixtures/shapes/disturb.js";
import { box, withHole } from "../../fixtures/shapes/drawing.js";

const REAL_B = box(10_400, -300, 20_500, 9800);
const CITY = box(14_000, 4000, 15_000, 5000);
const isMarked = (folder, file: string) => folder.json(file).properties.Placeholder === true;

it("writes only the importer's record, and has its neighbors, its other layers and the state line follow", async () => {
  const folder = await placeholders();
  const written = await filesChangedBy(folder, async () =>
    expect(await bring(folder, "b", "provisioning", REAL_B)).toMatch(
      /gave way in A County and C County.*extent now follows/s,
    ),
  );
  expect(written).toEqual(["boundaries/b/provisioning/1.geojson"]);
  expect(await defectKinds(folder)).toEqual([]);
  expect([10_200, 20_200].map((x) => whoHas(folder, "fire", x))).toEqual(["a:fire.a.example", "b:fire.b.example"]);
  expect([-200, 9900].map((y) => inExtent(folder, 15_000, y))).toEqual([true, false]);
  expect(isMarked(folder, "boundaries/b/provisioning/1.geojson")).toBe(false);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", REAL_B));
});

it("gives way in a repository with no extent", async () => {
  const folder = await placeholders(THREE, { extent: undefined });
  await bring(folder, "b", "provisioning", REAL_B);
  expect(await defectKinds(folder)).toEqual([]);
  expect([whoHas(folder, "provisioning", 10_200), whoHas(folder, "provisioning", 15_000, 9900)]).toEqual(["a", ""]);
});

it("moves nothing else in a repository with no marks, and says what that leaves", async () => {
  const folder = await state(THREE);
  expect(await bring(folder, "b", "provisioning", REAL_B)).toMatch(/1 modified.*new errors/s);
  expect(whoHas(folder, "provisioning", 20_200)).toBe("b c");
});

it("says how the extent becomes real once the last boundary is, and keeps the state line from then on", async () => {
  const folder = await placeholders({ ...THREE, b: withHole(THREE.b, CITY), city: CITY });
  for (const id of ["a", "c"]) await bring(folder, id, "provisioning", THREE[id]);
  expect(await folder.run("confirm-extent")).toMatchObject({ code: 2, err: expect.stringContaining("B County") });
  expect(await bring(folder, "b", "provisioning", box(10_000, -300, 20_000, 9800))).toMatch(/ng911 confirm-extent/);
  expect((await folder.findings("placeholder-extent"))[0].help).toMatch(/ng911 confirm-extent/);

  expect(await done(folder, "confirm-extent")).toMatch(/3 placeholders removed/);
  expect([isMarked(folder, EXTENT), await folder.findings()]).toEqual([false, []]);
  expect([-200, 9900].map((y) => inExtent(folder, 15_000, y))).toEqual([true, false]);
  await expectNoChange(folder, () => done(folder, "confirm-extent"));
  await bring(folder, "b", "provisioning", box(10_000, 0, 20_000, 9800));
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
});

it.each([
  ["one polygon", [agency("one", REAL_B)]],
  ["districts", [agency("one", box(10_400, -300, 15_000, 9800)), agency("two", box(15_000, -300, 20_500, 9800))]],
])("takes a service layer of %s before provisioning, or after it", async (_, districts) => {
  for (const order of [
    ["fire", "provisioning"],
    ["provisioning", "fire"],
  ]) {
    const folder = await placeholders();
    for (const layer of order) {
      await bring(folder, "b", layer, layer === "fire" ? districts : REAL_B);
      expect(await defectKinds(folder), `${order}: ${layer}`).toEqual([]);
    }
    expect(whoHas(folder, "fire", 12_000)).toBe("b:one.example");
    expect(folder.records("fire")).toHaveLength(2 + districts.length);
    await expectNoChange(folder, () => bring(folder, "b", "fire", districts));
  }
});

it.each([13_000, 16_000])("keeps a placeholder for what districts up to %i m leave, until the rest come", async (x) => {
  const folder = await placeholders();
  const [one, two] = [agency("one", box(10_400, -300, x, 9800)), agency("two", box(x, -300, 20_500, 9800))];
  expect(await bring(folder, "b", "fire", one)).toMatch(/still stands in for the rest/);
  expect(await defectKinds(folder)).toEqual([]);
  expect([12_000, 18_000].map((x) => whoHas(folder, "fire", x))).toEqual(["b:one.example", "b:fire.b.example"]);
  await bring(folder, "b", "fire", [one, two]);
  expect(await defectKinds(folder)).toEqual([]);
  expect(folder.records("fire")).toHaveLength(4);
});

it("does not hide a district that is missing from a real boundary's layer", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", REAL_B);
  await bring(folder, "b", "fire", agency("one", box(10_400, -300, 18_000, 9800)), "--replace");
  expect(await defectKinds(folder)).toEqual(["gap fire"]);
});

it("does not take the next county for a provider whose PSAP serves it", async () => {
  const folder = await placeholders();
  expect(await bring(folder, "b", "psap", agency("both", strip(10_000, 30_000)))).toMatch(/--outside split/);
  expect(whoHas(folder, "provisioning", 25_000)).toBe("c");
  await bring(folder, "b", "psap", agency("both", strip(10_000, 30_000)), "--outside", "split");
  expect([await defectKinds(folder), whoHas(folder, "psap", 25_000)]).toEqual([[], "c:both.example"]);
});

it("lets a county cover a city's placeholder, and the city be imported later", async () => {
  const folder = await placeholders({ ...THREE, b: withHole(THREE.b, CITY), city: CITY });
  const real = box(16_000, 6000, 17_000, 7000);
  await bring(folder, "b", "provisioning", withHole(REAL_B, real));
  expect([await defectKinds(folder), await folder.findings("enclosed-placeholder")]).toMatchObject([
    [],
    [{ providers: ["city"] }],
  ]);
  expect(whoHas(folder, "provisioning", 16_500, 6500)).toBe("city");
  await bring(folder, "city", "provisioning", real);
  expect(await defectKinds(folder)).toEqual([]);
  expect(whoHas(folder, "fire", 16_500, 6500)).toBe("city:fire.city.example");
});

it("says that a hole belongs to nobody, until a new provider fills it", async () => {
  const folder = await placeholders();
  expect(await bring(folder, "b", "provisioning", withHole(REAL_B, CITY))).toMatch(/belongs to no provider yet/);
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
  expect(await bring(folder, "city", "provisioning", CITY)).toMatch(/has placeholders for PSAP and fire/);
  expect(await defectKinds(folder)).toEqual([]);
});

it("says so when it takes a hole near the border for an exclave", async () => {
  const folder = await placeholders();
  const said = await bring(folder, "b", "provisioning", withHole(REAL_B, box(18_000, 4000, 19_000, 6000)));
  expect(whoHas(folder, "provisioning", 18_500)).toBe("c");
  expect(said).toMatch(/2 km².*lines enclose has only the placeholder of C County/);
  expect(await bring(folder, "c", "provisioning", strip(20_500, 30_000))).toMatch(/belongs to no provider yet/);
});

it("keeps a provider's own placeholder for a wide part that its real boundary leaves, and says so", async () => {
  const folder = await placeholders();
  const holed = withHole(THREE.b, box(12_000, 2000, 18_000, 8000));
  expect(await bring(folder, "b", "provisioning", holed)).toMatch(/still stands in for the rest.*warning: 36 km²/s);
  await bring(folder, "b", "psap", agency("one", holed));
  expect(kinds(await folder.findings("enclosed-placeholder"))).toEqual(["enclosed-placeholder provisioning"]);
  expect(await defectKinds(folder)).toEqual([]);
  expect([11_000, 15_000].map((x) => whoHas(folder, "psap", x))).toEqual(["b:one.example", "b:psap.b.example"]);
  await bring(folder, "b", "provisioning", holed, "--replace");
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
});

it.each([5, 60, 300])("leaves a crack of %i m between two real lines as a gap", async (width) => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", strip(0, 10_000));
  expect(await bring(folder, "b", "provisioning", strip(10_000 + width, 20_000))).toMatch(/--fit self/);
  for (const y of [500, 5000, 9500])
    expect([whoHas(folder, "provisioning", 10_000 + width / 2, y), inExtent(folder, 10_000 + width / 2, y)]).toEqual([
      "",
      true,
    ]);
  await bring(folder, "b", "provisioning", strip(10_000 + width, 20_000), "--fit", "self", "--within", "400");
  expect(await defectKinds(folder)).toEqual([]);
  expect(whoHas(folder, "fire", 10_000 + width / 2)).toBe("b:fire.b.example");
});

it.each([5, 60, 300])("does not run a placeholder down a crack of %i m", async (width) => {
  const north = box(0, 10_000, 20_000, 20_000);
  const folder = await placeholders({ a: THREE.a, b: THREE.b, north }, { extent: box(0, 0, 20_000, 20_000) });
  await bring(folder, "a", "provisioning", THREE.a);
  await bring(folder, "b", "provisioning", strip(10_000 + width, 20_000));
  expect([whoHas(folder, "provisioning", 10_000 + width / 2), inExtent(folder, 10_000 + width / 2)]).toEqual([
    "",
    true,
  ]);
});

it.each([
  ["a placeholder", strip(10_500, 20_000), /5 km².*is left to the placeholder of A County/, "a:psap.a.example"],
  ["the state line", box(10_000, 0, 20_000, 9500), /4.99 km².*is left outside the state/, ""],
])("says so when a real boundary draws back from %s", async (_, smaller, warning, holder) => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", THREE.b);
  branch(folder);
  expect(await bring(folder, "b", "provisioning", smaller)).toMatch(warning);
  expect(await folder.findings(undefined, "--base", "main")).toMatchObject([{ rule: "withdrawn-area" }]);
  expect(whoHas(folder, "psap", 10_200, 9800)).toBe(holder);
});

it("says so when a first boundary stops short of its placeholder by more than that one's error", async () => {
  expect(await bring(await placeholders(), "b", "provisioning", box(10_000, 0, 20_000, 7000))).toMatch(
    /30 km².*is left outside the state/,
  );
  expect(await bring(await placeholders(), "b", "provisioning", REAL_B)).not.toMatch(/warning/);
});

it.each(["provisioning", "fire"])("gives way to %s on its Effective date, and not before", async (layer) => {
  const folder = await placeholders();
  await bring(folder, "b", layer, agency("one", REAL_B, { Effective: "2101-01-01T00:00:00Z" }));
  expect(await defectKinds(folder)).toEqual([]);
  expect(["2100", "2102"].map((when) => whoHas(folder, "provisioning", 20_200, 5000, when))).toEqual(["c", "b"]);
});

it("keeps a crack in the extent where two real lines run past the placeholder's state line", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", box(0, -900, 10_000, 10_000));
  await bring(folder, "b", "provisioning", box(10_005, -900, 20_000, 10_000));
  expect(inExtent(folder, 10_002, -800)).toBe(true);
});

it("still has a placeholder when that comes back as it was released, fitted to a neighbor", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", REAL_B);
  const { shape, properties } = opened(folder).records.find(({ file }) => file === "boundaries/c/fire/1.geojson");
  const { Placeholder: _, ...released } = properties;
  await expectNoChange(folder, () => bring(folder, "c", "fire", feature(toGeoJson(shape), released)));
});

const ANNEXED = box(9000, 4000, 12_000, 6000);
const annex = (folder, to: string) =>
  done(folder, "transfer", sourceFile(collection(feature(ANNEXED))), "--to", to, "--effective", "2101-07-01");

it.each([
  ["loses", "a", 11_000, ["b:south.example", "a:fire.a.example"]],
  ["gains", "b", 9500, ["a:fire.a.example", "b:south.example"]],
])("gives real successors to undated data where its placeholder %s area on a date", async (_, to, x, holders) => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", THREE.a);
  await annex(folder, to);
  expect(await bring(folder, "b", "provisioning", THREE.b)).toMatch(/scheduled for July 1, 2101 still happens/);
  const districts = [agency("south", box(10_000, 0, 20_000, 5000)), agency("north", box(10_000, 5000, 20_000, 10_000))];
  await bring(folder, "b", "fire", districts);
  expect(await defectKinds(folder)).toEqual([]);
  expect(["2100", "2102"].map((when) => whoHas(folder, "fire", x, 4500, when))).toEqual(holders);
  const own = [...folder.records("provisioning"), ...folder.records("fire")].filter(({ file }) => file.includes("/b/"));
  expect(own.map(({ properties }) => properties.Placeholder)).toEqual(Array(6).fill(undefined));
});

it("gives real data a scheduled piece that touched only its placeholder", async () => {
  const folder = await placeholders();
  await done(
    folder,
    "transfer",
    sourceFile(collection(feature(box(8000, 4000, 10_000, 6000)))),
    "--to",
    "b",
    "--effective",
    "2101-07-01",
  );
  await bring(folder, "b", "provisioning", strip(10_200, 20_000));
  expect(whoHas(folder, "provisioning", 9000, 5000, "2102")).toBe("b");
});

it.each([
  ["self", 10_050],
  ["self", 9950],
  ["neighbors", 9950],
])("fits %s at %i m to a county that has brought only a service layer", async (fit, west) => {
  const folder = await placeholders();
  await bring(folder, "a", "psap", agency("one", THREE.a));
  await bring(folder, "b", "provisioning", strip(west, 20_000), "--fit", fit, "--within", "100");
  expect((await folder.check()).summary).toMatchObject({ errors: 0 });
  expect(whoHas(folder, "provisioning", 9975)).toBe(fit === "self" ? "a" : "b");
});

it("gives real data no dates from a neighbor's scheduled import", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", feature(strip(10_400, 20_000), { Effective: "2101-01-01T00:00:00Z" }));
  await bring(folder, "a", "provisioning", strip(0, 10_400));
  await bring(folder, "a", "psap", agency("one", strip(0, 10_400)));
  const own = [...folder.records("provisioning"), ...folder.records("psap")].filter(({ file }) => file.includes("/a/"));
  expect(own.map(({ properties }) => properties.Expire)).toEqual([null, null]);
  expect(await defectKinds(folder)).toEqual([]);
});

it("points out an Expire in the far future or the past, and lets no placeholder return", async () => {
  const folder = await placeholders({ a: THREE.a, b: strip(10_000, 30_000) });
  const city = feature(CITY, { Expire: "2199-12-31T12:00:00Z" });
  expect(await bring(folder, "city", "provisioning", city)).toMatch(/has placeholders for.*far future.*2199/s);
  expect(await folder.findings("gap")).toEqual([]);
  expect(["2100", "2200"].map((when) => whoHas(folder, "fire", 14_500, 4500, when))).toEqual([
    "city:fire.city.example",
    "",
  ]);
  const expired = feature(THREE.a, { Expire: "2020-01-01T12:00:00Z" });
  expect(await bring(folder, "a", "provisioning", expired)).toMatch(/Expire that has already passed/);
});

it("reports a real district that reaches into a placeholder once, and offers no fix that trims it", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", THREE.b);
  expect(await bring(folder, "b", "fire", agency("wide", strip(10_000, 23_000)))).toMatch(/--outside split/);
  const [finding, ...others] = await defects(folder);
  expect([finding.rule, others]).toEqual(["outside-provisioning", []]);
  expect(finding.message).toMatch(/on the placeholder of C County/);
  expect(finding.help).toMatch(/--outside split/);
  expect(finding.help).not.toMatch(/resolve/);
});

describe("a statewide file", () => {
  const psap = (domain: string, geometry) => agency(domain, geometry, { AGENCY: `${domain}911.org` });
  const importAll = (folder, layer: string, ...features) =>
    done(folder, "import", sourceFile(collection(...features)), "--layer", layer, "--provider-field", "AGENCY");
  const WEST = psap("west", strip(-200, 10_300));
  const REST = psap("rest", strip(10_300, 30_000));

  it.each(["psap", "provisioning"])("of %s takes over a county, and makes a provider of a region", async (layer) => {
    const folder = await placeholders();
    const said = await importAll(folder, layer, WEST, REST);
    expect(said).toMatch(/New provider: rest911-org.*by outline.*a for "west911.org".*Nothing is left.*B County/s);
    expect(folder.json("boundaries/a/provider.json")).toMatchObject({ name: "A County", domain: "west911.org" });
    expect((await folder.check()).summary.errors).toBe(0);
    expect([10_200, 25_000].map((x) => whoHas(folder, "provisioning", x))).toEqual(["a", "rest911-org"]);
    await expectNoChange(folder, () => importAll(folder, layer, WEST, REST));
  });

  it("does not take over a county that another of its rows names", async () => {
    const folder = await placeholders();
    await importAll(
      folder,
      "provisioning",
      psap("city", strip(0, 6000)),
      feature(strip(6000, 10_000), { AGENCY: "a" }),
    );
    expect([3000, 8000].map((x) => whoHas(folder, "provisioning", x))).toEqual(["city911-org", "a"]);
  });

  it.each(["psap", "provisioning"])(
    "has each of its faults in %s reported once, not once for each layer",
    async (layer) => {
      const folder = await placeholders();
      await importAll(folder, layer, psap("a", strip(0, 10_010)), psap("b", strip(10_000, 19_990)), psap("c", THREE.c));
      expect(await defectKinds(folder)).toEqual(["gap provisioning", `overlap ${layer}`]);
    },
  );
});
