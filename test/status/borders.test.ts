import { expect, it, vi } from "vitest";
import { gap } from "../../scripts/rules/gap.js";
import { done } from "../fixtures/edits.js";
import { repository, whole } from "../fixtures/repository.js";
import { box, EAST, parts, polygon, ring, WEST, withHole } from "../fixtures/shapes/drawing.js";
import { attest, borders, status } from "./reading.js";

const BOTH = box(0, 0, 2000, 1000);
const of = (shapes, extent?) =>
  repository(Object.fromEntries(Object.entries(shapes).map(([id, shape]) => [id, whole(shape)])), { extent });
const CITY = box(400, 400, 600, 600);

it.each<[string, object, object | undefined, Record<string, [string, number]>]>([
  ["share every vertex", { a: WEST, b: EAST }, BOTH, { "a b": ["matched", 1000] }],
  ["share no vertex", { a: WEST, b: box(1000, 300, 2000, 1500) }, undefined, { "a b": ["matched", 700] }],
  ["have a hairline between them", { a: WEST, b: box(1000.03, 0, 2000, 1000) }, BOTH, { "a b": ["matched", 1000] }],
  ["meet at a corner", { a: WEST, b: box(1000, 1000, 2000, 2000) }, undefined, {}],
  ["overlap at a corner", { a: WEST, b: box(997, 997, 2000, 2000) }, undefined, {}],
  ["overlap widely at a corner", { a: WEST, b: box(950, 950, 2000, 2000) }, undefined, {}],
  ["face across a sliver", { a: WEST, b: box(1003, 0, 2000, 1000) }, BOTH, { "a b": ["disputed", 1000] }],
  ["face across a wide gap", { a: WEST, b: box(1200, 0, 2000, 1000) }, BOTH, { "a b": ["disputed", 1000] }],
  ["face across an open gap", { a: WEST, b: box(1003, 0, 2000, 1000) }, undefined, { "a b": ["disputed", 1000] }],
  ["overlap a little", { a: WEST, b: box(997, 0, 2000, 1000) }, BOTH, { "a b": ["disputed", 1000] }],
  ["overlap widely", { a: WEST, b: box(800, 0, 2000, 1000) }, BOTH, { "a b": ["disputed", 1000] }],
  ["are far apart", { a: WEST, b: box(1200, 0, 2000, 1000) }, undefined, {}],
  [
    "have a river between them that is not in the extent",
    { a: WEST, b: box(1010, 0, 2000, 1000) },
    parts(WEST, box(1010, 0, 2000, 1000)),
    {},
  ],
  ["are a county and an enclave", { a: withHole(WEST, CITY), b: CITY }, WEST, { "a b": ["matched", 800] }],
  ["are a city and a county with no hole for it", { a: WEST, b: CITY }, WEST, { "a b": ["disputed", 800] }],
  [
    "meet on two stretches",
    { a: WEST, b: parts(box(1000, 0, 2000, 300), box(1000, 600, 2000, 1000)), c: box(1000, 300, 2000, 600) },
    BOTH,
    { "a b": ["matched", 700], "a c": ["matched", 300], "b c": ["matched", 2000] },
  ],
  [
    "have a narrow third between them",
    { a: WEST, b: box(1005, 0, 2000, 1000), c: box(1000, -100, 1005, 1100) },
    undefined,
    { "a c": ["matched", 1000], "b c": ["matched", 1000] },
  ],
  [
    "have a gap that ends on a third",
    { a: WEST, b: box(1004, 0, 2000, 1000), c: box(0, 1000, 2000, 2000) },
    box(0, 0, 2000, 2000),
    { "a b": ["disputed", 1000], "a c": ["matched", 1000], "b c": ["matched", 996] },
  ],
  [
    "have an overlap that ends on a third",
    { a: WEST, b: box(996, 0, 2000, 1000), c: box(0, 1000, 2000, 2000) },
    box(0, 0, 2000, 2000),
    { "a b": ["disputed", 1000], "a c": ["matched", 1000], "b c": ["matched", 1004] },
  ],
  [
    "have a wide overlap that ends on a third",
    { a: WEST, b: box(900, 0, 2000, 1000), c: box(0, 1000, 2000, 2000) },
    box(0, 0, 2000, 2000),
    // Along the overlap's end, c's side is counted for only one of the two.
    { "a b": ["disputed", 1000], "a c": ["matched", 950], "b c": ["matched", 1100] },
  ],
  [
    "have a wide gap that ends on a third",
    { a: WEST, b: box(1100, 0, 2000, 1000), c: box(0, 1000, 2000, 2000) },
    box(0, 0, 2000, 2000),
    { "a b": ["disputed", 1000], "a c": ["matched", 1000], "b c": ["matched", 900] },
  ],
  [
    "stop short of the extent on their outer side",
    { a: WEST, b: EAST },
    box(0, 0, 2000, 1100),
    { "a b": ["matched", 1000] },
  ],
])("finds the borders of providers that %s", async (_, shapes, extent, expected) => {
  const found = (await status(await of(shapes, extent))).borders;
  expect(Object.fromEntries(found.map(({ providers, state }) => [providers.join(" "), state]))).toEqual(
    Object.fromEntries(Object.entries(expected).map(([pair, [state]]) => [pair, state])),
  );
  for (const { providers, lengthM } of found)
    expect(Math.abs(lengthM / expected[providers.join(" ")][1] - 1), `${providers} ${lengthM}`).toBeLessThan(0.01);
});

