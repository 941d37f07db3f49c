// A side with one end odd and the other even is no fault if a column that was not read says that it has both.

import { count, quote } from "../../../words.js";
import { type Parity, parseParity } from "../../parse/ranges.js";
import { type Columns, fieldReader, type Row, type Sheet, sample } from "../columns.js";

/** One side of a road, with the parity that both its ends have. */
export interface SideEnds {
  row: Row;
  ends?: Parity;
}

/** In these, B means both directions of travel. */
const TRAVEL = /one.?way|travel|flow|traffic|dir/i;

/** The sides with mixed ends that such a column accounts for, and a note on it. All `sides` are left, or all right. */
export function markedBoth<T extends SideEnds>(
  sheet: Sheet,
  { fields, omitted }: Columns,
  field: string,
  sides: T[],
): { sides: T[]; note: string } | undefined {
  if (field in fields || omitted.includes(field)) return undefined;
  const used = new Set(Object.values(fields));
  for (const heading of sheet.headings.filter((each) => !used.has(each) && !TRAVEL.test(each))) {
    const read = fieldReader(sheet, field, heading);
    const both = sides.filter(({ row, ends }) => !ends && parseParity(read(row)) === "B");
    if (both.length === 0 || !holdsParities(sheet.rows, sides, read)) continue;
    const note = `${quote(heading)} seems to hold parities, and was not read. It marks ${count(both.length, "side")} with one end odd and the other even as having both, so range-parity does not report them. To read it, add --map "roads.${field}=${heading}". If it holds something else, add --map roads.${field}=`;
    return { sides: both, note };
  }
  return undefined;
}

/** Its odds and evens must agree with the numbers. If it has only B, that must be where the ends are mixed. */
function holdsParities(rows: Row[], sides: SideEnds[], read: (row: Row) => string): boolean {
  const values = sample(rows, read);
  if (values.filter(parseParity).length < 0.9 * values.length) return false;
  const marked = sides.map(({ row, ends = "B" }) => ({ stated: parseParity(read(row)), ends }));
  const single = marked.filter(({ stated }) => stated === "O" || stated === "E");
  const evidence = single.length > 0 ? single : marked.filter(({ stated }) => stated === "B");
  return evidence.filter(({ stated, ends }) => stated === ends).length >= 0.7 * evidence.length;
}
