// Differences in the last decimal: they hide no defect, and add up to none unseen.

import { expect, it } from "vitest";
import { openDataset } from "../../../scripts/area/open.js";
import { createRouter } from "../../../scripts/routing/router.js";
import { check } from "../../../scripts/rules/engine/check.js";
import { branched, commit, revise } from "../../fixtures/git.js";
import { seeded } from "../../fixtures/random.js";
import { kinds, repository, whole } from "../../fixtures/repository.js";
import { at, box, EAST, polygon, ring, WEST } from "../../fixtures/shapes/drawing.js";

const closed = (...positions: number[][]) => [...positions, positions[0]];
const statuses = async (folder, base = "main") =>
  (await folder.findings(undefined, "--base", base)).map(({ status }) => status);

it("finds a county with no PSAP where three copies of its border cross at one point", async () => {
  const side = (turn: number, far: number) =>
    polygon(
      closed([-78.15, (373080669 - turn) / 1e7], [-78.05, (372919331 + turn) / 1e7], [-78.05, far], [-78.15, far]),
    );
  const folder = await repository({
    a: { provisioning: side(0, 37.25) },
    b: { provisioning: side(3, 37.35), psap: side(5, 37.35) },
  });
  expect(await folder.findings()).toMatchObject([{ rule: "gap", layer: "psap", areaM2: expect.closeTo(49.2e6, -5) }]);
});

it("reports hairlines that lie side by side and together are over the tolerance", async () => {
  const folder = await repository(
    {
      a: { provisioning: WEST, psap: box(0, 0, 1000, 999.956) },
      b: { provisioning: box(0, 1000.044, 1000, 2000), psap: box(0, 1000.089, 1000, 2000) },
    },
    { extent: box(0, 0, 1000, 2000) },
  );
  expect(await folder.findings()).toMatchObject([
    { rule: "gap", layer: "psap", providers: ["a", "b"], widthM: expect.closeTo(0.13, 2) },
  ]);
});

it("reports them beside an enclosed hole too, with no extent", async () => {
  const notched = (depth: number) =>
    polygon(ring(0, 0, 1000, 0, 1000, 200, 1000 - depth, 200, 1000 - depth, 800, 1000, 800, 1000, 1000, 0, 1000));
  const folder = await repository({ a: { provisioning: notched(0.04), psap: notched(0.08) }, b: whole(EAST) });
  expect(kinds(await folder.findings())).toEqual(["gap psap"]);
});

it.each(Array.from({ length: 12 }, (_, i) => i + 1))("has a finding wherever route fails, seed %i", async (seed) => {
  const random = seeded(seed);
  const off = () => random.between(-0.045, 0.045);
  const [a, b] = [1000 + off(), 1000 + off()];
  const folder = await repository(
    {
      a: { provisioning: box(0, 0, 1000, a), psap: box(0, Math.abs(off()), 1000, a + off()) },
      b: { provisioning: box(0, b, 1000, 2000), psap: box(0, b + off(), 1000, 2000 - Math.abs(off())) },
    },
    { extent: box(0, 0, 1000, 2000) },
  );
  const router = createRouter(await openDataset(folder.root));
  const problemsNear = (y: number, from: number, to: number) =>
    Array.from({ length: 200 }, (_, i) => at(500, y)[1] + (from + ((to - from) * (i + 0.5)) / 200) / 111_000).flatMap(
      (lat) => router.route(lat, at(500, y)[0]).problems,
    );
  expect([...problemsNear(0, 0, 0.1), ...problemsNear(2000, -0.1, 0)]).toEqual([]);
  const reported = (await folder.findings()).map(({ rule }) => rule);
  for (const { problem } of problemsNear(1000, -0.1, 0.1))
    expect(reported).toContain(problem.replace("outside", "gap"));
});

it("does not route a place in a wide gap for being at the edge of the data", async () => {
  const folder = await repository({ a: { provisioning: WEST, psap: box(0, 1, 1000, 1000) } });
  const [lon, lat] = at(500, 0.01);
  expect(createRouter(await openDataset(folder.root)).route(lat, lon).problems).toMatchObject([{ problem: "gap" }]);
});

