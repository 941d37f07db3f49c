// Every way to read an address that is written as one piece of text. Each reading gives every word a part, and the
// data then decides between them.
//
//   100 Main St North Dover  ─┬─  100 | Main St North | Dover
//                             └─  100 | Main St | North Dover

import { type HouseNumber, parseHouseNumber } from "../parse/house-number.js";
import { COUNTY_WORD, stateKey } from "../parse/locality.js";
import {
  cardinal,
  isDirection,
  isRouteKind,
  isType,
  POSITION_WORDS,
  parseStreet,
  type Street,
  UNIT_WORDS,
} from "../parse/street.js";
import type { CivicAddress, CivicPart, PlacePart, Query, UnitPart } from "./query.js";

/** What the files have. */
export interface Vocabulary {
  hasStreet(street: Street): boolean;
  hasPlace(part: PlacePart, text: string): boolean;
}

export interface Reading extends Query {
  /** How unlikely it is. The likeliest reading is the one that a miss is explained by. */
  cost: number;
  /** Its community is not in the files, and may be the end of the street's name. */
  doubtful: boolean;
  /** The words after the street, if they could be given no parts. Such a reading matches nothing. */
  leftover?: string;
}

interface Word {
  text: string;
  afterComma: boolean;
}

/** Some words that were given parts. */
interface Phrase {
  parts: CivicAddress;
  guessed: CivicPart[];
  cost: number;
}

/** No address is longer, and the readings of a longer text would be too many. */
const MAX_WORDS = 30;
const MAX_PHRASE_WORDS = 6;
const COST = { unknownStreet: 3, unknownCommunity: 2, doubtful: 3, guess: 3.5, leftover: 9, word: 0.2 };

