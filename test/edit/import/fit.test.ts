import { expect, it } from "vitest";
import {
  agency,
  bring,
  defectKinds,
  defects,
  done,
  expectNoChange,
  state,
  strip,
  THREE,
  whoHas,
} from "../../fixtures/edits.js";
import { feature } from "../../fixtures/repository.js";
import { sourceFile } from "../../fixtures/shapes/disturb.js";
import { box, polygon, ring } from "../../fixtures/shapes/drawing.js";

const SHIFTED = strip(10_008, 20_008);
const SELF = ["--fit", "self", "--within", "10"];

it("fits a boundary to its neighbors, and remembers to", async () => {
  const folder = await state(THREE);
  expect(await bring(folder, "b", "provisioning", SHIFTED, ...SELF)).toMatch(/Fitted the import/);
  expect(await defectKinds(folder)).toEqual([]);
  expect([10_004, 20_004].map((x) => whoHas(folder, "provisioning", x))).toEqual(["b", "c"]);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", SHIFTED));
  await bring(folder, "b", "provisioning", strip(10_006, 20_006));
  expect(await defectKinds(folder)).toEqual([]);
});

it("keeps the fit of a file that has the standard's own fields", async () => {
  const folder = await state(THREE);
  const { properties } = folder.json("boundaries/b/fire/1.geojson");
  const source = feature(SHIFTED, { ...properties, DateUpdate: "2026-02-01T00:00:00Z", DsplayName: "Ridge" });
  await bring(folder, "b", "fire", source, ...SELF);
  expect(await defectKinds(folder)).toEqual([]);
  await expectNoChange(folder, () => bring(folder, "b", "fire", source));
});

it("leaves what is wider than --within, and keeps it resolved next month", async () => {
  const folder = await state(THREE);
  const source = strip(10_008, 20_200);
  expect(await bring(folder, "b", "provisioning", source, ...SELF)).toMatch(/new error/);
  await done(folder, "resolve", "--between", "b", "c", "--split");
  expect(await defectKinds(folder)).toEqual([]);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", source));
});

it("moves the neighbors in every layer, and says who must agree", async () => {
  const folder = await state(THREE);
  const source = strip(10_300, 20_300);
  expect(await bring(folder, "b", "provisioning", source, "--fit", "neighbors")).toMatch(/County must agree/);
  expect(await defectKinds(folder)).toEqual([]);
  expect([10_100, 20_100].map((x) => whoHas(folder, "fire", x))).toEqual(["a:fire.a.example", "b:fire.b.example"]);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", source));
});

it.each([
  ["provisioning", "neighbors", "b"],
  ["provisioning", "self", "a"],
  ["fire", "neighbors", "b"],
  ["fire", "self", "a"],
])("takes a first %s layer with --fit %s, between a real line and a placeholder", async (layer, fit, owner) => {
  const folder = await state(THREE, ["b", "c", "extent"]);
  await bring(folder, "b", layer, agency("one", strip(9900, 20_300)), "--fit", fit, "--within", "200");
  expect(await defectKinds(folder)).toEqual([]);
  expect([9950, 20_200].map((x) => whoHas(folder, "provisioning", x))).toEqual([owner, "b"]);
});

it("has a placeholder give way to a real neighbor that was fitted", async () => {
  const shapes = { a: box(0, 0, 10_000, 5000), b: box(10_000, 0, 20_000, 5000), north: box(0, 5000, 20_000, 10_000) };
  const folder = await state(shapes, ["b", "north", "extent"], { extent: strip(0, 20_000) });
  const leaning = polygon(ring(10_000, 0, 20_000, 0, 20_000, 5100, 10_060, 5100, 10_060, 4000));
  await bring(folder, "b", "provisioning", leaning, "--fit", "neighbors", "--within", "200");
  expect([await defectKinds(folder), whoHas(folder, "provisioning", 10_030, 4500)]).toEqual([[], "a"]);
});

it("moves the neighbors no farther than --within", async () => {
  const folder = await state(THREE);
  await bring(folder, "b", "provisioning", strip(10_008, 20_300), "--fit", "neighbors", "--within", "10");
  expect([10_004, 20_100].map((x) => whoHas(folder, "provisioning", x))).toEqual(["a", "b c"]);
});

it.each([
  [SELF, "b:one.example"],
  [["--fit", "neighbors"], "a:fire.a.example"],
])("fits districts with %j", async (flags, owner) => {
  const folder = await state(THREE);
  const districts = [agency("one", strip(10_008, 15_000)), agency("two", strip(15_000, 20_008))];
  await bring(folder, "b", "fire", districts, "--replace", ...flags);
  expect(await defectKinds(folder)).toEqual([]);
  expect(whoHas(folder, "fire", 10_004)).toBe(owner);
  await expectNoChange(folder, () => bring(folder, "b", "fire", districts, "--replace"));
});

it("does not give the neighbors a district that the file lacks", async () => {
  const folder = await state(THREE);
  const [one, two] = [agency("one", strip(10_000, 17_000)), agency("two", strip(17_000, 20_000))];
  await bring(folder, "b", "fire", [one, two], "--replace");
  await bring(folder, "b", "fire", one, "--fit", "neighbors");
  expect([whoHas(folder, "provisioning", 18_000), await defects(folder)]).toEqual(["b", []]);
});

it("says how to keep slivers from coming back, and then keeps a snap", async () => {
  const folder = await state(THREE);
  expect(await bring(folder, "b", "provisioning", SHIFTED)).toMatch(/add --fit self --within 20/);
  await bring(folder, "b", "provisioning", SHIFTED, "--fit", "self", "--within", "20");
  await done(folder, "snap", "--all", "--within", "10");
  expect(await defectKinds(folder)).toEqual([]);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", SHIFTED));
});

it("writes nothing in a dry run", async () => {
  const folder = await state(THREE);
  await expectNoChange(folder, () => bring(folder, "b", "provisioning", SHIFTED, "--fit", "neighbors", "--dry-run"));
});

it.each([
  ["--within 5", /--within needs --fit/],
  ["--fit both", /self.*neighbors/],
  ["--fit self --within 0", /--within/],
  ["--fit self --within far", /--within/],
  ["--outside drop", /trim.*split/],
])("refuses %s", async (flags, message) => {
  const folder = await state(THREE);
  const args = ["import", sourceFile(feature(SHIFTED)), "--layer", "provisioning", "--provider", "b"];
  expect(await folder.run(...args, ...flags.split(" "))).toMatchObject({
    code: 2,
    err: expect.stringMatching(message),
  });
});
