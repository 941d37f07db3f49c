import { groupBy } from "../collections.js";
import { type ImportOptions, planImport } from "../edit/import.js";
import { openDataset, openForWriting } from "../repository/open.js";
import { writeAll } from "../repository/write.js";
import { grouped, list } from "../words.js";
import { type RootFlag, rootFrom } from "./root.js";
import { FINE, lines, pairsFrom, type Terminal } from "./terminal.js";

export interface Flags extends RootFlag, Omit<ImportOptions, "map" | "set"> {
  map?: string[];
  set?: string[];
  dryRun?: boolean;
}

export async function run(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const options = { ...flags, map: pairsFrom("--map", flags.map), set: pairsFrom("--set", flags.set) };
  const dataset = await (flags.dryRun ? openDataset(root) : openForWriting(root));
  const { changes, records, notes } = await planImport(dataset, file, options);
  if (!flags.dryRun) writeAll(root, changes);

  // A deletion is always named. The rest would be hundreds of lines, so they are named only in a dry run.
  const named = records.filter(({ change }) => (flags.dryRun ? change !== "unchanged" : change === "removed"));
  const counts = [...groupBy(records, ({ change }) => change)].map(
    ([change, all]) => `${grouped(all.length)} ${change}`,
  );
  terminal.out(
    lines(
      ...named.map(({ change, file: path }) => `${change} ${path}`),
      `Records in ${flags.layer}: ${list(counts)}.`,
      ...notes,
      flags.dryRun ? "This was a dry run: nothing was written." : "Next: ng911 check",
    ),
  );
  return FINE;
}
