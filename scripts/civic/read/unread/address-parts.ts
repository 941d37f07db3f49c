// Which of the columns that were not read hold a part of an address. True copies differ too, in their IDs, dates,
// coordinates, editors and kinds of building, so a column counts only if its values have the look of some part.

import { remember } from "../../../collections.js";
import { parseHouseNumber, splitAddress, unitKey } from "../../parse/house-number.js";
import { isDirection, isType, parseCommunity, parseStreet } from "../../parse/street.js";
import type { AddressRecord } from "../address-record.js";
import { type Columns, fieldReader, type Row, type Sheet } from "../columns.js";

export interface UnreadColumn {
  heading: string;
  /** The field that it seems to be, without _L or _R. */
  field: string;
  /** The same for two rows that have the same value, however it is spelled. */
  keyOf(row: Row): string;
  /** It tells records apart only if they are in different places, because it may be no community at all. */
  needsDistance: boolean;
}

/** A value that is not empty, and the record in its row. */
interface Cell {
  text: string;
  record: AddressRecord;
}

interface Evidence {
  /** Its heading and its alias, as lower-case words. */
  label: string;
  cells: Cell[];
  /** The share of rows that have a value. */
  filled: number;
  distinct: number;
  /** Whether nearly all values pass. */
  mostly(test: (text: string, record: AddressRecord) => boolean): boolean;
}

const SAMPLE = 300;
/** In so few rows, it means nothing that each has a value. */
const FEW_ROWS = 20;

/** Words of headings over what is no part of a record's own address. */
const BOOKKEEPING = anyOf(
  /edit|creat|updat|modif|user|author|inspect|collect|survey|review|approv|enter|digitiz|\b(by|who)\b/,
  /staff|analyst|mapper|crew|operator|employee|initials|owner|occupant|resident|mail|alias|\b(alt|old|prev|former|cross)/,
  /date|time|year|source|status|verif|method|accura|placement|\bqc|comment|\bnotes?\b|remark/,
  /parcel|object|global|\b(pin|apn|[fo]id|gu?id|uuid|seq|version)\b/,
  /coord|shape|length|elev|size|acre|count\b|\bz\b/,
  /speed|lanes|class|surface|maint|one ?way|travel|flow|parity|\b(side|use|from|to)\b/,
  /\b(psap|esn|fire|police|law|ems|school|ward|precinct)\b/,
);
const NO_PLACE = /type|kind|categ|desc|code|\bid\b|business|landmark|common|tech/;
const COMMUNITY = anyOf(
  /comm(?!on|erc)|(?<!capa|tri)city|town|twp|muni|village|boro|hamlet|locality|place\b|juris|county/,
  /postal|post ?off|\bpo\b|usps|zip|addr? ?sys/,
);
const UNIT = /(?<!comm)unit|\bapt|apart|suite|\bste\b|\blot\b|space|sub ?add|trailer/;
const INNER_PARTS = [
  ["Building", /bldg|building/],
  ["Floor", /floor|\bflr\b/],
  ["Room", /room/],
] as const;

const SUFFIX_VALUE = /^-?([A-Z]|\d\/\d|[½¼¾]|0?\.5|REAR)$/i;
const UNIT_VALUE = /^([A-Z]{0,2}-?\d{1,4}-?[A-Z]?|[A-Z]|REAR|FRONT|UPPER|LOWER|BSMT)$/i;
const FLAG_OR_YEAR = /^([YNTF01]|(19|20)\d\d)$/i;
const PLACE_VALUE = /^\p{Lu}[\p{L}'’ -]*(\. [\p{L}'’ -]+)?\p{L}$/u;
/** Kinds of building and of road, states of a record, and the accounts that edit one. */
const CATEGORY =
  /\b(resid\w*|commercial|industrial|dwelling|family|house|home|garage|barn|shed|outbuilding|business|retail|office|vacant|mobile|structure|rooftop|driveway|entrance|parcel|primary|secondary|local|collector|arterial|ramp|private|public|(un)?paved|gravel|asphalt|(in)?active|current|retired|pending|proposed|yes|no|true|false|unknown|other|gps|gis|admin)\b/i;

