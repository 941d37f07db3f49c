// Reads an MSAG or an ALI. Only the address, the ESN and the class of service are taken from a row, and a row that
// cannot be read is reported by its number alone.

import { InputError } from "../../errors.js";
import { parseHouseNumber, sharedPrefix } from "../parse/house-number.js";
import { parityOf, parseParity, type Range, runsOf } from "../parse/ranges.js";
import { shellRecordClassifier } from "../parse/shell-records.js";
import type { Name, Street } from "../parse/street.js";
import { type AddressRecord, type ParsedFile, tally } from "./address-record.js";
import { addressFields, addressReader, noCommunityNotes, streetReader, zoneReader, zonesIn } from "./cells.js";
import { type Columns, checkedMap, findColumns, type Row, requireColumns } from "./columns.js";
import { isPrivate } from "./field-names.js";
import type { CivicFile } from "./file-kinds.js";
import { msagRangeReaders, rangeFields } from "./msag-range.js";
import { readSheet, type Table } from "./sheet.js";
import { type Overlap, overlapsIn } from "./unread/conflicts.js";
import { LookAlikes } from "./unread/look-alikes.js";
import { unreadColumnNote, unreadStreetColumns } from "./unread/street-columns.js";

export interface UnreadableRow {
  row: number;
  reason: string;
  /** Its street and community, if its cells are in the right columns. Unlike the row, it is the same in a new export. */
  key?: string;
  /** It has too many cells, or has swallowed the rows after it. */
  misaligned?: boolean;
}

export interface TelephoneTable extends ParsedFile {
  unreadable: UnreadableRow[];
  /** The records whose high number was written first. */
  backwards: AddressRecord[];
  /** None in an ALI. */
  overlaps: Overlap<AddressRecord>[];
}

/** What a row says of itself. `numbers` is a sentence when they cannot be read. */
interface Entry {
  street: Street;
  prefix: string;
  numbers: Range | string;
  backwards?: boolean;
}

const TELEPHONE = /\d{3}\D{0,2}\d{3}\D?\d{4}|\d{7}|\b\d{3}[-. ]\d{4}\b/;
const MAX_NAME_LENGTH = 80;
const MISALIGNED = "its cells do not line up with the header: a separator or a quotation mark is astray";
const NO_RANGE = "it has no range";
const ZERO_RANGE = "its range is 0 to 0";

export async function readTelephoneTable(kind: "msag" | "ali", file: CivicFile): Promise<TelephoneTable> {
  const { path, map } = file;
  const table = await readSheet(kind, file, checkedMap(kind, map));
  const columns = findColumns(table, table.map);
  requireColumns(table, columns.fields, kind === "ali" ? addressFields(columns) : [...rangeFields(columns), "St_Name"]);
  const result: TelephoneTable = {
    kind,
    path,
    rowCount: table.rows.length,
    fields: columns.fields,
    has: zonesIn(columns),
    records: [],
    apart: {},
    unreadable: [],
    backwards: [],
    overlaps: [],
    notes: [...table.notes, ...unreadStreetColumns(table, columns).map(unreadColumnNote)].map(
      (note) => `${path}: ${note}`,
    ),
  };
  const entryOf = kind === "ali" ? aliReader(columns) : msagReader(columns);
  const [zoneOf, shellCategoryOf] = [zoneReader(columns), shellRecordClassifier()];
  const [service, exchange, recordType] = ["ClassOfService", "Exchange", "RecordType"].map(columns.reader);
  const secrets = table.headings.flatMap((heading, i) => (isPrivate(kind, heading) ? [i] : []));
  const namesSubscriber = (cells: string[], ...names: Name[]): boolean =>
    secrets.some((i) => cells[i]?.length > 4 && names.some(({ text }) => text.includes(cells[i])));
  for (const [i, cells] of table.rows.entries()) {
    const row = table.numbers[i];
    const shifted = table.shifted.get(i);
    const { street, prefix, numbers, backwards } = entryOf(cells);
    const { community, esn } = zoneOf(cells);
    const shellCategory = shellCategoryOf(street, community, service(cells), exchange(cells), recordType(cells));
    const refuse = (reason: string): unknown =>
      result.unreadable.push({ row, reason, key: shifted ? undefined : `${street.key}|${community.key}` });
    if (shifted === "surely") result.unreadable.push({ row, reason: MISALIGNED, misaligned: true });
    else if (shellCategory) tally(result.apart, shellCategory);
    // A carrier's catch-all for an exchange has no range, and a name that sorts before any street's.
    else if (numbers === NO_RANGE && /^[^\p{L}\p{N}]/u.test(street.text)) tally(result.apart, "exchange default");
    else if (numbers === ZERO_RANGE && !shifted) tally(result.apart, "without addresses");
    else if (typeof numbers === "string") refuse(numbers);
    else if (!street.key) refuse("it has no street name");
    else if (looksMisplaced(street) || looksMisplaced(community) || !/^[\w-]{0,6}$/.test(esn) || prefix.length > 6)
      refuse("its street, community or ESN holds something else, such as a telephone number");
    else {
      const { low, high, parity } = numbers;
      const record: AddressRecord = {
        row,
        low,
        high,
        parity,
        prefix,
        street,
        community,
        esn,
        withheld: shifted !== undefined || namesSubscriber(cells, street, community),
      };
      result.records.push(record);
      if (backwards && !shifted) result.backwards.push(record);
    }
  }
  if (table.positional) refuseWrongLayout(table, result);
  if (kind === "msag") {
    const quotable = result.records.filter(({ withheld }) => !withheld);
    result.overlaps = overlapsIn(result, quotable, new LookAlikes(table, columns, quotable, (i) => table.numbers[i]));
    result.notes.push(...noCommunityNotes(table, columns));
  }
  return result;
}

