import { expect, it } from "vitest";
import { check, mapPage, openDataset, statusOf } from "../../scripts/index.js";
import { bring, done, placeholders, strip } from "../fixtures/edits.js";
import { contentOf } from "../fixtures/map.js";
import { type Folder, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";
import { attest, borders, status } from "./reading.js";

const placeholder = (geometry, fields = {}) => whole({ geometry, Placeholder: true, ...fields });
const ids = async (folder: Folder, ...flags: string[]) =>
  (await status(folder, ...flags)).providers.map(({ provider }) => provider);
const LEFT = strip(0, 10_000);
const RIGHT = strip(10_000, 20_000);
const BOTH = strip(0, 20_000);
const PAST = { Expire: "2020-01-01T00:00:00Z" };
const FUTURE = { Effective: "2100-01-01T00:00:00Z" };

it.each([
  ["its placeholder files", placeholder(LEFT)],
  ["no file", {}],
])("leaves out a replaced provider that has %s, and still tells it how to import", async (_, a) => {
  const folder = await repository({ a, region: whole(BOTH) }, { extent: BOTH });
  const { summary, providers } = await status(folder);
  expect(summary).toMatchObject({ providers: 1, submitted: 1, replaced: ["a"] });
  expect(providers).toMatchObject([{ provider: "region" }]);
  const line = "Not counted: 1 folder wholly replaced by others' real data (a).";
  expect(await done(folder, "status")).toContain(line);
  expect(await done(folder, "status", "--format", "markdown")).toContain("Not counted: 1 folder");
  expect(await done(folder, "status", "--format", "csv")).toMatch(/^replaced,a,/m);
  await done(folder, "map");
  const page = contentOf(folder.text("map.html")).status;
  expect(page.progress).toContain(line);
  expect(page.providers).toMatchObject([{ provider: "region" }]);
  expect(await status(folder, "--provider", "a")).toMatchObject({
    providers: [{ provider: "a", state: "placeholder", due: null }],
    toDo: [{ run: "ng911 import FILE --layer provisioning --provider a" }],
  });
});

it.each([
  ["whose real records have expired", whole({ geometry: LEFT, ...PAST }), BOTH],
  ["whose placeholder has expired and left a gap", placeholder(LEFT, PAST), RIGHT],
  ["with an empty folder, while a county's worth is a gap", {}, RIGHT],
])("counts a provider %s", async (_, a, region) => {
  const folder = await repository({ a, region: whole(region) }, { extent: BOTH });
  const { summary, providers } = await status(folder);
  expect(summary).toMatchObject({ providers: 2, submitted: 1, replaced: [] });
  expect(providers[0].missing).toEqual(["provisioning", "psap"]);
  expect(providers[0].state).not.toBe("unattested");
});

it("counts a provider with no area that has an error, or has attested", async () => {
  const folder = await repository({ a: {}, b: {}, c: {}, region: whole(BOTH) });
  await attest(folder, "a");
  folder.write("boundaries/b/psap/1.geojson", "{");
  expect(await ids(folder)).toEqual(["a", "b", "region"]);
});

it("does not count an empty folder for a sliver, or for a gap that another's expired record leaves", async () => {
  const folder = await repository(
    {
      a: {},
      b: whole({ geometry: LEFT, ...PAST }),
      c: whole(strip(10_000, 15_000)),
      d: whole(strip(15_005, 20_000)),
    },
    { extent: BOTH },
  );
  expect(await ids(folder)).toEqual(["b", "c", "d"]);
});

it.each([
  ["has no record in it", { provisioning: WEST }],
  ["has only an expired record in it", { provisioning: WEST, psap: { geometry: WEST, ...PAST } }],
  ["has only a future record in it", { provisioning: WEST, psap: { geometry: WEST, ...FUTURE } }],
])("asks for a required layer, and does not call it submitted, if a provider %s", async (_, a) => {
  const folder = await repository({ a, b: whole(EAST) });
  const { summary, providers, toDo } = await status(folder, "--provider", "a");
  expect(summary.submitted).toBe(1);
  expect(providers[0].missing).toEqual(["psap"]);
  expect(toDo[0].run).toBe("ng911 import FILE --layer psap --provider a");
  expect(await done(folder, "status")).toMatch(/Required layers that are missing\n.*\n +a +PSAP\n/);
});

it("takes a provider whose layers all begin on one later date to have submitted in full", async () => {
  const folder = await repository({ a: whole({ geometry: WEST, ...FUTURE }) });
  expect((await status(folder)).summary.submitted).toBe(1);
});

it("lists a placeholder's giving way only as the change of the neighbor that takes the area", async () => {
  const folder = await repository(
    { a: placeholder(BOTH), b: whole({ geometry: RIGHT, ...FUTURE }), c: whole(strip(20_000, 30_000)) },
    { extent: strip(0, 30_000) },
  );
  expect((await status(folder)).providers).toMatchObject([
    { scheduled: [] },
    { scheduled: [{ at: FUTURE.Effective, starting: 2, ending: 0 }] },
    { scheduled: [] },
  ]);
  expect(await borders(folder)).toEqual({ "a c": "placeholder" });
  expect(await borders(folder, "state", "--at", "2100-02-01")).toEqual({ "a b": "placeholder", "b c": "matched" });
});

it("describes and maps the backdrop of the instant that is asked about, and not that of today", async () => {
  const folder = await repository({ a: placeholder(LEFT), b: whole({ geometry: BOTH, ...PAST }) }, { extent: BOTH });
  const dataset = await openDataset(folder.root);
  const at = Date.parse("2019-01-01T00:00:00Z");
  const report = await check(dataset, { at });
  expect(statusOf(dataset, report, { at }).summary.replaced).toEqual(["a"]);
  expect(contentOf(mapPage(dataset, report, at)).records.map(({ provider }) => provider)).toEqual(["b", "b"]);
  await done(folder, "map", "--at", "2019-01-01", "--site", folder.path("site"));
  expect(folder.json("site/layers/psap.geojson").features).toHaveLength(1);
  expect(await ids(folder)).toEqual(["a", "b"]);
});

it("keeps an attested line with a placeholder when another county imports, and when the neighbor does", async () => {
  const folder = await placeholders();
  await bring(folder, "a", "provisioning", strip(0, 10_300));
  await attest(folder, "a");
  await bring(folder, "c", "provisioning", strip(19_500, 30_000));
  expect(await borders(folder, "attestedBy")).toEqual({ "a b": ["a"], "b c": [] });
  await bring(folder, "b", "provisioning", strip(10_300, 19_500));
  expect((await status(folder)).borders[0]).toMatchObject({ state: "matched", attestedBy: ["a"] });
});

it("asks for no more than the new real border when a third county takes part of an attested line", async () => {
  const folder = await placeholders({ a: LEFT, b: box(10_000, 0, 30_000, 5000), c: box(10_000, 5000, 30_000, 10_000) });
  await bring(folder, "a", "provisioning", LEFT);
  await attest(folder, "a");
  await bring(folder, "c", "provisioning", box(10_000, 4500, 30_000, 10_000));
  const { toDo } = await status(folder, "--provider", "a");
  expect(toDo.at(-1).text).toMatch(/You have not attested the line with C County as it now runs\.$/);
  expect(await borders(folder)).toEqual({ "a b": "placeholder", "a c": "matched", "b c": "placeholder" });
  expect(await folder.findings("invalid-attestation")).toEqual([]);
});
