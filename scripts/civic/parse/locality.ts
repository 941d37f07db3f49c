// The parts of an address that are larger than its community.

import { bundled } from "../../standards/bundled.js";
import { STATES } from "../../standards/states.js";
import { parseCommunity } from "./street.js";

/** Each is normalized for comparing, and empty if it is not known. */
export interface Locality {
  county: string;
  state: string;
  zip: string;
}

const OLDER_ABBREVIATIONS = bundled<{ states: Record<string, string> }>("street-words.json").states;
const lettersOf = (text: string): string => text.toUpperCase().replace(/[^A-Z\d]/g, "");
const STATE_CODES = new Map([
  ...Object.entries(OLDER_ABBREVIATIONS),
  ...[...STATES].flatMap(([code, { name, fips }]) =>
    [code, name, fips].map((form) => [lettersOf(form), code] as const),
  ),
]);

export const COUNTY_WORD = / (COUNTY|CNTY|CO\.?|PARISH)$/i;

/** The postal code of "Virginia", "Va." or "51". Empty if it is no state. */
export function stateKey(text: string): string {
  return STATE_CODES.get(lettersOf(text)) ?? "";
}

/** "Kent County" and "KENT" are one county. A code such as 10001 cannot be compared with a name, and is empty. */
export function countyKey(text: string): string {
  return /\d/.test(text)
    ? ""
    : parseCommunity(
        text
          .trim()
          .replace(COUNTY_WORD, "")
          .replace(/^COUNTY OF /i, ""),
      ).key;
}

/** The first five digits, with the zeros that a spreadsheet drops. Empty if it is no ZIP code. */
export function zipKey(text: string): string {
  const [, zip = ""] = /^(\d{3,5}?)(?:\.0+|[ -]\d{4}|(?<=\d{5})\d{4})?$/.exec(text.trim()) ?? [];
  return Number(zip) > 0 ? zip.padStart(5, "0") : "";
}
