import { basename, dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { geojsonReport } from "../report/geojson.js";
import { textReport } from "../report/text.js";
import { openDataset } from "../repository/open.js";
import { writeAll } from "../repository/write.js";
import { check } from "../rules/check.js";
import type { Report } from "../rules/finding.js";
import { type RootFlag, rootFrom } from "./root.js";
import { FINDINGS, FINE, instantFrom, type Terminal, UNUSABLE } from "./terminal.js";

export interface Flags extends RootFlag {
  at?: string;
  format: "text" | "json" | "geojson" | "github";
  all?: boolean;
  out?: string;
}

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.out && flags.format === "github")
    throw new InputError("--format github writes no file", "Leave out --out.");
  const root = rootFrom(flags);
  const dataset = await openDataset(root);
  const report = await check(dataset, { at: await instantFrom("--at", flags.at, dataset.config.timeZone) });

  if (flags.format === "github") await (await import("../github/annotate.js")).annotate(report, root);
  else if (flags.out)
    writeAll(dirname(resolve(flags.out)), new Map([[basename(flags.out), await rendered(report, flags)]]));
  else terminal.out(await rendered(report, flags));
  return exitCodeOf(report);
}

function rendered(report: Report, { format, all }: Flags): string | Promise<string> {
  if (format === "json") return `${JSON.stringify(report)}\n`;
  return format === "geojson" ? geojsonReport(report) : textReport(report, all);
}

export function exitCodeOf({ summary }: Report): number {
  if (summary.unfinished > 0) return UNUSABLE;
  return summary.errors > 0 ? FINDINGS : FINE;
}
