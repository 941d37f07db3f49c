import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
export const node = (...args: string[]) => [
  process.execPath,
  "--import",
  new URL("peak.mjs", import.meta.url).href,
  ...args,
];
export const ng911 = (...args: string[]) => node(here("../../dist/cli.js"), ...args);

/** Runs a whole process, which must exit with `code`. Its output is thrown away unread. */
export function once([program, ...args]: string[], code = 0) {
  const start = performance.now();
  const run = spawnSync(program, args, { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"], maxBuffer: 1e9 });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== code) throw new Error(`${args.join(" ")} exited with ${run.status}:\n${run.stderr}`);
  return { seconds, megabytes: Number(/\npeak (\d+)/.exec(run.stderr)?.[1]) / 1024 };
}

/** Times the cases in turn, round after round, and prints and gives their medians. A case is a command, or `{ command, code, before }`. */
export function inTurn(rounds: number, cases) {
  const present = Object.entries(cases).filter(([, each]) => each);
  const runs = Array.from({ length: rounds }, () =>
    present.map(([, each]) => {
      each.before?.();
      return once(each.command ?? each, each.code);
    }),
  );
  const median = (i: number, key: string) => runs.map((round) => round[i][key]).sort((a, b) => a - b)[rounds >> 1];
  const results = new Map(
    present.map(([name], i) => [name, { seconds: median(i, "seconds"), megabytes: median(i, "megabytes") }]),
  );
  for (const [name, { seconds, megabytes }] of results)
    console.log(`  ${name.padEnd(44)}${seconds.toFixed(2).padStart(7)} s${megabytes.toFixed(0).padStart(6)} MB`);
  return Object.keys(cases).map((name) => results.get(name) ?? { seconds: Number.NaN, megabytes: Number.NaN });
}

/** Prints a figure against the most that it may be. */
export function target(name: string, value: number, most: number) {
  const verdict = Number.isNaN(value) ? "not measured" : value <= most ? "met" : "MISSED";
  console.log(`  ${`> ${name}`.padEnd(44)}${value.toFixed(2).padStart(7)}   at most ${most}: ${verdict}`);
}
