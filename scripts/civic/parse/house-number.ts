// House numbers, and addresses written as one piece of text.

import { STATES } from "../../standards/states.js";
import { type Range, rangeText } from "./ranges.js";
import { isDirection, isPlainType, isRouteKind, POSITION_WORDS, UNIT_WORDS } from "./street.js";

/** "N12 1/2" has the prefix N, the primary number 12 and the suffix 1/2. */
export interface HouseNumber {
  prefix: string;
  number: number;
  suffix: string;
}

export interface WrittenAddress {
  number: string;
  street: string;
  unit: string;
  /** What follows the street, piece by piece: a community, a state, a ZIP code. */
  rest: string[];
}

/** A letter (A-17, N101), a grid line (27W123, N89W16758) or a block (37-01, 94-1001, but not 555-0123). */
const PREFIX = String.raw`[NSEW]\d{1,3}[ -]?[NSEW]|[A-Z]-?|\d{1,3}[NSEW]|\d{1,3}-(?=\d{1,3}(?!\d))|\d{1,2}-(?=\d{4}(?!\d))`;
/** Six digits at most, so that a telephone number is never taken for a house number and printed. */
const HOUSE = new RegExp(String.raw`^(${PREFIX})? ?0*(\d{1,6})(?:[ -]?([A-Z]{1,2}|REAR|[¼½¾])|[ -](\d\/\d)|(\.5))?$`);
const NUMBER_FIRST = new RegExp(String.raw`^((?:${PREFIX})?\d+(?:-?[A-Z]|[ -]\d\/\d|[ -]?[¼½¾]|\.5)?),? (.+)$`, "i");
const FRACTIONS: Record<string, string> = { "¼": "1/4", "½": "1/2", "¾": "3/4", ".5": "1/2" };
const UNIT_WORD = `(?:(?:${UNIT_WORDS.join("|")})\\b\\.? ?#?|#) ?`;
const UNIT_NAME = "[A-Z]{0,2}-?\\d[\\w-]*|[A-Z]|(?<=(?:APT|UNIT|SUITE|BLDG|#)\\.? ?)\\b[A-Z-]+";
const UNIT_LAST = new RegExp(`(?<=\\S),? ${UNIT_WORD}(${UNIT_NAME})(?=$|[ ,])`, "i");
const EVERY_UNIT = new RegExp(UNIT_LAST, "gi");
/** Units with no name of their own. Only the street's type before them shows that they are not part of its name. */
const BARE_UNIT = new RegExp(`^(.+? (\\S+)) (${POSITION_WORDS.join("|")}|\\d+(?:ST|ND|RD|TH) (?:FL|FLR|FLOOR))$`, "i");
const QUADRANT = String.raw`[NS]\.? ?[EW]\.?|(?:NORTH|SOUTH)(?:EAST|WEST)`;
/** A directional that a comma parts from its street. Before a ZIP code, NE is Nebraska. */
const DIRECTIONAL_APART = new RegExp(
  `^([^,]+), ?(${QUADRANT}|[NSEW]\\.?|NORTH|SOUTH|EAST|WEST)(?= ?(?:,|$)| ${UNIT_WORD})`,
  "i",
);
const QUADRANT_AFTER_UNIT = new RegExp(`^([^,]+),[, ]*(${QUADRANT})(?= ?(?:,|$))`, "i");
/** Further units, before the community. STE GENEVIEVE is not one. */
const MORE_UNITS = new RegExp(
  `^(?:(?:${UNIT_WORD}(?!\\d{5})(?:${UNIT_NAME})|\\d+(?:ST|ND|RD|TH) (?:FL|FLR|FLOOR)\\.?)(?: |$))+`,
  "i",
);
const UNIT_FIRST = new RegExp(`^${UNIT_WORD}`, "i");

/** A whole number as spreadsheets write it: "1200", "1,200", "1 200", "1200.0" or "'1200". */
export function wholeNumber(text: string): number | undefined {
  const plain = /^-?\d+$/.test(text) ? text : text.replace(/^['+]|[.,]0{1,2}$|\.0{4,}$|(?<=\d)[,\s'’](?=\d{3}\b)/g, "");
  return /^-?0*\d{1,6}$/.test(plain) ? Number(plain) : undefined;
}

export function parseHouseNumber(text: string): HouseNumber | undefined {
  const whole = wholeNumber(text);
  if (whole !== undefined) return { prefix: "", number: whole, suffix: "" };
  const match = HOUSE.exec(text.replace(UNIT_LAST, "").toUpperCase());
  if (!match) return undefined;
  const suffix = match[3] ?? match[4] ?? match[5] ?? "";
  return { prefix: prefixKey(match[1] ?? ""), number: Number(match[2]), suffix: suffixKey(suffix) };
}