function looksMisplaced({ text }: Name): boolean {
  return text.length > MAX_NAME_LENGTH || TELEPHONE.test(text);
}

function aliReader(columns: Columns): (row: Row) => Entry {
  const addressOf = addressReader(columns);
  return (row) => {
    const { house, written, street } = addressOf(row);
    if (!house || house.number < 0)
      return { street, prefix: "", numbers: written ? "its house number is not a number" : "it has no house number" };
    return { street, prefix: house.prefix, numbers: { low: house.number, high: house.number, parity: "B" } };
  };
}

/** A range with no upper end has its field filled with nines. */
const OPEN_END = 999_999;

function msagReader(columns: Columns): (row: Row) => Entry {
  const streetOf = streetReader(columns);
  const { from, to, side } = msagRangeReaders(columns);
  return (row) => {
    const { street } = streetOf(row);
    const [first, last] = [from(row), to(row).replace(/^9{7,}$/, String(OPEN_END))].map(parseHouseNumber);
    const unread = (numbers: string): Entry => ({ street, prefix: "", numbers });
    if (!from(row) && !to(row)) return unread(NO_RANGE);
    if (!first || !last) return unread("its low or high number is not a number");
    if (first.number === 0 && last.number === 0) return unread(ZERO_RANGE);
    const prefix = sharedPrefix(first, last);
    if (prefix === undefined)
      return unread("its low and high numbers have different prefixes: give each block a row of its own");
    const [low, high] = [Math.min(first.number, last.number), Math.max(first.number, last.number)];
    // With no column to say so, 100–198 is one side of a street and 100–199 is both.
    const implied = !columns.fields.Parity && low % 2 === high % 2 && high !== OPEN_END ? parityOf(low) : "B";
    const parity = side(row) ? parseParity(side(row)) : implied;
    if (!parity || parity === "Z") return unread("its parity is not O, E or B");
    const numbers = { low: Math.max(low, 1), high, parity };
    if (runsOf(numbers).length === 0) return unread("its range holds no number of its parity");
    return { street, prefix, numbers, backwards: first.number > last.number };
  };
}

/** With no headings, a wrong position could point at subscribers' names, so the values must look like addresses. */
function refuseWrongLayout({ kind, path, found }: Table, { records, unreadable, backwards }: TelephoneTable): void {
  const streets = records.filter(({ street }) => street.type || street.before || /\d/.test(street.name));
  const communities = new Set(records.map(({ community }) => community.key));
  const doubt =
    unreadable.length + backwards.length > records.length
      ? "most of its records have no house number or street where one is expected"
      : streets.length < records.length / 5
        ? "what is read as its streets does not look like street names"
        : communities.size > Math.max(10, records.length / 2) &&
          "what is read as its communities does not look like them";
  if (!doubt) return;
  throw new InputError(
    `${path}: ${doubt}`,
    `${found}\nGive each field's place from the carrier's layout, with --map ${kind}.St_Name=… and so on.`,
  );
}
