// Writes layers as a File Geodatabase, a GeoPackage or shapefiles. The rows go to GDAL as FlatGeobuf under a VRT,
// because a VRT can state each field's type, width, alias and nullability, even for a layer with no rows.

import { createHash } from "node:crypto";
import type { Shape } from "../../geometry/shape.js";
import type { Domain } from "../../standards/conventions/domains.js";
import { formatInstant } from "../../standards/dates.js";
import type { Field } from "../../standards/profile.js";
import { xmlOf } from "../xml.js";
import { templateOf } from "./domains.js";
import { flatGeobufOf } from "./flatgeobuf.js";
import { GdalSession } from "./session.js";

export type Value = string | number | null;

export interface FeatureClass {
  name: string;
  fields: readonly Field[];
  /** Values in the order of the fields. */
  rows: readonly { values: readonly Value[]; shape: Shape }[];
  /** For a geodatabase, by the field's name. */
  domains?: ReadonlyMap<string, Domain>;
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
      const columns = featureClass.fields.map((_, k) => `f${k}`);
      const vrt = vrtOf(featureClass, crs, gdal.lend("rows.fgb", flatGeobufOf("rows", columns, featureClass.rows)));
      const options = [...common, ...(featureClass.options ?? [])].flatMap((option) => ["-lco", option]);
      const dataset = await gdal.openUnread(gdal.put(`layer${i}.vrt`, vrt));
      const target = separate ? featureClass.name : name;
      const create = ["-f", driver, ...(i > 0 && !separate ? ["-update"] : []), ...options, ...settings];
      if (featureClass.domains?.size) {
        const template = await templateOf(gdal, dataset, featureClass.name, featureClass.domains);
        // Without a type, GDAL would read the GeoPackage in a thread, which this build cannot start.
        await gdal.translate(template, [...create, "-nlt", "MULTIPOLYGON"], target);
        await gdal.translate(dataset, ["-f", driver, "-append"], target);
      } else await gdal.translate(dataset, create, target);
    }
    if (driver !== "OpenFileGDB") return gdal.takeOutputs();
    const files = new Map([...gdal.outputs()].filter(([path]) => path.startsWith(`${name}.gdb/`)));
    await fixUuids(gdal, files, `${name}.gdb`, instant);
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
  const outputs = gdal.takeOutputs();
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

function vrtOf({ name, fields }: FeatureClass, crs: string, source: string): string {
  return xmlOf({
    OGRVRTDataSource: {
      OGRVRTLayer: {
        "@name": name,
        SrcDataSource: { "@shared": 0, "#text": source },
        SrcLayer: "rows",
        GeometryType: "wkbMultiPolygon",
        LayerSRS: crs,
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
