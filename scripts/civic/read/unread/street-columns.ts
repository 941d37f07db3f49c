// A column of directionals or street types that goes unrecognized would turn every street that has one into a miss.

import { quote } from "../../../words.js";
import { isDirection, isType, parseStreet } from "../../parse/street.js";
import { type Columns, columnReader, type Sheet, sample } from "../columns.js";

const ROWS = 5000;
/** Headings over directions and types that are no part of the street's own name. */
const OTHER =
  /alias|alt|^a\d|old|mail|owner|cross|from|(^|_)to|one_?way|travel|flow|side|parity|even|^[oeb/_]+$|^l_?st/i;

/** A note for each such column, where the street's names seem to lack what it holds. */
export function unreadColumnNotes(sheet: Sheet, { fields, reader }: Columns): string[] {
  const rows = sheet.rows.slice(0, ROWS);
  const streets = sample(rows, reader("St_Name")).map(parseStreet);
  const lacksType = !fields.St_PosTyp && streets.filter(({ type }) => type).length < streets.length / 2;
  const lacksDirection =
    streets.length > 0 &&
    !(fields.St_PreDir && fields.St_PosDir) &&
    !streets.some(({ before, after }) => before || after);
  const used = new Set(Object.values(fields));
  return sheet.headings.flatMap((heading) => {
    const values = used.has(heading) || OTHER.test(heading) ? [] : sample(rows, columnReader(sheet, heading));
    const holds = (looks: (value: string) => boolean): boolean =>
      values.filter(looks).length > 0.9 * values.length && new Set(values).size > 1;
    const note = (what: string, ...parts: string[]): string => {
      const flags = parts.filter((part) => !fields[part]).map((part) => `--map "${sheet.kind}.${part}=${heading}"`);
      return `${quote(heading)} seems to hold ${what}, and was not read. If they are the street's, add ${flags.join(" or ")}.`;
    };
    if (lacksDirection && holds(isDirection)) return note("directionals", "St_PreDir", "St_PosDir");
    return lacksType && holds((value) => !value.includes(" ") && isType(value))
      ? note("street types", "St_PosTyp")
      : [];
  });
}
