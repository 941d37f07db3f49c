// What the geocoder answers.

import type { Position } from "../../geometry/shape.js";
import type { Part } from "../../rules/engine/finding.js";
import type { Validity } from "./places.js";
import type { CivicPart } from "./query.js";

export interface Candidate {
  address: string;
  source: "addresses" | "roads";
  row: number;
  point?: Position;
}

export interface Geocode {
  status: "found" | "ambiguous" | "not-found";
  message: string;
  /** Where it is, if it was found. */
  point?: Position;
  differs?: (Part | "county" | "state" | "zip")[];
  /** What was found or, if nothing was, the nearest. The apartments of one building are found together. */
  candidates: Candidate[];
  /** For each part that was given. In free text, the whole street is the `name`. */
  parts: Partial<Record<CivicPart, Validity>>;
}

export const PART_WORDS: Partial<Record<CivicPart, string>> = {
  numberSuffix: "suffix",
  postalCommunity: "postal community",
  zip: "ZIP code",
};

export function ambiguous({ candidates, parts }: Pick<Geocode, "candidates" | "parts">): Geocode {
  const message = `It is in ${candidates.length} places. Add the community or the unit, put commas around the community, or correct the data.`;
  return { status: "ambiguous", message, candidates, parts };
}
