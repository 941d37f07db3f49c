import { readFileSync } from "node:fs";
import { bbox, booleanPointInPolygon } from "@turf/turf";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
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
