// Which of a file's columns holds each of NENA's fields.

import { InputError } from "../errors.js";
import { fieldKey, findField, findFields } from "../formats/fields.js";
import { bundled } from "../standards/bundled.js";
import { STATES } from "../standards/states.js";
import { list, nearest, quote } from "../words.js";
import { parseHouseNumber, splitAddress } from "./house-number.js";
import type { Role } from "./listing.js";
import { parseParity } from "./ranges.js";
import { isDirection, isType } from "./street.js";

export const FIELDS = bundled<{
  roles: Record<Role, string[]>;
  required: Partial<Record<Role, string[]>>;
  names: Record<string, string[]>;
  sideNames: Record<string, string[]>;
  fixedWidthAli: Record<string, string>;
}>("civic-fields.json");

/** A feature's properties, or a table's cells. */
export type Row = Readonly<Record<string, unknown>> | readonly string[];
/** From NENA's field to the file's column. An empty name leaves the field out. */
export type FieldMap = Readonly<Record<string, string>>;

export interface Sheet {
  role: Role;
  path: string;
  headings: string[];
  rows: Row[];
  /** A sentence on its columns that is safe to print. */
  found: string;
}

export interface Columns {
  /** The heading for each field that was found. */
  fields: Record<string, string>;
  /** Reads a field as trimmed text, which is empty if the file lacks it. */
  reader(field: string): (row: Row) => string;
}

/** Headings over a subscriber's name or number, as `fieldKey` gives them. */
const PRIVATE =
  /^(last|first|full|listed|business)?name$|^cust|subscriber|^sub(name|nm)|phone|^tel|^(main|calling)?tn$|^(ani|npa|nxx|cpn)$|calling|callback/;
const SAMPLE = 500;

/** A name such as TYPE, SUFFIX or ADDRESS means different things in different files, so the values decide. */
const LOOKS: Record<string, (value: string) => boolean> = {
  Add_Number: (value) => parseHouseNumber(value) !== undefined,
  Address: (value) => splitAddress(value).number !== "",
  St_PreDir: isDirection,
  St_PosDir: isDirection,
  St_PreTyp: (value) => /^\p{L}{2}/u.test(value),
  St_PosTyp: isType,
  Parity: (value) => parseParity(value) !== undefined,
};

/** Every name that a field goes by, its own first. */
export function namesOf(role: Role, field: string): string[] {
  const [, base, side] = /^(.+)_([LR])$/.exec(field) ?? [];
  if (!side) {
    const names = [field, ...FIELDS.names[field]];
    // A telephone table's only street name is the legacy one.
    const legacy =
      role === "ali" || role === "msag" ? [`L${field}`, ...(field === "St_PosTyp" ? ["LSt_Typ", "LSt_Type"] : [])] : [];
    return [...names, ...legacy].filter((name) => !isPrivate(role, name) && !(legacy.length > 0 && name === "ST"));
  }
  const names = [base, ...(FIELDS.names[base] ?? []), ...(FIELDS.sideNames[base] ?? [])];
  const marks = side === "L" ? ["L", "Left", "Lt"] : ["R", "Right", "Rt"];
  const sided = names.flatMap((name) => marks.flatMap((mark) => [name + mark, mark + name]));
  // Some layers give one community or ESN for both sides.
  return [field, ...sided, ...(/^(FromAddr|ToAddr|Parity)$/.test(base) ? [] : names)];
}

export function isPrivate(role: Role, heading: string): boolean {
  return role === "ali" && PRIVATE.test(fieldKey(heading)) && !/addr|street|community|city|house/i.test(heading);
}

/** The user's mapping, under the fields' own names. */
export function checkedMap(role: Role, map: FieldMap = {}): FieldMap {
  const fields = FIELDS.roles[role];
  return Object.fromEntries(
    Object.entries(map).flatMap(([target, source]) => {
      const key = fieldKey(role === "msag" ? target.replace(/_[LR]$/i, "") : target);
      const own = fields.filter((field) => fieldKey(field) === key);
      const meant =
        own.length > 0 ? own : fields.filter((field) => namesOf(role, field).some((name) => fieldKey(name) === key));
      const bothSides = meant.length === 2 && meant.every((field) => /_[LR]$/.test(field));
      if (meant.length > 0) return meant.slice(0, bothSides ? 2 : 1).map((field) => [field, source.trim()]);
      const close = nearest(target, fields);
      throw new InputError(
        `--map ${role}.${target}: ${quote(target)} is not a field that is read from the ${role} file`,
        `${close ? `Did you mean ${close}? ` : ""}The fields are ${list(fields)}.`,
      );
    }),
  );
}