function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

/** `rowOf` gives a record's cells. */
export function unreadAddressParts(
  sheet: Sheet,
  columns: Columns,
  records: readonly AddressRecord[],
  rowOf: (record: AddressRecord) => Row,
): UnreadColumn[] {
  const { fields, omitted } = columns;
  const inParts = fields.Add_Number && (fields.St_Name || fields.LSt_Name);
  // These are read for other purposes, and are no part of the address that is compared.
  const uncompared = (field: string): boolean => /^Post_?Comm/.test(field) || (field === "Address" && !!inParts);
  const used = new Set(Object.keys(fields).flatMap((field) => (uncompared(field) ? [] : fields[field])));
  return sheet.headings.flatMap((heading) => {
    const label = wordsOf(`${heading} ${sheet.display?.get(heading)?.alias ?? ""}`);
    if (used.has(heading) || BOOKKEEPING.test(label.replace(/\balt ?unit/g, "unit"))) return [];
    const read = fieldReader(sheet, "MSAGComm", heading);
    const evidence = evidenceOf(label, records, (record) => read(rowOf(record)));
    const field = evidence && fieldOf(evidence, sheet, columns, heading);
    if (!field || omitted.some((each) => each.replace(/_[LR]$/, "") === field)) return [];
    const keys = new Map<string, string>();
    const keyOf = (row: Row): string => remember(keys, read(row), () => valueKey(field, read(row)));
    const needsDistance = field === "MSAGComm" && (!COMMUNITY.test(label) || evidence.mostly(isZipCode));
    return { heading, field, keyOf, needsDistance };
  });
}

function wordsOf(heading: string): string {
  return heading
    .replace(/(?<=[a-z])(?=[A-Z])|[^A-Za-z]+/g, " ")
    .toLowerCase()
    .trim();
}

function evidenceOf(
  label: string,
  records: readonly AddressRecord[],
  read: (record: AddressRecord) => string,
): Evidence | undefined {
  const cells: Cell[] = [];
  let seen = 0;
  for (; seen < records.length && cells.length < SAMPLE; seen++) {
    const text = read(records[seen]);
    if (text) cells.push({ text, record: records[seen] });
  }
  if (cells.length === 0) return undefined;
  return {
    label,
    cells,
    filled: cells.length / seen,
    distinct: new Set(cells.map(({ text }) => text)).size,
    mostly: (test) => cells.filter(({ text, record }) => test(text, record)).length >= 0.8 * cells.length,
  };
}

function fieldOf(
  evidence: Evidence,
  { kind, headings }: Sheet,
  { fields }: Columns,
  heading: string,
): string | undefined {
  const arePoints = kind === "addresses";
  const followsName = headings.indexOf(heading) > headings.indexOf(fields.St_Name);
  const { label, mostly } = evidence;
  const namesStreet = (text: string, { street }: AddressRecord): boolean => parseStreet(text).name === street.name;
  const isAddress = (text: string, record: AddressRecord): boolean =>
    parseHouseNumber(splitAddress(text).number)?.number === record.low;
  if (arePoints && mostly(isAddress)) return "Address";
  if (arePoints && mostly((text, { low }) => parseHouseNumber(text)?.number === low) && !/id\b/.test(label))
    return "Add_Number";
  if (mostly(namesStreet)) return "St_Name";
  if (mostly(isDirection) && !UNIT.test(label) && !(fields.St_PreDir && fields.St_PosDir))
    return fields.St_PreDir || (!fields.St_PosDir && !/pre/.test(label) && followsName) ? "St_PosDir" : "St_PreDir";
  if (!fields.St_PosTyp && mostly((text, { street }) => !street.type && !text.includes(" ") && isType(text)))
    return "St_PosTyp";
  return (
    (arePoints ? subaddressField(evidence) : undefined) ?? (holdsCommunities(evidence, fields) ? "MSAGComm" : undefined)
  );
}

