import { readFileSync } from "node:fs";
import { bbox, booleanPointInPolygon } from "@turf/turf";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { fromGeoJson, toGeoJson, toLine } from "../../scripts/geometry/shape.js";
import { branch, revise } from "../fixtures/git.js";
import { data, REAL, started } from "./data.js";

it.each([
  ["washington", 1053, 37_201_538],
  ["tennessee", 154, 1396],
  ["cambridge", 256, 86_450],
])("finds in %s the defects that native GEOS does", async (name, pieces, area) => {
  const folder = await REAL[name]();
  const findings = (await folder.findings()).filter(({ geometry }) => geometry);
  const total = findings.reduce((sum, { areaM2 }) => sum + areaM2, 0);
  console.log(`${name}: ${findings.length} pieces (expected ${pieces}), ${total.toFixed(0)} m² (expected ${area})`);
  expect(Math.abs(total / area - 1)).toBeLessThan(0.01);
  expect(Math.abs(findings.length / pieces - 1)).toBeLessThan(0.03);

  const boxed = (geometry) => ({ ...geometry, bbox: bbox(geometry) });
  const outlines = findings.map(({ rule, layer, geometry }) => ({ rule, layer, geometry: boxed(geometry) }));
  const missed = parse(readFileSync(data(`expected/${name}.csv`)), { columns: true }).filter(
    ({ rule, layer, lon, lat }) =>
      !outlines.some(
        (found) => found.rule === rule && found.layer === layer && booleanPointInPolygon([+lon, +lat], found.geometry),
      ),
  );
  expect(missed).toEqual([]);

  const layers = ["provisioning", "police", "fire", "ems"];
  const shapes = Object.fromEntries(
    layers.map((layer) => [layer, folder.records(layer).map(({ geometry }) => boxed(geometry))]),
  );
  const cover = (layer, point) => shapes[layer].filter((shape) => booleanPointInPolygon(point, shape)).length;
  const isSo = {
    gap: (layer, point) => cover(layer, point) === 0 && (layer === "provisioning" || cover("provisioning", point) > 0),
    overlap: (layer, point) => cover(layer, point) > 1,
    "outside-provisioning": (layer, point) => cover(layer, point) > 0 && cover("provisioning", point) === 0,
  };
  expect(findings.filter(({ rule, layer, point }) => !isSo[rule](layer, point))).toEqual([]);
});

it.each([
  ["virginia/counties-2020.geojson", "region_name", "virginia", "VA", 133],
  ["virginia/counties-2010.geojson", "region_name", "virginia", "VA", 134],
  ["virginia/house-districts.geojson", "name", "nena-3", "VA", 100],
  ["new-mexico/counties.geojson", "NAME", "new-mexico", "NM", 33],
  ["pennsylvania/cb_2015_42_tract_500k.shp", "COUNTYFP", "pennsylvania", "PA", 67],
])("finds nothing in a repository started from %s", async (file, field, profile, state, providers) => {
  const { findings, summary } = await (
    await started(profile, state, "--from", data(file), "--name-field", field)
  ).check();
  expect([findings, summary.features]).toEqual([[], 5 * providers]);
});

it("passes a harmless edit to Washington, and fails exactly a new 2 m overlap", async () => {
  const folder = branch(await REAL.washington());
  await revise(folder, { "kingcounty-gov/provisioning/kingcounty-gov": { Effective: "2020-01-01T00:00:00Z" } });
  expect(await folder.check("--base", "main")).toMatchObject({ code: 0, summary: { errors: 0, existing: 1053 } });

  // A speck of Pierce County in the middle of King County.
  const file = "co-pierce-wa-us/provisioning/co-pierce-wa-us";
  const speck = toGeoJson([
    [
      toLine(
        [
          [0, 0],
          [27, 0],
          [27, 18],
          [0, 18],
          [0, 0],
        ].map(([x, y]) => [-122.2 + x / 1e6, 47.5 + y / 1e6]),
      ),
    ],
  ]);
  await revise(folder, {
    [file]: toGeoJson([speck, folder.json(`boundaries/${file}.geojson`).geometry].flatMap(fromGeoJson)),
  });
  const { code, findings } = await folder.check("--base", "main");
  expect(code).toBe(1);
  expect(findings.filter(({ status }) => status === "new")).toMatchObject([
    { rule: "overlap", widthM: expect.closeTo(2, 1) },
  ]);
});
