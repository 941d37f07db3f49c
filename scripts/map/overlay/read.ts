// An overlay from any GIS file that the tool reads.

import { InputError } from "../../errors.js";
import { MAX_EDGE_LENGTH, toLonLat } from "../../formats/gdal/projection.js";
import { readLayer } from "../../formats/gis/layers.js";
import { crsOf, refuseOutOfRange } from "../../formats/gis/source.js";
import { densified } from "../../geometry/densify.js";
import { list, quote } from "../../words.js";
import { fieldsOf, type Overlay, overlayFeatures, usualLabel } from "./features.js";

export interface OverlayOptions {
  /** The layer to take, when the file has several. */
  layer?: string;
  /** The file's coordinate system, when it states none or a wrong one. */
  crs?: string;
  /** The field that names each feature. The default is one with a usual name, if there is one. */
  label?: string;
}

/** `notes` are what had to be assumed or left out, a sentence each. */
export async function readOverlay(path: string, options: OverlayOptions = {}): Promise<Overlay & { notes: string[] }> {
  const layer = await readLayer(path, undefined, options);
  const { features, note } = overlayFeatures(layer.features);
  if (features.length === 0)
    throw new InputError(
      `${path} holds no point, line or polygon`,
      "Check that the right layer was exported, with no selection or filter.",
    );
  const label = labelFrom(path, fieldsOf(features), options.label);
  const native = [features.map(({ parts }) => parts)];
  const { shapes, notes } = await toLonLat(path, crsOf(path, layer, native, options), native, (all, plane) =>
    all.map((shape) => densified(shape, MAX_EDGE_LENGTH / plane.metersPerUnit)),
  );
  refuseOutOfRange(path, shapes);
  return {
    name: layer.name,
    features: features.map((feature, i) => ({ ...feature, parts: shapes[0][i] })),
    label,
    notes: [...(layer.notes ?? []), ...notes, ...(note ? [note] : [])],
  };
}

function labelFrom(path: string, fields: string[], wanted: string | undefined): string | undefined {
  if (wanted === undefined) return usualLabel(fields);
  if (wanted === "") return undefined;
  const field = fields.includes(wanted) ? wanted : fields.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (field) return field;
  throw new InputError(
    `${path} has no values in a field named ${quote(wanted)}`,
    fields.length > 0 ? `Give --label one of ${list(fields, 40, "or")}.` : "It has no fields. Leave out --label.",
  );
}
