// Compares the community, county, state and ZIP code that were asked for with those of a record.

import { countyKey, stateKey, zipKey } from "../parse/locality.js";
import { type Name, parseCommunity } from "../parse/street.js";
import type { ParsedFile } from "../read/address-record.js";
import type { AddressPoint } from "../read/addresses.js";
import type { RoadSide } from "../read/roads.js";
import type { Localities } from "./localities.js";
import { type CivicAddress, PLACE_PARTS, type PlacePart } from "./query.js";

/** A part is unchecked if the files have nothing to compare it with. */
export type Validity = "valid" | "invalid" | "unchecked";
export type PlaceValidity = Partial<Record<PlacePart, Validity>>;

const communityKey = (text: string): string => parseCommunity(text).key;
const KEYS: Record<PlacePart, (text: string) => string> = {
  community: communityKey,
  postalCommunity: communityKey,
  county: countyKey,
  state: stateKey,
  zip: zipKey,
};

export interface LocatedFile extends ParsedFile<AddressPoint | RoadSide>, Localities {}

export class Places {
  private readonly known: Record<PlacePart, Set<string>>;
  private readonly state: string;
  private readonly shortNames: Map<string, string>;

  /** `state` stands in where a record has none. */
  constructor(files: readonly LocatedFile[], state = "") {
    this.state = stateKey(state);
    this.shortNames = shortNamesIn(files);
    const keysIn = (part: PlacePart): Set<string> => {
      const keys = new Set<string>();
      for (const file of files)
        for (const record of file.records) for (const key of this.keysOf(record, file, part)) keys.add(key);
      return keys;
    };
    const community = keysIn("community");
    this.known = {
      community,
      postalCommunity: community,
      county: keysIn("county"),
      state: keysIn("state"),
      zip: keysIn("zip"),
    };
  }

  get states(): string[] {
    return [...this.known.state];
  }

  has(part: PlacePart, text: string): boolean {
    return this.known[part].has(KEYS[part](text));
  }

  /** Whether each place is anywhere in the files. */
  inFiles(parts: CivicAddress): PlaceValidity {
    return validityOf(parts, (part) => (this.known[part].size > 0 ? this.known[part] : undefined));
  }

  ofRecord(parts: CivicAddress, record: AddressPoint | RoadSide, file: LocatedFile): PlaceValidity {
    return validityOf(parts, (part) => {
      const keys = this.keysOf(record, file, part);
      // Where the others have a community, a record without one is not in any of them.
      const othersHaveOne = file.has.community || file.communityColumns.length > 0;
      return keys.length > 0 || (isCommunity(part) && othersHaveOne) ? new Set(keys) : undefined;
    });
  }

  private keysOf(record: AddressPoint | RoadSide, { localityOf }: LocatedFile, part: PlacePart): string[] {
    if (isCommunity(part))
      return namesOf(record, localityOf).flatMap(({ key }) => [key, this.shortNames.get(key) ?? ""].filter(Boolean));
    const key = localityOf(record)?.[part] || (part === "state" ? this.state : "");
    return key ? [key] : [];
  }
}

function namesOf(record: AddressPoint | RoadSide, localityOf: Localities["localityOf"]): Name[] {
  return [record.community, ...(record.postal ? [record.postal] : []), ...(localityOf(record)?.communities ?? [])];
}

/** The City of Dover is also Dover, unless the files have a Dover besides. Both are keys. */
function shortNamesIn(files: readonly LocatedFile[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { records, localityOf } of files)
    for (const record of records) for (const { key, text } of namesOf(record, localityOf)) texts.set(key, text);
  const short = (text: string): string => communityKey(text.replace(/^(CITY|TOWN|VILLAGE|BOROUGH|TOWNSHIP) OF /i, ""));
  return new Map([...texts].flatMap(([key, text]) => (texts.has(short(text)) ? [] : [[key, short(text)] as const])));
}

function isCommunity(part: PlacePart): part is "community" | "postalCommunity" {
  return part === "community" || part === "postalCommunity";
}

function validityOf(parts: CivicAddress, keysOf: (part: PlacePart) => Set<string> | undefined): PlaceValidity {
  const validity: PlaceValidity = {};
  for (const part of PLACE_PARTS) {
    const text = parts[part];
    if (text === undefined) continue;
    // A county's code cannot be compared with its name.
    const keys = part === "county" && !countyKey(text) ? undefined : keysOf(part);
    validity[part] = !keys ? "unchecked" : keys.has(KEYS[part](text)) ? "valid" : "invalid";
  }
  return validity;
}

export function partsThatAre<P extends string>(wanted: Validity, validity: Partial<Record<P, Validity>>): P[] {
  return (Object.keys(validity) as P[]).filter((part) => validity[part] === wanted);
}
