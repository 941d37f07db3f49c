// The answer for an address that is not in the files: which parts are wrong, and what is nearest.

import { unique } from "../../collections.js";
import { list, quote } from "../../words.js";
import type { Diagnosis } from "../match/address-index.js";
import { explainMiss } from "../match/explain-miss.js";
import type { Street } from "../parse/street.js";
import { type AddressRecord, recordText } from "../read/address-record.js";
import { addressText } from "../read/addresses.js";
import type { Match } from "./found.js";
import { type PlaceValidity, partsThatAre, type Validity } from "./places.js";
import { type CivicPart, NUMBER_PARTS, type Query, STREET_PARTS } from "./query.js";
import { type Candidate, type Geocode, PART_WORDS } from "./result.js";
import { innerPartsOf } from "./subaddress.js";

function partsOf({ parts }: Query, street: Validity, number: Validity): Geocode["parts"] {
  const validity: Geocode["parts"] = {};
  for (const part of Object.keys(parts) as CivicPart[]) validity[part] = "unchecked";
  for (const part of STREET_PARTS) if (parts[part]) validity[part] = street;
  for (const part of NUMBER_PARTS) if (parts[part] && part !== "numberSuffix") validity[part] = number;
  return validity;
}

export function unread(query: Query, words: string): Geocode {
  return {
    status: "not-found",
    message: `After the street, ${quote(words)} cannot be read as a unit, community, county, state and ZIP code. Leave out any other words.`,
    differs: ["community"],
    candidates: [],
    parts: partsOf(query, "unchecked", "unchecked"),
  };
}

/** The number is on the street, but in another place or with another suffix. */
export function contradicted({ query, record, places }: Match): Geocode {
  const wrongPlaces = partsThatAre("invalid", places);
  const [inner = "number"] = query.guessed.length > 0 ? query.guessed : innerPartsOf(query);
  const wrong: CivicPart[] = wrongPlaces.length > 0 ? wrongPlaces : [inner];
  const parts = { ...partsOf(query, "valid", "valid"), ...places };
  for (const part of wrong) parts[part] = "invalid";
  const [address, source] =
    "road" in record ? [recordText(record), "roads" as const] : [addressText(record), "addresses" as const];
  const words = list(wrong.map((part) => PART_WORDS[part] ?? part));
  const differs = wrongPlaces.map((part) => (part === "postalCommunity" ? "community" : part));
  return {
    status: "not-found",
    message: `There is no such address: the ${words} ${wrong.length > 1 ? "differ" : "differs"}. The nearest is ${address}.`,
    differs: differs.length > 0 ? unique(differs) : ["number"],
    candidates: [{ address, source, row: record.row, point: record.point }],
    parts,
  };
}

export function notFound(
  query: Query,
  wanted: AddressRecord,
  diagnosis: Diagnosis<AddressRecord>,
  source: Candidate["source"],
  places: PlaceValidity,
): Geocode {
  const { differs, candidate, alternative } = diagnosis;
  // A street that is only in another community is not in this one.
  const onStreet = !differs.includes("street") && !(differs.includes("community") && places.community !== "invalid");
  const parts = { ...partsOf(query, onStreet ? "valid" : "unchecked", onStreet ? "invalid" : "unchecked"), ...places };
  if (!onStreet && query.parts.name) Object.assign(parts, streetValidity(query, candidate?.street));
  const lacking = !query.street.key ? "street" : !query.house && "house number";
  return {
    status: "not-found",
    message: lacking
      ? `It has no ${lacking} that can be read.`
      : `There is no such address: ${explainMiss(wanted, diagnosis)}.`,
    differs,
    candidates: [candidate, alternative]
      .filter((each) => each !== undefined)
      .map((each) => ({ address: recordText(each), source, row: each.row, point: each.point })),
    parts,
  };
}

/** Beside a street of the same name, the directional or the type is to blame. Otherwise the name is. */
function streetValidity({ parts, street }: Query, nearest?: Street): Geocode["parts"] {
  const validity: Geocode["parts"] = {};
  if (nearest?.name === street.name) {
    const pairs = [
      ["preDirectional", "before"],
      ["type", "type"],
      ["postDirectional", "after"],
    ] as const;
    for (const [part, field] of pairs)
      if (parts[part]) validity[part] = street[field] === nearest[field] ? "valid" : "invalid";
  }
  return { ...validity, name: partsThatAre("invalid", validity).length > 0 ? "valid" : "invalid" };
}
