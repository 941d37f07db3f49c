// Which of a file's columns holds each of NENA's fields.

import { InputError } from "../../errors.js";
import { type Fields, fieldKey, findField, findFields } from "../../formats/gis/fields.js";
import { isWkt } from "../../formats/tables/wkt.js";
import { STATES } from "../../standards/states.js";
import { list, nearest, quote } from "../../words.js";
import { communityIn, parseHouseNumber, splitAddress } from "../parse/house-number.js";
import { parseParity } from "../parse/ranges.js";
import { isDirection, isType, parseStreet } from "../parse/street.js";
import { FIELDS, isPersonal, isPrivate, namesOf } from "./field-names.js";
import type { FieldMap, FileKind } from "./file-kinds.js";

/** A feature's properties, or a table's cells. */
export type Row = Readonly<Record<string, unknown>> | readonly string[];

export interface Sheet {
  kind: FileKind;
  path: string;
  headings: string[];
  display?: Fields["display"];
  rows: Row[];
  /** A sentence on its columns that is safe to print. */
  found: string;
}

export interface Columns {
  /** The heading for each field that was found. */
  fields: Record<string, string>;
  /** The fields that the user left out. */
  omitted: string[];
  /** Reads a field as trimmed text, which is empty if the file lacks it. */
  reader(field: string): (row: Row) => string;
}

const SAMPLE = 500;
/** The fields whose values can vouch for a heading that was cut short. */
const MAY_BE_CUT = /^(Add_Number|St_(PreDir|PosTyp|PosDir)|Address)$/;
/** The fields that a coded value's description stands for. An ESN or an ID is the code itself. */
const IN_WORDS = /^(L?St_|MSAGComm|Post_?Comm|Parity|AddNum_|AdNumPre|Unit|Building|Floor)/;

/** A name such as TYPE, SUFFIX or ADDRESS means different things in different files, so the values decide. */
const LOOKS: Record<string, (value: string) => boolean> = {
  Add_Number: (value) => parseHouseNumber(value) !== undefined,
  Address: (value) => splitAddress(value).number !== "",
  St_PreDir: isDirection,
  St_PosDir: isDirection,
  St_PreTyp: (value) => /^\p{L}{2}/u.test(value),
  St_PosTyp: isType,
  Range: (value) => /\d\s*(\p{Pd}|to|thru|through|\.\.)\s*\p{L}?\d/iu.test(value),
  Geometry: isWkt,
  Parity: (value) => parseParity(value) !== undefined,
};

/** The user's mapping, under the fields' own names. */
export function checkedMap(kind: FileKind, map: FieldMap = {}): FieldMap {
  const fields = FIELDS.roles[kind];
  return Object.fromEntries(
    Object.entries(map).flatMap(([target, source]) => {
      const key = fieldKey(kind === "msag" ? target.replace(/_[LR]$/i, "") : target);
      const own = fields.filter((field) => fieldKey(field) === key);
      const meant =
        own.length > 0 ? own : fields.filter((field) => namesOf(kind, field).some((name) => fieldKey(name) === key));
      const bothSides = meant.length === 2 && meant.every((field) => /_[LR]$/.test(field));
      if (meant.length > 0) return meant.slice(0, bothSides ? 2 : 1).map((field) => [field, source.trim()]);
      const close = nearest(target, fields);
      throw new InputError(
        `--map ${kind}.${target}: ${quote(target)} is not a field that is read from the ${kind} file`,
        `${close ? `Did you mean ${close}? ` : ""}The fields are ${list(fields)}.`,
      );
    }),
  );
}

export function columnReader({ headings, rows }: Sheet, heading: string): (row: Row) => string {
  const key = Array.isArray(rows[0]) ? headings.indexOf(heading) : heading;
  return (row) => cellText((row as Record<string, unknown>)[key]);
}

