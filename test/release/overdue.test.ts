import { expect, it, onTestFinished, vi } from "vitest";
import { openDataset } from "../../scripts/area/open.js";
import { historyFor } from "../../scripts/release/history.js";
import { withOverdue } from "../../scripts/release/overdue.js";
import { monthsAfter } from "../../scripts/release/tags.js";
import { check } from "../../scripts/rules/engine/check.js";
import { gap } from "../../scripts/rules/gap.js";
import { branched, commit, git, revise } from "../fixtures/git.js";
import { Folder, whole } from "../fixtures/repository.js";
import { box, EAST, WEST, withHole } from "../fixtures/shapes/drawing.js";

const holed = (east = 200) => withHole(WEST, box(100, 100, east, 200));
const GAP = { a: { provisioning: WEST, psap: holed() }, b: whole(EAST) };
const HANDOVER = "2127-05-10T04:00:00Z";

/** The rules whose errors would hold back a release on that day. */
async function blockers(folder: Folder, day: string, previous?: string) {
  const [dataset, at] = [await openDataset(folder.root), Date.parse(day)];
  const { earlier } = await historyFor(folder.root, dataset, { at, previous });
  const { findings, summary } = await withOverdue(await check(dataset, { at }), dataset, at, earlier);
  const errors = findings.filter(({ severity, status }) => severity === "error" && status === "new");
  expect(summary.errors).toBe(errors.length);
  return errors.map(({ rule }) => rule);
}

/** Tags a new commit as the workflow would, on the first of the month. */
function released(folder: Folder, name: string, lines = "") {
  commit(folder);
  const message = `Release ${name}\n\nAt: ${name.slice(0, 4)}-${name.slice(4, 6)}-01T00:00:00Z\n${lines}`;
  git(folder, "tag", "--annotate", "--message", message, name);
  return folder;
}

/** Every error is excepted until the middle of March. */
async function excepted(providers = GAP, settings = {}) {
  const folder = await branched(providers, settings);
  const ids = (await folder.findings()).filter(({ severity }) => severity === "error").map(({ id }) => id);
  expect(await folder.run("except", ...ids, "--reason", "Surveying", "--until", "2127-03-15")).toMatchObject({
    code: 0,
  });
  return folder;
}

it("lets a lapsed exception stand, release after release, and when it is deleted", async () => {
  const folder = await excepted();
  expect(await blockers(folder, "2127-03-20")).toEqual(["gap", "stale-exception"]);
  released(folder, "212703");
  expect([await blockers(folder, "2127-03-20"), await blockers(folder, "2127-04-01")]).toEqual([[], []]);
  released(folder, "212704");
  expect(await blockers(folder, "2127-05-01")).toEqual([]);
  folder.remove("boundaries/a/exceptions.json");
  expect(await blockers(folder, "2127-05-01")).toEqual([]);
});

it("holds back a gap that has grown by a centimeter, a new one, and one that was fixed and is back", async () => {
  const folder = released(await excepted(), "212703");
  await revise(folder, { "a/psap/1": holed(200.012) });
  expect(await blockers(folder, "2127-04-01")).toEqual(["gap"]);
  await revise(folder, { "a/psap/1": holed(150) });
  expect(await blockers(folder, "2127-04-01")).toEqual([]);
  released(folder, "212704");
  await revise(folder, { "a/psap/1": holed(), "b/psap/1": box(1000, 0, 2000, 900) });
  expect(await blockers(folder, "2127-05-01")).toEqual(["gap", "gap"]);
});

it.each([
  [
    "gap",
    [
      { geometry: WEST, Expire: HANDOVER },
      { geometry: holed(), Effective: HANDOVER },
    ],
  ],
  [
    "invalid-attribute",
    [
      { geometry: WEST, Expire: HANDOVER },
      { geometry: WEST, Effective: HANDOVER, ServiceURI: "none" },
    ],
  ],
])("lets a scheduled %s stand only until it is in force", async (rule, psap) => {
  const folder = released(await excepted({ a: { provisioning: WEST, psap } }), "212703");
  expect([await blockers(folder, "2127-04-01"), await blockers(folder, "2127-05-11")]).toEqual([[], [rule]]);
});

