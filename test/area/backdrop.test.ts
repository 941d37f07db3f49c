import { expect, it } from "vitest";
import { asStored } from "../../scripts/area/backdrop/backdrop.js";
import { seamless } from "../../scripts/area/backdrop/seamless.js";
import { cancel } from "../../scripts/geometry/coverage/edge-cancellation.js";
import { ringsOf } from "../../scripts/geometry/shape.js";
import { createRouter } from "../../scripts/index.js";
import {
  agency,
  bring,
  defectKinds,
  done,
  filesChangedBy,
  inExtent,
  opened,
  placeholders,
  state,
  strip,
  THREE,
  whoHas,
} from "../fixtures/edits.js";
import { branch, commit, git } from "../fixtures/git.js";
import { seeded } from "../fixtures/random.js";
import { collection, feature, kinds } from "../fixtures/repository.js";
import { sourceFile } from "../fixtures/shapes/disturb.js";
import { at, box, polygon, ring } from "../fixtures/shapes/drawing.js";
import { shaken } from "../fixtures/shapes/shake.js";

const SIDE = 10_000;

/** Nine square placeholders, and real lines that agree with each other and stray from the squares by up to 900 m. */
function nineCounties(seed: number) {
  const random = seeded(seed);
  const moved = new Map<string, number[]>();
  const vertex = (x: number, y: number) => {
    if (!moved.has(`${x} ${y}`))
      moved.set(`${x} ${y}`, [x * SIDE + (random() - 0.5) * 1800, y * SIDE + (random() - 0.5) * 1800]);
    return moved.get(`${x} ${y}`);
  };
  const steps = [0, 0.25, 0.5, 0.75];
  return Array.from({ length: 9 }, (_, n) => {
    const [x, y] = [n % 3, Math.floor(n / 3)];
    const outline = [
      ...steps.map((step) => vertex(x + step, y)),
      ...steps.map((step) => vertex(x + 1, y + step)),
      ...steps.map((step) => vertex(x + 1 - step, y + 1)),
      ...steps.map((step) => vertex(x, y + 1 - step)),
    ];
    const square = box(x * SIDE, y * SIDE, (x + 1) * SIDE, (y + 1) * SIDE);
    return { id: `c${n}`, square, real: polygon(ring(...outline.flat())), key: random() };
  });
}

const startFrom = (counties) =>
  placeholders(Object.fromEntries(counties.map(({ id, square }) => [id, square])), {
    extent: box(0, 0, 3 * SIDE, 3 * SIDE),
  });

/** The edges that have no twin in their layer, or in the outline of all provisioning. */
function looseEdges(folder) {
  const records = seamless(opened(folder), Date.now()).records.filter(({ span }) => span.from < Date.now());
  const rings = (layer: string) => ringsOf(records.filter((record) => record.layer.id === layer));
  return ["psap", "fire"].flatMap((layer) => cancel(rings(layer), rings("provisioning")));
}

const shapesOf = (folder) => opened(folder).records.map(({ file, shape }) => [file, shape]);

it.each([1, 2, 3, 4])("leaves no fault at any step as counties arrive in a random order, seed %i", async (seed) => {
  const counties = nineCounties(seed);
  const folder = await startFrom(counties);
  for (const { id, real, key } of counties.toSorted((a, b) => a.key - b.key)) {
    // Some bring a service layer first, and some a boundary that is yet to take effect.
    const choice = Math.floor(key * 1000) % 4;
    const layer = choice === 0 ? "psap" : "provisioning";
    const dates = choice === 1 ? { Effective: "2101-01-01T00:00:00Z" } : {};
    const written = await filesChangedBy(folder, () => bring(folder, id, layer, feature(real, dates)));
    expect(written.filter((file) => !file.startsWith(`boundaries/${id}/`))).toEqual([]);
    expect(await defectKinds(folder), id).toEqual([]);
    expect(looseEdges(folder), id).toEqual([]);
  }
});

it("merges first imports in Git with no conflict, to the same result as one after another", async () => {
  const counties = nineCounties(5);
  const arriving = counties.slice(0, 6);
  const [inTurn, merged] = [await startFrom(counties), branch(await startFrom(counties))];
  for (const { id, real } of arriving) {
    await bring(inTurn, id, "provisioning", real);
    git(merged, "switch", "--quiet", "--create", id, "main");
    await bring(merged, id, "provisioning", real);
    commit(merged);
  }
  git(merged, "switch", "--quiet", "main");
  for (const { id } of arriving.toReversed()) git(merged, "merge", "--quiet", "--no-edit", id);
  expect(shapesOf(merged)).toEqual(shapesOf(inTurn));
  expect(await defectKinds(merged)).toEqual([]);
});

