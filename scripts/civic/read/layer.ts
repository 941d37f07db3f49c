// What address points and road centerlines have in common: a layer, its columns and its features.

import { remember, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { degreesFrom } from "../../formats/degrees.js";
import { type Features, featuresOf, readFeatures } from "../../formats/gis/features.js";
import { fieldKey } from "../../formats/gis/fields.js";
import { WGS84 } from "../../formats/gis/raw-layer.js";
import type { Position } from "../../geometry/shape.js";
import { parseLooseInstant } from "../../standards/loose-dates.js";
import { inForce } from "../../standards/time-span.js";
import { list, quote } from "../../words.js";
import type { AddressRecord, ParsedFile } from "./address-record.js";
import { zonesIn } from "./cells.js";
import { type Columns, checkedMap, findColumns, type Row, requireColumns, type Sheet } from "./columns.js";
import { FIELDS } from "./field-names.js";
import type { CivicFile, FieldMap } from "./file-kinds.js";
import { readSheet } from "./sheet.js";
import { unreadColumnNotes } from "./unread-columns.js";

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
  if (kind === "addresses" && /\.(csv|tsv|txt|xlsx)$/i.test(path)) return pointTable(file, map);
  const geometryType = kind === "roads" ? "line" : "point";
  const { properties: rows, ...features } = await readFeatures(path, geometryType, {
    layer,
    crs,
    usualNames: USUAL_NAMES[kind],
  }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message, error.help.replace("--source-layer:", `--source-layer ${kind}=NAME:`));
  });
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

async function pointTable(file: CivicFile, map: FieldMap): Promise<CivicLayer> {
  const { path, crs } = file;
  const table = await readSheet("addresses", file, map);
  const columns = findColumns(table, table.map);
  requireColumns(table, columns.fields, ["Longitude", "Latitude"]);
  const [x, y] = ["Longitude", "Latitude"].map(columns.reader);
  const value = (text: string, axis: "lat" | "lon"): number =>
    degreesFrom(text, axis) ?? (text ? Number(text) : Number.NaN);
  const features = table.rows.map((row, i) => ({
    geometry:
      table.shifted.get(i) === "surely"
        ? null
        : { type: "Point", coordinates: [value(x(row), "lon"), value(y(row), "lat")] },
  }));
  const { partsOf, geometryErrors, notes } = await featuresOf(path, { features, crs: WGS84 }, "point", { crs });
  return {
    ...table,
    partsOf,
    geometryErrors,
    notes: [...table.notes, ...notes],
    columns,
    numberOf: (index) => table.numbers[index],
  };
}

/** Tells whether a record has taken effect and not expired. A date that makes no sense leaves it in force. */
export function isActiveAt({ reader }: Columns, { at, timeZone }: Moment): (row: Row) => boolean {
  const [effective, expire] = ["Effective", "Expire"].map(reader);
  const known = new Map<string, number | undefined>([["", undefined]]);
  const instant = (text: string): number | undefined => {
    const value = remember(known, text, () => parseLooseInstant(text, timeZone));
    // Databases write an empty date as their own day zero, which is in 1899 or 1970.
    return value !== undefined && value > 86_400_000 ? value : undefined;
  };
  return (row) => inForce({ from: instant(effective(row)) ?? -Infinity, until: instant(expire(row)) ?? Infinity }, at);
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

  const notes = [...layer.notes, ...unreadColumnNotes(layer, columns), ...undated];
  return {
    kind,
    path,
    rowCount: rows.length,
    headings,
    fields: columns.fields,
    omitted: columns.omitted,
    has: zonesIn(columns),
    records: [],
    apart: {},
    notes: notes.map((text) => `${path}: ${text}`),
  };
}
