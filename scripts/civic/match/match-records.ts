// Looks up each record of one file in another.

import { remember, unique } from "../../collections.js";
import type { Run } from "../parse/ranges.js";
import { type AddressRecord, addressKey, type ParsedFile } from "../read/address-record.js";
import type { FileKind } from "../read/file-kinds.js";
import { AddressIndex, type ComparedParts, type Diagnosis } from "./address-index.js";

/** Two forms of one street name that were matched. */
export interface Spelling {
  from: FileKind;
  to: FileKind;
  written: string;
  matched: string;
  records: number;
}

/** Records that were not found, and that share an address or, for roads, a street. */
export interface Miss extends Diagnosis<AddressRecord> {
  records: AddressRecord[];
  missing: Run[];
}

export interface MatchResult {
  /** How many records were found whole. */
  matched: number;
  /** By a key that stays the same in a new export. */
  misses: Map<string, Miss>;
  /** How many more records were not found, after `maxMisses` was reached. */
  overflow: number;
  /** The rows of the records that were not found and must not be quoted. */
  withheldRows: number[];
  spellings: Spelling[];
  /** For each address point, the sides of roads that hold its number. Empty for any other pair of files. */
  found: AddressRecord[][];
}

export function matchRecords(
  from: ParsedFile,
  to: ParsedFile,
  compared: ComparedParts,
  maxMisses: number,
): MatchResult {
  const index = new AddressIndex(to.records, compared);
  const misses = new Map<string, Miss>();
  const spellings = new Map<string, Spelling>();
  const withheldRows: number[] = [];
  const found: AddressRecord[][] = [];
  const keepsFound = from.kind === "addresses" && to.kind === "roads";
  let [matched, overflow] = [0, 0];
  for (const record of from.records) {
    const { matches, missing } = index.find(record);
    if (keepsFound) found.push(matches);
    const [written, other] = [record.street, matches.find(({ withheld }) => !withheld)];
    const form = other && (other.street.key === written.key ? other.street : other.legacy);
    if (
      form &&
      !record.withheld &&
      form.text !== written.text &&
      form.text.toUpperCase() !== written.text.toUpperCase()
    ) {
      const spelling = { from: from.kind, to: to.kind, written: written.text, matched: form.text, records: 0 };
      remember(spellings, `${written.text}\n${form.text}`.toUpperCase(), () => spelling).records++;
    }
    if (missing.length === 0) matched++;
    else if (record.withheld) withheldRows.push(record.row);
    else {
      // The apartments of one building are one miss, and so are the segments of one street.
      const place =
        from.kind === "roads" ? `${written.key}|${record.community.key}|${record.prefix}` : addressKey(record);
      const key = `${place}|${compared.esn ? record.esn : ""}`;
      if (misses.size >= maxMisses && !misses.has(key)) {
        overflow++;
        continue;
      }
      const miss = remember(misses, key, () => ({
        ...index.diagnose(record, missing),
        records: [],
        missing: [],
      }));
      if (from.kind === "roads" && miss.records.length > 0)
        miss.differs = unique([...miss.differs, ...index.diagnose(record, missing).differs]);
      miss.records.push(record);
      miss.missing.push(...missing);
    }
  }
  return { matched, misses, overflow, withheldRows, found, spellings: [...spellings.values()] };
}
