// What address points and road centerlines have in common: a layer, its columns and its features.

import { remember, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { type Features, readFeatures } from "../../formats/gis/features.js";
import { fieldKey } from "../../formats/gis/fields.js";
import { NoLayerError } from "../../formats/gis/layers.js";
import type { Position } from "../../geometry/shape.js";
import { parseLooseInstant } from "../../standards/loose-dates.js";
import { DAY, inForce, type Span } from "../../standards/time-span.js";
import { list, quote } from "../../words.js";
import type { AddressRecord, ParsedFile } from "./address-record.js";
import { noCommunityNotes, zonesIn } from "./cells.js";
import { type Columns, checkedMap, findColumns, type Row, type Sheet } from "./columns.js";
import { FIELDS } from "./field-names.js";
import type { CivicFile, FieldMap, FileKind } from "./file-kinds.js";
import { readSheet, readZippedSheet, type Table } from "./sheet.js";
import { tableFeatures } from "./table-layer.js";
import { type UnreadStreetColumn, unreadColumnNote, unreadStreetColumns } from "./unread/street-columns.js";

/** Records are taken as they stand at this instant. */
export interface Moment {
  at: number;
  timeZone: string;
}

export interface CivicLayer extends Sheet, Omit<Features, "properties"> {
  columns: Columns;
  numberOf(index: number): number;
}

export interface ParsedLayer<T extends AddressRecord = AddressRecord> extends ParsedFile<T>, Pick<Columns, "omitted"> {
  headings: string[];
  unreadStreetColumns: UnreadStreetColumn[];
}

/** An address point or a road. */
export interface Feature {
  row: number;
  id: string;
  point?: Position;
  /** The required fields that it has no value for. */
  emptyFields: readonly string[];
  /** Why its geometry could not be read. */
  geometryError?: string;
}

const USUAL_NAMES = {
  addresses: [/^SiteStructureAddressPoints?$/i, /address|ssap/i, /site|structure/i],
  roads: [/^RoadCenterLines?$/i, /road.*cent|rcl/i, /road|street/i, /cent(er|re)line/i],
};

export async function openLayer(kind: "addresses" | "roads", file: CivicFile): Promise<CivicLayer> {
  const { path, layer, crs } = file;
  const map = checkedMap(kind, file.map);
  if (/\.(csv|tsv|psv|txt|xlsx)$/i.test(path)) return tableLayer(await readSheet(kind, file, map), crs);
  const geometryType = kind === "roads" ? "line" : "point";
  try {
    return gisLayer(
      kind,
      path,
      await readFeatures(path, geometryType, { layer, crs, usualNames: USUAL_NAMES[kind] }),
      map,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const zipped = error instanceof NoLayerError && (await readZippedSheet(kind, file, map));
    if (zipped) return tableLayer(zipped, crs);
    throw new InputError(error.message, error.help.replace("--source-layer:", `--source-layer ${kind}=NAME:`));
  }
}

function gisLayer(
  kind: FileKind,
  path: string,
  { properties: rows, ...features }: Features,
  map: FieldMap,
): CivicLayer {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const headings = [...names];
  const sheet = {
    kind,
    path,
    headings,
    rows,
    display: features.display,
    found: `It has ${list(headings.map(quote), 80) || "no fields at all"}.`,
  };
  return { ...sheet, ...features, columns: findColumns(sheet, map), numberOf: (index) => index + 1 };
}

async function tableLayer(table: Table, crs?: string): Promise<CivicLayer> {
  const columns = findColumns(table, table.map);
  const { partsOf, geometryErrors, notes } = await tableFeatures(table, columns, crs);
  return {
    ...table,
    partsOf,
    geometryErrors,
    notes: [...table.notes, ...notes],
    columns,
    numberOf: (index) => table.numbers[index],
  };
}

/** Tells whether a record has taken effect and not expired. */
export function isActiveAt(columns: Columns, { at, timeZone }: Moment): (row: Row) => boolean {
  const spanOf = spanReader(columns, timeZone);
  return (row) => inForce(spanOf(row), at);
}

/** Reads when a record is in force. A date that makes no sense is no limit. */
export function spanReader({ reader }: Columns, timeZone: string): (row: Row) => Span {
  const [effective, expire] = ["Effective", "Expire"].map(reader);
  const known = new Map<string, number | undefined>([["", undefined]]);
  const instant = (text: string): number | undefined => {
    const value = remember(known, text, () => parseLooseInstant(text, timeZone));
    // Databases write an empty date as their own day zero, which is in 1899 or 1970.
    return value !== undefined && value > DAY ? value : undefined;
  };
  return (row) => ({ from: instant(effective(row)) ?? -Infinity, until: instant(expire(row)) ?? Infinity });
}

/** Its ID, or its location if it has none. Unlike its row, both stay the same in a new export. */
export function featureKey({ id, point, row }: Feature): string {
  return id.toLowerCase() || (point?.map((degrees) => degrees.toFixed(6)).join() ?? `row ${row}`);
}

/** "123 MAIN ST (ID 17)". */
export function labeled(text: string, { id, row }: Feature): string {
  return `${text} (${id ? `ID ${id}` : `feature ${row}`})`;
}

const NONE: readonly string[] = [];

/** Reads which of the fields that NENA requires are empty in a row, of those that the layer has a column for. */
export function emptyFieldsReader({ kind, columns: { fields, reader } }: CivicLayer): (row: Row) => readonly string[] {
  // The county is required until version 3, which renames it.
  const counties = Object.keys(fields).filter(
    (field) => field.startsWith("County") && fieldKey(fields[field]) === fieldKey(field),
  );
  // Parity is read with its range.
  const required = [...(FIELDS.required[kind] ?? []), ...counties]
    .filter((field) => field in fields && !field.startsWith("Parity"))
    .map((field) => ({ field, read: reader(field) }));
  return (row) => {
    const empty = required.filter(({ read }) => !read(row));
    return empty.length > 0 ? empty.map(({ field }) => field) : NONE;
  };
}

/** A layer's columns and notes, with no records yet. */
export function emptyParsedLayer<T extends AddressRecord>(layer: CivicLayer, { timeZone }: Moment): ParsedLayer<T> {
  const { kind, path, headings, columns, rows } = layer;
  const undated = ["Effective", "Expire"].flatMap((field) => {
    const texts = field in columns.fields ? unique(rows.map(columns.reader(field))) : [];
    const bad = texts.find((text) => text && parseLooseInstant(text, timeZone) === undefined);
    return bad
      ? `${columns.fields[field]} has values that are not read as dates, such as ${quote(bad)}, and were ignored. Write them as 2030-01-31.`
      : [];
  });

  const unread = unreadStreetColumns(layer, columns);
  const notes = [...layer.notes, ...unread.map(unreadColumnNote), ...undated];
  return {
    kind,
    path,
    rowCount: rows.length,
    headings,
    fields: columns.fields,
    omitted: columns.omitted,
    unreadStreetColumns: unread,
    has: zonesIn(columns),
    records: [],
    apart: {},
    notes: [...notes.map((text) => `${path}: ${text}`), ...noCommunityNotes(layer, columns)],
  };
}
