// A table in a form that this build of GDAL reads rightly. It knows nothing that came with ArcGIS Pro 3.2: 64-bit
// ObjectIDs, and Big Integer, Date Only, Time Only and Timestamp Offset fields. Those fields are given to it as text.

import { DAY } from "../../standards/time-span.js";
import { CurveError, straightened } from "./curves.js";
import { asTextField, type Field, type Row, type Table, type TableFiles, TYPE } from "./table.js";

const EPOCH = Date.UTC(1899, 11, 30);
const POINT = 1;

/** A count of days as a clock shows it, in ISO 8601 with no zone. */
function clock(value: Buffer): string {
  return new Date(EPOCH + Math.round(value.readDoubleLE() * DAY)).toISOString().replace(/(\.000)?Z$/, "");
}

function offset(minutes: number): string {
  return `${minutes < 0 ? "-" : "+"}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

const AS_TEXT: Record<number, ((value: Buffer) => string) | undefined> = {
  [TYPE.bigInteger]: (value) => String(value.readBigInt64LE()),
  [TYPE.dateOnly]: (value) => clock(value).split("T")[0],
  [TYPE.timeOnly]: (value) => clock(value).split("T")[1],
  [TYPE.timestampOffset]: (value) => clock(value) + offset(value.readInt16LE(8)),
};

/** The table's own files, if they will do. */
export function plainTable(table: Table): TableFiles {
  const { fields, hasLongObjectIds } = table;
  if (!hasLongObjectIds && !fields.some(({ type }) => AS_TEXT[type]) && !hasHardCurves(table)) return table.files;
  return table.rewritten(
    plainRows(table),
    fields.map((field) => (AS_TEXT[field.type] ? asTextField(field) : withShortObjectId(field))),
  );
}

function withShortObjectId(field: Field): Field {
  if (field.type !== TYPE.objectId) return field;
  // The description ends with the width and the flags.
  return { ...field, description: Buffer.concat([field.description.subarray(0, -2), Buffer.of(4, 2)]) };
}

function hasHardCurves(table: Table): boolean {
  const at = table.fields.findIndex(({ type }) => type === TYPE.geometry);
  const grid = table.fields[at]?.grid;
  if (!grid || (table.flags & 255) === POINT) return false;
  try {
    for (const [row] of table.rows(table.fields.slice(0, at + 1)))
      if (row[at] && straightened(row[at], grid)) return true;
  } catch (error) {
    // It is met again, where its row is known.
    if (error instanceof CurveError) return true;
    throw error;
  }
  return false;
}

function* plainRows(table: Table): Generator<Row> {
  let number = 0;
  for (const [row] of table.rows()) {
    number++;
    try {
      yield row.map((value, i) => {
        const { type, grid } = table.fields[i];
        if (value && type === TYPE.geometry && grid) return straightened(value, grid) ?? value;
        return value && AS_TEXT[type] ? Buffer.from(AS_TEXT[type](value), table.encoding) : value;
      });
    } catch (error) {
      throw error instanceof CurveError ? new CurveError(`feature ${number} has a curve that cannot be read`) : error;
    }
  }
}