it("has no border between two records of one provider, and one for both of them", async () => {
  const halves = [box(0, 0, 1000, 400), polygon(ring(0, 400, 500, 400, 1000, 400, 1000, 1000, 0, 1000))];
  expect(await borders(await of({ a: halves, b: EAST }, BOTH), "lengthM")).toEqual({ "a b": 1000 });
});

it("calls a border a placeholder if either side's provisioning is one, whatever lies on it", async () => {
  const soft = (geometry) => ({ geometry, Placeholder: true });
  const folder = await repository({
    a: whole(soft(box(0, 0, 1003, 1000))),
    b: { provisioning: EAST, psap: soft(EAST) },
    c: whole(box(2000, 0, 3000, 1000)),
  });
  await attest(folder, "a", "b", "c");
  expect(await borders(folder)).toEqual({ "a b": "placeholder", "b c": "agreed" });
  expect((await status(folder)).providers.map(({ placeholders }) => placeholders)).toEqual([
    ["provisioning", "psap"],
    ["psap"],
    [],
  ]);
});

it.each([
  ["stops short of the line", box(0, 0, 995, 1000), "disputed"],
  [
    "has a notch on the line",
    polygon(ring(0, 0, 1000, 0, 1000, 500, 997, 501, 1000, 502, 1000, 1000, 0, 1000)),
    "disputed",
  ],
  ["crosses the line", box(0, 0, 1005, 1000), "disputed"],
  ["has a hole far from the line", withHole(WEST, CITY), "matched"],
  ["stops short on the far side", box(5, 0, 1000, 1000), "matched"],
  ["overlaps itself up to the line", [box(0, 0, 1000, 600), box(0, 500, 1000, 1000)], "matched"],
])("with a service layer that %s", async (_, psap, state) => {
  const folder = await repository({ a: { provisioning: WEST, psap }, b: whole(EAST) });
  const ids = (await folder.findings()).filter(({ widthM }) => widthM).map(({ id }) => id);
  expect(ids).not.toEqual([]);
  expect((await status(folder)).borders).toMatchObject([{ state, findings: state === "disputed" ? ids : [] }]);
});

it("keeps a border disputed while its finding is excepted, though that is no open error", async () => {
  const folder = await of({ a: WEST, b: box(1003, 0, 2000, 1000) }, BOTH);
  const [{ id }] = await folder.findings("gap");
  await done(folder, "except", id, "--reason", "Survey due");
  expect(await status(folder)).toMatchObject({
    providers: [{ errors: 0 }, { errors: 0 }],
    borders: [{ state: "disputed", findings: [id] }],
  });
});

it("disputes a border from the date that a finding begins", async () => {
  const psap = [
    { geometry: WEST, Expire: "2100-01-01T00:00:00Z" },
    { geometry: box(0, 0, 990, 1000), Effective: "2100-01-01T00:00:00Z" },
  ];
  const folder = await repository({ a: { provisioning: WEST, psap }, b: whole(EAST) });
  expect(await borders(folder)).toEqual({ "a b": "matched" });
  expect(await borders(folder, "state", "--at", "2100-06-01")).toEqual({ "a b": "disputed" });
});

it("disputes a border on which a polygon is not valid", async () => {
  const pinched = polygon(ring(0, 0, 1000, 0, 1000, 500, 900, 450, 900, 550, 1000, 500, 1000, 1000, 0, 1000));
  const folder = await repository({ a: { provisioning: pinched, psap: WEST }, b: whole(EAST) });
  const [{ id }] = await folder.findings("invalid-geometry");
  expect((await borders(folder, "findings"))["a b"]).toContain(id);
});

it("exits 2, and calls no border matched, when a rule cannot finish", async () => {
  const folder = await of({ a: WEST, b: EAST });
  const broken = vi.spyOn(gap, "check").mockImplementation(() => {
    throw new Error("out of memory");
  });
  const { code, out, err } = await folder.run("status", "--format", "json");
  broken.mockRestore();
  expect(code).toBe(2);
  expect(err).toContain("could not finish");
  expect(JSON.parse(out)).toMatchObject({ summary: { unfinished: 1 }, borders: [{ state: "disputed" }] });
});
