// A CSV, XLSX or fixed-width table, cut down to its records. No error here quotes a cell.

import { InputError } from "../../errors.js";
import { fieldKey } from "../../formats/gis/fields.js";
import { alignedRows } from "../../formats/tables/aligned-columns.js";
import {
  type ByteRange,
  byteRangeFrom,
  fieldsAt,
  fixedRecords,
  isFixedWidth,
} from "../../formats/tables/fixed-width.js";
import { columnsFound, likelyHeader } from "../../formats/tables/headings.js";
import { readWorksheets } from "../../formats/tables/table.js";
import { zippedTable } from "../../formats/tables/zipped-table.js";
import { decodeText, readInput } from "../../formats/text.js";
import { quote } from "../../words.js";
import type { Sheet } from "./columns.js";
import { FIELDS, namesOf } from "./field-names.js";
import type { CivicFile, FieldMap, FileKind } from "./file-kinds.js";
import { chosenRows } from "./workbook.js";

export interface Table extends Sheet {
  rows: string[][];
  /** Each row's number in the file. */
  numbers: number[];
  /** By index: rows whose cells are surely out of place, and rows whose cells may be. */
  shifted: Map<number, "surely" | "perhaps">;
  /** The mapping that is still to be applied. */
  map: FieldMap;
  /** Its columns are known only by position: there are no headings to confirm them. */
  positional: boolean;
  notes: string[];
}

const ZIP = /\.zip$/i;
/** Of the files in an archive. */
const USUAL_NAMES: Record<FileKind, RegExp> = {
  addresses: /addr|point|ssap|site/i,
  roads: /road|street|cent(er|re)line|rcl/i,
  msag: /msag/i,
  ali: /(?<![a-z])(ali|tn)(?![a-z])/i,
};
const SUBSCRIBER_BYTES: ByteRange[] = [
  [2, 11],
  [188, 219],
];
const FOOTER =
  /^\W*((grand |sub)?totals?\b|page \d|end of|(record|row)s? ?count|count\b|[\d,]+ (rows|records)|(generated|printed|exported|source|notes?)\b)|^[-=_+| ]+$|^#/i;

export async function readSheet(kind: FileKind, file: CivicFile, map: FieldMap): Promise<Table> {
  if (!ZIP.test(file.path)) return tableFrom(kind, file, readInput(file.path), map);
  const table = await readZippedSheet(kind, file, map);
  if (table) return table;
  throw new InputError(`${file.path} holds no table`, "Zip a CSV, TXT, DAT or XLSX file, or give the table unzipped.");
}

/** Undefined unless the file is a zip archive with a table in it. */
export async function readZippedSheet(kind: FileKind, file: CivicFile, map: FieldMap): Promise<Table | undefined> {
  const choice = { wanted: file.layer, usualName: USUAL_NAMES[kind], flag: `--source-layer ${kind}=NAME` };
  const member = ZIP.test(file.path) && (await zippedTable(file.path, choice));
  if (!member) return undefined;
  const table = await tableFrom(kind, member.named ? { path: file.path } : file, member.bytes, map);
  return { ...table, notes: [`Read the table ${quote(member.name)}.`, ...table.notes] };
}

async function tableFrom(kind: FileKind, file: CivicFile, bytes: Buffer, map: FieldMap): Promise<Table> {
  const { path } = file;
  const byBytes = Object.values(map).some((source) => /^\d+\s*[-–:]\s*\d+$/.test(source));
  const table =
    byBytes || (kind === "ali" && isFixedWidth(bytes))
      ? fixedTable(kind, path, bytes, map)
      : await cellTable(kind, file, bytes, map);
  if (table.rows.length === 0) throw new InputError(`${path} holds no records`, "Export it again, with no filter.");
  return table;
}

async function cellTable(kind: FileKind, file: CivicFile, bytes: Buffer, map: FieldMap): Promise<Table> {
  const sheets = await readWorksheets(file.path, bytes);
  const { cells, notes } = chosenRows(kind, file, sheets, map);
  const known = knownHeadings(kind, map);
  const isHeader = (row: string[]): boolean => row.filter((cell) => known.has(fieldKey(cell))).length >= 2;
  const unseparated = sheets[0]?.name === "" && !cells.slice(0, 100).some(isHeader);
  const aligned = unseparated ? alignedRows(decodeText(bytes), isHeader) : undefined;
  return { ...headedTable(kind, file.path, aligned ?? cells, map), notes };
}

