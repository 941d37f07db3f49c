import { openComparison, openDataset } from "../../area/open.js";
import { InputError } from "../../errors.js";
import type { Dataset } from "../../repository/dataset.js";
import { check } from "../../rules/engine/check.js";
import { now } from "../../standards/dates.js";
import { renderReport } from "../library/render-report.js";
import { deliver, exitCodeOf } from "../output.js";
import { rootFrom } from "../root.js";
import { instantFrom, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { checkCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof checkCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.out && flags.format === "github")
    throw new InputError("--format github writes no file", "Leave out --out.");
  const root = rootFrom(flags);
  const { head, base } = await openWithBase(root, flags.base);
  const { config } = head;
  const at = (await instantFrom("--at", flags.at, config.timeZone)) ?? now();
  const report = await check(head, { at, base, provider: flags.provider });

  if (flags.format === "i3" && !config.reporter) {
    terminal.err(lines('The config has no "reporter", so the reports name a placeholder. Set it before sending them.'));
  }
  if (flags.format === "github") await (await import("../../github/annotate.js")).annotate(report, root);
  else deliver(await renderReport(report, head, { format: flags.format, all: flags.all, at }), flags, terminal);
  return exitCodeOf(report);
}

async function openWithBase(root: string, base: string | undefined): Promise<{ head: Dataset; base?: Dataset }> {
  if (base === undefined) return { head: await openDataset(root) };
  return openComparison(root, base);
}
