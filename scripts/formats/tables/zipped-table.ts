// A table in a zip archive, which may also hold a read-me, a license or other tables.

import { posix } from "node:path";
import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { list, quote } from "../../words.js";
import { readInput } from "../text.js";

const TABLE = /\.(csv|tsv|psv|tab|txt|dat|xlsx)$/i;
const PAPERWORK = /^~\$|read.?me|licen[sc]e|disclaimer|metadata|dictionary|layout|terms/i;

export interface TableChoice {
  /** The file that the user named, with or without its folder and extension. */
  wanted?: string;
  /** Otherwise the only table, or the only one with such a name. */
  usualName: RegExp;
  /** How the user names one. */
  flag: string;
}

/** Undefined if the archive has no table. `named` tells whether it is the one that was `wanted`. */
export async function zippedTable(
  path: string,
  { wanted, usualName, flag }: TableChoice,
): Promise<{ name: string; bytes: Buffer; named: boolean } | undefined> {
  const archive = await (await import("../zip.js")).openArchive(path, readInput(path));
  const all = archive.names.filter((name) => TABLE.test(name));
  const tables = all.filter((name) => !PAPERWORK.test(posix.basename(name)));
  const named = all.filter((name) =>
    [name, posix.basename(name), posix.parse(name).name].some((form) => form.toLowerCase() === wanted?.toLowerCase()),
  );
  if (tables.length === 0 && named.length === 0) return undefined;
  // In a workbook, what is wanted may be a sheet.
  const eligible = wanted === undefined ? tables : tables.filter((name) => /\.xlsx$/i.test(name));
  const usual = eligible.filter((name) => usualName.test(posix.basename(name)));
  const [name] = [named, eligible, usual].find((some) => some.length === 1) ?? [];
  if (name === undefined)
    throw new InputError(
      wanted === undefined || named.length > 1 ? `${path} has several tables` : `${path} has no table ${quote(wanted)}`,
      `Choose one with ${flag}: it has ${list(all.map(quote), 20)}.`,
    );
  archive.refuseOver([name], LIMITS.textFile, "Split the table.");
  const content = (await archive.unpack([name]))(name);
  return { name, bytes: Buffer.from(content.buffer, content.byteOffset, content.length), named: named.length === 1 };
}
