// First imports that went wrong when they rewrote their neighbors' placeholders.

import { cpSync } from "node:fs";
import { expect, it } from "vitest";
import { planRefresh } from "../../scripts/edit/refresh/refresh.js";
import { workTree } from "../../scripts/repository/tree.js";
import { writeAll } from "../../scripts/repository/write.js";
import { done } from "../fixtures/edits.js";
import { branch } from "../fixtures/git.js";
import { Folder, kinds } from "../fixtures/repository.js";
import { data, started } from "./data.js";

/** `path` is a case's folder and a file in it, such as `statewide-psap-file/psaps`. */
const caseFile = (path: string, ending = "geojson") => data(`../cases/placeholders/${path}.${ending}`);
const delaware = (...flags: string[]) => started("nena-3", "DE", ...flags);
const threeCounties = (name: string) =>
  started("nena-3", "VA", "--from", caseFile(`${name}/counties`), "--name-field", "NAME");
const bring = (folder: Folder, path: string, layer: string, ...flags: string[]) =>
  done(folder, "import", caseFile(path), "--layer", layer, ...flags);
const json = async (folder: Folder, ...args: string[]) => JSON.parse(await done(folder, ...args, "--format", "json"));
const errorsIn = async (folder: Folder) => (await folder.findings()).filter(({ severity }) => severity === "error");

function copyOf(folder: Folder) {
  const copy = new Folder();
  cpSync(folder.root, copy.root, { recursive: true });
  return copy;
}

it("makes no gap of an Expire in 2099", async () => {
  const folder = await delaware();
  const said = await bring(folder, "far-expire-loses-layers/kent", "provisioning", "--provider-field", "DiscrpAgID");
  expect(said).toMatch(/far future.*December 31, 2099/);
  expect(await errorsIn(folder)).toEqual([]);
  expect((await json(folder, "status")).summary).toMatchObject({ providers: 3, submitted: 0 });
});

it("keeps a fire company's area next door when its advice is followed", async () => {
  const folder = await delaware();
  await bring(folder, "fix-gives-area-to-placeholder/kent", "provisioning", "--provider", "kent");
  const fire = ["fix-gives-area-to-placeholder/fire", "fire", "--provider", "kent"] as const;
  expect(await bring(folder, ...fire)).toMatch(/28.6 sq mi.*--outside split/s);
  expect(await errorsIn(folder)).toMatchObject([{ message: expect.stringContaining("placeholder of Sussex County") }]);
  await bring(folder, ...fire, "--outside", "split");
  expect(await errorsIn(folder)).toEqual([]);
  expect(await done(folder, "route", "--lat", "38.8", "--lon", "-75.55", "--layer", "fire")).toMatch(/Border Fire/);
});

it("reports the hole in a statewide file", async () => {
  const folder = await delaware();
  const flags = ["--layer", "psap", "--provider-field", "AGENCY"];
  expect(await bring(folder, "hole-hidden-by-placeholder/psaps", "provisioning", ...flags)).toMatch(
    /77.8 sq mi.*at 39.1/,
  );
  expect(kinds(await folder.findings())).toEqual(["enclosed-placeholder provisioning"]);
});

it("does not await neighbors that have no data yet", async () => {
  const folder = branch(await delaware("--roster", caseFile("placeholder-neighbors-block/roster", "csv")));
  await bring(folder, "placeholder-neighbors-block/kent", "provisioning", "--provider", "kent");
  expect(await json(folder, "diff", "--base", "HEAD")).toMatchObject({
    parties: [{ party: "kent" }],
    notices: [{ party: "new-castle" }, { party: "sussex" }],
    transfers: [],
  });
});

it("routes to a real PSAP after an annexation that was scheduled for its placeholder", async () => {
  const name = "real-data-inherits-expire";
  const folder = await threeCounties(name);
  await bring(folder, `${name}/ash`, "provisioning", "--provider", "ash");
  await done(folder, "transfer", caseFile(`${name}/annexation`), "--to", "ash", "--effective", "2131-07-01");
  await bring(folder, `${name}/birch`, "provisioning", "--provider", "birch");
  await bring(folder, `${name}/birch-psap`, "psap", "--provider", "birch");
  expect(await errorsIn(folder)).toEqual([]);
  const place = ["--lat", "37.65", "--lon", "-79.13", "--layer", "psap", "--at", "2131-08-01"];
  expect((await json(folder, "route", ...place)).routes).toMatchObject([{ properties: { DsplayName: "Birch 911" } }]);
});

async function refreshed(ancestor: Folder, ours: Folder, theirs: Folder) {
  const trees = { ancestor: workTree(ancestor.root), ours: workTree(ours.root), theirs: workTree(theirs.root) };
  const merged = copyOf(theirs);
  writeAll(merged.root, (await planRefresh(trees)).changes);
  return merged;
}

it.each([
  ["ash-fire", [], []],
  ["ash-fire-east", [], []],
  ["ash-fire-east", [], ["birch-fire"]],
  [undefined, ["--set", "Effective=2131-07-01"], []],
])("refreshes either way with no error: fire %s, %j, %j", async (fire, dates, birchFire) => {
  const name = "refresh-leaves-placeholders";
  const base = await threeCounties(name);
  const [ash, birch] = [copyOf(base), copyOf(base)];
  await bring(ash, `${name}/ash`, "provisioning", "--provider", "ash", ...dates);
  if (fire) await bring(ash, `${name}/${fire}`, "fire", "--provider", "ash", "--outside", "split");
  await bring(birch, `${name}/birch`, "provisioning", "--provider", "birch");
  for (const file of birchFire) await bring(birch, `${name}/${file}`, "fire", "--provider", "birch");
  expect(await errorsIn(await refreshed(base, ash, birch))).toEqual([]);
  expect(await errorsIn(await refreshed(base, birch, ash))).toEqual([]);
});

it("refreshes without rewriting the neighbor's real boundary", async () => {
  const name = "refresh-rewrites-neighbor";
  const base = await threeCounties(name);
  const [ash, birch] = [copyOf(base), copyOf(base)];
  await bring(ash, `${name}/ash`, "provisioning", "--provider", "ash");
  await bring(birch, `${name}/birch`, "provisioning", "--provider", "birch");
  const file = "boundaries/birch/provisioning/birch.geojson";
  expect((await refreshed(base, ash, birch)).text(file)).toBe(birch.text(file));
});

it.each([
  ["statewide-psap-file/psaps", "psap", "AGENCY"],
  ["statewide-psap-file/psaps", "psap", "DsplayName"],
  ["status-after-first-import/provisioning", "provisioning", "DiscrpAgID"],
])("has %s, as %s by %s, take over the three counties", async (path, layer, field) => {
  const folder = await delaware();
  expect((await bring(folder, path, layer, "--provider-field", field)).split("\n").length).toBeLessThan(12);
  expect((await json(folder, "status")).summary).toMatchObject({ providers: 3, overdue: 0, errors: 0 });
});
