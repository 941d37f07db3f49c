// What metadata says of a coordinate system, read from its WKT.

import { InputError } from "../../errors.js";
import { GdalSession } from "./session.js";

export interface SpatialReference {
  /** Such as `EPSG:3968`. */
  code: string;
  name: string;
  datum: string;
  ellipsoid: { name: string; semiMajorAxis: number; inverseFlattening: number };
  /** Absent for longitude and latitude. The method and its parameters have the names that WKT 1 gives them. */
  projection?: { method: string; parameters: Record<string, number>; unit: string; wkt: string };
}

export const WGS84_REFERENCE: SpatialReference = {
  code: "EPSG:4326",
  name: "WGS 84",
  datum: "WGS 1984",
  ellipsoid: { name: "WGS 84", semiMajorAxis: 6378137, inverseFlattening: 298.257223563 },
};

export async function spatialReferenceOf(code: string): Promise<SpatialReference> {
  if (code === WGS84_REFERENCE.code) return WGS84_REFERENCE;
  const wkt = (await GdalSession.run(async (gdal) => gdal.wktOf(code))) ?? "";
  const spheroid = /(?:SPHEROID|ELLIPSOID)\["([^"]*)",([\d.]+),([\d.]+)/.exec(wkt);
  if (!spheroid) {
    throw new InputError(
      `the coordinate system ${code} is not known`,
      'Set "crs" in the profile to an EPSG code such as EPSG:3968.',
    );
  }
  const nameOf = (node: string, text = wkt): string => new RegExp(`${node}\\["([^"]*)"`).exec(text)?.[1] ?? "Unknown";
  const parameters = [...wkt.matchAll(/PARAMETER\["([^"]*)",([^,\]]+)/g)].map(([, name, value]) => [name, +value]);
  const method = wkt.indexOf("PROJECTION[");
  return {
    code,
    name: nameOf(""),
    datum: nameOf("(?:DATUM|ENSEMBLE)").replaceAll("_", " "),
    ellipsoid: { name: spheroid[1], semiMajorAxis: +spheroid[2], inverseFlattening: +spheroid[3] },
    projection: /PROJCR?S\[/.test(wkt)
      ? {
          method: nameOf("PROJECTION"),
          parameters: Object.fromEntries(parameters),
          // The unit before the projection is that of its angles.
          unit: nameOf("UNIT", wkt.slice(method)),
          wkt,
        }
      : undefined,
  };
}