/** Reads what the GIS shows for a coded value, unless the code is itself the field's value. */
export function fieldReader(sheet: Sheet, field: string, heading: string): (row: Row) => string {
  const read = columnReader(sheet, heading);
  const describe = sheet.display?.get(heading)?.describe;
  if (!describe || !IN_WORDS.test(field)) return read;
  const looks = LOOKS[field.replace(/_[LR]$/, "")];
  return (row) => {
    const [code, shown] = [read(row), describe(row as Record<string, unknown>)?.trim()];
    if (!shown || looks?.(code)) return code;
    if (/^(none|n\/a|not applicable|unknown)$/i.test(shown) && !field.startsWith("Parity")) return "";
    // "City of Dover" only glosses DOVER.
    return /\p{L}/u.test(code) && ` ${shown} `.toUpperCase().includes(` ${code} `.toUpperCase()) ? code : shown;
  };
}

export function findColumns(sheet: Sheet, map: FieldMap): Columns {
  const { kind, path, headings, display, rows } = sheet;
  const fields: Record<string, string> = {};
  for (const [field, name] of Object.entries(map)) if (name) fields[field] = mapped(sheet, field, name);
  const taken = new Set(Object.values(fields));
  const seek = (field: string, candidates: string[]): void => {
    const heading = candidates.find(
      (each) => !taken.has(each) && suits(field, each, sample(rows, fieldReader(sheet, field, each))),
    );
    if (heading) fields[field] = heading;
    if (heading && !/_[LR]$/.test(field)) taken.add(heading);
  };
  const open = FIELDS.roles[kind].filter((each) => !(each in map));
  for (const field of open) seek(field, findFields({ path, fields: headings, display }, namesOf(kind, field)));
  // A shapefile cuts a name to 10 characters: STREET_PREFIX becomes STREET_PRE.
  const cut = headings.filter((heading) => heading.length === 10 && !isPrivate(kind, heading));
  for (const field of open.filter((each) => !fields[each] && MAY_BE_CUT.test(each))) {
    const keys = namesOf(kind, field).map(fieldKey);
    seek(
      field,
      cut.filter((heading) => keys.some((key) => key.startsWith(fieldKey(heading)))),
    );
  }
  refineStreetColumns(sheet, fields, map);
  const reader = (field: string): ((row: Row) => string) => {
    if (fields[field] === undefined) return () => "";
    const read = fieldReader(sheet, field, fields[field]);
    return field === "MSAGComm" && fields.MSAGComm === fields.Address ? (row) => communityIn(read(row)) : read;
  };
  const wholes = fields.Address && !fields.MSAGComm && !("MSAGComm" in map) ? sample(rows, reader("Address")) : [];
  if (wholes.filter(communityIn).length > 0.8 * wholes.length) fields.MSAGComm = fields.Address;
  return { fields, omitted: Object.keys(map).filter((field) => !map[field]), reader };
}

/** A column that was taken for the street's name may hold more than that, or less, or something else. */
function refineStreetColumns(sheet: Sheet, fields: Record<string, string>, map: FieldMap): void {
  if (!fields.St_Name) return;
  const { kind, path, headings, display, rows } = sheet;
  /** The share of a column's values that are also in another's. */
  const shareIn = (part: string, whole: string): number => {
    const [inner, outer] = [columnReader(sheet, part), columnReader(sheet, whole)];
    const has = (row: Row): boolean =>
      outer(row) !== inner(row) && ` ${outer(row)} `.toUpperCase().includes(` ${inner(row)} `.toUpperCase());
    const answers = sample(rows, (row) => inner(row) && String(has(row)));
    return answers.filter((each) => each === "true").length / answers.length;
  };
  // With no column of types, a bare name is worth less than the whole one beside it.
  if (!fields.St_PosTyp && !("St_Name" in map || "St_PosTyp" in map)) {
    const wholes = findFields({ path, fields: headings, display }, [...FIELDS.wholeStreetNames, "Street"]);
    const isFuller = (heading: string): boolean =>
      !isPrivate(kind, heading) && shareIn(fields.St_Name, heading) > 0.8 && holdsStreets(sheet, heading);
    if (!holdsStreets(sheet, fields.St_Name)) fields.St_Name = wholes.find(isFuller) ?? fields.St_Name;
  }
  // Whole street names already have the directional and the type that other columns repeat.
  for (const part of ["St_PreDir", "St_PreTyp", "St_PosTyp", "St_PosDir"])
    if (fields[part] && !(part in map) && shareIn(fields[part], fields.St_Name) > 0.9) delete fields[part];
  if (!FIELDS.roles[kind].includes("Address")) return;
  const names = sample(rows, columnReader(sheet, fields.St_Name));
  if (!fields.Add_Number && !fields.Address && names.filter(LOOKS.Address).length > 0.8 * names.length)
    fields.Address = fields.St_Name;
  // NAME or LABEL is as likely to be the owner's, unless something shows that it is the street's.
  else if (!("St_Name" in map) && isPersonal(fields.St_Name)) {
    const vouched = fields.Address
      ? shareIn(fields.St_Name, fields.Address) >= 0.5
      : fields.St_PosTyp || holdsStreets(sheet, fields.St_Name);
    if (!vouched) delete fields.St_Name;
  }
}

