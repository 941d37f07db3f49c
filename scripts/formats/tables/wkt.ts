// Points and lines in well-known text, as QGIS, ogr2ogr, PostGIS and open-data portals write them in a cell.
// The parentheses become brackets for JSON.parse, which is many times faster than a parser made from the grammar.

const TYPES = new Map(
  ["Point", "MultiPoint", "LineString", "MultiLineString"].map((type) => [type.toUpperCase(), type]),
);
const WKT = /^(?:SRID=(\d+);\s*)?([A-Z]*?(?:POINT|STRING|POLYGON|CURVE|COLLECTION))\s*(?:ZM|Z|M)?\s*(\(.*|EMPTY)$/is;
/** X and Y, and whatever follows them: a height, a measure. */
const POSITION = /([^\s(),]+)\s+([^\s(),]+)[^(),]*/g;

export function isWkt(text: string): boolean {
  return WKT.test(text);
}

/** The coordinate system that PostGIS puts before a geometry. */
export function crsOfWkt(text: string): string | undefined {
  const srid = Number(WKT.exec(text)?.[1]);
  return srid > 0 ? `EPSG:${srid}` : undefined;
}

/** As GeoJSON. Text that is cut short or garbled has coordinates that are not numbers. */
export function geometryFromWkt(text: string): { type: string; coordinates: unknown[] } | null {
  const [, , name, body] = WKT.exec(text) ?? [];
  if (!name) return null;
  const type = TYPES.get(name.toUpperCase()) ?? name;
  if (!body.startsWith("(")) return { type, coordinates: [] };
  const json = body
    .replace(POSITION, (_, x, y) => `[${Number(x)},${Number(y)}]`)
    .replaceAll("(", "[")
    .replaceAll(")", "]");
  try {
    const nested: unknown[][] = JSON.parse(json);
    // Each point of a MULTIPOINT may have parentheses of its own.
    const points = (): unknown[] => nested.map((each) => each.flat());
    return { type, coordinates: type === "Point" ? nested.flat() : type === "MultiPoint" ? points() : nested };
  } catch {
    return { type, coordinates: [null] };
  }
}
