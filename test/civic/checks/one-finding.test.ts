import { expect, it } from "vitest";
import { county, flagsFor, point, road, rules, sync, synced } from "../files.js";

const LINE = [10, 10, 90, 50];
const many = (make: (i: number) => unknown) => Array.from({ length: 12 }, (_, i) => make(i));

it("reports a copied road as a copy, and its other faults once", async () => {
  const copy = () => road("Main St", [99, 1], { NGUID: "a" }, LINE);
  const roads = [copy(), copy(), road("Main St", [51, 151], { NGUID: "b" })];
  expect(rules(await synced({ roads }))).toEqual(["duplicate-geometry", "range-overlap", "range-backwards"]);
});

it("reports the overlap of two roads on one line once the line is excepted", async () => {
  const [folder, roads] = [await county(), [1, 2].map((id) => road("Main St", [1, 9], { NGUID: id }, LINE))];
  const [{ id }] = (await sync(folder, { roads })).findings;
  await folder.run("except", id, "--reason", "A bridge with two decks");
  expect((await sync(folder, { roads })).findings).toMatchObject([{ rule: "range-overlap" }, { status: "excepted" }]);
});

it.each([
  ["duplicate-address", { addresses: [1, 2].map(() => point(1, "Main St", { NGUID: "a" })) }],
  ["outside-provisioning", { addresses: [point(1, "Elm St", {}, [1100, 100])], roads: [road("Main St", [1, 9])] }],
])("does not repeat %s under another rule", async (rule, files) => {
  expect(rules(await synced(files))).toEqual([rule]);
});

it.each([
  ["range-backwards", (i) => road(`Oak${i} St`, [99, 1, 98, 2]), road("Elm St", [99, 1, 2, 98])],
  ["invalid-attribute", (i) => road(`Oak${i} St`, [1, 0]), road("Elm St", [1, null])],
  ["range-parity", (i) => road(`Oak${i} St`, [1, 100]), road("Elm St", [1, 9]), 1],
  ["range-overlap", (i) => road("Oak St", [100 * i + 100, 100 * i + 200]), road("Oak St", [120, 140])],
])("gives one %s for a convention, and lists what departs from it", async (rule, make, other, expected = 2) => {
  const { findings } = await synced({ roads: [...many(make), other] });
  expect(findings).toMatchObject(
    [
      { rule, severity: "error" },
      { rule, line: 13 },
    ].slice(0, expected),
  );
  expect(findings[0].lines.length).toBeGreaterThan(10);
});

it("keeps a convention excepted as roads are added", async () => {
  const [folder, roads] = [await county(), many((i) => road(`Oak${i} St`, [99, 1]))];
  const [{ id }] = (await sync(folder, { roads })).findings;
  await folder.run("except", id, "--reason", "Ranges follow the line");
  expect((await sync(folder, { roads: [road("Elm St", [9, 1]), ...roads] })).code).toBe(0);
});

it.each(["text", "markdown"])("gives a rule's advice once in %s", async (format) => {
  const folder = await county();
  const flags = flagsFor(folder, { addresses: [1, 1, 3, 3].map((number) => point(number, "Main St")) });
  const { out } = await folder.run("sync", "--provider", "west", ...flags, "--format", format);
  expect([out.match(/Delete the copies/g).length, out.match(/is on 2 points/g).length]).toEqual([1, 2]);
  expect(out.startsWith("## ng911 sync: failed")).toBe(format === "markdown");
});
