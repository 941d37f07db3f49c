import { parse } from "csv-parse/sync";
import { groupBy } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import { decodeText } from "./text.js";

const SEPARATORS = [",", ";", "\t", "|"];

/** The rows of a CSV file, or of each sheet of an XLSX workbook in turn, as trimmed text. Title rows are kept. */
export async function readTable(path: string, bytes: Buffer): Promise<string[][]> {
  try {
    const rows = bytes.toString("latin1", 0, 2) === "PK" ? await workbookRows(bytes) : csvRows(decodeText(bytes));
    return rows.map((row) => row.map((cell) => String(cell ?? "").trim()));
  } catch (error) {
    throw new InputError(
      `${path} cannot be read as a table: ${causeOf(error)}`,
      "Save it again from your spreadsheet program, as XLSX or CSV.",
    );
  }
}

async function workbookRows(bytes: Buffer): Promise<unknown[][]> {
  const { default: readWorkbook } = await import("read-excel-file/node");
  return (await readWorkbook(bytes)).flatMap(({ data }) => data);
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

function csvRows(text: string): string[][] {
  // Excel's own way to state the separator is a first line such as "sep=;".
  const stated = /^"?sep=(.)"?\r?\n/i.exec(text)?.[1];
  const delimiter = stated ?? separatorOf(text);
  // With nothing quoted there is nothing to parse, and splitting is several times faster.
  if (!text.includes('"')) return text.split(/\r\n|\n|\r/).map((line) => line.split(delimiter));
  return parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
  });
}
