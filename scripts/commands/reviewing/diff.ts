import { openComparison } from "../../area/open.js";
import { diff } from "../../review/diff.js";
import { now } from "../../standards/dates.js";
import { count } from "../../words.js";
import { civicFilesFrom } from "../consuming/civic-files.js";
import { renderDiff } from "../library/render-diff.js";
import { deliver } from "../output.js";
import { rootFrom } from "../root.js";
import { EXIT_FINDINGS, EXIT_OK, instantFrom, lines, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { diffCommand } from "../usage/reviewing.js";

type Flags = FlagsOf<typeof diffCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const comparison = await openComparison(rootFrom(flags), flags.base);
  const { timeZone } = comparison.head.config;
  const at = (await instantFrom("--at", flags.at, timeZone)) ?? now();
  const change = diff(comparison, { at });
  const { addresses } = civicFilesFrom(flags);
  const moved =
    addresses &&
    (await (
      await import("../../civic/moved-addresses.js")
    ).movedAddresses(change.transfers, addresses, { at, timeZone }));
  deliver(await renderDiff({ ...change, ...moved }, flags), flags, terminal);

  const unplaced = moved?.addresses.unplaced ?? 0;
  if (unplaced > 0)
    terminal.err(
      lines(`The count is not whole: ${count(unplaced, "address has", "addresses have")} no usable geometry.`),
    );
  const unread = comparison.head.unreadable.filter(({ file }) => comparison.paths.includes(file));
  terminal.err(lines(...unread.map(({ file, cause }) => `The comparison is not whole: ${file}: ${cause}.`)));
  return unread.length + unplaced > 0 ? EXIT_FINDINGS : EXIT_OK;
}
