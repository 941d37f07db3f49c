// An overlay from a file that the reader chose. It is read here, and the page's policy lets it go nowhere.

import { isObject } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { bboxOf } from "../../../geometry/bbox.js";
import { overLimit } from "../../../limits.js";
import { fieldsOf, type Overlay, overlayFeatures, usualLabel } from "../../overlay/features.js";

/** A browser needs several times a file's size to parse it, and gives no warning before it runs out. */
const MAX_BYTES = 200 * 2 ** 20;
const EXPORT_IT =
  "Export it as GeoJSON in WGS 84. In ArcGIS Pro, run Features To JSON with Output to GeoJSON and Project to WGS_1984. " +
  "In QGIS, use Export > Save Features As, with the format GeoJSON and the CRS EPSG:4326.";

/** Throws an `InputError` for a file that cannot be drawn. */
export async function readFile(file: File): Promise<Overlay & { note?: string }> {
  const { name, size } = file;
  if (size > MAX_BYTES)
    throw new InputError(`${name} is too big: ${overLimit(size, MAX_BYTES)}`, "Export only the part that you need.");
  const bytes = await file.arrayBuffer().catch(() => {
    throw new InputError(`${name} cannot be read: it is a folder, or another program has it open`, EXPORT_IT);
  });
  const { features, note } = overlayFeatures(featuresIn(name, decoded(new Uint8Array(bytes))));
  if (features.length === 0)
    throw new InputError(`${name} holds no point, line or polygon`, "Export it again, with no selection or filter.");
  const [west, south, east, north] = bboxOf(features.flatMap(({ parts }) => parts));
  // Longitudes may run on past 180°, as Alaska's do.
  if (Math.max(-west, east) > 360 || Math.max(-south, north) > 90)
    throw new InputError(`${name}: its coordinates are not longitude and latitude, in that order`, EXPORT_IT);
  return { name, features, label: usualLabel(fieldsOf(features)), note };
}

/** As Windows programs save text: UTF-16 with a byte-order mark, UTF-8, or else Windows-1252. */
function decoded(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

function featuresIn(name: string, text: string): unknown[] {
  const notGeoJson = new InputError(`${name} is not GeoJSON, the only format that this page reads`, EXPORT_IT);
  if (!/^\s*\{/.test(text)) throw notGeoJson;
  let value: Record<string, unknown>;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError(`${name} is damaged or cut short: it is not valid JSON`, EXPORT_IT);
  }
  if (value.geometryType) throw new InputError(`${name} is Esri JSON, not GeoJSON`, EXPORT_IT);
  if (Array.isArray(value.features)) return value.features;
  if (isObject(value.geometry)) return [value];
  if (value.coordinates || value.geometries) return [{ geometry: value }];
  throw notGeoJson;
}