export function findColumns(sheet: Sheet, map: FieldMap): Columns {
  const { role, path, headings, rows } = sheet;
  const source = { path, fields: headings };
  const readerOf = (heading: string): ((row: Row) => string) => {
    const key = Array.isArray(rows[0]) ? headings.indexOf(heading) : heading;
    return (row) => cellText((row as Record<string, unknown>)[key]);
  };
  const fields: Record<string, string> = {};
  for (const [field, name] of Object.entries(map)) if (name) fields[field] = mapped(sheet, field, name);
  const taken = new Set(Object.values(fields));
  for (const field of FIELDS.roles[role].filter((each) => !(each in map))) {
    const heading = findFields(source, namesOf(role, field)).find((each) => {
      const values = sample(rows, readerOf(each));
      return !taken.has(each) && suits(field, each, values);
    });
    if (heading) fields[field] = heading;
    if (heading && !/_[LR]$/.test(field)) taken.add(heading);
  }
  settleNames(sheet, fields, map, readerOf);
  return { fields, reader: (field) => (fields[field] === undefined ? () => "" : readerOf(fields[field])) };
}

/** A column that was taken for the street's name may hold more than that, or something else. */
function settleNames(
  { role, rows }: Sheet,
  fields: Record<string, string>,
  map: FieldMap,
  readerOf: (heading: string) => (row: Row) => string,
): void {
  if (!fields.St_Name) return;
  const name = readerOf(fields.St_Name);
  /** The share of a column's values that are also in another's. */
  const shareIn = (inner: (row: Row) => string, outer: (row: Row) => string): number => {
    const has = (row: Row): boolean =>
      outer(row) !== inner(row) && ` ${outer(row)} `.toUpperCase().includes(` ${inner(row)} `.toUpperCase());
    const verdicts = sample(rows, (row) => inner(row) && String(has(row)));
    return verdicts.filter((each) => each === "true").length / verdicts.length;
  };
  // Whole street names already have the directional and the type that other columns repeat.
  for (const part of ["St_PreDir", "St_PreTyp", "St_PosTyp", "St_PosDir"])
    if (fields[part] && !(part in map) && shareIn(readerOf(fields[part]), name) > 0.9) delete fields[part];
  if (!FIELDS.roles[role].includes("Address")) return;
  const names = sample(rows, name);
  if (!fields.Add_Number && !fields.Address && names.filter(LOOKS.Address).length > 0.8 * names.length)
    fields.Address = fields.St_Name;
  // Beside a whole address, NAME is as likely to be the owner's.
  else if (
    fields.Address &&
    !("St_Name" in map) &&
    fieldKey(fields.St_Name) === "name" &&
    shareIn(name, readerOf(fields.Address)) < 0.5
  )
    delete fields.St_Name;
}

function cellText(value: unknown): string {
  const text = typeof value === "string" ? value.trim() : typeof value === "number" ? String(value) : "";
  return text.length >= 4 && text.length <= 6 && /^(<?null>?|#N\/A)$/i.test(text) ? "" : text;
}

/** The first values that are not empty. */
function sample(rows: readonly Row[], read: (row: Row) => string): string[] {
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
  if (own && field !== "Address") return true;
  // Connecticut, Montana and Kentucky abbreviate as street types do.
  if (fieldKey(heading) === "st" && values.every((value) => value === values[0] && STATES.has(value))) return false;
  const plain = /^(house|addressn|street(suf|typ))/.test(fieldKey(heading));
  return !looks || plain || values.filter(looks).length >= values.length / 2;
}

function mapped({ role, path, headings, found }: Sheet, field: string, name: string): string {
  const heading =
    findField({ path, fields: headings }, [name, name.slice(0, 10)]) ??
    headings[Number(/^#(\d+)$/.exec(name)?.[1]) - 1];
  if (heading === undefined)
    throw new InputError(`${path} has no column ${quote(name)} for --map ${role}.${field}`, found);
  if (!isPrivate(role, heading)) return heading;
  throw new InputError(
    `--map ${role}.${field} names a column of subscribers' names or numbers`,
    "Those are never read. Name the column that holds that part of the address. If this one does, give it another heading.",
  );
}

/** Stops unless the file has each of the fields. */
export function requireColumns(
  { role, path, found }: Omit<Sheet, "rows" | "headings">,
  fields: FieldMap,
  needed: string[],
): void {
  const missing = needed.filter((field) => fields[field] === undefined);
  if (missing.length === 0) return;
  const whole = missing.includes("Add_Number")
    ? `\nIf one column has the whole address: --map ${role}.Address=COLUMN`
    : "";
  const flags = missing.map((field) => `--map ${role}.${field}=COLUMN`).join(" ");
  throw new InputError(
    `${path} has no column that is recognised as ${list(missing, Infinity, "or")}`,
    `${found}\nName ${missing.length > 1 ? "them" : "it"} with ${flags}\nCOLUMN is a heading, a number such as "#3", or bytes of a fixed-width record such as 28-87.${whole}`,
  );
}
