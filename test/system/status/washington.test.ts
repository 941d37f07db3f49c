// The register of Washington's real provisioning boundaries, from as submitted to agreed.

import { length } from "@turf/turf";
import initGeos from "geos-wasm";
import { geojsonToGeosGeom, geosGeomToGeojson } from "geos-wasm/helpers";
import { expect, it } from "vitest";
import { groupBy } from "../../../scripts/collections.js";
import { check, openDataset, planAttest, statusOf, writeAll } from "../../../scripts/index.js";
import type { Folder } from "../../fixtures/repository.js";
import { must, REAL } from "../data.js";

const geos = await initGeos();

/** In degrees, 15 to 22 m. With no extent, slivers that are open at one end outlast snapping. */
const REACH = 0.0002;
/** In meters: a margin takes in its own width of the next outline, at each end of a border. */
const ENDS = 40;

/** The meters of each provider's outline that lie in a margin around a later one: by GEOS, on Turf's sphere. */
function lengthsInMargins(folder: Folder) {
  const providers = [...groupBy(folder.records("provisioning"), ({ file }) => file.split("/")[1])].map(([id, own]) => {
    const geometries = own.map(({ geometry }) => geometry);
    const area = geos.GEOSUnaryUnion(geojsonToGeosGeom({ type: "GeometryCollection", geometries }, geos));
    const margin = geos.GEOSBuffer(geos.GEOSSimplify(area, REACH / 10), REACH, 1);
    return { id, outline: geos.GEOSBoundary(area), margin };
  });
  const lengths: Record<string, number> = {};
  for (const a of providers) {
    for (const b of providers.filter(({ id }) => a.id < id)) {
      const near = geos.GEOSIntersection(a.outline, b.margin);
      const meters = geos.GEOSisEmpty(near) ? 0 : length(geosGeomToGeojson(near, geos), { units: "meters" });
      if (meters > 1.5 * ENDS) lengths[`${a.id} ${b.id}`] = meters - ENDS;
    }
  }
  return lengths;
}

async function register(folder: Folder) {
  const dataset = await openDataset(folder.root);
  const report = await check(dataset);
  const borders = statusOf(dataset, report).borders.map((border) => ({ ...border, pair: border.providers.join(" ") }));
  const defects = report.findings.filter(({ widthM, providers }) => widthM && providers.length > 1);
  // A defect between just two providers is on their border. One among three is on a border of some two of them.
  for (const { id, providers } of defects) {
    const on = borders.filter(({ findings }) => findings.includes(id));
    expect(on.length, id).toBeGreaterThan(0);
    expect(providers, id).toEqual(expect.arrayContaining(on.flatMap((border) => border.providers)));
  }
  for (const { pair, state, findings } of borders) expect(state === "disputed", pair).toBe(findings.length > 0);
  const count = (state: string) => borders.filter((border) => border.state === state).length;
  return { dataset, borders, defects, counts: ["disputed", "matched", "agreed"].map(count) };
}

it("has each of Washington's borders in the right state, and of the right length, all the way to agreed", async () => {
  const folder = await REAL.washington();
  const submitted = await register(folder);
  expect(submitted.counts).toEqual([70, 13, 0]);

  await must(folder.run("snap", "--all", "--within", "30"));
  const snapped = await register(folder);
  expect(snapped.counts).toEqual([7, 76, 0]);
  for (const provider of snapped.dataset.providers.keys())
    writeAll(folder.root, planAttest(snapped.dataset, { provider }).changes);
  const attested = await register(folder);
  expect(attested.counts).toEqual([7, 0, 76]);

  await must(folder.run("resolve", ...snapped.defects.map(({ id }) => id), "--split"));
  const resolved = await register(folder);
  const moved = snapped.borders.filter(({ state }) => state === "disputed").map(({ pair }) => pair);
  expect(resolved.borders.filter(({ state }) => state !== "agreed").map(({ pair }) => pair)).toEqual(moved);
  for (const provider of new Set(moved.flatMap((pair) => pair.split(" "))))
    writeAll(folder.root, planAttest(resolved.dataset, { provider }).changes);
  expect((await register(folder)).counts).toEqual([0, 0, 83]);

  const measured = lengthsInMargins(folder);
  for (const [stage, { borders, defects }] of Object.entries({ submitted, snapped, resolved })) {
    expect(borders.map(({ pair }) => pair).sort(), stage).toEqual(Object.keys(measured).sort());
    // Splitting a wide defect draws a line of another length.
    const wide = new Set(defects.filter(({ widthM }) => widthM > 30).map(({ id }) => id));
    const off = borders
      .filter(({ findings }) => !findings.some((id) => wide.has(id)))
      .filter(({ pair, lengthM }) => Math.abs(lengthM - measured[pair]) > Math.max(0.01 * measured[pair], ENDS / 2));
    expect(
      off.map(({ pair, lengthM }) => `${pair}: ${lengthM}, not ${measured[pair]}`),
      stage,
    ).toEqual([]);
  }
});
