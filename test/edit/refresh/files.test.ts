import { renameSync } from "node:fs";
import { expect, it } from "vitest";
import { planRefresh } from "../../../scripts/edit/refresh/refresh.js";
import { Git } from "../../../scripts/repository/git/git.js";
import { branch, commit, git, revise } from "../../fixtures/git.js";
import { repository, whole } from "../../fixtures/repository.js";
import { EAST, WEST } from "../../fixtures/shapes/drawing.js";
import { type Edit, edited, refreshed } from "./branches.js";

const PSAP = "boundaries/a/psap/1.geojson";
const PROVIDER = "boundaries/a/provider.json";
const CALLS = "boundaries/a/test-calls.csv";
const two = () => repository({ a: whole(WEST), b: whole(EAST) });
const fields =
  (values): Edit =>
  (folder) =>
    revise(folder, { "a/psap/1": values });
const writes =
  (path: string, content): Edit =>
  (folder) =>
    folder.write(path, content);
const sets =
  (path: string, values): Edit =>
  (folder) =>
    folder.edit(path, (content) => Object.assign(content, values));
const removes =
  (path: string): Edit =>
  (folder) =>
    folder.remove(path);
/** The merged file, from its three versions. */
async function mergedText(path: string, ancestor, ours, theirs) {
  const start = await edited(await two(), ancestor && writes(path, ancestor));
  return (await refreshed(start, writes(path, ours), writes(path, theirs))).merged.text(path);
}

it("merges fields, and takes our DateUpdate only if it is after the base branch's", async () => {
  const merge = async (DateUpdate: string) => {
    const theirs = fields({ PSAP_loc: "Theirs", DateUpdate: "2026-03-01T00:00:00Z" });
    const { merged } = await refreshed(await two(), fields({ PSAP_addr: "Ours", DateUpdate }), theirs);
    return merged.json(PSAP).properties;
  };
  expect(await merge("2026-04-01T00:00:00Z")).toMatchObject({
    PSAP_addr: "Ours",
    PSAP_loc: "Theirs",
    DateUpdate: "2026-04-01T00:00:00Z",
  });
  expect(Date.parse((await merge("2026-02-01T00:00:00Z")).DateUpdate)).toBeGreaterThan(Date.parse("2026-03-01"));
});

it("follows a renamed file on either side, and merges an Expire with an edit", async () => {
  const rename: Edit = ({ path }) => renameSync(path(PSAP), path("boundaries/a/psap/main.geojson"));
  const edit = fields({ PSAP_loc: "Edited" });
  for (const [ours, theirs] of [
    [rename, edit],
    [edit, rename],
  ]) {
    expect((await refreshed(await two(), ours, theirs)).merged.records("psap")).toMatchObject([
      { file: "boundaries/a/psap/main.geojson", properties: { PSAP_loc: "Edited", ES_NGUID: "PSAP1@a.example" } },
      { file: "boundaries/b/psap/1.geojson" },
    ]);
  }
  const Expire = "2101-01-01T00:00:00Z";
  const { merged } = await refreshed(await two(), fields({ Expire }), edit);
  expect(merged.json(PSAP).properties).toMatchObject({ Expire, PSAP_loc: "Edited" });
});

it.each([
  [fields({ PSAP_loc: "X" }), fields({ PSAP_loc: "Y" }), /both changed PSAP_loc in .*a psap 1.*1.geojson.*"X" and "Y"/],
  [fields({ Expire: "2101-01-01T00:00:00Z" }), fields({ Expire: "2102-01-01T00:00:00Z" }), /both changed Expire/],
  [
    fields({ Effective: "2101-01-01T00:00:00Z" }),
    fields({ Effective: "2102-01-01T00:00:00Z" }),
    /both changed Effective/,
  ],
  [removes(PSAP), fields({ PSAP_loc: "Y" }), /one deleted .*a psap 1/],
  [fields({ PSAP_loc: "Y" }), removes(PSAP), /one deleted .*a psap 1/],
  [writes(PSAP, "{"), fields({ PSAP_loc: "Y" }), /both changed line \d+ of boundaries\/a\/psap/],
  [sets(PROVIDER, { name: "X" }), sets(PROVIDER, { name: "Y" }), /both changed "name" in .*provider.json/],
  [writes(PROVIDER, "{"), sets(PROVIDER, { name: "Y" }), /provider.json, and one version cannot be read/],
  [removes("boundaries/a"), sets(PROVIDER, { name: "Y" }), /one deleted .*provider.json/],
  [writes("logo.png", Buffer.of(0, 1)), writes("logo.png", Buffer.of(0, 2)), /both changed the file logo.png/],
])("refuses by name: case %#", async (ours, theirs, message) => {
  await expect(refreshed(await two(), ours, theirs)).rejects.toThrow(message);
});