it.each([
  ["only placeholders", ["a", "b", "c", "extent"]],
  ["none", []],
])("does no work in a repository with %s", async (_, marked) => {
  const dataset = opened(await state(THREE, marked));
  expect(asStored(dataset)).toBe(dataset);
});

it("does not fill the space of a county whose files are missing", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", strip(0, 10_300));
  folder.remove("boundaries/b");
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
});

it("leaves a gap where a real city expires, and not the placeholder beneath it", async () => {
  const folder = await placeholders();
  const soon = new Date(Date.now() + 1e10).toISOString();
  await bring(folder, "city", "provisioning", feature(box(14_000, 4000, 15_000, 5000), { Expire: soon }));
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
});

it.each([
  ["gap", strip(10_050, 20_000), ""],
  ["overlap", strip(9950, 20_000), "a b"],
])("leaves an excepted %s with a placeholder as the parties agreed to it", async (rule, b, holders) => {
  const folder = await state({ ...THREE, b });
  for (const { id } of await folder.findings(rule)) await done(folder, "except", id, "--reason", "Awaiting a survey");
  for (const layer of ["provisioning", "psap", "fire"])
    folder.edit(`boundaries/a/${layer}/1.geojson`, ({ properties }) =>
      Object.assign(properties, { Placeholder: true }),
    );
  await folder.run("fmt");
  expect((await folder.check()).summary).toMatchObject({ errors: 0 });
  expect(whoHas(folder, "provisioning", rule === "gap" ? 10_025 : 9975)).toBe(holders);
});

it("answers for a past instant with the placeholders as they were fitted then", async () => {
  const folder = await placeholders();
  const date = "2020-01-01T00:00:00Z";
  await bring(folder, "b", "provisioning", feature(strip(10_000, 20_500), { Effective: date }));
  const [lon, lat] = at(20_200, 5000);
  const providerAt = (year: string) =>
    createRouter(opened(folder), { at: Date.parse(year), layer: "psap" }).route(lat, lon).routes[0].provider;
  expect(["2019", "2021"].map(providerAt)).toEqual(["c", "b"]);
});

it("gives a placeholder a successor for a neighbor's date, which findings do not mistake for a file", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", feature(strip(10_000, 20_500), { Effective: "2101-01-01T00:00:00Z" }));
  const chain = opened(folder).records.filter(({ provider, layer }) => provider.id === "c" && layer.id === "psap");
  expect(chain.map(({ properties }) => [properties.Effective, properties.Expire])).toEqual([
    [null, "2101-01-01T00:00:00Z"],
    ["2101-01-01T00:00:00Z", null],
  ]);
  expect(await folder.findings()).toEqual([]);
  folder.edit("boundaries/c/psap/1.geojson", ({ properties }) => Object.assign(properties, { State: "Virginia" }));
  const files = (await folder.findings("invalid-attribute")).flatMap((finding) => finding.files);
  expect(new Set(files)).toEqual(new Set(["boundaries/c/psap/1.geojson"]));
});

it.each([[[]], [["--effective", "2102-01-01"]]])(
  "lets a transfer %j edit placeholders that are fitted to a scheduled line",
  async (flags) => {
    const folder = await placeholders();
    await bring(folder, "a", "provisioning", feature(strip(0, 10_400), { Effective: "2101-01-01T00:00:00Z" }));
    const area = sourceFile(collection(feature(box(18_000, 4000, 21_000, 6000))));
    await done(folder, "transfer", area, "--to", "c", ...flags);
    expect(await folder.findings()).toEqual([]);
    expect([10_200, 19_000].map((x) => whoHas(folder, "fire", x, 5000, "2103"))).toEqual([
      "a:fire.a.example",
      "c:fire.c.example",
    ]);
    expect(whoHas(folder, "provisioning", 10_200, 5000, "2100")).toBe("b");
  },
);

