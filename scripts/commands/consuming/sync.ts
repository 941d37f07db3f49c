import { resolve } from "node:path";
import { openDataset } from "../../area/open.js";
import { keepRun, LAST_RUN } from "../../civic/last-run.js";
import { FILE_KINDS } from "../../civic/read/file-kinds.js";
import { planSyncRates } from "../../civic/record-rates.js";
import { type SyncReport, sync } from "../../civic/sync.js";
import { causeOf, InputError } from "../../errors.js";
import { readinessSummary } from "../../report/readiness.js";
import { type Dataset, providerNamed } from "../../repository/dataset.js";
import { writeAll } from "../../repository/write.js";
import { now } from "../../standards/dates.js";
import { renderSync } from "../library/render-sync.js";
import { deliver, exitCodeOf } from "../output.js";
import { rootFrom } from "../root.js";
import { instantFrom, lines, metersFrom, type Terminal } from "../terminal.js";
import type { FlagsOf } from "../usage/commander.js";
import type { syncCommand } from "../usage/consuming.js";
import { syncFilesFrom } from "./civic-files.js";

type Flags = FlagsOf<typeof syncCommand>;

export async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const { format, out } = flags;
  const paths = [...FILE_KINDS.map((kind) => flags[kind]), flags.zones, flags.neighborAddresses, flags.neighborRoads];
  if (out !== undefined && paths.flat().some((path) => path !== undefined && resolve(path) === resolve(out)))
    throw new InputError(`--out ${out} is one of the files to read`, "Write it somewhere else.");
  const dataset = await openDataset(rootFrom(flags));
  const at = (await instantFrom("--at", flags.at, dataset.config.timeZone)) ?? now();
  const report = await syncReportFrom(dataset, flags, at, terminal);
  deliver(await renderSync(report, dataset, { provider: flags.provider, format, all: flags.all, at }), flags, terminal);
  // A table or a map layer has no place for the rates.
  if (out !== undefined || !["text", "json"].includes(format)) terminal.err(readinessSummary(report));
  if (flags.record) record(dataset, report, flags, terminal);
  return exitCodeOf(report);
}

function record(dataset: Dataset, report: SyncReport, flags: Flags, terminal: Terminal): void {
  if (report.summary.unfinished > 0) {
    terminal.err(lines("Nothing was recorded, because a check could not finish."));
    return;
  }
  const changes = planSyncRates(dataset, report, flags);
  writeAll(rootFrom(flags), changes);
  terminal.err(
    lines(`Recorded the figures in ${[...changes.keys()].join()}. Commit it for ng911 status to show them.`),
  );
}

/** Runs `sync` as the flags say, and keeps its findings for `except`. */
async function syncReportFrom(dataset: Dataset, flags: Flags, at: number, terminal: Terminal): Promise<SyncReport> {
  const provider = providerNamed(dataset, flags.provider).id;
  const report = await sync(dataset, {
    ...syncFilesFrom(flags),
    requireAliToRoads: flags.requireAliToRoads,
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
