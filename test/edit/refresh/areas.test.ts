import { length } from "@turf/turf";
import { expect, it } from "vitest";
import { equalsWithinRounding } from "../../../scripts/geometry/compare.js";
import { fromGeoJson } from "../../../scripts/geometry/shape.js";
import { agency, bring, defects, done, placeholders, state, strip, THREE, whoHas } from "../../fixtures/edits.js";
import { revise } from "../../fixtures/git.js";
import { seeded } from "../../fixtures/random.js";
import type { Folder } from "../../fixtures/repository.js";
import { inForceAt, LAYERS, unmatchedEdges } from "../../fixtures/shapes/disturb.js";
import { at, box, polygon, ring } from "../../fixtures/shapes/drawing.js";
import { type Edit, edited, refreshed, transfer } from "./branches.js";

const DATES = [undefined, "2101-01-01", "2103-01-01"];
const INSTANTS = ["2100", "2102", "2104"];
const NORTH = box(9000, 6000, 11_000, 8000);
const SOUTH = box(9000, 1000, 11_000, 3000);

/** Its extent has a vertex at the end of each border. */
const three = () =>
  state(THREE, [], {
    extent: polygon(
      ring(0, 0, 10_000, 0, 20_000, 0, 30_000, 0, 30_000, 10_000, 20_000, 10_000, 10_000, 10_000, 0, 10_000),
    ),
  });

async function expectSeamless(folder: Folder) {
  expect((await folder.findings()).filter(({ severity, rule }) => severity === "error" || rule === "format")).toEqual(
    [],
  );
  for (const layer of LAYERS)
    for (const when of INSTANTS) expect(unmatchedEdges(folder, layer, when), `${layer} in ${when}`).toEqual([]);
}

function expectSameAreas(actual: Folder, expected: Folder) {
  for (const layer of LAYERS) {
    expect(actual.records(layer).length).toBe(expected.records(layer).length);
    for (const when of INSTANTS) {
      const [one, other] = [actual, expected].map((folder) => inForceAt(folder, layer, when));
      expect(one.length).toBe(other.length);
      for (const [i, { file, geometry }] of one.entries()) {
        const shape = fromGeoJson(geometry);
        expect(equalsWithinRounding(shape, fromGeoJson(other[i].geometry)), `${file} in ${when}`).toBe(true);
        // A spike or a crack has no area, but it has length.
        expect(length(geometry), `kilometers around ${file}`).toBeCloseTo(length(other[i].geometry), 2);
        expect(shape.length, `parts of ${file}`).toBe(fromGeoJson(other[i].geometry).length);
      }
    }
  }
}

/** In the last two, a hairline runs between an annexed area and the county that takes it. */
const SEEDS = [...Array(Number(process.env.NG911_LAYOUTS ?? 9)).keys(), 11, 49];

// Slanted borders, so that every new corner is rounded off its edge. Each nine seeds have every pair of dates.
it.each(SEEDS)("merges disjoint transfers as if one followed the other: seed %i", async (seed) => {
  const random = seeded(seed);
  const [p, q, r, s] = [10_000, 10_000, 20_000, 20_000].map((x) => x + random.between(-300, 300));
  const ancestor = await state(
    {
      a: polygon(ring(0, 0, p, 0, q, 10_000, 0, 10_000)),
      b: polygon(ring(p, 0, r, 0, s, 10_000, q, 10_000)),
      c: polygon(ring(r, 0, 30_000, 0, 30_000, 10_000, s, 10_000)),
    },
    [],
    { extent: polygon(ring(0, 0, p, 0, r, 0, 30_000, 0, 30_000, 10_000, s, 10_000, q, 10_000, 0, 10_000)) },
  );
  const annexation = (y: number, date?: string): Edit => {
    const [x, to] = random.pick([
      [10_000, "a"],
      [10_000, "a"],
      [10_000, "b"],
      [20_000, "c"],
    ] as const);
    const corners = [x - 1500, y, x + 1500, y, x + 1500, y + 2000, x - 1500, y + 2000];
    return transfer(polygon(ring(...corners.map((each) => each + random.between(-600, 600)))), to, date);
  };
  const [ours, theirs] = [annexation(1500, DATES[seed % 3]), annexation(6000, DATES[Math.floor(seed / 3) % 3])];
  const result = await refreshed(ancestor, ours, theirs);
  expectSameAreas(result.merged, await edited(result.theirs, ours));
  await expectSeamless(result.merged);
  expect(result.notes.join()).not.toMatch(/new error/);
});

