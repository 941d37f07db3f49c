// A release's files are read back, and each value and vertex must be what it was made from.

import { posix } from "node:path";
import type { FeatureClass, Value } from "../formats/gdal/feature-classes.js";
import { transformed } from "../formats/gdal/projection.js";
import { GdalSession } from "../formats/gdal/session.js";
import { readWritten, type WrittenLayer } from "../formats/gdal/written-layers.js";
import { type PolygonFeature, readFeature } from "../formats/gis/geojson.js";
import { WGS84 } from "../formats/gis/raw-layer.js";
import { openArchive } from "../formats/zip.js";
import { canonical, canonicalOrder, GRID } from "../geometry/canonical.js";
import { equalsWithinRounding } from "../geometry/compare.js";
import { identical, type Shape } from "../geometry/shape.js";
import { makeValid, validityError } from "../geometry/validity/make-valid.js";
import { parseInstant } from "../standards/dates.js";
import type { Field } from "../standards/profile.js";
import { isEmpty } from "../standards/values.js";
import { quote } from "../words.js";

const IS_WGS84 = /^GEOGCRS\["WGS 84".*ID\["EPSG",4326\]\]$/s;
const COLLECTION_END = "\n]}\n";

/** `layers` are in longitude and latitude. A GeoJSON file has one layer, and a feature to a line. */
export async function verify(
  file: string,
  content: string | Uint8Array,
  layers: readonly FeatureClass[],
): Promise<void> {
  if (typeof content === "string" || file.endsWith(".geojson"))
    return compare(file, layers[0], featureLines(file, content));
  const files = file.endsWith(".zip") ? await unpacked(file, content) : new Map([[file, content]]);
  await GdalSession.run(async (gdal) => {
    const [first] = [...files].map(([name, bytes]) => gdal.lend(`written/${name}`, bytes));
    // A geodatabase is a folder, and so is a set of shapefiles.
    const dataset = await gdal.open(file.endsWith(".zip") ? posix.dirname(first) : first);
    for (const layer of layers) {
      const read = await readWritten(gdal, dataset, layer.name);
      if (!read?.crs) throw differs(file, layer, read ? "has no coordinate system" : "is missing");
      const inLonLat = IS_WGS84.test(read.crs) ? read.shapes : transformed(gdal, read.shapes, read.crs, WGS84);
      compare(file, layer, read, inLonLat);
    }
  });
}

async function unpacked(file: string, bytes: Uint8Array): Promise<Map<string, Uint8Array>> {
  const archive = await openArchive(file, bytes);
  const read = await archive.unpack(archive.names);
  return new Map(archive.names.map((name) => [name, read(name)]));
}

/** Parses a line at a time: parsed whole, a state's layer takes several times its size. */
function featureLines(file: string, content: string | Uint8Array): WrittenLayer {
  const bytes =
    typeof content === "string"
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  const [start, end] = [bytes.indexOf("\n") + 1, bytes.length - COLLECTION_END.length];
  const [head, tail] = [bytes.toString("utf8", 0, start), bytes.toString("utf8", end)];
  if (
    !head.endsWith('"features":[\n') ||
    tail !== COLLECTION_END ||
    JSON.parse(head + tail).type !== "FeatureCollection"
  )
    throw new Error(`${file} does not read back as a FeatureCollection`);
  const features: PolygonFeature[] = [];
  for (let at = start, more = start < end; more; ) {
    const next = bytes.indexOf(",\n", at);
    more = next >= 0;
    features.push(readFeature(JSON.parse(bytes.toString("utf8", at, more ? next : end))));
    at = next + 2;
  }
  return { properties: features.map(({ properties }) => properties), shapes: features.map(({ shape }) => shape) };
}

function differs(file: string, { name }: FeatureClass, how: string): Error {
  return new Error(`${file} does not read back as it was written: ${name} ${how}`);
}

function compare(file: string, layer: FeatureClass, { properties, shapes }: WrittenLayer, inLonLat = shapes): void {
  const { fields, rows } = layer;
  for (const { length } of [properties, shapes])
    if (length !== rows.length) throw differs(file, layer, `has ${length} records of ${rows.length}`);
  for (const [i, { values, shape }] of rows.entries()) {
    const wrong = fields.find((field, k) => !sameValue(field, values[k], properties[i][field.name]));
    if (wrong)
      throw differs(file, layer, `has ${quote(properties[i][wrong.name])} for ${wrong.name} in record ${i + 1}`);
    // A record's shape is valid, and so is an exact copy, whichever way its rings run.
    if (identical(canonicalOrder(shape), canonicalOrder(inLonLat[i]))) continue;
    if (validityError(shapes[i])) throw differs(file, layer, `has an invalid polygon in record ${i + 1}`);
    // Only a geodatabase rounds its coordinates.
    if (!file.endsWith(".gdb.zip") || !sameShape(shape, inLonLat[i]))
      throw differs(file, layer, `has another shape in record ${i + 1}`);
  }
}

function sameValue({ type }: Field, written: Value, read: unknown): boolean {
  if (isEmpty(written) || isEmpty(read)) return isEmpty(written) && isEmpty(read);
  if (type === "date") {
    const instant = parseInstant(written) ?? 0;
    const late = (parseInstant(read) ?? Infinity) - instant;
    // A geodatabase keeps whole seconds, and GDAL reads its times before 1970 a second late.
    return late > -1000 && late < (instant < 0 ? 2000 : 1000);
  }
  // A shapefile pads its text with spaces.
  return String(written).trim() === String(read).trim();
}

function sameShape(written: Shape, read: Shape): boolean {
  const [a, b] = [written, read].map((shape) => canonical(shape).flat());
  const close = (ring: Float64Array, other: Float64Array): boolean =>
    ring.length === other.length && ring.every((value, i) => Math.abs(value - other[i]) < 1.5 / GRID);
  return (
    (a.length === b.length && a.every((ring, i) => close(ring, b[i]))) ||
    equalsWithinRounding(makeValid(written).shape, makeValid(read).shape)
  );
}
