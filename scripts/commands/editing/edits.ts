// What the commands that edit records have in common.

import { openDataset, openForWriting } from "../../area/open.js";
import { groupBy } from "../../collections.js";
import type { RecordEdit } from "../../edit/record-writer.js";
import type { Dataset } from "../../repository/dataset.js";
import { type Changes, writeAll } from "../../repository/write.js";
import { count, grouped, list } from "../../words.js";
import { type RootFlag, rootFrom } from "../root.js";
import { EXIT_OK, lines, type Terminal } from "../terminal.js";

interface EditFlags extends RootFlag {
  dryRun?: boolean;
}

interface Plan {
  changes: Changes;
  records: RecordEdit[];
  notes: string[];
}

type Planner = (dataset: Dataset, onProgress: (step: string) => void) => Promise<Plan>;

/** Plans an edit, writes it unless this is a dry run, and says what it did. */
export async function edit(flags: EditFlags, terminal: Terminal, planner: Planner): Promise<number> {
  const plan = await planner(await openForEdit(flags), progress(terminal));
  terminal.out(lines(...applyPlan(plan, flags), closingLine(flags)));
  return EXIT_OK;
}

export function openForEdit(flags: EditFlags): Promise<Dataset> {
  return flags.dryRun ? openDataset(rootFrom(flags)) : openForWriting(rootFrom(flags));
}

/** Writes the plan unless this is a dry run, and gives the lines that describe it. */
export function applyPlan({ changes, records, notes }: Plan, flags: EditFlags): string[] {
  if (!flags.dryRun) writeAll(rootFrom(flags), changes);

  // A deletion of real data is always named. The rest could be hundreds of lines, so they are named only in a dry run.
  const named = records.filter(({ change, placeholder }) =>
    flags.dryRun ? change !== "unchanged" : change === "removed" && !placeholder,
  );
  return [...named.map(({ change, file }) => `${change} ${file}`), recordCounts(records), ...notes];
}

export function recordCounts(records: readonly RecordEdit[]): string {
  const counts = [...groupBy(records, ({ change, placeholder }) => (placeholder ? "placeholder" : change))].map(
    ([kind, all]) => (kind === "placeholder" ? `${count(all.length, kind)} removed` : `${grouped(all.length)} ${kind}`),
  );
  return records.length > 0 ? `Records: ${list(counts)}.` : "No record changes.";
}

export function closingLine({ dryRun }: EditFlags): string {
  return dryRun ? "This was a dry run: nothing was written." : "Next: ng911 check";
}

export function progress(terminal: Terminal): (step: string) => void {
  return (step) => terminal.err(lines(`${step}…`));
}
