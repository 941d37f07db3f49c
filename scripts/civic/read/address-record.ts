// The one form that address points, sides of roads, MSAG records and ALI records all take, so that any of them can
// be compared with any other.

import type { Position } from "../../geometry/shape.js";
import { houseRangeText } from "../parse/house-number.js";
import type { Range } from "../parse/ranges.js";
import type { Name, Street } from "../parse/street.js";
import type { FileKind } from "./file-kinds.js";

/** Some house numbers on one street. For a single address, `low` and `high` are the same. */
export interface AddressRecord extends Range {
  /** From 1: a table's row, counting its header, or a feature's place in its layer. */
  row: number;
  prefix: string;
  street: Street;
  /** The name in NENA's legacy fields, which is the one that the telephone tables are meant to have. */
  legacy?: Street;
  community: Name;
  /** The one that people write in an address. The telephone tables are never compared with it. */
  postal?: Name;
  /** Without leading zeros. */
  esn: string;
  point?: Position;
  /** Its cells may be in the wrong columns, so any of them may be a subscriber's name. It can match, but is never quoted. */
  withheld?: boolean;
}

/** One file as it was read. */
export interface ParsedFile<T extends AddressRecord = AddressRecord> {
  kind: FileKind;
  path: string;
  /** Every row or feature in the file. */
  rowCount: number;
  records: T[];
  /** The file's column for each field that it has. */
  fields: Record<string, string>;
  has: { community: boolean; esn: boolean };
  /** Records that are not compared, by the reason. */
  apart: Record<string, number>;
  notes: string[];
}

/** "123 MAIN ST, ADA" or "100–198 (even) MAIN ST, ADA". */
export function recordText(record: AddressRecord): string {
  const { prefix, street, community } = record;
  const numbers = houseRangeText(prefix, record);
  return `${numbers} ${street.text}${community.text && `, ${community.text}`}`;
}

/** The ESN is left out if it has none. */
export function recordTextWithEsn(record: AddressRecord): string {
  return `${recordText(record)}${record.esn && ` (ESN ${record.esn})`}`;
}

/** The same for one address or range however it is spelled, and wherever it is in its file. */
export function addressKey({ street, community, prefix, low, high, parity }: AddressRecord): string {
  return `${street.key}|${community.key}|${prefix}|${low}${low === high ? "" : `-${high}${parity}`}`;
}

export function tally(counts: Record<string, number>, reason: string): void {
  counts[reason] = (counts[reason] ?? 0) + 1;
}
