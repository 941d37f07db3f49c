import { diffSections, sectionsMarkdown, sectionsText } from "../report/change.js";
import { transfersGeojson } from "../report/geojson.js";
import { openComparison } from "../repository/comparison.js";
import { type Diff, diff } from "../review/diff.js";
import { deliver, jsonLine, type OutputFlags } from "./output.js";
import { type RootFlag, rootFrom } from "./root.js";
import { FINDINGS, FINE, instantFrom, lines, type Terminal } from "./terminal.js";

export interface Flags extends RootFlag, OutputFlags {
  base: string;
  at?: string;
}

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const comparison = await openComparison(rootFrom(flags), flags.base);
  const change = diff(comparison, { at: await instantFrom("--at", flags.at, comparison.head.config.timeZone) });
  deliver(await rendered(change, flags.format), flags, terminal);

  const unread = comparison.head.unreadable.filter(({ file }) => comparison.paths.includes(file));
  terminal.err(lines(...unread.map(({ file, cause }) => `The comparison is not whole: ${file}: ${cause}.`)));
  return unread.length > 0 ? FINDINGS : FINE;
}

async function rendered(change: Diff, format: string): Promise<string> {
  if (format === "json") return jsonLine(change);
  if (format === "geojson") return transfersGeojson(change.transfers);
  if (format === "text") return sectionsText(diffSections(change));
  const map = (await import("../report/pull-request.js")).mapBlock(change.transfers, 40_000);
  return `${sectionsMarkdown(diffSections(change))}${map && `\n${map}\n`}`;
}
