import { CsvError, parse } from "csv-parse/sync";
import { groupBy } from "../../collections.js";
import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { decodeText } from "../text.js";

const SEPARATORS = [",", ";", "\t", "|", "~", "^"];

export interface Worksheet {
  name: string;
  rows: string[][];
}

/** The rows of a CSV file, or of each sheet of an XLSX workbook in turn, as trimmed text. Title rows are kept. */
export async function readTable(path: string, bytes: Buffer): Promise<string[][]> {
  return [...(await tableRows(path, bytes))];
}

/** The same, made a row at a time where the format allows. It can be read more than once, and reading never throws. */
export async function tableRows(path: string, bytes: Buffer): Promise<Iterable<string[]>> {
  const sheets = await sheetsIn(path, bytes);
  return sheets.length === 1 ? sheets[0].rows : sheets.flatMap(({ rows }) => [...rows]);
}

/** The same, sheet by sheet. A CSV file is one sheet with no name. */
export async function readWorksheets(path: string, bytes: Buffer): Promise<Worksheet[]> {
  return (await sheetsIn(path, bytes)).map(({ name, rows }) => ({ name, rows: [...rows] }));
}

async function sheetsIn(path: string, bytes: Buffer): Promise<{ name: string; rows: Iterable<string[]> }[]> {
  if (bytes.toString("hex", 0, 4) === "d0cf11e0")
    throw new InputError(
      `${path} is an old Excel workbook, or has a password`,
      "Save it as XLSX or CSV, with no password.",
    );
  const zipped = bytes.toString("latin1", 0, 2) === "PK";
  if (!zipped && decodeText(bytes.subarray(0, 32)).includes("\0"))
    throw new InputError(`${path} is neither text nor an XLSX workbook`, "Save it as CSV or XLSX.");
  try {
    return zipped ? await workbookSheets(path, bytes) : [{ name: "", rows: csvRows(decodeText(bytes)) }];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} cannot be read as a table: ${parseErrorText(error)}`,
      "Save it again from your spreadsheet program, as XLSX or CSV.",
    );
  }
}

/** In place: a second copy of a large table would double its memory. */
function trimmed(rows: unknown[][]): string[][] {
  for (const row of rows) for (let i = 0; i < row.length; i++) row[i] = String(row[i] ?? "").trim();
  return rows as string[][];
}

/** A parser's own message quotes the cell that it stopped at, which may be a subscriber's name. */
function parseErrorText(error: unknown): string {
  if (!(error instanceof CsvError)) return "it is damaged, too large, or not a CSV file or an XLSX workbook";
  const row = `row ${Number(error.records) + 1}`;
  return error.code === "CSV_QUOTE_NOT_CLOSED"
    ? `a quotation mark in ${row} is never closed`
    : `${row} is not valid CSV`;
}

async function workbookSheets(path: string, bytes: Buffer): Promise<Worksheet[]> {
  const archive = await (await import("../zip.js")).openArchive(path, bytes);
  archive.refuseOver(archive.names, LIMITS.textFile, "Save the sheet as CSV.");
  const { default: readWorkbook } = await import("read-excel-file/node");
  return (await readWorkbook(bytes)).map(({ sheet, data }) => ({ name: sheet, rows: trimmed(data) }));
}

/** The one that cuts the most lines into the same number of cells. Decimal commas are too irregular, or miss the header. */
function separatorOf(text: string): string {
  const lines = text
    .slice(0, 100_000)
    .replace(/"[^"]*"/g, "")
    .split(/[\r\n]+/)
    .slice(0, 200);
  const score = (separator: string): number => {
    const widths = groupBy(
      lines.map((line) => line.split(separator).length).filter((cells) => cells > 1),
      Number,
    );
    return Math.max(0, ...[...widths].map(([cells, all]) => all.length + cells / 1000));
  };
  return SEPARATORS.reduce((a, b) => (score(b) > score(a) ? b : a));
}

function* splitRows(text: string, delimiter: string): Iterator<string[]> {
  for (const line of text.split(/\r\n|\n|\r/)) yield line.split(delimiter).map((cell) => cell.trim());
}

function csvRows(text: string): Iterable<string[]> {
  // Excel's own way to state the separator is a first line such as "sep=;".
  const stated = /^"?sep=(.)"?\r?\n/i.exec(text)?.[1];
  const delimiter = stated ?? separatorOf(text);
  // With nothing quoted there is nothing to parse, and splitting is several times faster.
  if (!text.includes('"')) return { [Symbol.iterator]: () => splitRows(text, delimiter) };
  return trimmed(
    parse(text, {
      delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
    }),
  );
}
