import { pathToFileURL } from "node:url";
import { expect, it, vi } from "vitest";
import { done } from "../fixtures/edits.js";
import { commit, git, redrawn, revise } from "../fixtures/git.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { box, EAST, WEST } from "../fixtures/shapes/drawing.js";
import { attest, status } from "./reading.js";

const DAY = 86_400_000;
const MONTHLY = { attestEveryDays: 30 };
const old = (geometry) => whole({ geometry, DateUpdate: "2015-01-01T00:00:00Z" });
const first = async (folder: Folder, ...flags: string[]) => (await status(folder, ...flags)).providers[0];

function on(day: string, action: () => unknown) {
  vi.stubEnv("GIT_COMMITTER_DATE", `${day}T00:00:00Z`);
  try {
    action();
  } finally {
    vi.unstubAllEnvs();
  }
}

function started(folder: Folder, day: string) {
  git(folder, "init", "--quiet", "--initial-branch=main");
  on(day, () => commit(folder));
  return folder;
}

it.each([
  ["is not in Git", () => {}],
  ["is not committed", (folder: Folder) => git(folder, "init", "--quiet")],
  ["was committed today", (folder: Folder) => [git(folder, "init", "--quiet"), commit(folder)]],
])("gives the whole interval to old data that %s", async (_, prepare) => {
  const folder = await repository({ a: old(WEST) }, MONTHLY);
  prepare(folder);
  const { due, overdue } = await first(folder);
  expect(overdue).toBe(false);
  expect((Date.parse(due) - Date.now()) / DAY).toBeCloseTo(30, 1);
  expect((await first(folder, "--at", new Date(Date.now() + 31 * DAY).toISOString())).overdue).toBe(true);
});

it("times a provider from its first commit, at whatever instant is asked about", async () => {
  const folder = started(await repository({ a: old(WEST) }, MONTHLY), "2024-03-01");
  const due = "2024-03-31T00:00:00Z";
  expect(await first(folder, "--at", "2020-01-01")).toMatchObject({ due, overdue: false });
  expect(await first(folder)).toMatchObject({ due, overdue: true, state: "overdue" });
});

it("keeps a provider that never attested overdue when a snap gives its records a new date", async () => {
  const folder = started(await repository({ a: old(box(0, 0, 1003, 1000)), b: old(EAST) }, MONTHLY), "2024-03-01");
  const late = { overdue: true, due: "2024-03-31T00:00:00Z" };
  await done(folder, "snap", "--provider", "a", "--within", "5");
  expect(await first(folder)).toMatchObject({ ...late, lastUpdate: expect.not.stringContaining("2015") });
  commit(folder);
  expect(await first(folder)).toMatchObject(late);
  await attest(folder, "a");
  expect((await first(folder)).overdue).toBe(false);
});

it("times a provider from the merge of its real data, and not from a placeholder or a broken file", async () => {
  const folder = await repository({ a: whole({ geometry: WEST, Placeholder: true }) }, MONTHLY);
  const psap = folder.text("boundaries/a/psap/1.geojson");
  folder.write("boundaries/a/psap/1.geojson", "{");
  started(folder, "2024-01-01").write("boundaries/a/psap/1.geojson", psap);
  expect((await first(folder)).due).toBeNull();
  git(folder, "switch", "--quiet", "--create", "change");
  await revise(folder, redrawn("a", { Placeholder: undefined }));
  expect((await first(folder)).overdue).toBe(false);
  on("2024-02-01", () => commit(folder));
  git(folder, "switch", "--quiet", "main");
  on("2024-06-01", () => git(folder, "merge", "--quiet", "--no-ff", "--no-edit", "change"));
  expect((await first(folder)).due).toBe("2024-07-01T00:00:00Z");
});

it("does not time a provider from a neighbor's agency that serves in its area", async () => {
  const provisioning = { geometry: WEST, Placeholder: true };
  const psap = { geometry: WEST, Agency_ID: "psap.b.example" };
  const folder = started(await repository({ a: { provisioning, psap }, b: old(EAST) }, MONTHLY), "2024-03-01");
  expect((await status(folder)).providers).toMatchObject([{ due: null }, { overdue: true }]);
});

it("warns that a shallow clone may not show who is overdue", async () => {
  const folder = started(await repository({ a: old(WEST) }, MONTHLY), "2024-03-01");
  commit(folder);
  const clone = new Folder();
  git(clone, "clone", "--quiet", "--depth=1", pathToFileURL(folder.root).href, ".");
  expect((await first(clone)).overdue).toBe(false);
  expect(await clone.run("status")).toMatchObject({ code: 0, err: expect.stringContaining("git fetch --unshallow") });
  expect((await clone.run("map")).err).toContain("git fetch --unshallow");
  expect((await folder.run("status")).err).toBe("");
});