const UNIT = new RegExp(
  `^(?:(${UNIT_WORDS.join("|")}|APTS|SUITES|STES|UNITS|NO|OFC|OFFICE|PH)\\.?(?: #| NO\\.?)?|#) (\\S+(?: [A-Z\\d]| (?:${POSITION_WORDS.join("|")})| (?:&|AND|#) \\d+)?)$`,
  "i",
);
const POSITION = new RegExp(`^(${POSITION_WORDS.join("|")})\\.?$`, "i");
const FLOOR = /^(\S+) (?:FL|FLR|FLOOR)\.?$/i;
const SPACED_GRID = /^([NSEW] ?)?\d+ ?[NSEW] ?\d+$/i;
const CARDINAL_DIRECTION = /^([NSEW]\.?|NORTH|SOUTH|EAST|WEST)$/i;
const ZIP = /^\d{5}([ -]?\d{4})?$/;
const MAILBOX = /^(P\.? ?O\.? ?BOX|POST OFFICE BOX|BOX|PMB) (# )?\d+$/i;
const COUNTY_PREFIX = /^(ST\.?|SAINT|SAN|SANTA|LOS|EL|LA|NEW|PRINCE|KING|FORT) /i;
const COUNTRY = /^(U\.? ?S\.?( ?A\.?)?|UNITED STATES( OF AMERICA)?)$/i;
const NOTHING: Phrase = { parts: {}, guessed: [], cost: 0 };

/** The likeliest first. There are none if the text has no house number with something after it. */
export function readingsOf(text: string, vocabulary: Vocabulary): Reading[] {
  const words = wordsIn(text);
  if (words.length > MAX_WORDS) return [];
  const orders = [words, withQuadrantBeforeUnit(words)].filter((order) => order !== undefined);
  return orders.flatMap((order) => readingsInOrder(order, vocabulary)).sort((a, b) => a.cost - b.cost);
}

/** "K St Suite 200, NW" as "K St NW Suite 200". */
function withQuadrantBeforeUnit(words: Word[]): Word[] | undefined {
  const at = words.findIndex(
    ({ text }, i) =>
      i > 3 && /^[NS]\.?[EW]\.?$/i.test(text) && unitIn(textOf(words.slice(i - 2, i)))?.guessed.length === 0,
  );
  return at < 0 ? undefined : words.toSpliced(at, 1).toSpliced(at - 2, 0, words[at]);
}

function readingsInOrder(words: Word[], vocabulary: Vocabulary): Reading[] {
  const readings: Reading[] = [];
  // A unit may come first: "Apt 1B, 626 E Kilbourn Ave".
  for (const start of [0, 2, 3]) {
    const unit = start === 0 ? NOTHING : unitIn(textOf(words.slice(0, start)));
    if (!unit || unit.guessed.length > 0) continue;
    for (const { house, number, rest } of houseNumbersIn(words.slice(start), vocabulary))
      for (const reading of streetsIn(rest, joined(unit, number), vocabulary)) readings.push({ ...reading, house });
  }
  return readings;
}

function wordsIn(text: string): Word[] {
  return text
    .replace(/\p{Pd}/gu, "-")
    .replace(/^\s*(#|NO\.? )\s*(?=\d+ \D)/i, "")
    .replace(/^(\s*\d{1,3}),(?=\d{3}\s)/, "$1")
    .replace(/\b(APT|STE|UNIT|SUITE|BLDG|RM|LOT)[.:-]?(?=\d)|(#)/gi, " $1$2 ")
    .replace(/(?<=\S)-(?=(APT|STE|UNIT|SUITE)\b)|(?<=[ ,][A-Z]{2})(?=\d{5}(-\d{4})?\s*$)/gi, " ")
    .split(/[,;()\r\n]/)
    .flatMap((piece) =>
      piece
        .split(/\s+/)
        .filter((word) => /[\p{L}\p{N}#&]/u.test(word))
        .map((word, i) => ({ text: word, afterComma: i === 0 })),
    );
}

function textOf(words: Word[]): string {
  return words.map(({ text }) => text).join(" ");
}

function joined(a: Phrase, b: Phrase): Phrase {
  return { parts: { ...a.parts, ...b.parts }, guessed: [...a.guessed, ...b.guessed], cost: a.cost + b.cost };
}

function phrase(part: CivicPart, text: string, guessed = false): Phrase {
  return { parts: { [part]: text }, guessed: guessed ? [part] : [], cost: guessed ? COST.guess : 0 };
}

function asGuess({ parts }: Phrase): Phrase {
  return { parts, guessed: Object.keys(parts) as CivicPart[], cost: COST.guess };
}

function* houseNumbersIn(
  words: Word[],
  vocabulary: Vocabulary,
): Generator<{ house: HouseNumber; number: Phrase; rest: Word[] }> {
  for (let size = 1; size <= 4 && size < words.length; size++) {
    const [text, rest] = [textOf(words.slice(0, size)), words.slice(size)];
    const written = SPACED_GRID.test(text) ? text.replaceAll(" ", "") : text;
    const house = parseHouseNumber(String(cardinal(text.toUpperCase()) ?? written));
    // A number with a unit after it is read as the two.
    if (!house || house.number < 0 || /^\S+ (#|\p{L}{2,}\.? )/u.test(text) || /^\d+ \d+$/.test(text)) continue;
    // Forty Second Street has no house number.
    if (/TY$/i.test(text) && /^\d+$/.test(parseStreet(`${text} ${rest[0].text}`).key.replaceAll("|", ""))) continue;
    const letters = /^[A-Z]+$/.test(house.suffix);
    const directional = letters && isDirection(house.suffix);
    const number = { ...phrase("number", text), cost: (size - 1) * COST.word * 2 };
    if (directional) {
      const street = [{ text: house.suffix, afterComma: false }, ...rest];
      if (size === 1) yield { house: { ...house, suffix: "" }, number, rest: street };
      // Where there is an E Main St, 100 E Main St is on it.
      else if (street.some((_, i) => i > 0 && vocabulary.hasStreet(parseStreet(textOf(street.slice(0, i + 1))))))
        continue;
    }
    const guessed = letters && (directional || size > 1);
    yield {
      house,
      number: house.suffix ? joined(number, phrase("numberSuffix", house.suffix, guessed)) : number,
      rest,
    };
  }
}

function* streetsIn(words: Word[], before: Phrase, vocabulary: Vocabulary): Generator<Reading> {
  const tails = new Map<number, Phrase[]>();
  for (let size = 1; size <= words.length; size++) {
    const last = words[size - 1];
    if (size > 1 && last.afterComma && !isDirection(last.text) && !/^[JS]R\.?$/i.test(last.text)) return;
    const name = textOf(words.slice(0, size));
    const street = parseStreet(name);
    const next = words.at(size);
    const routeNumberFollows = next && !next.afterComma && /^(#|NO\.?)$/i.test(next.text) && isRouteKind(name);
    if (!street.key || last.text === "#" || routeNumberFollows) continue;
    // In "Main St St Charles" the second St is the town's.
    const endsInRepeat = size > 1 && parseStreet(textOf(words.slice(0, size - 1))).key === street.key;
    if (endsInRepeat && next && !next.afterComma) continue;
    const known = vocabulary.hasStreet(street);
    const own = joined(before, { ...phrase("name", name), cost: known ? 0 : COST.unknownStreet + size * COST.word });
    if (next)
      yield { ...own, street, doubtful: false, cost: own.cost + COST.leftover, leftover: textOf(words.slice(size)) };
    const directionalApart = size > 1 && last.afterComma && CARDINAL_DIRECTION.test(last.text) && !next?.afterComma;
    for (const tail of tailsFrom(size, words, vocabulary, tails)) {
      if (Object.keys(tail.parts).some((part) => part in own.parts)) continue;
      const { parts, guessed, cost } = joined(own, tail);
      const { community, county, state } = parts;
      // In "Main St, West Dover" the comma gives West to the town, unless there is a ZIP code to check it by.
      const checkable = parts.zip && vocabulary.hasPlace("zip", parts.zip);
      if (directionalApart && next && community?.startsWith(next.text) && !checkable) continue;
      if (county && !community && !isNamedCounty(county)) continue;
      if (county && mayHideTown(county, community, words, vocabulary)) continue;
      if (parts.zip?.length === 4 && !state) continue;
      if (state && !community && !standsAlone(state, vocabulary)) continue;
      // A street with no type may have more words to its name, unless they are where a town belongs.
      const isTownsPlace = Boolean(state ?? parts.zip) && !community?.split(" ").some(isType);
      const runsOn =
        next && !next.afterComma && (isDirection(next.text) || isType(next.text) || !(street.type || isTownsPlace));
      const doubtful =
        community !== undefined &&
        !vocabulary.hasPlace("community", community) &&
        (isDirection(community) || Boolean(runsOn && community.startsWith(next.text)));
      yield { parts, street, guessed, doubtful, cost: cost + (doubtful ? COST.doubtful : 0) };
    }
  }
}

/** A county that cannot be checked must not take in a town's words, as in "Camden Kent County". */
function mayHideTown(county: string, community: string | undefined, words: Word[], vocabulary: Vocabulary): boolean {
  if (vocabulary.hasPlace("county", county) || county.replace(COUNTY_PREFIX, "").split(" ").length <= 2) return false;
  return !community || !words.some(({ afterComma }, i) => afterComma && textOf(words.slice(i)).startsWith(county));
}

/** With no community before it, Wyoming may be a town, NE a directional and CT a type. */
function standsAlone(state: string, vocabulary: Vocabulary): boolean {
  const code = state.replaceAll(".", "").length === 2;
  if (code && !isDirection(state) && !isType(state)) return true;
  return vocabulary.hasPlace("state", state) && !vocabulary.hasPlace("community", state) && !/^NEW YORK$/i.test(state);
}

/** The ways to read the words from `start` on, as units and places. No part comes twice. */
function tailsFrom(start: number, words: Word[], vocabulary: Vocabulary, known: Map<number, Phrase[]>): Phrase[] {
  if (start === words.length) return [NOTHING];
  const tails = known.get(start) ?? [];
  if (known.has(start)) return tails;
  for (let end = start + 1; end <= Math.min(words.length, start + MAX_PHRASE_WORDS); end++) {
    if (end > start + 1 && words[end - 1].afterComma) break;
    const text = textOf(words.slice(start, end));
    if (end === words.length && COUNTRY.test(text)) tails.push(NOTHING);
    const next = words.at(end);
    // Upper Darby is not the upper floor in Darby, nor "Ste 4 W Palm Beach" suite 4W in Palm Beach, unless a point
    // there has that unit.
    const mayStartTown =
      next && !next.afterComma && /(^| )(UPPER|LOWER|FRONT)$|\d\S* [NSEW]$|^[A-Z]+\.? [A-Z] [NSEW]$/i.test(text);
    for (const first of phrasesOf(text, vocabulary))
      for (const rest of tailsFrom(end, words, vocabulary, known)) {
        if (!mayPrecede(first.parts, rest.parts)) continue;
        const guessed = mayStartTown && !first.parts.community && rest.parts.community?.startsWith(next.text);
        tails.push(joined(guessed ? asGuess(first) : first, rest));
      }
  }
  known.set(start, tails);
  return tails;
}

function mayPrecede(first: CivicAddress, rest: CivicAddress): boolean {
  if (Object.keys(first).some((part) => part in rest)) return false;
  return !((first.state && (rest.community || rest.county)) || (first.county && rest.community));
}

function phrasesOf(text: string, vocabulary: Vocabulary): Phrase[] {
  if (ZIP.test(text.replace(/\.$/, ""))) return [phrase("zip", text.replace(/\.$/, ""))];
  const phrases = [unitIn(text)].filter((unit) => unit !== undefined);
  if (vocabulary.hasPlace("community", text)) phrases.push(phrase("community", text));
  else if (!/[\d#]/.test(text))
    phrases.push({ ...phrase("community", text), cost: COST.unknownCommunity + text.split(" ").length * COST.word });
  // A spreadsheet drops the zero that starts a ZIP code in New England.
  if (/^\d{4}$/.test(text) && vocabulary.hasPlace("zip", text)) phrases.push(phrase("zip", text));
  if (/\d/.test(text)) return phrases;
  if (stateKey(text)) phrases.push(phrase("state", text));
  if (isNamedCounty(text) || vocabulary.hasPlace("county", text)) phrases.push(phrase("county", text));
  return phrases;
}

/** A county's name alone is as likely to be a town's, and CO to be Colorado. */
function isNamedCounty(text: string): boolean {
  return COUNTY_WORD.test(text) && !/ CO$/i.test(text);
}

function unitIn(text: string): Phrase | undefined {
  if (POSITION.test(text)) return phrase("unit", text.replace(/\.$/, ""));
  if (MAILBOX.test(text)) return phrase("unit", text);
  const [, ordinal] = FLOOR.exec(text) ?? [];
  if (/^(GROUND|MAIN|TOP)$/i.test(ordinal ?? "")) return phrase("floor", ordinal);
  const floor = ordinal && /(ST|ND|RD|TH)$/i.test(ordinal) ? parseStreet(ordinal).name : "";
  if (/^\d+$/.test(floor)) return phrase("floor", floor);
  const [, word = "#", value] = UNIT.exec(text) ?? [];
  // With no word before it, 4B is a unit only if a point has it.
  if (!value)
    return /^([A-Z]?-?\d{1,4}-?[A-Z]?|[A-DF-MO-RT-VX-Z])$/i.test(text) ? phrase("unit", text, true) : undefined;
  // STE GENEVIEVE is a town and FL 33401 is in Florida, unless a point has that suite or floor.
  const [name] = value.split(" ");
  const isLetters = /^[A-Z]\.?$/i.test(name) || (/^[A-Z]{2}\.?$/i.test(name) && !isType(name) && !isDirection(name));
  const plain = /\d/.test(name) || isLetters || POSITION.test(name) || cardinal(name.toUpperCase()) !== undefined;
  const place = ZIP.test(value) || (!/\d/.test(value) && stateKey(value) !== "");
  return phrase(unitPartOf(word), (word === "#" ? word : "") + value.replace(/\.$/, ""), place || !plain);
}

function unitPartOf(word: string): UnitPart {
  if (/^(BLDG|BUILDING)$/i.test(word)) return "building";
  return /^FL/i.test(word) ? "floor" : /^(RM|ROOM)$/i.test(word) ? "room" : "unit";
}
