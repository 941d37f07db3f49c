// Which files are matched against which, and by which parts of an address.

import { unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import type { AddressRecord, ParsedFile } from "../read/address-record.js";
import type { ParsedFiles } from "../read/all-files.js";
import { type FileKind, KIND_WORDS } from "../read/file-kinds.js";
import { type MatchResult, matchRecords } from "./match-records.js";

export interface FileMatch extends MatchResult {
  from: ParsedFile;
  to: ParsedFile;
  /** The records that were looked up, and the rows that could not be read. */
  compared: number;
}

const PAIRS: [from: FileKind, to: FileKind][] = [
  ["ali", "addresses"],
  ["msag", "roads"],
  ["addresses", "ali"],
  ["roads", "msag"],
  ["addresses", "roads"],
];

/** Matches each pair whose files were both given. The notes say what could not be compared. */
export function matchFiles(files: ParsedFiles, maxMisses: number): { matches: FileMatch[]; notes: string[] } {
  const notes: string[] = [];
  const matches = PAIRS.flatMap(([fromKind, toKind]): FileMatch[] => {
    const [from, to] = [files[fromKind], files[toKind]];
    if (!from) return [];
    const isTelephoneTable = "unreadable" in from;
    if (!to) {
      if (isTelephoneTable)
        notes.push(
          `There is no match rate for ${KIND_WORDS[fromKind].all}${fromKind === "ali" && files.roads ? " to address points" : ""} without --${toKind}.`,
        );
      return [];
    }
    const compared = from.records.length + (isTelephoneTable ? from.unreadable.length : 0);
    if (isTelephoneTable && compared === 0)
      throw new InputError(
        `${from.path} holds only shell records`,
        "There is nothing to match. Ask the carrier for the whole table.",
      );
    if (isTelephoneTable) notes.push(...uncomparedNotes(from, to), ...nothingInCommonNotes(from, to));
    const parts = {
      community: from.has.community && to.has.community,
      // ESNs are compared only with a telephone table.
      esn: from.has.esn && to.has.esn && (isTelephoneTable || "unreadable" in to),
    };
    return [{ from, to, compared, ...matchRecords(from, to, parts, maxMisses) }];
  });
  const { ali, roads } = files;
  if (ali && roads && ali.records.length + ali.unreadable.length > 0) {
    notes.push(...uncomparedNotes(ali, roads), ...nothingInCommonNotes(ali, roads));
    const parts = { community: ali.has.community && roads.has.community, esn: ali.has.esn && roads.has.esn };
    const compared = ali.records.length + ali.unreadable.length;
    // A row that must not be quoted counts as a miss, but is reported only against the address points.
    matches.push({ from: ali, to: roads, compared, ...matchRecords(ali, roads, parts, maxMisses), withheldRows: [] });
  }
  return { matches, notes: unique(notes) };
}

function uncomparedNotes(...files: ParsedFile[]): string[] {
  const parts = [
    ["community", "Communities", "MSAGComm"],
    ["esn", "ESNs", "ESN"],
  ] as const;
  return parts.flatMap(([part, words, field]) =>
    files
      .filter(({ has }) => !has[part])
      .map(
        ({ path, kind }) =>
          `${words} were not compared, because none were found in ${path}. Name the column with --map ${kind}.${field}=COLUMN.`,
      ),
  );
}

/** The wrong column may have been read: a town for the MSAG community, or a map zone for the ESN. */
function nothingInCommonNotes(from: ParsedFile, to: ParsedFile): string[] {
  const parts = [
    ["community", "MSAGComm", ({ community }: AddressRecord): string => community.key],
    ["esn", "ESN", ({ esn }: AddressRecord): string => esn],
  ] as const;
  return parts.flatMap(([part, field, read]) => {
    if (!from.has[part] || !to.has[part]) return [];
    const known = new Set(to.records.map(read));
    if (from.records.some((record) => known.has(read(record)))) return [];
    return `${from.path} and ${to.path} have no ${field} in common. Name the right column with --map ${to.kind}.${field}=COLUMN, or leave it out with --map ${to.kind}.${field}=`;
  });
}
