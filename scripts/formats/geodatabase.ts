// Writes an Esri File Geodatabase. The rows go to GDAL as CSV under a VRT, because a VRT can state each field's type,
// width, alias and nullability, even for a layer with no rows.

import type { Shape } from "../geometry/shape.js";
import type { Field } from "../standards/profile.js";
import { GdalSession } from "./gdal.js";

export interface FeatureClass {
  name: string;
  fields: readonly Field[];
  /** Values in the order of the fields. */
  rows: readonly { values: readonly (string | number | null)[]; shape: Shape }[];
  /** Esri metadata, shown by ArcGIS as the item description. */
  metadata: string;
}

const OGR_TYPES = { text: "String", integer: "Integer", real: "Real", date: "DateTime" };

/** The files of `<name>.gdb`, by path. Shapes come in longitude and latitude and are projected to `crs`. */
export function writeGeodatabase(
  name: string,
  crs: string,
  classes: readonly FeatureClass[],
): Promise<Map<string, Uint8Array>> {
  return GdalSession.run(async (gdal) => {
    for (const [i, featureClass] of classes.entries()) {
      const vrt = vrtOf(featureClass, gdal.put(`rows${i}.csv`, csvOf(featureClass)), `rows${i}`);
      const layerOptions = [
        "FID=OBJECTID",
        "GEOMETRY_NAME=Shape",
        "TIME_IN_UTC=YES",
        `DOCUMENTATION=${featureClass.metadata}`,
      ];
      await gdal.translate(
        await gdal.open(gdal.put(`layer${i}.vrt`, vrt)),
        [
          "-f",
          "OpenFileGDB",
          ...(i > 0 ? ["-update"] : []),
          "-t_srs",
          crs,
          ...layerOptions.flatMap((option) => ["-lco", option]),
        ],
        name,
      );
    }
    return gdal.outputs();
  });
}

export function escapeXml(text: string): string {
  // XML 1.0 has no way to write a control character, even escaped.
  return text.replace(/[^\P{Cc}\t\n]/gu, " ").replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function vrtOf({ name, fields }: FeatureClass, csv: string, table: string): string {
  const columns = fields.map(({ name, alias, type, width, required }, i) => {
    const size = type === "text" && width ? ` width="${width}"` : "";
    return `<Field name="${escapeXml(name)}" alternativeName="${escapeXml(alias)}" src="f${i}" type="${OGR_TYPES[type]}"${size} nullable="${!required}"/>`;
  });
  return `<OGRVRTDataSource><OGRVRTLayer name="${escapeXml(name)}">
<SrcDataSource>${csv}</SrcDataSource><SrcLayer>${table}</SrcLayer>
<OpenOptions><OOI key="HEADERS">YES</OOI><OOI key="MAX_LINE_SIZE">-1</OOI><OOI key="EMPTY_STRING_AS_NULL">YES</OOI></OpenOptions>
<GeometryType>wkbMultiPolygon</GeometryType><LayerSRS>EPSG:4326</LayerSRS>
<GeometryField encoding="WKB" field="outline"/>
${columns.join("\n")}
</OGRVRTLayer></OGRVRTDataSource>`;
}

function csvOf({ fields, rows }: FeatureClass): Buffer {
  const cell = (value: string | number | null): string =>
    value === null ? "" : `"${String(value).replaceAll('"', '""')}"`;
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