it("keeps the base branch's successor as it is named, and renumbers ours", async () => {
  const { merged, theirs, notes, changes } = await refreshed(
    await three(),
    transfer(NORTH, "a", DATES[1]),
    transfer(SOUTH, "a", DATES[2]),
  );
  const names = (folder: Folder) =>
    folder.records("psap").map(({ file, properties }) => `${file} ${properties.ES_NGUID}`);
  expect(names(merged)).toEqual(
    expect.arrayContaining([...names(theirs), "boundaries/a/psap/1-2101-01-01.geojson PSAP3@a.example"]),
  );
  expect(notes.join()).toMatch(/now has the NGUID PSAP3@a.example/);
  expect([...changes.keys()].filter((path) => !/^boundaries\/[ab]\//.test(path))).toEqual([]);
});

it("carries an edit of a field into the other side's successor", async () => {
  const rename: Edit = (folder) => revise(folder, { "a/psap/1": { DsplayName: "New name" } });
  for (const [ours, theirs] of [
    [rename, transfer(NORTH, "a", DATES[1])],
    [transfer(NORTH, "a", DATES[1]), rename],
  ]) {
    const { merged } = await refreshed(await three(), ours, theirs);
    const own = merged.records("psap").filter(({ file }) => file.includes("/a/"));
    expect(own.map(({ properties }) => properties.DsplayName)).toEqual(["New name", "New name"]);
    await expectSeamless(merged);
  }
});

it("merges annexations that touch, and the same annexation made twice", async () => {
  const ancestor = await three();
  const touching = await refreshed(ancestor, transfer(NORTH, "a"), transfer(box(9000, 4000, 10_500, 6000), "a"));
  await expectSeamless(touching.merged);
  expect([5000, 7000].map((y) => whoHas(touching.merged, "provisioning", 10_200, y))).toEqual(["a", "a"]);
  const twice = await refreshed(ancestor, transfer(NORTH, "a", DATES[1]), transfer(NORTH, "a", DATES[1]));
  expectSameAreas(twice.merged, twice.theirs);
});

it.each([
  [undefined, ""],
  [DATES[1], " from .*2101"],
])("refuses by name an area that both gave away (%s)", async (date, when) => {
  const attempt = refreshed(
    await three(),
    transfer(box(9000, 4000, 16_000, 5000), "a", date),
    transfer(box(15_000, 4000, 21_000, 5000), "c"),
  );
  await expect(attempt).rejects.toThrow(
    new RegExp(
      `both changed [^;]* at 37.44.*-79.82.* in provisioning, PSAP and fire${when}.*B County.*A County.*C County[^;]*$`,
    ),
  );
});

it("merges a re-import with a neighbor's snap, and keeps the vertices that neither moved", async () => {
  const b = (north: number) =>
    polygon(ring(10_000, 0, 20_000, 0, 20_000, 10_000, 15_000, north, 10_000, 10_000, 10_000, 5000));
  const a = polygon(ring(0, 0, 10_000, 0, 9999, 5000, 10_000, 10_000, 0, 10_000, 0, 4000));
  const { merged } = await refreshed(
    await state({ a, b: b(10_000), c: THREE.c }, [], { extent: undefined }),
    async (folder) => {
      await bring(folder, "b", "provisioning", b(10_400));
      await revise(folder, { "b/psap/1": b(10_400), "b/fire/1": b(10_400) });
    },
    (folder) => done(folder, "resolve", "--between", "a", "b", "--to", "b"),
  );
  expect(await defects(merged)).toEqual([]);
  expect(merged.json("boundaries/b/psap/1.geojson").geometry.coordinates[0]).toEqual(
    expect.arrayContaining([at(15_000, 10_400), at(9999, 5000)]),
  );
  expect(merged.json("boundaries/a/psap/1.geojson").geometry.coordinates[0]).toContainEqual(at(0, 4000));
});

const realA = polygon(ring(-200, -100, 10_400, -100, 9700, 10_200, -200, 10_200));
const realB = polygon(ring(10_400, -100, 20_300, 150, 19_800, 9900, 9700, 10_200));

it.each([
  ["provisioning", "provisioning"],
  ["psap", "provisioning"],
  ["provisioning", "psap"],
  ["psap", "psap"],
])("lets placeholders give way again when neighbors import %s and %s", async (ourLayer, theirLayer) => {
  const a: Edit = (folder) => bring(folder, "a", ourLayer, realA);
  const b: Edit = (folder) => bring(folder, "b", theirLayer, realB);
  for (const [ours, theirs] of [
    [a, b],
    [b, a],
  ]) {
    const result = await refreshed(await placeholders(), ours, theirs);
    expectSameAreas(result.merged, await edited(result.theirs, ours));
    expect(await defects(result.merged)).toEqual([]);
  }
});

it("leaves two first lines that overlap as they were drawn, and says so", async () => {
  const { merged, notes } = await refreshed(
    await placeholders(),
    (folder) => bring(folder, "a", "provisioning", strip(0, 10_300)),
    (folder) => bring(folder, "b", "provisioning", strip(9800, 20_000)),
  );
  expect([9900, 10_100].map((x) => whoHas(merged, "provisioning", x))).toEqual(["a b", "a b"]);
  expect(notes.join()).toMatch(/1 new error.*provisioning/);
});

it("touches none of the base branch's files when neighbors bring their first lines", async () => {
  const { merged, theirs } = await refreshed(
    await placeholders(),
    (folder) => bring(folder, "a", "provisioning", realA),
    (folder) => bring(folder, "b", "provisioning", realB),
  );
  const [after, before] = [merged.snapshot(), theirs.snapshot()];
  expect(Object.keys(after).filter((file) => after[file] !== before[file])).toEqual([
    "boundaries/a/provisioning/1.geojson",
  ]);
});

it.each([[["provisioning"]], [["provisioning", "fire"]]])(
  "fits an agency's piece of a placeholder to that county's first %j",
  async (layers) => {
    const a: Edit = async (folder) => {
      await bring(folder, "a", "provisioning", realA);
      await bring(folder, "a", "fire", agency("wide", box(-200, -100, 14_000, 10_200)), "--outside", "split");
    };
    const b: Edit = async (folder) => {
      for (const layer of layers) await bring(folder, "b", layer, realB);
    };
    for (const [ours, theirs] of [
      [a, b],
      [b, a],
    ]) {
      const { merged } = await refreshed(await placeholders(), ours, theirs);
      expect(await defects(merged)).toEqual([]);
      expect(whoHas(merged, "fire", 12_000)).toBe("b:wide.example");
    }
  },
);

it("refuses two different first lines for one county", async () => {
  const first =
    (east: number): Edit =>
    (folder) =>
      bring(folder, "a", "provisioning", strip(0, east));
  await expect(refreshed(await placeholders(), first(10_300), first(9800))).rejects.toThrow(
    /boundaries\/a\/provisioning/,
  );
});

it("refuses two real counties that annex the same part of a placeholder", async () => {
  const attempt = refreshed(
    await state(THREE, ["b"]),
    transfer(box(9000, 4000, 16_000, 5000), "a"),
    transfer(box(15_000, 4000, 21_000, 5000), "c"),
  );
  await expect(attempt).rejects.toThrow(/both changed .*A County.*C County/);
});

it("refuses a record that both added with different outlines", async () => {
  const add =
    (east: number): Edit =>
    (folder) =>
      bring(folder, "a", "ems", strip(0, east));
  await expect(refreshed(await three(), add(9000), add(10_000))).rejects.toThrow(/both added .*boundaries.a.ems/);
});

it("keeps our transfer between distant placeholders while the near ones give way again", async () => {
  const counties = { a: strip(0, 5000), b: strip(5000, 12_000), c: strip(12_000, 21_000), d: strip(21_000, 30_000) };
  const { merged } = await refreshed(
    await placeholders(counties),
    async (folder) => {
      await bring(folder, "a", "provisioning", strip(0, 5200));
      await transfer(box(20_000, 4000, 22_000, 6000), "c")(folder);
    },
    (folder) => bring(folder, "b", "provisioning", strip(5200, 12_300)),
  );
  expect([5100, 12_100, 21_500].map((x) => whoHas(merged, "provisioning", x))).toEqual(["a", "b", "c"]);
  expect(await defects(merged)).toEqual([]);
});