function subaddressField({ label, cells, filled, distinct, mostly }: Evidence): string | undefined {
  const short = (text: string): boolean => UNIT_VALUE.test(unitKey(text));
  if (/type|\b(units|floors|rooms)\b/.test(label)) return undefined;
  const named = UNIT.test(label) ? "Unit" : INNER_PARTS.find(([, words]) => words.test(label))?.[0];
  if (named === "Unit") return named;
  if (named) return /name/.test(label) || (mostly(short) && !/id\b/.test(label)) ? named : undefined;
  // A code is in every row, and a suffix or a unit in only some.
  const sparse = filled < 0.8;
  if (mostly((text) => FLAG_OR_YEAR.test(text)) || /id\b|code|flag|zone/.test(label)) return undefined;
  if (mostly((text) => SUFFIX_VALUE.test(text)))
    return sparse || cells.length < FEW_ROWS || /suf|sfx/.test(label) ? "AddNum_Suf" : undefined;
  const worded = (text: string): boolean => /^(#|\p{L}{2,}\.? )/u.test(text) || /^\d+-?[A-Z]$/i.test(text);
  // Apartments are numbered alike from one building to the next, and IDs never are.
  const recurs = distinct > 3 && distinct <= cells.length / 2;
  return mostly(short) && (sparse || mostly(worded) || (recurs && changesOnlyWithin(cells))) ? "Unit" : undefined;
}

/** Whether most rows share their house number with another row, and no two of those have one value. */
function changesOnlyWithin(cells: Cell[]): boolean {
  const house = ({ record }: Cell): string => `${record.street.key}|${record.low}`;
  const whole = new Set(cells.map((cell) => `${house(cell)}|${cell.text}`));
  return new Set(cells.map(house)).size <= cells.length / 2 && whole.size >= 0.95 * cells.length;
}

function isZipCode(text: string): boolean {
  return /^\d{5}(-\d{4})?$|^\d{4}$/.test(text);
}

function holdsCommunities(evidence: Evidence, fields: Columns["fields"]): boolean {
  const { label, cells, distinct, mostly } = evidence;
  // The MSAG's community is the one that counts. Any other column stands in for it, and may be too coarse.
  const read = fields.MSAGComm ?? fields.MSAGComm_L;
  if (/msag/i.test(read ?? "")) return false;
  if (COMMUNITY.test(label) && !/type|plus|\bflag/.test(label))
    return !read || mostly((text) => /\p{L}{3}/u.test(text));
  if (read || NO_PLACE.test(label)) return false;
  const names = mostly((text) => PLACE_VALUE.test(text) && text.length > 2 && !CATEGORY.test(text));
  if (cells.length < FEW_ROWS) return names;
  const zipCodes = mostly((text) => /^\d{5}$/.test(text));
  return (names || zipCodes) && evidence.filled > 0.5 && distinct <= cells.length / 2 && keepsToAreas(cells);
}

/** Whether most records have the value of the nearest record at another address, as in a town. */
function keepsToAreas(cells: Cell[]): boolean {
  const placed = cells.flatMap(({ text, record: { point } }) => (point ? { text, x: point[0], y: point[1] } : []));
  const agreeing = placed.filter(({ text, x, y }) => {
    const away = (other: { x: number; y: number }): number => Math.hypot(other.x - x, other.y - y) || Infinity;
    return placed.reduce((a, b) => (away(b) < away(a) ? b : a)).text === text;
  });
  return agreeing.length >= 0.8 * placed.length;
}

function valueKey(field: string, text: string): string {
  if (!text) return "";
  if (field === "MSAGComm") return isZipCode(text) ? text.slice(0, 5) : parseCommunity(text).key;
  if (field.startsWith("St_")) return parseStreet(field === "St_Name" ? text : `MAIN ${text}`).key;
  if (field !== "Address") return unitKey(text);
  const { number, street, unit, rest } = splitAddress(text);
  const house = parseHouseNumber(number);
  return [
    house?.prefix,
    house?.suffix,
    parseStreet(street).key,
    unitKey(unit),
    parseCommunity(rest[0] ?? "").key,
  ].join();
}
