import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import { saveAs } from "../../fixtures/gis.js";
import { FLAGS, STATIONS, start } from "../../fixtures/stations.js";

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
