import { InputError } from "../errors.js";
import type { Config } from "../repository/config.js";
import { openDataset } from "../repository/open.js";
import { check } from "../rules/check.js";
import type { Report } from "../rules/finding.js";
import { now } from "../standards/dates.js";
import { deliver, exitCodeOf, type OutputFlags, renderedReport } from "./output.js";
import { type RootFlag, rootFrom } from "./root.js";
import { instantFrom, lines, type Terminal } from "./terminal.js";

export interface Flags extends RootFlag, OutputFlags {
  base?: string;
  at?: string;
  provider?: string;
}

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.out && flags.format === "github")
    throw new InputError("--format github writes no file", "Leave out --out.");
  const root = rootFrom(flags);
  const { config, judge } = await opened(root, flags.base);
  const at = (await instantFrom("--at", flags.at, config.timeZone)) ?? now();
  const report = await judge({ at, provider: flags.provider });

  if (flags.format === "i3" && !config.reporter) {
    terminal.err(lines('The config has no "reporter", so the reports name a placeholder. Set it before sending them.'));
  }
  if (flags.format === "github") await (await import("../github/annotate.js")).annotate(report, root);
  else deliver(await renderedReport(report, flags, config, at), flags, terminal);
  return exitCodeOf(report);
}

/** Git is loaded only for `--base`. */
async function opened(
  root: string,
  base: string | undefined,
): Promise<{ config: Config; judge(options: { at: number; provider?: string }): Promise<Report> }> {
  if (base === undefined) {
    const dataset = await openDataset(root);
    return { config: dataset.config, judge: (options) => check(dataset, options) };
  }
  const [{ openProposal }, { checkChange }] = await Promise.all([
    import("../repository/comparison.js"),
    import("../review/check-change.js"),
  ]);
  const proposal = await openProposal(root, base);
  return { config: proposal.config, judge: (options) => checkChange(proposal, options) };
}
