// From real submissions to layers that pass a vendor's exact topology check.

import { expect, it } from "vitest";
import { toGeoJson } from "../../scripts/geometry/shape.js";
import { check, openDataset } from "../../scripts/index.js";
import { PROJECT } from "../fixtures/process.js";
import { box } from "../fixtures/shapes/drawing.js";
import { isValidCoverage } from "../fixtures/shapes/geos-coverage.js";
import { must, REAL } from "./data.js";

async function coverages(root: string): Promise<Record<string, boolean>> {
  const { records } = await openDataset(root);
  const shapesOf = (id: string) => records.filter(({ layer }) => layer.id === id).map(({ shape }) => toGeoJson(shape));
  return Object.fromEntries(
    records
      .map(({ layer }) => layer.id)
      .filter((id, i, ids) => ids.indexOf(id) === i)
      .map((id) => [id, isValidCoverage(shapesOf(id))]),
  );
}

const each = (layers: string[], verdict: boolean) => Object.fromEntries(layers.map((layer) => [layer, verdict]));

it("has GEOS refuse neighbors whose vertices differ", () => {
  expect(isValidCoverage([box(0, 0, 100, 100), box(100, 0, 200, 100)])).toBe(true);
  expect(isValidCoverage([box(0, 0, 100, 100), box(100, 0, 200, 50)])).toBe(false);
});

it.each([
  ["washington", ["provisioning"]],
  ["tennessee", ["provisioning"]],
  ["cambridge", ["provisioning", "police", "fire", "ems"]],
])("makes %s seamless with one snap and one resolve", async (name, layers) => {
  const folder = await REAL[name]();
  const filesOf = () => Object.keys(folder.snapshot());
  const defects = async () => (await folder.findings()).filter(({ widthM }) => widthM !== undefined);
  const files = filesOf();

  await must(folder.run("snap", "--all", "--within", "30"));
  const snapped = folder.snapshot();
  await must(folder.run("snap", "--all", "--within", "30"));
  expect(folder.snapshot()).toEqual(snapped);

  const left = await defects();
  expect(left.filter(({ widthM }) => widthM <= 30).map(({ message }) => message)).toEqual([]);
  if (left.length > 0) await must(folder.run("resolve", ...left.map(({ id }) => id), "--split"));
  const { findings, summary } = await folder.check();
  // Cambridge's files name no agencies, which is no fault of their lines.
  const errors = findings.filter(({ severity, rule }) => severity === "error" && rule !== "invalid-attribute");
  expect(errors.map(({ message }) => message)).toEqual([]);
  expect(summary.underTolerance).toBe(0);
  expect(filesOf()).toEqual(expect.arrayContaining(files));
  expect(await coverages(folder.root)).toEqual(each(layers, true));
});

it("finds no hairline in the bundled Virginia", async () => {
  expect((await check(await openDataset(PROJECT))).summary).toMatchObject({ errors: 0, underTolerance: 0 });
  expect(await coverages(PROJECT)).toEqual(each(["provisioning", "psap", "police", "fire", "ems"], true));
});
