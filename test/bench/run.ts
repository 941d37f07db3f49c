// Times whole processes, in turn, on data made from a seed.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeState } from "./state.js";

const ROUNDS = 7;
const TARGET = 3;
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

function timed(args: string[]) {
  const start = performance.now();
  const run = spawnSync(process.execPath, ["--import", new URL("peak.mjs", import.meta.url).href, ...args], {
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) throw new Error(`${args.join(" ")} failed:\n${run.stdout}${run.stderr}`);
  return { seconds, megabytes: Number(/peak (\d+)/.exec(run.stderr)[1]) / 1024 };
}

const root = mkdtempSync(join(tmpdir(), "ng911-bench-"));
try {
  const { files, vertices } = writeState(root);
  console.log(
    `${files} files, ${vertices} vertices; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.version}`,
  );
  const cases = {
    "read and JSON.parse": [here("floor.mjs"), root],
    "ng911 check": [here("../../dist/cli.js"), "check", "--root", root],
  };
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(cases).map(timed));
  const [floor, check] = Object.keys(cases).map((name, i) => {
    const [seconds, megabytes] = ["seconds", "megabytes"].map((key) => median(rounds.map((round) => round[i][key])));
    console.log(`${name.padEnd(22)} ${seconds.toFixed(2)} s  ${megabytes.toFixed(0)} MB  (median of ${ROUNDS})`);
    return seconds;
  });
  console.log(
    `check takes ${(check / floor).toFixed(2)} times the floor: ${check / floor < TARGET ? "within" : "MISSES"} the target of ${TARGET}`,
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
