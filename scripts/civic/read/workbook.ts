// Which sheets of a workbook hold one kind of record. A carrier may put its MSAG, its ALI and a cover in one file.

import { InputError } from "../../errors.js";
import { fieldKey } from "../../formats/gis/fields.js";
import type { Worksheet } from "../../formats/tables/table.js";
import { list, quote } from "../../words.js";
import { namesOf } from "./field-names.js";
import type { CivicFile, FieldMap, FileKind } from "./file-kinds.js";

/** Fields that only this kind of table has. */
const DISTINCTIVE: Record<FileKind, string[]> = {
  addresses: ["Latitude", "Geometry"],
  roads: ["FromAddr_L"],
  msag: ["FromAddr", "Range"],
  ali: ["Add_Number", "Address"],
};

/** The rows of the sheets that are wanted, end to end, and notes on the choice. */
export function chosenRows(
  kind: FileKind,
  { path, layer }: CivicFile,
  all: Worksheet[],
  map: FieldMap,
): { cells: string[][]; notes: string[] } {
  const sheets = all.filter(({ rows }) => rows.some((row) => row.some(Boolean)));
  if (sheets.length < 2) return { cells: sheets[0]?.rows ?? [], notes: [] };
  const names = (some: Worksheet[]): string => list(some.map(({ name }) => quote(name)));
  const help = `Choose one with --source-layer ${kind}=NAME: it has ${names(sheets)}.`;
  if (layer !== undefined) {
    const named = sheets.find(({ name }) => name.toLowerCase() === layer.toLowerCase());
    if (!named) throw new InputError(`${path} has no sheet ${quote(layer)} with records`, help);
    return { cells: named.rows, notes: [] };
  }

  const distinctive = new Set(DISTINCTIVE[kind].flatMap((field) => map[field] || namesOf(kind, field)).map(fieldKey));
  const headers = sheets.map(({ rows }) =>
    rows
      .slice(0, 100)
      .map((row) => row.filter(Boolean).map(fieldKey))
      .find((keys) => keys.some((key) => distinctive.has(key)) && !keys.some((key) => /^\d/.test(key))),
  );
  const first = headers.find((header) => header !== undefined);
  const alike = (header: string[]): boolean => first?.every((key) => header.includes(key)) ?? false;
  if (headers.some((header) => header && !alike(header)))
    throw new InputError(`${path} has sheets with different columns that could each be the ${kind} table`, help);
  const chosen: Worksheet[] = [];
  for (const [i, sheet] of sheets.entries()) {
    // A table that overflows a sheet goes on in the next, with figures and no header.
    const [top] = sheet.rows;
    const goesOn = top.length === chosen.at(-1)?.rows[0].length && top.some((cell) => /^\d+$/.test(cell));
    if (!first || headers[i] || goesOn) chosen.push(sheet);
  }
  const left = sheets.filter((sheet) => !chosen.includes(sheet));
  const notes = [
    chosen.length > 1 &&
      `The sheets ${names(chosen)} were read as one table, and its rows are numbered on through them.`,
    left.length > 0 && `Not read, having no heading for ${DISTINCTIVE[kind][0]}: ${names(left)}.`,
  ];
  return { cells: chosen.flatMap(({ rows }) => rows), notes: notes.filter((note) => note !== false) };
}
