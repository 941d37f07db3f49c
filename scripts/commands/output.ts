import { basename, dirname, relative, resolve, sep } from "node:path";
import { InputError } from "../errors.js";
import { BOUNDARIES, CONFIG_FILE } from "../repository/files/layout.js";
import { writeAll } from "../repository/write.js";
import type { Report } from "../rules/engine/finding.js";
import { type RootFlag, rootFrom } from "./root.js";
import { EXIT_ERROR, EXIT_FINDINGS, EXIT_OK, type Terminal } from "./terminal.js";

interface OutputFlags extends RootFlag {
  format: string;
  /** A file, because Windows PowerShell's `>` turns text into UTF-16, which no GIS reads. */
  out?: string;
}

export function deliver(content: string | Buffer, flags: OutputFlags, terminal: Terminal): void {
  const { format, out } = flags;
  if (out === undefined) {
    terminal.out(String(content));
    return;
  }
  refuseAmongData(out, flags);
  // Excel takes a CSV file for UTF-8 only when it starts with a byte-order mark.
  const bytes = Buffer.concat([Buffer.from(format === "csv" ? "\uFEFF" : ""), Buffer.from(content)]);
  writeAll(dirname(resolve(out)), new Map([[basename(out), bytes]]));
}

/** A typo in `--out` must not overwrite a record. */
export function refuseAmongData(out: string, flags: RootFlag, flag = "--out"): void {
  // Windows and macOS ignore letter case in a path.
  const [top] = relative(rootFrom(flags), resolve(out)).toLowerCase().split(sep);
  if (top === BOUNDARIES || top === CONFIG_FILE)
    throw new InputError(`${flag} ${out} is among the repository's data`, "Write it somewhere else.");
}

export function exitCodeOf({ summary }: Report): number {
  if (summary.unfinished > 0) return EXIT_ERROR;
  return summary.errors > 0 ? EXIT_FINDINGS : EXIT_OK;
}
