import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import { saveAs } from "../../fixtures/gis.js";
import { FLAGS, STATIONS, start } from "../../fixtures/stations.js";
import { data, must, started } from "../data.js";

const importOf = (path: string) => ["import", data(`../cases/files/${path}`), "--layer", "fire", "--provider", "a"];

it.each([
  ["pro32-field-types/own.gdb", 1],
  ["pro32-field-types/other.gdb", 2],
  ["unzipped-mac-folder/fire", 2],
  ["zip-deflate64/fire.zip", 2],
])("imports every district of %s", async (path, districts) => {
  const folder = await started("nena-3", "VA", "--empty");
  await must(folder.run(...importOf(path)));
  expect(folder.records("fire")).toHaveLength(districts);
});

it.each([
  ["february.gdb", 'no polygon layer named "FireDistricts"'],
  ["compressed.gdb", "FireDistricts is compressed"],
])("does not take the police beats of %s for the fire districts", async (name, cause) => {
  const folder = await started("nena-3", "VA", "--empty");
  await must(folder.run(...importOf("wrong-layer-taken/january.gdb"), "--source-layer", "FireDistricts"));
  const before = folder.snapshot();
  const { code, err } = await folder.run(...importOf(`wrong-layer-taken/${name}`), "--replace");
  expect([code, err]).toEqual([2, expect.stringContaining(cause)]);
  expect(folder.snapshot()).toEqual(before);
});

/** Holds a database open with SQLite itself, as QGIS does, and runs each line of its input. */
const EDITOR = `
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
for line in sys.stdin:
    database.execute(line).fetchall()
    print("done", flush=True)
`;

it.each(["wal", "delete"])("sees each edit that SQLite saves in %s mode, and no other", async (mode) => {
  const [folder, saved] = [await start(), await saveAs("GPKG", { fire: STATIONS }, "-lco", "SPATIAL_INDEX=NO")];
  const path = saved.path("data.gpkg");
  const editor = spawn("python3", ["-c", EDITOR, path], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void editor.kill());
  const answers = createInterface(editor.stdout);
  const run = async (...statements: string[]) => {
    for (const statement of statements) {
      editor.stdin.write(`${statement}\n`);
      await once(answers, "line");
    }
  };
  const names = async () => {
    const before = saved.snapshot();
    expect((await folder.run("import", path, ...FLAGS, "--replace")).code).toBe(0);
    expect(saved.snapshot()).toEqual(before);
    return folder
      .records("fire")
      .map(({ properties }) => properties.DsplayName)
      .sort();
  };

  await run(`pragma journal_mode=${mode}`, "update fire set STATION='First' where fid=1");
  expect(await names()).toEqual(["First", "Station 2"]);
  await run("update fire set STATION='Second' where fid=2");
  expect(await names()).toEqual(["First", "Second"]);
  // With so small a cache, the unsaved edit spills onto the disk.
  await run("pragma cache_size=1", "begin", "update fire set STATION='Unsaved'");
  await run("create table filler as select zeroblob(1000000)");
  expect(readFileSync(mode === "wal" ? `${path}-wal` : path, "latin1")).toContain("Unsaved");
  expect(await names()).toEqual(["First", "Second"]);
});
