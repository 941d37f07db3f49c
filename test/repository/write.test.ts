import * as fs from "node:fs";
import { expect, it, vi } from "vitest";
import { writeAll } from "../../scripts/repository/write.js";
import { Folder, repository, whole } from "../fixtures/repository.js";
import { WEST } from "../fixtures/shapes/drawing.js";

vi.mock("node:fs", async (original) => {
  const real = await original<typeof fs>();
  return { ...real, renameSync: vi.fn(real.renameSync), rmSync: vi.fn(real.rmSync) };
});
const { renameSync: rename, rmSync: rm } = await vi.importActual<typeof fs>("node:fs");

const CHANGES = new Map([
  ["boundaries/a/psap/1.geojson", "changed"],
  ["boundaries/a/provisioning/1.geojson", null],
  ["boundaries/b/psap/1.geojson", "added"],
  ["CODEOWNERS", "changed"],
]);

/** Makes the `nth` rename from now fail, after calling `first`. */
function failRename(nth: number, first = () => {}) {
  for (let i = 1; i < nth; i++) vi.mocked(fs.renameSync).mockImplementationOnce(rename);
  vi.mocked(fs.renameSync).mockImplementationOnce(() => {
    first();
    throw Object.assign(new Error("EBUSY"), { code: "EBUSY" });
  });
}

it("writes, deletes, tidies up, and skips what is already so", async () => {
  const folder = await repository({ a: whole(WEST) });
  expect(writeAll(folder.root, CHANGES)).toEqual([...CHANGES.keys()]);
  expect(fs.readdirSync(folder.path("boundaries/a"))).toEqual(["provider.json", "psap"]);
  expect(fs.readdirSync(folder.root)).toEqual(["CODEOWNERS", "boundaries", "ng911.config.json"]);
  expect(writeAll(folder.root, CHANGES)).toEqual([]);
});

it.each([1, 2, 3, 4, 5, 6, 7])("puts everything back when step %i fails", async (step) => {
  const folder = await repository({ a: whole(WEST) });
  const before = folder.snapshot();
  failRename(step);
  expect(() => writeAll(folder.root, CHANGES)).toThrow("another program has it open");
  expect(folder.snapshot()).toEqual(before);
});

it.each([2, 3, 4, 5, 6, 7])(
  "refuses to check what a kill at step %i left, and undoes it on the next write",
  async (step) => {
    const [folder, killed] = [await repository({ a: whole(WEST) }), new Folder()];
    failRename(step, () => fs.cpSync(folder.root, killed.root, { recursive: true }));
    expect(() => writeAll(folder.root, CHANGES)).toThrow();
    expect(await killed.run("check")).toMatchObject({ code: 2, err: expect.stringContaining("cut short") });
    expect((await killed.run("fmt")).code).toBe(0);
    expect(killed.snapshot()).toEqual(folder.snapshot());
  },
);

it("says so when the old files cannot be put back either, and puts them back on the next write", async () => {
  const folder = await repository({ a: whole(WEST) });
  const before = folder.snapshot();
  failRename(4);
  failRename(1);
  expect(() => writeAll(folder.root, CHANGES)).toThrow(/cannot be undone at .*1\.geojson: another program has it open/);
  expect((await folder.run("check")).code).toBe(2);
  expect((await folder.run("fmt")).code).toBe(0);
  expect(folder.snapshot()).toEqual(before);
});

it("counts a write as done when only the clearing up fails, and clears up on the next write", () => {
  const folder = new Folder();
  vi.mocked(fs.rmSync)
    .mockImplementationOnce(rm)
    .mockImplementationOnce(() => {
      throw Object.assign(new Error("EBUSY"), { code: "EBUSY" });
    });
  expect(writeAll(folder.root, new Map([["a", "new"]]))).toEqual(["a"]);
  expect(fs.readdirSync(folder.root)).toEqual([".ng911-write", "a"]);
  writeAll(folder.root, new Map());
  expect(folder.snapshot()).toEqual({ a: "new" });
});

it("writes through no link", () => {
  const [folder, elsewhere] = [new Folder(), new Folder()];
  fs.symlinkSync(elsewhere.root, folder.path("boundaries"), "junction");
  expect(() => writeAll(folder.root, CHANGES)).toThrow("is a link");
  expect(elsewhere.snapshot()).toEqual({});
});
