// The records of one file that claim the same address, less those that a column which was not read tells apart.

import { groupBy, remember } from "../../../collections.js";
import { list } from "../../../words.js";
import { repeated } from "../../match/copies.js";
import { type Run, runsOf, within } from "../../parse/ranges.js";
import type { AddressRecord, ParsedFile } from "../address-record.js";
import { type Addresses, type AddressPoint, fullAddressKey } from "../addresses.js";
import type { LookAlikes } from "./look-alikes.js";

/** A placeholder range on a thousand segments would make half a million pairs. Each is still in some finding. */
const MAX_PARTNERS = 10;

export interface Overlap<T> {
  sides: [T, T][];
  runs: Run[];
}

/** The sets of points with one address. Adds its notes to the file's. */
export function duplicatesIn(addresses: Addresses, lookAlikes: LookAlikes): AddressPoint[][] {
  const { path, records, fields, omitted, notes } = addresses;
  // Street by street, and by number first, so that few keys are made and none is kept.
  const duplicates = [...groupBy(records, ({ street }) => street.key).values()]
    .map((street) => repeated(street, ({ low }) => low).flatMap(([, points]) => points))
    .flatMap((points) => repeated(points, fullAddressKey))
    .flatMap(([, points]) => lookAlikes.stillAlike(points));
  notes.push(...lookAlikes.notes());
  const unread = (["AddNum_Suf", "Unit"] as const).filter((field) => !(field in fields || omitted.includes(field)));
  if (duplicates.length > 0 && unread.length > 0) {
    const parts = list(unread.map((field) => (field === "Unit" ? "units" : "house numbers' suffixes")));
    const flags = unread.map((field) => `--map addresses.${field}=COLUMN`).join(" or ");
    notes.push(`${path}: No column was read for ${parts}. If one tells its duplicates apart, add ${flags}.`);
  }
  return duplicates;
}

/** One for each pair of records, however many of their sides take part. Adds its notes to the file's. */
export function overlapsIn<T extends AddressRecord>(
  { notes }: ParsedFile,
  records: readonly T[],
  lookAlikes: LookAlikes,
): Overlap<T>[] {
  const overlaps = new Map<string, Overlap<T>>();
  for (const street of groupBy(records, (each) => `${each.street.key}|${each.community.key}|${each.prefix}`).values()) {
    street.sort((a, b) => a.low - b.low || a.high - b.high);
    for (const [i, a] of street.entries()) {
      let partners = 0;
      for (let j = i + 1; j < street.length && street[j].low <= a.high && partners < MAX_PARTNERS; j++) {
        const b = street[j];
        const shared = within(runsOf(a), b);
        if (shared.length === 0 || lookAlikes.stillAlike([a, b]).length === 0) continue;
        const pair: [T, T] = a.row <= b.row ? [a, b] : [b, a];
        const overlap = remember(overlaps, `${pair[0].row} ${pair[1].row}`, () => ({ sides: [], runs: [] }));
        overlap.sides.push(pair);
        overlap.runs.push(...shared);
        partners++;
      }
    }
  }
  notes.push(...lookAlikes.notes());
  return [...overlaps.values()];
}
