// Reads back what `writeFeatureClasses` wrote. The dataset is opened whole, as a GIS opens it, and nothing is mended.

import type { Shape } from "../../geometry/shape.js";
import { AS_FLATGEOBUF, parseShapes } from "./flatgeobuf.js";
import { AS_GEOJSON, parseFeatures } from "./output.js";
import type { GdalSession } from "./session.js";
import type { GdalDataset } from "./start.js";

export interface WrittenLayer {
  /** As WKT. */
  crs?: string;
  properties: Record<string, unknown>[];
  shapes: Shape[];
}

/** Undefined if the dataset has no such layer. */
export async function readWritten(
  gdal: GdalSession,
  dataset: GdalDataset,
  name: string,
): Promise<WrittenLayer | undefined> {
  const layer = dataset.info?.layers?.find((each) => each.name === name);
  if (!layer) return undefined;
  await gdal.translate(dataset, [...AS_GEOJSON, "-nlt", "NONE", name], "values");
  await gdal.translate(dataset, [...AS_FLATGEOBUF, name], "shapes");
  const outputs = gdal.takeOutputs();
  return {
    crs: layer.geometryFields[0]?.coordinateSystem?.wkt,
    properties: parseFeatures(outputs.get("values.geojson") as Uint8Array).map(({ properties }) => properties),
    shapes: parseShapes(outputs.get("shapes.fgb") as Uint8Array),
  };
}