function fixedTable(kind: FileKind, path: string, bytes: Buffer, map: FieldMap): Table {
  const records = fixedRecords(path, bytes);
  const usual = kind === "ali" && records.some((record) => /^\D\d{10}/.test(record) && record.length >= 219);
  const layout = Object.entries({ ...(kind === "ali" && FIELDS.fixedWidthAli), ...map }).filter(([, at]) => at);
  const placed = layout.map(([field, at]) => {
    const range = byteRangeFrom(at);
    if (!range)
      throw new InputError(
        `${path} is fixed-width, so ${field} has no heading`,
        `Give its bytes: --map ${kind}.${field}=28-87`,
      );
    if (usual && SUBSCRIBER_BYTES.some((secret) => intersects(secret, range))) {
      throw new InputError(
        `--map ${kind}.${field}=${at} takes in a subscriber's number or name`,
        "Bytes 2-11 and 188-219 are never read. Check the carrier's layout.",
      );
    }
    return { field, range };
  });
  // Where the street or the number has moved, the layout is another one, and the usual places mean nothing.
  const foreign = ["Add_Number", "St_Name", "Address"].some(
    (field) => field in map && map[field] !== FIELDS.fixedWidthAli[field],
  );
  const kept = placed.filter(({ field }) => field in map || !foreign);
  const ranges = kept.map(({ range }) => range);
  const table = emptyTable(
    kind,
    path,
    kept.map(({ field }) => field),
    "It is fixed-width, so a column is a range of bytes, such as 28-87.",
  );
  const width = mostCommon(
    records
      .slice(0, 1000)
      .filter(Boolean)
      .map(({ length }) => length),
  );
  for (const [i, record] of records.entries()) {
    if (!record) continue;
    if (width >= 500 && Math.abs(record.length - width) > 2) table.shifted.set(table.rows.length, "perhaps");
    table.rows.push(fieldsAt(record, ranges));
    table.numbers.push(i + 1);
  }
  return { ...table, map: Object.fromEntries(kept.map(({ field }) => [field, field])), positional: true };
}

function intersects(a: ByteRange, b: ByteRange): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

function emptyTable(kind: FileKind, path: string, headings: string[], found: string): Table {
  return {
    kind,
    path,
    headings,
    found,
    rows: [],
    numbers: [],
    shifted: new Map(),
    map: {},
    positional: false,
    notes: [],
  };
}

function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

function knownHeadings(kind: FileKind, map: FieldMap): Set<string> {
  const names = [...FIELDS.roles[kind].flatMap((field) => namesOf(kind, field)), ...Object.values(map)];
  return new Set(names.map(fieldKey).filter(Boolean));
}

/** The row near the top with the most headings that are known. */
function headerOf(kind: FileKind, cells: string[][], map: FieldMap): number | undefined {
  const known = knownHeadings(kind, map);
  const widest = Math.max(...cells.slice(0, 100).map(({ length }) => length));
  const scores = cells.slice(0, 100).map((row) => {
    // A record can have cells such as ST or RD, which are headings too, and it has numbers.
    const score = row.filter((cell) => cell.length > 2 && known.has(fieldKey(cell))).length;
    const numbered = row.some((cell) => /^\W*\d/.test(cell));
    return score >= (numbered ? 4 : Math.min(2, widest)) ? score : 0;
  });
  const best = Math.max(...scores);
  return best > 0 ? scores.indexOf(best) : likelyHeader(cells);
}

function headedTable(kind: FileKind, path: string, cells: string[][], map: FieldMap): Table {
  const header = headerOf(kind, cells, map);
  const start = header === undefined ? 0 : header + 1;
  const usualWidth = mostCommon(
    cells
      .slice(start, start + 1000)
      .filter((row) => row.some(Boolean))
      .map(({ length }) => length),
  );
  const written = header === undefined ? Array<string>(usualWidth).fill("") : cells[header];
  const headings = written.map((cell, i) => (cell && written.indexOf(cell) === i ? cell : `#${i + 1}`));
  const table = emptyTable(kind, path, headings, columnsFound(cells, header));
  const keys = written.map(fieldKey);
  const titles = new Set(cells.slice(0, start).map((row) => row.filter(Boolean).join()));
  let order: number[] | undefined;
  let width = written.length;
  for (let i = start; i < cells.length; i++) {
    const row = cells[i];
    const filled = row.filter(Boolean);
    if (filled.length === 0 || (filled.length <= 2 && (FOOTER.test(filled[0]) || titles.has(filled.join())))) continue;
    if (!filled.some((cell) => /^\d/.test(cell))) {
      if (filled.every((cell) => /^[-=+: ]+$/.test(cell))) continue;
      // Each page or sheet may have the header again, and a sheet may have its columns in another order.
      const again = keys.map((key) => (key ? row.findIndex((cell) => fieldKey(cell) === key) : -1));
      if (again.filter((at) => at >= 0).length >= Math.max(2, keys.filter(Boolean).length / 2)) {
        [order, width] = [row.join() === written.join() ? undefined : again, row.length];
        continue;
      }
    }
    // An unclosed quotation mark swallows the rows that follow it.
    if (row.slice(width).some(Boolean) || filled.some((cell) => cell.includes("\n") && /\n(.*[,;|\t]){2}/.test(cell)))
      table.shifted.set(table.rows.length, "surely");
    else if (row.length !== width && row.length !== usualWidth) table.shifted.set(table.rows.length, "perhaps");
    table.rows.push(order ? order.map((at) => row[at] ?? "") : row);
    table.numbers.push(i + 1);
  }
  return { ...table, map, positional: header === undefined };
}
