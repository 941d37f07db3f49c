import { area } from "@turf/turf";
import { expect, it } from "vitest";
import { branch } from "../fixtures/git.js";
import { seeded } from "../fixtures/random.js";
import { kinds, repository, whole } from "../fixtures/repository.js";
import { box, EAST, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";
import { region } from "../fixtures/shapes/region.js";

const snap = (folder, within: number, ...flags: string[]) =>
  folder.run("snap", "--provider", "a", "--within", String(within), ...flags);
const others = (folder) => Object.entries(folder.snapshot()).filter(([file]) => !file.startsWith("boundaries/a/"));

it("conforms a provider to its neighbor in every layer, edits only its files, and says what moved", async () => {
  const wavering = polygon(ring(0, 0, 1000, 0, 998, 250, 1002, 750, 1000, 1000, 0, 1000));
  const folder = branch(await repository({ a: whole(wavering), b: whole(EAST) }));
  const [before, untouched] = [folder.snapshot(), others(folder)];
  expect((await folder.findings())[0].help).toContain("ng911 resolve ");
  await snap(folder, 3, "--dry-run");
  expect(folder.snapshot()).toEqual(before);

  expect((await snap(folder, 3)).out).toMatch(/provisioning: \d{3} m² added and \d{3} m² trimmed, in 1 record/);
  expect(await folder.findings(undefined, "--base", "main")).toEqual([]);
  expect(others(folder)).toEqual(untouched);
  expect((await snap(folder, 3)).out).toContain("No record changes");
});

it("says how much area it adds in repairing a polygon that it edits", async () => {
  const coordinates = [box(0, 0, 1000, 995), box(100, 100, 400, 400)].map((part) => part.coordinates);
  const folder = await repository({ a: { provisioning: WEST, psap: [{ type: "MultiPolygon", coordinates }] } });
  expect((await snap(folder, 6)).out).toMatch(/Repaired the invalid polygon in \S+ The repair adds (89|90),\d{3} m²/);
});

it("gives each district the stretch of a sliver that lies in front of it", async () => {
  const folder = await repository({ a: { provisioning: WEST, psap: [box(0, 0, 300, 995), box(300, 0, 1000, 995)] } });
  await snap(folder, 6);
  expect(await folder.findings()).toEqual([]);
  expect(folder.records("psap").map((record) => Math.round(area(record) / 1000))).toEqual(
    [300, 700].map((size) => expect.closeTo(size, -0.5)),
  );
});

it("leaves what is wider, what is excepted, and a record that is all sliver", async () => {
  const psap = [
    polygon(...withHole(WEST, box(100, 100, 110, 200)).coordinates, box(500, 500, 501, 501).coordinates[0]),
    box(1000, 0, 1001, 500),
  ];
  const folder = await repository({ a: { provisioning: WEST, psap } });
  await folder.run("except", (await folder.findings("gap"))[1].id, "--reason", "A monument");
  const before = folder.snapshot();
  expect((await snap(folder, 9.9)).out).toContain("1 defect wider than 9.9 m");
  expect(folder.snapshot()).toEqual(before);
  await snap(folder, 10.1);
  expect(kinds(await folder.findings())).toEqual(["outside-provisioning psap", "gap psap"]);
});

it("takes no sliver that runs on between two other providers", async () => {
  const providers = { a: whole(box(0, -1000, 2000, 0)), b: whole(box(0, 0, 999, 1000)), c: whole(EAST) };
  const folder = await repository(providers, { extent: box(0, -1000, 2000, 1000) });
  expect((await snap(folder, 2)).out).toContain("No record changes");
});

it("does not bare a neighbor's area by trimming the only polygon that covers it", async () => {
  const folder = await repository({
    a: { provisioning: WEST, psap: box(0, 0, 1001, 1000) },
    b: { provisioning: EAST, psap: box(1001, 0, 2000, 1000) },
  });
  expect((await snap(folder, 2)).out).toMatch(/No record changes.*1 narrower defect/s);
});

it("does not trim provisioning where the calls there would lose their PSAP", async () => {
  const folder = await repository({
    a: whole(box(0, 0, 1010, 1000)),
    b: { provisioning: EAST, psap: box(1010, 0, 2000, 1000) },
  });
  expect((await snap(folder, 11)).out).toMatch(/No record changes.*1 narrower defect/s);
  // With both sides free to move, the line follows the PSAPs, and no call goes anywhere new.
  const psaps = folder.records("psap");
  await folder.run("snap", "--all", "--within", "11");
  expect([await folder.findings(), folder.records("psap")]).toEqual([[], psaps]);
});

it.each(Array.from({ length: 20 }, (_, i) => i + 1))(
  "puts back a provider whose vertices have all been shaken, seed %i",
  async (seed) => {
    const [random, folder] = [seeded(seed), await region(seed)];
    for (const { file } of ["provisioning", "psap", "fire"]
      .flatMap((layer) => folder.records(layer))
      .filter(({ file }) => file.startsWith("boundaries/a/"))) {
      folder.edit(file, ({ geometry }) => {
        const shaken = geometry.coordinates[0]
          .slice(1)
          .map((vertex) => vertex.map((value) => value + random.between(-1e-5, 1e-5)));
        geometry.coordinates = [[shaken.at(-1), ...shaken]];
      });
    }
    await folder.run("fmt");
    expect((await folder.findings()).length).toBeGreaterThan(20);
    expect((await snap(folder, 5)).code).toBe(0);
    expect(await folder.findings()).toEqual([]);
  },
);