it.each([
  ["snap", "--all", "--within", "20"],
  ["resolve", "--between", "a", "b", "--split"],
])("has %s between two real lines write no placeholder", async (...command) => {
  const north = box(0, 10_000, 20_000, 20_000);
  const folder = await placeholders({ a: THREE.a, b: THREE.b, north }, { extent: box(0, 0, 20_000, 20_000) });
  await bring(folder, "a", "provisioning", box(0, -100, 10_200, 10_300));
  await bring(folder, "b", "provisioning", box(10_210, -100, 20_000, 10_300));
  expect(await defectKinds(folder)).toEqual(["gap provisioning"]);
  const written = await filesChangedBy(folder, () => done(folder, ...command));
  expect(written.filter((file) => !/^boundaries\/[ab]\/provisioning\//.test(file))).toEqual([]);
  expect(await defectKinds(folder)).toEqual([]);
});

it("keeps a crack between two real districts a gap, although it opens onto their provider's placeholder", async () => {
  const folder = await placeholders();
  await bring(folder, "b", "provisioning", THREE.b);
  const districts = [agency("one", box(10_000, 0, 12_000, 4000)), agency("two", box(12_005, 0, 14_000, 4000))];
  await bring(folder, "b", "fire", districts);
  expect(kinds(await folder.findings("gap"))).toEqual(["gap fire"]);
  expect([1000, 8000].map((y) => whoHas(folder, "fire", 12_002, y))).toEqual(["", "b:fire.b.example"]);
});

it("runs no placeholder down the gap between a real line and a real extent", async () => {
  const folder = await state(THREE, ["a", "b", "c"]);
  await bring(folder, "b", "provisioning", box(10_000, 0, 20_000, 9500));
  expect([await defectKinds(folder), whoHas(folder, "provisioning", 15_000, 9800)]).toEqual([["gap provisioning"], ""]);
});

it.each([
  [1000, false],
  [4000, false],
  [1000, true],
])("warns of a strip of %i m that runs between two real boundaries, scheduled: %s", async (width, isScheduled) => {
  const folder = await placeholders();
  const dates = isScheduled ? { Effective: "2101-01-01T00:00:00Z" } : {};
  await bring(folder, "a", "provisioning", box(0, 300, 10_000 - width / 2, 10_000));
  await bring(folder, "b", "provisioning", feature(box(10_000 + width / 2, 300, 20_000, 10_000), dates));
  const findings = await folder.findings();
  expect(findings).toMatchObject([{ rule: "enclosed-placeholder", providers: ["a", "b"] }]);
  expect(findings[0].message).toMatch(/between the real lines of .* is left outside the state/);
  // The strip along the state line is only the extent's error.
  expect(findings[0].areaM2 / (width * 10_000)).toBeCloseTo(1, 0);
});

it("takes counties that share one PSAP as having a real line each", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "psap", agency("shared", strip(0, 10_400)));
  await bring(folder, "b", "psap", agency("shared", strip(10_400, 20_300)));
  expect([await defectKinds(folder), whoHas(folder, "fire", 20_200)]).toEqual([[], "b:fire.b.example"]);
});

it("keeps an expiring district's area a gap after the date, and when another change has that date", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "fire", agency("one", box(0, 0, 4000, 4000), { Expire: "2131-07-01T04:00:00Z" }));
  const area = sourceFile(collection(feature(box(19_000, 4000, 21_000, 6000))));
  await done(folder, "transfer", area, "--to", "c", "--effective", "2131-07-01");
  for (const flags of [[], ["--at", "2131-08-01"]])
    expect(kinds(await folder.findings("gap", ...flags))).toEqual(["gap fire"]);
});

it("leaves an agency its piece next door when a third county's real line takes some of that ground", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", THREE.a);
  await bring(folder, "a", "fire", agency("wide.a", strip(0, 20_000)), "--outside", "split");
  await bring(folder, "c", "provisioning", strip(19_000, 30_000));
  expect([await defectKinds(folder), whoHas(folder, "fire", 19_500)]).toEqual([[], "b:wide.a.example"]);
  await bring(folder, "c", "fire", agency("own", strip(19_000, 30_000)));
  expect([await defectKinds(folder), whoHas(folder, "fire", 19_500)]).toEqual([[], "c:own.example"]);
});

it("has snap leave a real line alone where placeholders meet on it", async () => {
  const counties = nineCounties(6);
  const folder = await startFrom(counties);
  await bring(folder, counties[4].id, "provisioning", counties[4].real);
  expect(await filesChangedBy(folder, () => done(folder, "snap", "--all"))).toEqual([]);
});

it("reports overlaps of real lines that share no vertex in provisioning alone, however the placeholders are traced", async () => {
  const counties = nineCounties(7);
  const folder = await startFrom(counties);
  const random = seeded(7);
  for (const { id, real } of counties.slice(0, 5)) {
    await bring(folder, id, "provisioning", shaken(real, random, 1e-4));
  }
  await bring(folder, "c4", "fire", agency("one", box(14_000, 14_000, 15_000, 15_000)));
  expect(new Set(await defectKinds(folder))).toEqual(new Set(["gap provisioning", "overlap provisioning"]));
});

it("has a placeholder extent take in a placeholder that was drawn past it", async () => {
  const folder = await placeholders({ ...THREE, c: strip(20_000, 30_400) });
  await bring(folder, "a", "provisioning", THREE.a);
  expect([await defectKinds(folder), inExtent(folder, 30_200)]).toEqual([[], true]);
});
