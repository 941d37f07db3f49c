// Writes layers as a File Geodatabase, a GeoPackage or shapefiles. The rows go to GDAL as CSV under a VRT, because
// a VRT can state each field's type, width, alias and nullability, even for a layer with no rows.

import { createHash } from "node:crypto";
import type { Shape } from "../../geometry/shape.js";
import { formatInstant } from "../../standards/dates.js";
import type { Field } from "../../standards/profile.js";
import { xmlOf } from "../xml.js";
import { GdalSession } from "./session.js";

export type Value = string | number | null;

export interface FeatureClass {
  name: string;
  fields: readonly Field[];
  /** Values in the order of the fields. */
  rows: readonly { values: readonly Value[]; shape: Shape }[];
  /** Layer creation options of the format. */
  options?: string[];
}

export interface Destination {
  driver: "OpenFileGDB" | "GPKG" | "ESRI Shapefile";
  /** Without its extension. Shapefiles take their layers' names. */
  name: string;
  /** The system that the shapes are in. */
  crs: string;
  /** What the format records as the time of writing, which must not be the clock's. */
  at: number;
}

const OGR_TYPES = { text: "String", integer: "Integer", real: "Real", date: "DateTime" };

/** The files written, by path. */
export function writeFeatureClasses(
  { driver, name, crs, at }: Destination,
  classes: readonly FeatureClass[],
): Promise<Map<string, Uint8Array>> {
  const instant = new Date(at).toISOString();
  const separate = driver === "ESRI Shapefile";
  const common = separate
    ? ["ENCODING=UTF-8", `DBF_DATE_LAST_UPDATE=${formatInstant(at).slice(0, 10)}`]
    : ["FID=OBJECTID", "GEOMETRY_NAME=Shape", ...(driver === "GPKG" ? [] : ["TIME_IN_UTC=YES"])];
  const settings = ["--config", "OGR_CURRENT_DATE", instant];
  return GdalSession.run(async (gdal) => {
    for (const [i, featureClass] of classes.entries()) {
      const vrt = vrtOf(featureClass, crs, gdal.put("rows.csv", csvOf(featureClass)));
      const options = [...common, ...(featureClass.options ?? [])].flatMap((option) => ["-lco", option]);
      const dataset = await gdal.open(gdal.put(`layer${i}.vrt`, vrt));
      await gdal.translate(
        dataset,
        ["-f", driver, ...(i > 0 && !separate ? ["-update"] : []), ...options, ...settings],
        separate ? featureClass.name : name,
      );
    }
    const files = gdal.outputs();
    if (driver === "OpenFileGDB") await fixUuids(gdal, files, `${name}.gdb`, instant);
    return files;
  });
}

/** The catalog tables that hold the UUIDs which GDAL draws at random: the items, and their relationships. */
const UUID_TABLES = ["a00000004.gdbtable", "a00000006.gdbtable"];

/** Replaces those UUIDs, in place, with ones that follow from the geodatabase's name and time. */
async function fixUuids(
  gdal: GdalSession,
  files: Map<string, Uint8Array>,
  folder: string,
  instant: string,
): Promise<void> {
  for (const table of UUID_TABLES)
    await gdal.translate(
      await gdal.open(gdal.output(`${folder}/${table}`)),
      ["-f", "CSV", "-select", "UUID", "-nlt", "NONE"],
      table,
    );
  const outputs = gdal.outputs();
  const uuids = UUID_TABLES.flatMap(
    (table) => String(Buffer.from(outputs.get(`${table}.csv`) ?? [])).match(/(?<=\{)[\w-]{36}/g) ?? [],
  );
  for (const [i, uuid] of uuids.entries()) {
    // Windows stores the first three groups with their bytes reversed.
    const stored = Buffer.concat(
      uuid.split("-").map((group, k) => (k < 3 ? Buffer.from(group, "hex").reverse() : Buffer.from(group, "hex"))),
    );
    const fixed = createHash("sha256").update(`${folder} ${instant} ${i}`).digest().subarray(0, stored.length);
    for (const table of UUID_TABLES) {
      const content = files.get(`${folder}/${table}`) as Uint8Array;
      const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
      for (let at = bytes.indexOf(stored); at >= 0; at = bytes.indexOf(stored, at + 1)) fixed.copy(bytes, at);
    }
  }
}

/** GDAL reads an empty cell as null. So in a column with empty text, each value has a mark that SQL takes off. */
function markedColumns({ fields, rows }: FeatureClass): boolean[] {
  return fields.map((_, i) => rows.some(({ values }) => values[i] === ""));
}

function vrtOf(featureClass: FeatureClass, crs: string, csv: string): string {
  const { name, fields } = featureClass;
  const marked = markedColumns(featureClass);
  const columns = marked.map((isMarked, i) => (isMarked ? `SUBSTR(f${i}, 2) AS f${i}` : `f${i}`));
  const openOptions = { HEADERS: "YES", MAX_LINE_SIZE: "-1", EMPTY_STRING_AS_NULL: "YES" };
  return xmlOf({
    OGRVRTDataSource: {
      OGRVRTLayer: {
        "@name": name,
        SrcDataSource: csv,
        ...(marked.includes(true)
          ? { SrcSQL: `SELECT outline, ${columns.join(", ")} FROM rows` }
          : { SrcLayer: "rows" }),
        OpenOptions: { OOI: Object.entries(openOptions).map(([key, value]) => ({ "@key": key, "#text": value })) },
        GeometryType: "wkbMultiPolygon",
        LayerSRS: crs,
        GeometryField: { "@encoding": "WKB", "@field": "outline" },
        Field: fields.map(({ name, alias, type, width, required }, i) => ({
          "@name": name,
          "@alternativeName": alias === name ? undefined : alias,
          "@src": `f${i}`,
          "@type": OGR_TYPES[type],
          "@width": type === "text" && width ? width : undefined,
          "@nullable": !required,
        })),
      },
    },
  });
}

function csvOf(featureClass: FeatureClass): Buffer {
  const { fields, rows } = featureClass;
  const marked = markedColumns(featureClass);
  const cell = (value: Value, i: number): string =>
    value === null ? "" : `"${marked[i] ? "_" : ""}${String(value).replaceAll('"', '""')}"`;
  const header = ["outline", ...fields.map((_, i) => `f${i}`)];
  const lines = rows.map(({ values, shape }) => [wkbOf(shape).toString("hex"), ...values.map(cell)]);
  return Buffer.concat([header, ...lines].map((cells) => Buffer.from(`${cells.join(",")}\n`)));
}

/** A little-endian WKB MultiPolygon. */
function wkbOf(shape: Shape): Buffer {
  const counts = (...values: number[]): Uint8Array => new Uint8Array(Uint32Array.from(values).buffer);
  const littleEndian = Uint8Array.of(1);
  return Buffer.concat([
    littleEndian,
    counts(6, shape.length),
    ...shape.flatMap((rings) => [
      littleEndian,
      counts(3, rings.length),
      ...rings.flatMap((ring) => [
        counts(ring.length / 2),
        new Uint8Array(ring.buffer, ring.byteOffset, ring.byteLength),
      ]),
    ]),
  ]);
}