it("lets a gap and a bad value pass to a record's successor, but no other bad value", async () => {
  const psap = [
    { geometry: holed(), Expire: HANDOVER },
    { geometry: holed(), Effective: HANDOVER },
  ];
  const folder = await excepted({
    a: { provisioning: WEST, psap },
    b: { provisioning: EAST, psap: { geometry: EAST, ServiceURI: "none" } },
  });
  released(folder, "212703");
  const area = new Folder().write("area.geojson", box(1000, 0, 1100, 100));
  await folder.run("transfer", area, "--to", "a", "--effective", "2127-05-10");
  expect(folder.records("psap").filter(({ properties }) => properties.ServiceURI === "none")).toHaveLength(2);
  expect(await blockers(folder, "2127-05-11")).toEqual([]);
  await revise(folder, { "b/psap/1": { ServiceURI: "other" } });
  expect(await blockers(folder, "2127-05-11")).toEqual(["invalid-attribute"]);
});

it("looks past a release that was allowed errors, and one that was withdrawn", async () => {
  const folder = released(await excepted(), "212703");
  await revise(folder, { "b/psap/1": { ServiceURI: "none" } });
  released(folder, "212704");
  released(folder, "212705", "Errors: allowed\nReplaces: 212704\n");
  expect(await blockers(folder, "2127-06-01")).toEqual(["invalid-attribute"]);
});

it("takes a tag made by hand for a full release only if its data passed", async () => {
  const folder = await excepted();
  for (const name of ["212703", "212704"]) git(folder, "tag", name, commit(folder));
  await revise(folder, { "a/psap/1": holed(150) });
  git(folder, "tag", "212705", commit(folder));
  expect(await blockers(folder, "2127-06-01")).toEqual([]);
  await revise(folder, { "a/psap/1": holed() });
  git(folder, "tag", "212706", commit(folder));
  expect([await blockers(folder, "2127-07-01"), await blockers(folder, "2127-07-01", "HEAD")]).toEqual([
    ["gap"],
    ["gap"],
  ]);
  expect(await blockers(folder, "2127-07-01", "212704")).toEqual([]);
});

it("lets nothing stand in a shallow clone", async () => {
  const [folder, clone] = [released(await excepted(), "212703"), new Folder()];
  git(clone, "clone", "--quiet", "--depth", "1", "--no-local", folder.root, ".");
  expect([git(clone, "tag"), await blockers(clone, "2127-04-01")]).toEqual(["212703", ["gap", "stale-exception"]]);
});

it("lets nothing of preliminary data stand in the first release for call routing", async () => {
  const folder = released(await excepted(), "212703");
  folder.edit("ng911.config.json", (config) => Object.assign(config, { preliminary: false }));
  expect(await blockers(folder, "2127-04-01")).toContain("gap");
});

it("never lets an unreadable file stand, nor a rule that could not finish", async () => {
  const folder = await branched({ a: whole(WEST) });
  folder.write("boundaries/a/psap/2.geojson", "{");
  released(folder, "212703");
  expect(await blockers(folder, "2127-04-01")).toEqual(["unreadable-file"]);
  folder.remove("boundaries/a/psap/2.geojson");
  const spy = vi.spyOn(gap, "check").mockRejectedValue(new Error("out of memory"));
  onTestFinished(() => spy.mockRestore());
  expect(await blockers(folder, "2127-04-01")).toEqual(["gap"]);
});

it("builds the release, which tells of overdue errors, borders and placeholders", async () => {
  const c = whole({ geometry: box(2000, 0, 3000, 1000), Placeholder: true });
  const folder = released(await excepted({ ...GAP, c }), "212703");
  expect(await folder.run("release", "--at", "2127-04-01")).toMatchObject({
    code: 0,
    err: expect.stringContaining("2 errors are overdue"),
  });
  expect(folder.json("release/manifest.json")).toMatchObject({
    errors: 0,
    exceptions: [],
    borders: { placeholder: 1, disputed: 0, matched: 1, agreed: 0 },
    placeholders: [{ provider: "c", name: "C County", layers: ["provisioning", "psap"] }],
    overdue: [{ rule: "gap", layer: "psap", providers: ["a"] }, { rule: "stale-exception" }],
  });
  expect(folder.json("release/VA_BORDERS_212704.geojson").features).toMatchObject([
    {
      properties: { providers: ["a", "b"], state: "matched", lengthM: expect.closeTo(1000, -1) },
      geometry: { type: "MultiLineString" },
    },
    { properties: { providers: ["b", "c"], state: "placeholder" } },
  ]);
  expect(folder.text("release/RELEASE_NOTES_212704.md")).toContain(
    "## Placeholders\n\n- C County: provisioning and psap\n",
  );
  expect(folder.text("release/RELEASE_NOTES_212704.md")).toMatch(
    /## Overdue errors\n\n- a: .* has no PSAP.*\n- a: .*lapsed/,
  );
});

it("counts six months to the end of a shorter month", () => {
  expect(monthsAfter(Date.parse("2127-08-31T12:00:00Z"), 6)).toBe(Date.parse("2128-02-29T12:00:00Z"));
});
