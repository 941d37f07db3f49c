// Compares the community, county, state and ZIP code that were asked for with those of a record.

import { countyKey, type Locality, stateKey, zipKey } from "../parse/locality.js";
import { parseCommunity } from "../parse/street.js";
import type { AddressRecord, ParsedFile } from "../read/address-record.js";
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

export class Places {
  private readonly known: Record<PlacePart, Set<string>>;
  private readonly state: string;

  /** `state` stands in where a record has none. */
  constructor(files: readonly ParsedFile[], state = "") {
    this.state = stateKey(state);
    const communities = new Set<string>();
    this.known = {
      community: communities,
      postalCommunity: communities,
      county: new Set(),
      state: new Set(),
      zip: new Set(),
    };
    for (const part of ["community", "county", "state", "zip"] as const)
      for (const { records } of files)
        for (const record of records) for (const key of this.keysOf(record, part)) this.known[part].add(key);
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

  ofRecord(parts: CivicAddress, record: AddressRecord, { has }: ParsedFile): PlaceValidity {
    return validityOf(parts, (part) => {
      const keys = this.keysOf(record, part);
      // Where the others have a community, a record without one is not in any of them.
      return keys.length > 0 || (KEYS[part] === communityKey && has.community) ? new Set(keys) : undefined;
    });
  }

  private keysOf({ community, postal, locality }: AddressRecord & { locality?: Locality }, part: PlacePart): string[] {
    if (part === "community" || part === "postalCommunity") return [community.key, postal?.key ?? ""].filter(Boolean);
    const key = locality?.[part] || (part === "state" ? this.state : "");
    return key ? [key] : [];
  }
}

function validityOf(parts: CivicAddress, keysOf: (part: PlacePart) => Set<string> | undefined): PlaceValidity {
  const validity: PlaceValidity = {};
  for (const part of PLACE_PARTS) {
    const text = parts[part];
    if (text === undefined) continue;
    const keys = keysOf(part);
    validity[part] = !keys ? "unchecked" : keys.has(KEYS[part](text)) ? "valid" : "invalid";
  }
  return validity;
}

export function partsThatAre<P extends string>(wanted: Validity, validity: Partial<Record<P, Validity>>): P[] {
  return (Object.keys(validity) as P[]).filter((part) => validity[part] === wanted);
}
