// A file of the user's, to be drawn over the boundaries. The command and the page both read one, so nothing here needs
// Node or a browser.

import { isObject } from "../../collections.js";
import type { GeometryKind } from "../../formats/gis/raw-layer.js";
import { type Line, toLine } from "../../geometry/shape.js";
import { count } from "../../words.js";

export interface OverlayFeature {
  kind: GeometryKind;
  /** Its rings, its lines, or its points as lines of one vertex. */
  parts: Line[];
  properties: Record<string, unknown>;
}

export interface Overlay {
  name: string;
  /** In longitude and latitude. */
  features: OverlayFeature[];
  /** The field that names each feature on the map. */
  label?: string;
}

/** For each type of geometry, its kind and how many arrays deep its positions are. */
const TYPES = new Map<unknown, [GeometryKind, number]>([
  ["Point", ["point", 0]],
  ["MultiPoint", ["point", 1]],
  ["LineString", ["line", 1]],
  ["MultiLineString", ["line", 2]],
  ["Polygon", ["polygon", 2]],
  ["MultiPolygon", ["polygon", 3]],
]);

/** The names that a label usually has, best first. */
const LABELS = [
  /^(full_?(st_?)?(name|nm)|full_?addr(ess)?|st_?full(name)?|dsplayname|label)$/i,
  /^(name|(lst|st|street|road|rd)_?name|street|address)$/i,
  /name$/i,
  /^(esn|esz|zone|beat|station)$|district|^dist/i,
];

/** From GeoJSON features, in their own coordinates. `note` tells of any that cannot be drawn. */
export function overlayFeatures(values: readonly unknown[]): { features: OverlayFeature[]; note?: string } {
  const read = values.map((value) => {
    const { geometry, properties } = isObject(value) ? value : ({} as Record<string, unknown>);
    return membersOf(geometry).map(([kind, parts]) => ({
      kind,
      parts,
      properties: isObject(properties) ? properties : {},
    }));
  });
  const lost = read.filter((members) => members.length === 0).length;
  return {
    features: read.flat(),
    note: lost > 0 ? `Left out ${count(lost, "feature")} with no usable geometry.` : undefined,
  };
}

function membersOf(geometry: unknown): [GeometryKind, Line[]][] {
  if (!isObject(geometry)) return [];
  if (Array.isArray(geometry.geometries)) return geometry.geometries.flatMap(membersOf);
  const [kind, depth] = TYPES.get(geometry.type) ?? [];
  if (!kind || depth === undefined) return [];
  const parts: unknown[] =
    kind === "point"
      ? [geometry.coordinates].flat(depth).map((position) => [position])
      : [geometry.coordinates].flat(depth - 1);
  return parts.length > 0 && parts.every(isPart) ? [[kind, parts.map(toLine)]] : [];
}

function isPart(part: unknown): part is number[][] {
  return Array.isArray(part) && part.length > 0 && part.every(isPosition);
}

/** Exports write a missing place as 0, 0 or as the largest number there is. */
function isPosition(position: unknown): boolean {
  if (!Array.isArray(position)) return false;
  const [x, y] = position;
  return [x, y].every((value) => typeof value === "number" && Math.abs(value) < 1e10) && (x !== 0 || y !== 0);
}

/** The fields that have a value in some feature. */
export function fieldsOf(features: readonly OverlayFeature[]): string[] {
  const fields = new Set<string>();
  for (const feature of features)
    for (const field in feature.properties) if (!fields.has(field) && labelOf(feature, field)) fields.add(field);
  return [...fields];
}

export function usualLabel(fields: readonly string[]): string | undefined {
  return LABELS.flatMap((pattern) => fields.filter((field) => pattern.test(field))).at(0);
}

/** Empty for a value that is no text or number. */
export function labelOf({ properties }: OverlayFeature, field: string | undefined): string {
  const value = field === undefined ? undefined : properties[field];
  return ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : "";
}
