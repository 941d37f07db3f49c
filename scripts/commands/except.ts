import { planRecalledException } from "../civic/last-run.js";
import { openForWriting } from "../repository/open.js";
import { writeAll } from "../repository/write.js";
import { planException } from "../review/except.js";
import { list } from "../words.js";
import { type RootFlag, rootFrom } from "./root.js";
import { FINE, instantFrom, lines, type Terminal } from "./terminal.js";

export interface Flags extends RootFlag {
  reason: string;
  until?: string;
  at?: string;
}

export async function run(id: string, flags: Flags, terminal: Terminal): Promise<number> {
  const root = rootFrom(flags);
  const dataset = await openForWriting(root);
  const { timeZone } = dataset.config;
  const [until, at] = [
    await instantFrom("--until", flags.until, timeZone),
    await instantFrom("--at", flags.at, timeZone),
  ];
  const options = { reason: flags.reason, until, at };
  const { changes, file, entry } =
    planRecalledException(root, dataset, id, options) ?? (await planException(dataset, id, options));
  writeAll(root, changes);
  terminal.out(
    lines(
      `Excepted in ${file}${entry.until ? ` until ${entry.until}` : ""}: ${entry.message}`,
      `In a pull request, ${list([...entry.providers, "the coordinators"])} must agree to it.`,
    ),
  );
  return FINE;
}
