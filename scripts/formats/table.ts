import { parse } from "csv-parse/sync";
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

function csvRows(text: string): string[][] {
  const sample = text.slice(0, 50_000).replace(/"[^"]*"/g, "");
  const uses = (separator: string): number => sample.split(separator).length;
  const delimiter = SEPARATORS.reduce((a, b) => (uses(b) > uses(a) ? b : a));
  return parse(text, {
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
  });
}