/** Puts a number together with a prefix and a suffix that have columns of their own. */
export function joinHouseNumber(prefix: string, number: string, suffix = ""): HouseNumber | undefined {
  const house = parseHouseNumber(number);
  if (!house || !(prefix || suffix)) return house;
  // A grid number is cut in either of two places: N6W | 23001, or N6W2 | 3001.
  const whole = (/[NSEW]\d+$/i.test(prefix) && parseHouseNumber(prefix + number)) || house;
  return { prefix: whole.prefix || prefixKey(prefix), number: whole.number, suffix: whole.suffix || suffixKey(suffix) };
}

/** The prefix that a range's ends share. One end may leave it out. There is none for 37-01 to 41-99. */
export function sharedPrefix(from: HouseNumber, to: HouseNumber): string | undefined {
  return from.prefix && to.prefix && from.prefix !== to.prefix ? undefined : from.prefix || to.prefix;
}

function suffixKey(text: string): string {
  return FRACTIONS[text] ?? text.toUpperCase().replace(/^-/, "");
}

export function prefixKey(text: string): string {
  return text.toUpperCase().replace(/[\s-]/g, "");
}

export function houseText({ prefix, number, suffix }: HouseNumber): string {
  const primary = /\d$/.test(prefix) ? `-${String(number).padStart(2, "0")}` : number;
  return `${prefix}${primary}${/^\d|^\w{3}/.test(suffix) ? " " : ""}${suffix}`;
}

/** "37-01–37-99 (odd)". */
export function houseRangeText(prefix: string, range: Range): string {
  return withPrefix(prefix, rangeText(range));
}

/** Gives a prefix to each house number in some text. The 3 of "and 3 more" is none. */
export function withPrefix(prefix: string, numbers: string): string {
  return numbers.replace(/\b\d+\b(?![,\d]* more)/g, (number) =>
    houseText({ prefix, number: Number(number), suffix: "" }),
  );
}

/** "Apt. 2-B" and "#2b" are one unit. */
export function unitKey(text: string): string {
  return text.replace(UNIT_FIRST, "").replace(/[\s-]/g, "").toUpperCase();
}

/** "123 MAIN ST, APT. A, ADA". The number is empty if the text starts with none. */
export function splitAddress(written: string): WrittenAddress {
  // In "100N MAIN ST" the letter is the street's.
  const text = written
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^(\d+)([NS][EW]|[NSEW])(?=\.? )/i, "$1 $2");
  const [, number = "", remainder = text] = NUMBER_FIRST.exec(text) ?? [];
  const { street, unit, rest } = splitStreet(remainder);
  const [, name, type = "", bare] = BARE_UNIT.exec(street) ?? [];
  return isPlainType(type) ? { number, street: name, unit: unit || bare, rest } : { number, street, unit, rest };
}

/** "ADA" in "1 MAIN ST, ADA, VA 24000". With no state after it, it could be anything, even a subscriber's name. */
export function communityIn(address: string): string {
  const [, community = "", state = ""] =
    /^([^,]+?),? ([A-Z]{2})(?:,? \d{5}(?:-\d{4})?)?$/i.exec(splitAddress(address).rest.join(", ")) ?? [];
  return STATES.has(state.toUpperCase()) ? community : "";
}

/** Separates a street from a unit and whatever else follows it. */
export function splitStreet(written: string): Omit<WrittenAddress, "number"> {
  const text = written.replace(DIRECTIONAL_APART, "$1 $2");
  const unit = [...text.matchAll(EVERY_UNIT)].find(({ 0: words, index }) => {
    const [before, after] = [text.slice(0, index), text.slice(index + words.length)];
    // MINE #7 RD, N RM 620 and CR #12 are whole names, and FL 33401 is in Florida.
    if (isDirection(before) || isPlainType(after) || /FL \d{5}/i.test(words)) return false;
    return !(/^ # ?\d/.test(words) && isRouteKind(before));
  });
  const marked = unit
    ? `${text.slice(0, unit.index)},${text.slice(unit.index + unit[0].length)}`.replace(QUADRANT_AFTER_UNIT, "$1 $2")
    : text;
  const [street, ...rest] = marked.split(/,(?! ?[JS]R\b)/i).map((piece) => piece.trim());
  return { street, unit: unit?.[1] ?? "", rest: rest.map((piece) => piece.replace(MORE_UNITS, "")).filter(Boolean) };
}
