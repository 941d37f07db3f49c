import { expect, it } from "vitest";
import { consent } from "../../scripts/index.js";
import { agency, bring, done, placeholders, strip, THREE } from "../fixtures/edits.js";
import { branch, commit, git } from "../fixtures/git.js";
import { collection, feature } from "../fixtures/repository.js";
import { sourceFile } from "../fixtures/shapes/disturb.js";
import { box, withHole } from "../fixtures/shapes/drawing.js";

const REAL_B = box(10_400, -300, 20_500, 9800);

/** Three placeholders, of which only those `withCalls` have a ServiceURI. */
async function start(withCalls: string[] = [], settings = {}, shapes: Record<string, unknown> = THREE) {
  const folder = await placeholders(shapes, settings);
  for (const { file } of [...folder.records("psap"), ...folder.records("fire")]) {
    if (!withCalls.includes(file.split("/")[1]))
      folder.edit(file, ({ properties }) => Object.assign(properties, { ServiceURI: null }));
  }
  await folder.run("fmt");
  return branch(folder);
}

async function diffOf(folder) {
  const diff = JSON.parse(await done(folder, "diff", "--base", "HEAD", "--format", "json"));
  const ids = (list) => list.map(({ party }) => party);
  return { ...diff, awaited: ids(diff.parties), told: ids(diff.notices) };
}

it.each(["provisioning", "psap"])(
  "tells the neighbors of a first %s layer, and awaits only the county",
  async (layer) => {
    const folder = await start();
    await bring(folder, "b", layer, REAL_B);
    const diff = await diffOf(folder);
    expect(diff).toMatchObject({ awaited: ["b"], told: ["a", "c"], transfers: [] });
    expect(diff.notices[0]).toMatchObject({
      logins: ["@a-steward"],
      reason: expect.stringMatching(/placeholders give way/),
    });
    expect(new Set(diff.records.map(({ provider }) => provider))).toEqual(new Set(["b"]));
  },
);

it("does not await a real neighbor whose line the import matches, and awaits one that it overlaps", async () => {
  const folder = await start();
  await bring(folder, "a", "provisioning", box(-100, -300, 10_400, 9800));
  commit(folder);
  await bring(folder, "b", "provisioning", REAL_B);
  expect(await diffOf(folder)).toMatchObject({ awaited: ["b"], told: ["c"] });
  await bring(folder, "b", "provisioning", box(10_300, -300, 20_500, 9800));
  expect((await diffOf(folder)).awaited).toEqual(["a", "b"]);
});

it.each([
  ["has a ServiceURI", ["c"], {}],
  ["is in data that is not preliminary", [], { preliminary: false }],
])("awaits the owner of a placeholder that %s, and nobody in its place", async (_, withCalls, settings) => {
  const folder = await start(withCalls, settings);
  await bring(folder, "b", "provisioning", strip(10_000, 20_500));
  expect((await diffOf(folder)).parties).toMatchObject([{ party: "b" }, { party: "c", approvers: ["@c-steward"] }]);
});

it("awaits the owner of a wide piece, for whom a coordinator may answer unless the owner objects", async () => {
  const folder = await start();
  await bring(folder, "b", "provisioning", strip(10_000, 23_000));
  const { parties, transfers, awaited } = await diffOf(folder);
  expect([awaited, transfers]).toEqual([["b", "c"], []]);
  expect(parties[1].reasons).toEqual([expect.stringMatching(/30 km².*of its placeholder goes to B County/)]);
  const review = (login: string, state: string) => ({ user: { login }, state });
  const approvals = [review("b-steward", "APPROVED"), review("coordinator", "APPROVED")];
  const isAgreed = (reviews) => consent(parties, reviews, () => true).agreed;
  expect(
    [approvals.slice(0, 1), approvals, [...approvals, review("c-steward", "CHANGES_REQUESTED")]].map(isAgreed),
  ).toEqual([false, true, false]);
});

it.each([
  ["reaches far past", box(10_000, -3000, 20_000, 10_000)],
  ["stops far short of", box(10_000, 3000, 20_000, 10_000)],
])("awaits the coordinators when a first boundary %s the state line", async (_, real) => {
  const folder = await start();
  await bring(folder, "b", "provisioning", real);
  expect((await diffOf(folder)).awaited).toEqual(["b", "coordinators"]);
});

it("awaits the coordinators when a strip between two real boundaries leaves the state", async () => {
  const folder = await start();
  await bring(folder, "a", "provisioning", THREE.a);
  commit(folder);
  await bring(folder, "b", "provisioning", strip(11_000, 20_000));
  expect((await diffOf(folder)).awaited).toEqual(["b", "coordinators"]);
});

it("reports what a real boundary gives up, and awaits the coordinators if the extent loses it", async () => {
  const folder = await start();
  await bring(folder, "b", "provisioning", THREE.b);
  commit(folder);
  await bring(folder, "b", "provisioning", strip(10_500, 20_000));
  expect(await diffOf(folder)).toMatchObject({ awaited: ["b"], told: ["a"], transfers: [{ from: "b.example" }] });
  await bring(folder, "b", "provisioning", box(10_000, 0, 20_000, 9500));
  expect(await diffOf(folder)).toMatchObject({ awaited: ["b", "coordinators"], transfers: [{ to: null }] });
});

it("awaits a small city whose placeholder is covered, however narrow that is", async () => {
  const city = box(14_000, 4000, 15_000, 5000);
  const folder = await start([], {}, { ...THREE, b: withHole(THREE.b, city), city });
  await bring(folder, "b", "provisioning", THREE.b);
  expect((await diffOf(folder)).parties).toMatchObject([
    { party: "b" },
    { party: "city", approvers: ["@city-steward", "@coordinator"] },
  ]);
});

it("only tells a placeholder that takes what a real service layer gives up", async () => {
  const folder = await start();
  await bring(folder, "b", "psap", agency("one", THREE.b));
  commit(folder);
  await bring(folder, "b", "psap", agency("one", strip(10_500, 20_000)));
  expect(await diffOf(folder)).toMatchObject({ awaited: ["b"], told: ["a"] });
});

it("still asks who speaks for the agency that a first import names", async () => {
  const folder = await start();
  await bring(folder, "b", "psap", agency("b", REAL_B, { Agency_ID: "psap.c.example" }));
  expect((await diffOf(folder)).awaited).toContain("c");
});

it("reports a transfer between placeholders, which is made on purpose, and awaits both", async () => {
  const folder = await start();
  await bring(folder, "a", "provisioning", strip(0, 10_400));
  commit(folder);
  await done(folder, "transfer", sourceFile(collection(feature(box(19_000, 4000, 21_000, 6000)))), "--to", "c");
  const { awaited, transfers } = await diffOf(folder);
  expect(awaited).toEqual(["b", "c"]);
  expect(transfers.map(({ layer }) => layer)).toEqual(["provisioning", "psap", "fire"]);
});

it("lists a fitted placeholder among a release's changed records, and not among its transfers", async () => {
  const folder = await start();
  git(folder, "tag", "202001");
  await bring(folder, "b", "provisioning", REAL_B);
  await done(folder, "release", "--out", folder.path("out"));
  const changes = folder.json(Object.keys(folder.snapshot()).find((file) => file.includes("CHANGES")));
  expect(changes.transfers).toEqual([]);
  expect(changes.records.filter(({ differences }) => differences.includes("geometry"))).toHaveLength(9);
});
