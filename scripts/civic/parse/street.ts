// Street names, compared by their parts.
//
//   "North Second Avenue"  ┐
//   "N 2ND AV"             ├─  N | 2 | AVE |
//   "n. 2 aven"            ┘
//
// A file's parts are joined and parsed afresh, because two files seldom agree on which column a word belongs in. But a
// directional that has a column of its own is believed: North | West End is not Northwest | End.

import { bundled } from "../../standards/bundled.js";
import { STATES } from "../../standards/states.js";
import { withoutAccents } from "../../words.js";

interface Words {
  types: Record<string, string[]>;
  plainTypes: string[];
  directions: Record<string, string>;
  words: Record<string, string>;
  routes: Record<string, string>;
  preTypes: Record<string, string>;
  routeWords: string[];
  cardinals: string[];
  ordinals: string[];
  units: string[];
  positions: string[];
}

/** A name as it is written, and its normalized form for comparing. */
export interface Name {
  text: string;
  key: string;
}

export interface Street extends Name {
  before: string;
  name: string;
  type: string;
  after: string;
  /** A second way to read the same words. NORTH WEST END BLVD is NW | END, and also N | WEST END. */
  otherReading?: Street;
}

const WORDS = bundled<Words>("street-words.json");
export const UNIT_WORDS = WORDS.units;
export const POSITION_WORDS = WORDS.positions;
const PLAIN = new Set(WORDS.plainTypes);
const TYPES = new Map(
  Object.entries(WORDS.types).flatMap(([short, forms]) => [short, ...forms].map((form) => [form, short] as const)),
);
const DIRECTIONS = new Map(
  Object.entries(WORDS.directions).flatMap(([short, long]) => [short, long].map((form) => [form, short] as const)),
);
/** Inside a name only the standard abbreviation is the same word: CENTRE ST is not CENTER ST. */
const IN_A_NAME = new Map([
  ...Object.entries(WORDS.types).flatMap(([short, forms]) =>
    (PLAIN.has(short) ? forms.filter((form) => !/^(LA|ALLEE|ALLY|TRAILS)$/.test(form)) : forms.slice(0, 1)).map(
      (form) => [form, short] as const,
    ),
  ),
  ...Object.entries(WORDS.words),
]);
const ROUTES = new Map(Object.entries(WORDS.routes));
const PRE_TYPES = new Map(Object.entries(WORDS.preTypes));
const ROUTE_KINDS = new Set([ROUTES, PRE_TYPES].flatMap((forms) => [...forms].flat()));
/** Each state's name by its code and by itself. CO 7 is left alone, as it is a county road as often as Colorado's. */
const STATE_NAMES = new Map(
  [...STATES].flatMap(([code, { name }]) =>
    [name.toUpperCase(), ...(code === "CO" ? [] : [code])].map((form) => [form, name.toUpperCase()] as const),
  ),
);
const STATE_ROUTE = /^(\D+?)(?: STATE)?(?: (?:HIGHWAY|HWY|ROUTE|RTE?|SR|SH))? (?=\d+(?: \D+)?$)/;
const NUMBERS = new Map(
  [WORDS.cardinals, WORDS.ordinals].flatMap((words) =>
    words.map((word, i) => [word, i < 20 ? i + 1 : (i - 17) * 10] as const),
  ),
);

