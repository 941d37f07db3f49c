import { resolve } from "node:path";
import { keepRun, LAST_RUN } from "../civic/last-run.js";
import { ROLES } from "../civic/listing.js";
import { type SyncReport, sync } from "../civic/sync.js";
import { causeOf, InputError } from "../errors.js";
import { readinessSummary, readinessText } from "../report/readiness.js";
import { type Dataset, providerNamed } from "../repository/dataset.js";
import { openDataset } from "../repository/open.js";
import { now } from "../standards/dates.js";
import { type CivicFlags, civicFilesFrom } from "./civic-files.js";
import { deliver, exitCodeOf, type OutputFlags, renderedReport } from "./output.js";
import { type RootFlag, rootFrom } from "./root.js";
import { instantFrom, lines, metersFrom, type Terminal } from "./terminal.js";

export interface SyncFlags extends RootFlag, CivicFlags {
  provider: string;
  within?: string;
}

export interface Flags extends SyncFlags, OutputFlags {
  at?: string;
}

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const { format, out } = flags;
  if (out !== undefined && ROLES.some((role) => flags[role] !== undefined && resolve(flags[role]) === resolve(out)))
    throw new InputError(`--out ${out} is one of the files to read`, "Write it somewhere else.");
  const dataset = await openDataset(rootFrom(flags));
  const at = (await instantFrom("--at", flags.at, dataset.config.timeZone)) ?? now();
  const report = await syncReportFrom(dataset, flags, at, terminal);
  const text =
    format === "text" ? readinessText(report, flags.all) : await renderedReport(report, flags, dataset.config, at);
  deliver(text, flags, terminal);
  // A table or a map layer has no place for the rates.
  if (out !== undefined || !["text", "json"].includes(format)) terminal.err(readinessSummary(report));
  return exitCodeOf(report);
}

/** Runs `sync` as the flags say, and keeps its findings for `except`. */
export async function syncReportFrom(
  dataset: Dataset,
  flags: SyncFlags,
  at: number,
  terminal: Terminal,
): Promise<SyncReport> {
  const provider = providerNamed(dataset, flags.provider).id;
  const report = await sync(dataset, {
    ...civicFilesFrom(flags),
    provider,
    at,
    within: metersFrom("--within", flags.within),
  });
  try {
    keepRun(rootFrom(flags), provider, report);
  } catch (error) {
    terminal.err(
      lines(`ng911 except will not know these findings, because ${LAST_RUN} cannot be written: ${causeOf(error)}.`),
    );
  }
  return report;
}