it.each([
  ["level", 0],
  ["slanting", 600],
])("calls a gap new when its %s side is moved by one step of the last decimal", async (_, rise) => {
  const south = (steps: number) => {
    const [west, east] = [at(0, 200), at(1000, 200 + rise)].map(([x, y]) => [x, (Math.round(y * 1e7) - steps) / 1e7]);
    return polygon(closed(at(0, 0), at(1000, 0), east, west));
  };
  const north = polygon(ring(0, 200, 1000, 200 + rise, 1000, 1000, 0, 1000));
  const folder = await branched({ a: { provisioning: WEST, psap: [south(9), north] } });
  await revise(folder, { "a/psap/1": south(10) });
  expect(await statuses(folder)).toEqual(["new"]);
  const wider = commit(folder);
  await revise(folder, { "a/psap/1": south(9) });
  expect(await statuses(folder, wider)).toEqual(["existing"]);
});

it("forgives the bend that comes of adding vertices to a gap's side, and of dropping them", async () => {
  const [west, east] = [at(0, 200), at(1000, 777)];
  const along = (share: number) => west.map((value, i) => Number((value + share * (east[i] - value)).toFixed(7)));
  const south = (...shares: number[]) => polygon(closed(at(0, 0), at(1000, 0), east, ...shares.map(along), west));
  const north = polygon(ring(0, 201, 1000, 778, 1000, 1000, 0, 1000));
  const folder = await branched({ a: { provisioning: WEST, psap: [south(), north] } });
  await revise(folder, { "a/psap/1": south(0.91, 0.77, 0.53, 0.31, 0.13) });
  expect(await statuses(folder)).toEqual(["existing"]);
  const densified = commit(folder);
  await revise(folder, { "a/psap/1": south() });
  expect(await statuses(folder, densified)).toEqual(["existing"]);
});

it("does not let rounding alone widen a gap forever", async () => {
  const [west, east] = [at(0, 200), at(1000, 777)].map((end) => end.map((value) => Math.round(value * 1e7)));
  // Each step has two new vertices, a little nearer the middle and rounded away from the gap.
  const south = (step: number) => {
    const inner = [1 - (step + 1) / 100, (step + 1) / 100].map((share) => {
      const x = Math.round(west[0] + share * (east[0] - west[0]));
      return [x, Math.round(west[1] + ((x - west[0]) / (east[0] - west[0])) * (east[1] - west[1]) - 0.6 * step)];
    });
    return polygon(
      closed(at(0, 0), at(1000, 0), ...[east, ...inner, west].map((end) => end.map((value) => value / 1e7))),
    );
  };
  const north = polygon(ring(0, 200.07, 1000, 777.07, 1000, 1000, 0, 1000));
  const folder = await repository({ a: { provisioning: WEST, psap: [south(0), north] } });
  const seen = [];
  for (let step = 1; step <= 8; step++) {
    const base = await openDataset(folder.root);
    await revise(folder, { "a/psap/1": south(step) });
    seen.push((await check(await openDataset(folder.root), { base })).findings[0].status);
  }
  expect(new Set(seen)).toEqual(new Set(["existing", "new"]));
});

it("calls no overlap new when three polygons on one area are only trimmed", async () => {
  const folder = await branched({
    a: { ...whole(WEST), fire: [box(0, 0, 1000, 600), box(0, 500, 1000, 1000)] },
    b: { ...whole(EAST), fire: box(700, 0, 2000, 1000) },
  });
  await revise(folder, { "a/fire/1": box(0, 0, 1000, 590), "b/fire/1": box(900, 0, 2000, 1000) });
  expect(await statuses(folder)).toEqual(new Array(4).fill("existing"));
});

it("excepts a finding whose outline touches itself", async () => {
  const shell = closed([-75.867, 45.059], [-75.877, 45.059], [-75.877, 45.049]);
  const hole = closed([-75.872, 45.059], [-75.8720004, 45.0589995], [-75.8719993, 45.0589993]);
  const other = closed([-75.867, 45.0589997], [-75.877, 45.059], [-75.877, 45.049]);
  const folder = await repository({ b: { fire: [polygon(shell, hole), polygon(other)] } });
  const defects = (await folder.findings()).filter(({ geometry }) => geometry);
  for (const { id } of defects) await folder.run("except", id, "--reason", "Agreed");
  expect((await folder.check()).summary).toMatchObject({ errors: 0, excepted: 3 });
});