function wordsOf(text: string): string[] {
  return withoutAccents(text.replace(/['’‘`´]/g, "").replace(/[¼½¾]/g, (fraction) => ` ${fraction.normalize("NFKC")}`))
    .toUpperCase()
    .replace(/\b([NS])\. ?([EW])\b\.?/g, "$1$2 ")
    .replaceAll("&", " AND ")
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

export function isType(text: string): boolean {
  return TYPES.has(wordsOf(text)[0]);
}

/** Whether it is just one of the types that are seldom a name. */
export function isPlainType(text: string): boolean {
  return PLAIN.has(TYPES.get(wordsOf(text).join(" ")) ?? "");
}

export function isDirection(text: string): boolean {
  return DIRECTIONS.has(wordsOf(text).join(""));
}

/** Whether a number after these words is the road's own, as after CR, FIRE ROAD or CALLE, and not a unit's. */
export function isRouteKind(text: string): boolean {
  const words = wordsOf(text);
  if (words.length > 1 && DIRECTIONS.has(words[0]) && !PLAIN.has(TYPES.get(words[1]) ?? "")) words.shift();
  const name = nameOf(words).replace(/^OLD (?=\S+ )/, "");
  if (ROUTE_KINDS.has(name) || STATE_NAMES.has(words.join(" ")) || /(^| )(HWY|RTE?)$/.test(name)) return true;
  const kind = name.replace(/(^| )(RD|LN)$/, "");
  return PLAIN.has(name) || kind.split(" ").every((word) => WORDS.routeWords.includes(word));
}

/** The number for a word such as ONE. */
export function cardinal(word: string): number | undefined {
  return WORDS.cardinals.includes(word) ? NUMBERS.get(word) : undefined;
}

export function parseStreet(written: string): Street {
  return parseStreetWith("", written);
}

/** For a street that starts with a directional which has a column of its own. */
export function parseStreetWith(preDirectional: string, written: string): Street {
  const text = written.replace(/\s+/g, " ").trim();
  const words = withStateName(withDigits(wordsOf(text)));
  const stated = preDirectional ? wordsOf(preDirectional).length : 0;
  const street = streetOf(text, [...words], stated === 1 ? [1] : [2, 1]);
  if (!stated && street.before.length === 2 && DIRECTIONS.get(words[0]) !== street.before)
    street.otherReading = streetOf(text, words, [1]);
  return street;
}

/** VA 7, VA ROUTE 7 and VIRGINIA HIGHWAY 7 all become VIRGINIA 7. */
function withStateName(words: string[]): string[] {
  if (!words.some((word) => /^\d/.test(word))) return words;
  for (const skipped of DIRECTIONS.has(words[0]) ? [0, 1] : [0]) {
    const text = words.slice(skipped).join(" ");
    const [kind, state] = STATE_ROUTE.exec(text) ?? [];
    const name = STATE_NAMES.get(state ?? "");
    // NE 7 is as likely to be Northeast 7th.
    if (kind && name && kind !== "NE ")
      return [...words.slice(0, skipped), ...`${name} ${text.slice(kind.length)}`.split(" ")];
  }
  return words;
}

/** `sizes` is how many words the directional at the start may have. */
function streetOf(text: string, words: string[], sizes: number[]): Street {
  const after = takeDirection(words, "end", [2, 1]);
  const before = takeDirection(words, "start", sizes);
  // In CAM RD the first word is the name.
  if (words.length > 2 || (words.length === 2 && !PLAIN.has(TYPES.get(words[1]) ?? "")))
    words[0] = PRE_TYPES.get(words[0]) ?? words[0];
  const last = words.at(-1) ?? "";
  const type = (words.length > 1 && TYPES.get(WORDS.words[last] ?? last)) || "";
  if (type) words.pop();
  // The type may be both inside the name and in a column of its own.
  const again = /^(ST|AVE|RD|DR|LN|BLVD)$/.test(type) ? TYPES.get(words.at(-1) ?? "") : PLAIN.has(type) && words.at(-1);
  if (words.length > 1 && again === type) words.pop();
  const name = nameOf(words).replace(/^(.+?)(?: NO)? (?=\d)/, (_, route) => `${ROUTES.get(route) ?? route} `);
  return { text, key: name && `${before}|${name}|${type}|${after}`, before, name, type, after };
}

export function parseCommunity(written: string): Name {
  return { text: written.replace(/\s+/g, " ").trim(), key: nameOf(wordsOf(written)).replaceAll(" ", "") };
}

function nameOf(words: string[]): string {
  // A direction that is the whole name stays as written: E ST and EAST ST are two streets.
  const alone = words.filter((word) => !PLAIN.has(TYPES.get(word) ?? "")).length < 2;
  return words
    .map((word) => (alone ? undefined : DIRECTIONS.get(word)) ?? IN_A_NAME.get(word) ?? word)
    .join(" ")
    .replace(/\b(MC|MAC|O|D) (?=\p{L}{3})/gu, "$1");
}

/** Takes a directional off one end, unless the street would then have no name. */
function takeDirection(words: string[], end: "start" | "end", sizes: number[]): string {
  for (const size of sizes) {
    const at = end === "start" ? 0 : words.length - size;
    const direction = DIRECTIONS.get(
      words
        .slice(at, at + size)
        .join("")
        .replace(/^([NS])O$/, "$1"),
    );
    const rest = words.toSpliced(at, size);
    const nameless = rest.length === 0 || (rest.length === 1 && PLAIN.has(TYPES.get(rest[0]) ?? ""));
    if (!direction || nameless) continue;
    words.splice(at, size);
    return direction;
  }
  return "";
}

/** 2ND, 02, 2 ND and SECOND all become 2, TWENTY FIRST becomes 21, and 3W becomes 3 W. */
function withDigits(words: string[]): string[] {
  const result: string[] = [];
  /** The next number word adds to the last if it is less than this. */
  let room = 0;
  for (const word of words) {
    const value = NUMBERS.get(word);
    const earlier = Number(result.at(-1));
    if (value === undefined) {
      if (!(/^(ND|TH)$/.test(word) && earlier > 0)) {
        const parts = word.replace(/^(\d+)(ST|ND|RD|TH)$/, "$1").match(/\d+|\D+/g) ?? [];
        result.push(...parts.map((part) => part.replace(/^0+(?=\d)/, "")));
      }
    } else if (value === 100 && room > 0 && earlier < 10) result[result.length - 1] = String(earlier * 100);
    else if (value < room) result[result.length - 1] = String(earlier + value);
    else result.push(String(value));
    room = value === undefined || WORDS.ordinals.includes(word) ? 0 : value === 100 ? 100 : value >= 20 ? 10 : 1;
  }
  return result;
}

/** The name with its words in full, so that a typo shows: SECNOD is near SECOND, and far from 2. */
export function spelledOut({ name }: Street): string {
  if (name in WORDS.directions) return WORDS.directions[name];
  return name.replace(
    /\w+/g,
    (word) => (word === name && Number(word) <= 20 ? WORDS.ordinals[Number(word) - 1] : WORDS.types[word]?.[0]) ?? word,
  );
}

/** In Virginia, VA 7 is also State Route 7 and State Highway 7. Gives each of a state route's names, or none. */
export function stateRouteNames(street: Street, state: string): Street[] {
  const [, number] = /(\d.*)$/.exec(street.name) ?? [];
  if (!number) return [];
  const kinds = [state, STATES.get(state)?.name ?? state, "STATE RTE", "STATE HWY", "STATE RD"];
  // The directional may be part of the state's name, as in North Carolina 7.
  for (const before of ["", street.before]) {
    const names = kinds.map((kind) => parseStreet(`${before} ${kind} ${number} ${street.type} ${street.after}`));
    if (names.some(({ key }) => key === street.key)) return names;
  }
  return [];
}

/** How two similar streets differ, in words. */
export function streetDifference(a: Street, b: Street): string {
  if (a.name !== b.name) return "its spelling";
  const moved = a.before + a.after === b.before + b.after ? "the side its directional is on" : "its directional";
  const parts = [a.before !== b.before || a.after !== b.after ? moved : "", a.type !== b.type ? "its type" : ""];
  return parts.filter(Boolean).join(" and ");
}
