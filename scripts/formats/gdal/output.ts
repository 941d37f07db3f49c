// The GeoJSON that GDAL writes. It starts a line for each feature, so a county's address points can be parsed in
// batches and are never one string.

import type { GdalLayer } from "./start.js";

export interface Feature {
  properties: Record<string, unknown>;
}

/** The options of ogr2ogr. Left to itself, it would write a text such as "[1]" as a list. */
export const AS_GEOJSON = ["-f", "GeoJSON", "-lco", "AUTODETECT_JSON_STRINGS=NO"];

const BATCH_BYTES = 2 ** 20;
const FEATURE_START = '\n{ "type": "Feature"';
/** After a key. A quotation mark within a text has a backslash before it, and one that opens a text has a space. */
const LONG_INTEGER = /([^\\ ]": )(-?\d{16,})(?=[, ])/g;

/** An integer of the layer's that a number cannot hold is given as its digits. */
export function parseFeatures(json: Uint8Array, layer?: GdalLayer): Feature[] {
  const bytes = Buffer.from(json.buffer, json.byteOffset, json.length);
  const mayBeLong = layer?.fields.some((field) => "type" in field && field.type === "Integer64");
  const batches: Feature[][] = [];
  for (let start = bytes.indexOf(FEATURE_START); start >= 0; ) {
    const next = bytes.indexOf(FEATURE_START, start + BATCH_BYTES);
    const text = bytes.toString("utf8", start, next < 0 ? bytes.lastIndexOf("]") : bytes.lastIndexOf(",", next));
    batches.push(JSON.parse(`[${mayBeLong ? text.replace(LONG_INTEGER, quotedIfUnsafe) : text}]`));
    start = next;
  }
  return batches.flat();
}

function quotedIfUnsafe(whole: string, key: string, digits: string): string {
  return Number.isSafeInteger(Number(digits)) ? whole : `${key}"${digits}"`;
}
