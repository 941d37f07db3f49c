// An address as it is asked for, and as it is looked up.

import { type HouseNumber, joinHouseNumber, unitKey } from "../parse/house-number.js";
import { parseStreetWith, type Street } from "../parse/street.js";

/** An address in the parts of NENA's CLDXF. The comments give their names in PIDF-LO. */
export interface CivicAddress {
  /** HNP */
  numberPrefix?: string;
  /** HNO */
  number?: string;
  /** HNS */
  numberSuffix?: string;
  /** PRM */
  preModifier?: string;
  /** PRD */
  preDirectional?: string;
  /** STP */
  preType?: string;
  /** STPS */
  preTypeSeparator?: string;
  /** RD */
  name?: string;
  /** STS */
  type?: string;
  /** POD */
  postDirectional?: string;
  /** POM */
  postModifier?: string;
  /** BLD */
  building?: string;
  /** FLR */
  floor?: string;
  /** UNIT */
  unit?: string;
  /** ROOM */
  room?: string;
  /** A3. Either this or the postal community may be the record's MSAG community or its postal one. */
  community?: string;
  /** PCN */
  postalCommunity?: string;
  /** A2 */
  county?: string;
  /** A1 */
  state?: string;
  /** PC */
  zip?: string;
}

export type CivicPart = keyof CivicAddress;

export const NUMBER_PARTS = ["numberPrefix", "number", "numberSuffix"] as const;
export const STREET_PARTS = [
  "preModifier",
  "preDirectional",
  "preType",
  "preTypeSeparator",
  "name",
  "type",
  "postDirectional",
  "postModifier",
] as const;
export const UNIT_PARTS = ["building", "floor", "unit", "room"] as const;
export const PLACE_PARTS = ["community", "postalCommunity", "county", "state", "zip"] as const;

export type UnitPart = (typeof UNIT_PARTS)[number];
export type PlacePart = (typeof PLACE_PARTS)[number];

export interface Query {
  /** The parts that were given, or that free text was read as. */
  parts: CivicAddress;
  house?: HouseNumber;
  street: Street;
  /** The parts that the words may not be at all, so that only a point which has them bears this reading out. */
  guessed: CivicPart[];
}

export function queryOf(address: CivicAddress): Query {
  const parts: CivicAddress = Object.fromEntries(
    Object.entries(address).flatMap(([part, text]) => (text?.trim() ? [[part, text.trim()]] : [])),
  );
  const written = parts.name ? STREET_PARTS.map((part) => parts[part] ?? "").join(" ") : "";
  return {
    parts,
    house: joinHouseNumber(parts.numberPrefix ?? "", parts.number ?? "", parts.numberSuffix),
    street: parseStreetWith(parts.preModifier ? "" : (parts.preDirectional ?? ""), written),
    guessed: [],
  };
}

/** "Floor 2", "2nd Floor" and "02" are one. */
export function unitValue(text: string): string {
  return unitKey(text).replace(/^0*(\d+)((ST|ND|RD|TH)(FL|FLR|FLOOR)?)?$/, "$1");
}
