// A release is read back, through the readers that `import` uses, and must equal what it was made from.

import type { FeatureClass, Value } from "../formats/gdal/feature-classes.js";
import { toLonLat } from "../formats/gdal/projection.js";
import { readFeature } from "../formats/gis/geojson.js";
import { layersInMemory } from "../formats/gis/layers.js";
import { WGS84 } from "../formats/gis/raw-layer.js";
import { canonical, GRID } from "../geometry/canonical.js";
import { equalsWithinRounding } from "../geometry/compare.js";
import type { Shape } from "../geometry/shape.js";
import { makeValid, validityError } from "../geometry/validity/make-valid.js";
import { parseInstant } from "../standards/dates.js";
import type { Field } from "../standards/profile.js";
import { isEmpty } from "../standards/values.js";
import { quote } from "../words.js";

/** `layers` are in longitude and latitude. A GeoJSON file's one layer may have any name. */
export async function verify(
  file: string,
  content: string | Uint8Array,
  layers: readonly FeatureClass[],
): Promise<void> {
  const written = await layersInMemory(file, typeof content === "string" ? Buffer.from(content) : content);
  for (const { name, fields, rows } of layers) {
    const differs = (how: string): Error => new Error(`${file} does not read back as it was written: ${name} ${how}`);
    const layer = await (file.endsWith(".geojson") ? written[0] : written.find((each) => each.name === name))?.load();
    if (layer?.features.length !== rows.length)
      throw differs(`has ${layer?.features.length ?? "no"} records of ${rows.length}`);
    const features = layer.features.map(readFeature);
    const { shapes } = await toLonLat(
      file,
      layer.crs ?? WGS84,
      features.map(({ shape }) => shape),
    );
    for (const [i, { values, shape }] of rows.entries()) {
      const { properties } = features[i];
      const wrong = fields.find((field, k) => !sameValue(field, values[k], properties[field.name]));
      if (wrong) throw differs(`has ${quote(properties[wrong.name])} for ${wrong.name} in record ${i + 1}`);
      if (validityError(features[i].shape)) throw differs(`has an invalid polygon in record ${i + 1}`);
      if (!sameShape(shape, shapes[i])) throw differs(`has another shape in record ${i + 1}`);
    }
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
