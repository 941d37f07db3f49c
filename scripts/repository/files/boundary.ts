import {
  featuresIn,
  foreignCrs,
  type PolygonFeature,
  rangeProblem,
  readFeature,
  refuseTooManyVertices,
} from "../../formats/gis/geojson.js";
import { ContentError, parseJson } from "../../formats/json.js";
import { decodeText } from "../../formats/text.js";
import { type BBox, bboxOf } from "../../geometry/bbox.js";
import { canonical } from "../../geometry/canonical.js";
import { identical, type Shape } from "../../geometry/shape.js";
import { antimeridianJump } from "../../geometry/validity/antimeridian.js";
import { makeValid, type ValidityError, validityError } from "../../geometry/validity/make-valid.js";
import type { Field } from "../../standards/profile.js";
import type { Properties } from "../../standards/values.js";
import { count, quote } from "../../words.js";
import { canonicalText, readCanonicalText } from "./canonical-text.js";
import { type Verbatim, verbatimIn } from "./verbatim.js";

/** What one GeoJSON file holds. */
export interface Boundary {
  properties: Properties;
  /** Valid and canonical. For an invalid polygon this is its repaired copy. */
  shape: Shape;
  box: BBox;
  /** Why the polygon in the file is not valid. */
  fault?: ValidityError;
  /** The geometry that `fmt` writes. Absent when the file is canonical, or when formatting would hide its fault. */
  reformatted?: Shape;
  /** What else the file holds, which every command that rewrites it keeps. */
  verbatim?: Verbatim;
}

const IMPORT_IT = "Bring it in with ng911 import";

/** Throws a `ContentError` for a file that is not one polygon Feature in WGS 84. */
export function parseBoundary(bytes: Buffer, fields: readonly Field[]): Boundary {
  const quick = readCanonicalText(bytes, fields);
  const { properties, shape: written } = quick ?? readAnyForm(bytes);
  refuseOutOfRange(written);
  refuseTooManyVertices(written);

  const { shape, fault: invalid } = makeValid(written);
  const fault = invalid ?? unusable(written, shape);
  const stored = fault ? formattedWithFault(written, invalid) : shape;
  const verbatim = quick ? undefined : verbatimIn(decodeText(bytes));
  const isCanonical =
    stored &&
    identical(stored, written) &&
    (quick || (verbatim && bytes.equals(Buffer.from(canonicalText({ properties, shape: stored, verbatim }, fields)))));
  const reformatted = isCanonical ? undefined : stored;
  return { properties, shape, box: bboxOf(shape.map(([shell]) => shell)), fault, reformatted, verbatim };
}

function readAnyForm(bytes: Buffer): PolygonFeature {
  const content = parseJson(bytes);
  const features = featuresIn(content);
  if (features.length !== 1) {
    throw new ContentError(
      `it holds ${count(features.length, "feature")}, and a boundary file holds exactly one`,
      features.length === 0 ? "Delete it, or export the polygon again." : `${IMPORT_IT}, which writes a file for each.`,
    );
  }
  const crs = foreignCrs(content);
  if (crs) throw new ContentError(`it is in ${quote(crs)}, not WGS 84`, `${IMPORT_IT}, which reprojects it.`);
  const feature = readFeature(features[0]);
  if (feature.shape.length === 0) throw new ContentError("its polygon is empty", "Draw it, or delete the file.");
  return feature;
}

function refuseOutOfRange(shape: Shape): void {
  const fault = rangeProblem(shape);
  if (fault === "projected") {
    throw new ContentError(
      `its coordinates (${shape[0][0][0]}, ${shape[0][0][1]}) are projected, not longitude and latitude`,
      `${IMPORT_IT} --crs EPSG:<code>, or export it in WGS 84 (EPSG:4326).`,
    );
  }
  if (fault) {
    throw new ContentError(
      `its coordinates are out of range${fault === "swapped" ? ": latitude seems to come first" : ""}`,
      "Write each position as [longitude, latitude], within ±180 and ±90.",
    );
  }
}

/** Polygons that the OGC rules allow and that still cannot route a call. */
function unusable(written: Shape, shape: Shape): ValidityError | undefined {
  const jump = antimeridianJump(written);
  if (jump) return { reason: "an edge jumps across 180° of longitude, where it must be cut in two", place: jump };
  if (shape.length > 0) return undefined;
  return { reason: "it has no area once rounded to 7 decimals", place: [written[0][0][0], written[0][0][1]] };
}

/** `fmt` never repairs: which area was meant is for the steward to say. */
function formattedWithFault(written: Shape, invalid: ValidityError | undefined): Shape | undefined {
  const rounded = canonical(written);
  return validityError(rounded)?.reason === invalid?.reason && identical(canonical(rounded), rounded)
    ? rounded
    : undefined;
}
