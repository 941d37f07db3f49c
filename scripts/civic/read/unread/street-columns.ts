// A column of directionals or street types that goes unrecognized would turn every street that has one into a miss.

import { quote } from "../../../words.js";
import { isDirection, isType, parseStreet } from "../../parse/street.js";
import { streetReader } from "../cells.js";
import { type Columns, columnReader, type Row, type Sheet, sample } from "../columns.js";

const ROWS = 5000;
/** Headings over directions and types that are no part of the street's own name. */
const OTHER =
  /alias|alt|^a\d|old|mail|owner|cross|from|(^|_)to|one_?way|travel|flow|side|parity|even|^[oeb/_]+$|^l_?st/i;

export interface UnreadStreetColumn {
  heading: string;
  holds: "directionals" | "street types";
  /** The flags that would read it. */
  flags: string;
}

/** Each such column, where the streets' names seem to lack what it holds. */
export function unreadStreetColumns(sheet: Sheet, columns: Columns): UnreadStreetColumn[] {
  const { fields, omitted, reader } = columns;
  const rows = sheet.rows.slice(0, ROWS);
  const streets = sample(rows, reader("St_Name")).map(parseStreet);
  if (streets.length === 0) return [];
  const lacksType = !fields.St_PosTyp && streets.filter(({ type }) => type).length < streets.length / 2;
  const used = new Set(Object.values(fields));
  return sheet.headings.flatMap((heading) => {
    if (used.has(heading) || OTHER.test(heading)) return [];
    const read = columnReader(sheet, heading);
    const values = sample(rows, read);
    const mostly = (looks: (value: string) => boolean): boolean => values.filter(looks).length > 0.9 * values.length;
    const column = (holds: UnreadStreetColumn["holds"], ...parts: string[]): UnreadStreetColumn[] => {
      const open = parts.filter((part) => !fields[part]);
      const flags = open.map((part) => `--map "${sheet.kind}.${part}=${heading}"`).join(" or ");
      return open.length === 0 || open.every((part) => omitted.includes(part)) ? [] : [{ heading, holds, flags }];
    };
    const varies = new Set(values).size > 1;
    // An N in every row, or beside a Y, means no.
    if (mostly(isDirection) && !values.includes("Y") && (varies || values[0] !== "N" || !rows.every(read)))
      return addsDirectionals(rows, read, columns) ? column("directionals", "St_PreDir", "St_PosDir") : [];
    const holdsTypes = lacksType && varies && mostly((value) => !value.includes(" ") && isType(value));
    return holdsTypes ? column("street types", "St_PosTyp") : [];
  });
}

/** Whether most of the streets that it gives a directional do not have that one already. */
function addsDirectionals(rows: Row[], read: (row: Row) => string, columns: Columns): boolean {
  const streetOf = streetReader(columns);
  const given = rows.filter(read);
  const lacking = given.filter((row) => {
    const { before, after } = streetOf(row).street;
    return ![before, after].includes(parseStreet(`${read(row)} MAIN`).before);
  });
  return lacking.length > given.length / 2;
}

export function unreadColumnNote({ heading, holds, flags }: UnreadStreetColumn): string {
  return `${quote(heading)} seems to hold ${holds}, and was not read. If they are the street's, add ${flags}.`;
}