it("merges provider.json and the config by key, and writes CODEOWNERS anew", async () => {
  const edit =
    (login: string, settings): Edit =>
    async (folder) => {
      sets(PROVIDER, { stewards: ["@a-steward", login] })(folder);
      sets("ng911.config.json", settings)(folder);
      await folder.run("fmt");
    };
  const { merged } = await refreshed(
    await two(),
    edit("@ours", { preliminary: false }),
    edit("@theirs", { units: "us" }),
  );
  expect(merged.text("CODEOWNERS")).toContain("/boundaries/a/ @a-steward @theirs @ours\n");
  expect(merged.json("ng911.config.json")).toMatchObject({ preliminary: false, units: "us" });
});

it("merges saved options, and drops a fingerprint that is true of neither import now", async () => {
  const text = await mergedText(
    "boundaries/a/import.json",
    { psap: { fingerprint: "0" } },
    { psap: { fingerprint: "1", fit: "self" } },
    { psap: { fingerprint: "2" }, fire: { fingerprint: "3" } },
  );
  expect(JSON.parse(text)).toEqual({ psap: { fit: "self" }, fire: { fingerprint: "3" } });
});

it("merges exceptions by ID", async () => {
  const [old, x, y] = [..."012"].map((n) => ({
    id: `gap-${n.repeat(10)}`,
    rule: "gap",
    reason: "Agreed",
    providers: ["a"],
  }));
  const path = "boundaries/a/exceptions.json";
  expect(JSON.parse(await mergedText(path, [old], [x], [old, y]))).toEqual([y, x]);
  await expect(mergedText(path, undefined, [x], [{ ...x, reason: "Other" }])).rejects.toThrow(
    /exception "gap-1111111111"/,
  );
});

it("merges test calls by row, and other text by line", async () => {
  expect(await mergedText(CALLS, "h\n1\n2\n", 'h\r\n2\r\n"3\n3"\r\n', "h\n1\n2\n4\n")).toBe('h\n2\n4\n"3\n3"\n');
  await expect(mergedText(CALLS, "h\n1\n", "h\n1a\n", "h\n1b\n")).rejects.toThrow(/the row "1"/);
  await expect(mergedText(CALLS, "h\n1\n", "h,i\n1,1\n", "h\n1\n2\n")).rejects.toThrow(/line 1 of/);
  expect(await mergedText("docs/notes.md", "1\n2\n3\n", "one\n2\n3\n", "1\n2\nthree\n")).toBe("one\n2\nthree\n");
});

it("reads commits, and carries over byte for byte what only we changed", async () => {
  const folder = branch(await edited(await two(), writes("old.txt", "Old")));
  await fields({ PSAP_loc: "Ours" })(folder);
  folder.edit(PSAP, () => {});
  const unformatted = folder.text(PSAP);
  folder.write("docs/new.md", "New");
  folder.remove("old.txt");
  const ours = commit(folder);
  git(folder, "switch", "--quiet", "main");
  const ancestor = git(folder, "rev-parse", "HEAD");
  await revise(folder, { "b/psap/1": { PSAP_loc: "Theirs" } });
  const tree = (id: string) => new Git(folder.root).tree(id);
  const { changes } = await planRefresh({ ancestor: tree(ancestor), ours: tree(ours), theirs: tree(commit(folder)) });
  expect(Object.fromEntries([...changes].map(([path, content]) => [path, content && String(content)]))).toEqual({
    [PSAP]: unformatted,
    "docs/new.md": "New",
    "old.txt": null,
  });
});

it.each([
  ["attestation.json", { borders: {} }],
  ["sync-rates.json", { errors: 0, warnings: 0, rates: [] }],
])("keeps the later %s of two, whichever branch has it", async (name, content) => {
  const [earlier, later] = ["2026-02-01T00:00:00Z", "2026-03-01T00:00:00Z"].map((date) => ({ date, ...content }));
  expect(JSON.parse(await mergedText(`boundaries/a/${name}`, undefined, earlier, later))).toEqual(later);
  expect(JSON.parse(await mergedText(`boundaries/a/${name}`, undefined, later, earlier))).toEqual(later);
});
