// Looks up an address or a range in one file's records and, when it is not there, says which part is wrong.

import { groupBy, remember } from "../../collections.js";
import type { Part } from "../../rules/engine/finding.js";
import { type Run, runsOf, within, without } from "../parse/ranges.js";
import type { Street } from "../parse/street.js";
import type { AddressRecord } from "../read/address-record.js";
import { similarStreets } from "./similar-streets.js";

/** Whether these are compared. They are not when either side lacks them. */
export interface ComparedParts {
  community: boolean;
  esn: boolean;
}

export interface Lookup<T> {
  /** The records that agree in every part, and contain some of the numbers. */
  matches: T[];
  /** The numbers that none of them contains. */
  missing: Run[];
}

export interface Diagnosis<T> {
  differs: Part[];
  candidate?: T;
  /** When the street is there and the number is not: a similar street that has the number. */
  alternative?: T;
}

/** One street's records by their low number, with the highest number reached so far. */
interface StreetEntry<T> {
  street: Street;
  records: T[];
  reach: number[];
  byCommunity?: Map<string, T[]>;
}

/** How many records on each side of a number are searched for the nearest. */
const NEIGHBORS = 20;

export class AddressIndex<T extends AddressRecord> {
  private readonly entries = new Map<string, StreetEntry<T>>();
  private similar?: (street: Street) => Street[];

  constructor(
    records: readonly T[],
    private readonly compared: ComparedParts,
  ) {
    const add = (street: Street, record: T): unknown =>
      remember(this.entries, street.key, () => ({ street, records: [], reach: [] })).records.push(record);
    for (const record of records) {
      add(record.street, record);
      if (record.street.otherReading) add(record.street.otherReading, record);
      if (record.legacy) add(record.legacy, record);
    }
    for (const entry of this.entries.values()) {
      entry.records.sort((a, b) => a.low - b.low);
      let highest = 0;
      for (const { high } of entry.records) {
        highest = Math.max(highest, high);
        entry.reach.push(highest);
      }
    }
  }

  hasStreet({ key }: Street): boolean {
    return this.entries.has(key);
  }

  find(wanted: AddressRecord): Lookup<T> {
    const matches = this.containing(this.entriesOf(wanted), wanted).filter(
      (each) => this.zoneDiffers(wanted, each).length === 0,
    );
    const single = wanted.low === wanted.high && matches.length > 0;
    return { matches, missing: single ? [] : matches.reduce(without, runsOf(wanted)) };
  }

  /** Of the ways to explain a miss, the one in which the fewest parts are wrong. */
  diagnose(wanted: AddressRecord, missing: Run[]): Diagnosis<T> {
    const own = this.entriesOf(wanted);
    const rivalsOn = (entries: StreetEntry<T>[]): T[] =>
      this.containing(entries, wanted)
        .filter((each) => within(missing, each).length > 0)
        .sort((a, b) => this.zoneDiffers(wanted, a).length - this.zoneDiffers(wanted, b).length);
    const neighbor = this.nearest(own, wanted, missing[0][0]);
    const local = neighbor !== undefined && !this.zoneDiffers(wanted, neighbor).includes("community");
    // The same number in another community and another ESN is another street of the same name.
    const rivals = rivalsOn(own).filter((each) => !local || this.zoneDiffers(wanted, each).length < 2);
    if (rivals.length > 0) {
      const absent: Part[] = rivals.reduce(without, missing).length > 0 ? ["number"] : [];
      return { differs: [...this.zoneDiffers(wanted, rivals[0]), ...absent], candidate: rivals[0] };
    }

    this.similar ??= similarStreets([...this.entries.values()].map(({ street }) => street));
    const others = this.similar(wanted.street).map(({ key }) => this.entries.get(key) as StreetEntry<T>);
    const [elsewhere] = rivalsOn(others);
    const exact = elsewhere && this.zoneDiffers(wanted, elsewhere).length === 0 ? elsewhere : undefined;
    if (neighbor && (local || !exact)) {
      const community: Part[] = local ? [] : ["community"];
      return { differs: [...community, "number"], candidate: neighbor, alternative: exact };
    }
    if (elsewhere) return { differs: ["street", ...this.zoneDiffers(wanted, elsewhere)], candidate: elsewhere };
    const candidate = this.nearest(others.slice(0, 1), wanted, missing[0][0]);
    return { differs: candidate ? ["street", "number"] : ["street"], candidate };
  }

  private entriesOf({ street, legacy }: AddressRecord): StreetEntry<T>[] {
    const own = this.entries.get(street.key) ?? (street.otherReading && this.entries.get(street.otherReading.key));
    return [own, legacy && this.entries.get(legacy.key)].filter((entry) => entry !== undefined);
  }

  private zoneDiffers(a: AddressRecord, b: AddressRecord): Part[] {
    const parts: Part[] = [];
    if (this.compared.community && a.community.key !== b.community.key) parts.push("community");
    if (this.compared.esn && a.esn !== b.esn) parts.push("esn");
    return parts;
  }

  /** The records that contain any of the wanted numbers. */
  private containing(entries: StreetEntry<T>[], wanted: AddressRecord): T[] {
    const found: T[] = [];
    for (const { records, reach } of entries) {
      const first = firstWhere(reach.length, (i) => reach[i] >= wanted.low);
      for (let i = first; i < records.length && records[i].low <= wanted.high; i++) {
        const each = records[i];
        if (each.high < wanted.low || each.prefix !== wanted.prefix) continue;
        if ((each.parity === "B" && wanted.parity === "B") || within(runsOf(wanted), each).length > 0) found.push(each);
      }
    }
    return entries.length > 1 ? [...new Set(found)] : found;
  }

  /** In the same community if there is one, then the closest in number, then on the same side of the street. */
  private nearest(entries: StreetEntry<T>[], wanted: AddressRecord, number: number): T | undefined {
    let best: T | undefined;
    let least = Infinity;
    for (const entry of entries) {
      entry.byCommunity ??= groupBy(entry.records, ({ community }) => community.key);
      const records = (this.compared.community && entry.byCommunity.get(wanted.community.key)) || entry.records;
      const at = firstWhere(records.length, (i) => records[i].low >= number);
      for (const each of records.slice(Math.max(0, at - NEIGHBORS), at + NEIGHBORS)) {
        const away = Math.max(each.low - number, number - each.high, 0);
        const across = (each.parity !== "B" || each.low === each.high) && each.low % 2 !== number % 2;
        const foreign = this.compared.community && each.community.key !== wanted.community.key;
        const distance = away + (across ? 1.5 : 0) + (foreign ? 1e7 : 0);
        if (distance < least) [best, least] = [each, distance];
      }
    }
    return best;
  }
}

/** The first index that passes a test which all later ones pass too. */
function firstWhere(length: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