/** Whether a column has street names with their types, and no house numbers. */
function holdsStreets(sheet: Sheet, heading: string): boolean {
  const values = sample(sheet.rows, columnReader(sheet, heading));
  const streets = values.filter((value) => parseStreet(value).type && !splitAddress(value).number);
  return streets.length >= values.length / 2;
}

function cellText(value: unknown): string {
  const text = typeof value === "string" ? value.trim() : typeof value === "number" ? String(value) : "";
  // An export keeps Excel from dropping leading zeros by writing ="007".
  if (text.startsWith('="') && text.endsWith('"')) return text.slice(2, -1);
  return text.length >= 4 && text.length <= 6 && /^(<?null>?|#N\/A)$/i.test(text) ? "" : text;
}

/** The first values that are not empty. */
export function sample(rows: readonly Row[], read: (row: Row) => string): string[] {
  const values: string[] = [];
  for (let i = 0; i < rows.length && values.length < SAMPLE; i++) if (read(rows[i])) values.push(read(rows[i]));
  return values;
}

function suits(field: string, heading: string, values: string[]): boolean {
  const own = fieldKey(heading) === fieldKey(field);
  // A template leaves many columns empty. Only those that every record needs count even so.
  if (values.length === 0)
    return /^(FromAddr|ToAddr)/.test(field) || (own && /^(St_Name|Add_Number|NGUID)$/.test(field));
  const looks = LOOKS[field.replace(/_[LR]$/, "")];
  if (own && !/^(Address|Range|Geometry)$/.test(field)) return true;
  // Connecticut, Montana and Kentucky abbreviate as street types do.
  if (fieldKey(heading) === "st" && values.every((value) => value === values[0] && STATES.has(value))) return false;
  if (!looks || (field === "Add_Number" && /^(house|addressn)/.test(fieldKey(heading)))) return true;
  // STREET_TYPE may be a class of road, and STREET_SUFFIX a directional.
  return values.filter(looks).length >= values.length / 2;
}

function mapped({ kind, path, headings, display, found }: Sheet, field: string, name: string): string {
  const heading =
    findField({ path, fields: headings, display }, [name, name.slice(0, 10)]) ??
    headings[Number(/^#(\d+)$/.exec(name)?.[1]) - 1];
  if (heading === undefined)
    throw new InputError(`${path} has no column ${quote(name)} for --map ${kind}.${field}`, found);
  if (!isPrivate(kind, heading)) return heading;
  throw new InputError(
    `--map ${kind}.${field} names a column of subscribers' names or numbers`,
    "Those are never read. Name the column that holds that part of the address. If this one does, give it another heading.",
  );
}

/** Stops unless the file has each of the fields. */
export function requireColumns(
  { kind, path, found }: Omit<Sheet, "rows" | "headings">,
  fields: FieldMap,
  needed: string[],
): void {
  const missing = needed.filter((field) => fields[field] === undefined);
  if (missing.length === 0) return;
  const whole = missing.includes("Add_Number")
    ? `\nIf one column has the whole address: --map ${kind}.Address=COLUMN`
    : missing.includes("FromAddr")
      ? `\nIf one column has the whole range: --map ${kind}.Range=COLUMN`
      : "";
  const flags = missing.map((field) => `--map ${kind}.${field}=COLUMN`).join(" ");
  throw new InputError(
    `${path} has no column that is recognized as ${list(missing, Infinity, "or")}`,
    `${found}\nName ${missing.length > 1 ? "them" : "it"} with ${flags}\nCOLUMN is a heading, a number such as "#3", or bytes of a fixed-width record such as 28-87.${whole}`,
  );
}
