export type GeometryKind = "polygon" | "line" | "point";

/** What a GIS shows for a field, where that is not what it stores. */
export interface FieldDisplay {
  alias?: string;
  /** The description of a row's coded value, from the field's domain or subtype. Undefined if it has none. */
  describe?(properties: Record<string, unknown>): string | undefined;
}

/** The description of a value, from descriptions by their codes as text. A number may be spelled 1 or 1.0. */
export function describeCode(
  descriptions: ReadonlyMap<string, string> | undefined,
  value: unknown,
): string | undefined {
  if (!descriptions || value === null || value === undefined) return undefined;
  const exact = descriptions.get(String(value));
  if (exact !== undefined || typeof value !== "number") return exact || undefined;
  return [...descriptions].find(([code]) => Number.parseFloat(code) === value)?.[1] || undefined;
}

/**
 * A layer as its file has it: GeoJSON features, in the file's own coordinates.
 * A date and time has an offset only if it names an instant. Without one it is what the steward's clock showed.
 */
export interface RawLayer {
  features: unknown[];
  /** By the field's name. */
  display?: ReadonlyMap<string, FieldDisplay>;
  /** A code or WKT. Undefined when the file does not say. */
  crs?: string;
  /** What the reader had to assume or leave out, a sentence each. */
  notes?: string[];
}

/** A layer that could be read. */
export interface AvailableLayer {
  name: string;
  /** The kinds of geometry that it has, or may have. */
  kinds: GeometryKind[];
  /** Undefined for a layer that is there but cannot be read. Its `load` says why. */
  count?: number;
  load(): Promise<RawLayer>;
}

/** A curve becomes an edge for each such turn: within 3 mm of an arc 1 km in radius. */
export const ARC_STEP_DEGREES = 0.25;

export const WGS84 = "OGC:CRS84";

/** For the name of a geometry type, as GeoJSON or GDAL spells it. */
export function kindsOf(type: unknown): GeometryKind[] {
  if (typeof type !== "string" || /^none$/i.test(type)) return [];
  if (/polygon|surface/i.test(type)) return ["polygon"];
  if (/point/i.test(type)) return ["point"];
  return /line|curve|string/i.test(type) ? ["line"] : ["polygon", "line", "point"];
}
