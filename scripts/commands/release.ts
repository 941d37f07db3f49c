import { join, resolve } from "node:path";
import { buildRelease } from "../release/release.js";
import { textReport } from "../report/text.js";
import { Git } from "../repository/git.js";
import { BOUNDARIES, CONFIG_FILE } from "../repository/layout.js";
import { openDataset } from "../repository/open.js";
import { writeAll } from "../repository/write.js";
import { exitCodeOf } from "./output.js";
import { type RootFlag, rootFrom } from "./root.js";
import { FINE, instantFrom, lines, type Terminal } from "./terminal.js";

export interface Flags extends RootFlag {
  out?: string;
  at?: string;
  allowErrors?: boolean;
}

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const dataset = await openDataset(root);
  const at = await instantFrom("--at", flags.at, dataset.config.timeZone);
  const git = new Git(root);
  const head = await git.commit("HEAD");
  const edited =
    head && (await git.changedPaths(head)).some((path) => path === CONFIG_FILE || path.startsWith(`${BOUNDARIES}/`));
  const commit = head && `${head}${edited ? " with uncommitted edits" : ""}`;

  terminal.err(lines("Checking, then building the release…"));
  const { report, release } = await buildRelease(dataset, { at, commit, allowErrors: flags.allowErrors });
  if (!release) {
    terminal.out(textReport(report));
    terminal.err(lines("No release was built. Correct the errors above first."));
    return exitCodeOf(report);
  }
  const out = flags.out === undefined ? join(root, "release") : resolve(flags.out);
  writeAll(out, release.files);
  terminal.out(lines(release.title, ...[...release.files.keys()].map((name) => `  ${join(out, name)}`)));
  return FINE;
}
