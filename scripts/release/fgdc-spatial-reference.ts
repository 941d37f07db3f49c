// Section 4 of FGDC-STD-001-1998, whose elements must come in this order.

import type { SpatialReference } from "../formats/gdal/spatial-reference.js";
import type { Elements } from "../formats/xml.js";
import { GRID } from "../geometry/canonical.js";

/** The resolution of a projected geodatabase, in its own unit. */
const PLANAR_RESOLUTION = 0.0001;
const UNITS: Record<string, string> = { metre: "meters", "US survey foot": "survey feet", foot: "international feet" };

export function fgdcSpatialReference({ code, name, datum, ellipsoid, projection }: SpatialReference): Elements {
  const geodetic = {
    horizdn: datum,
    ellips: ellipsoid.name,
    semiaxis: ellipsoid.semiMajorAxis,
    denflat: ellipsoid.inverseFlattening,
  };
  if (!projection) {
    const resolution = (1 / GRID).toFixed(Math.log10(GRID));
    return {
      horizsys: { geograph: { latres: resolution, longres: resolution, geogunit: "Decimal degrees" }, geodetic },
    };
  }
  const title = `${name} (${code})`;
  const parameters = parametersOf(projection.method, projection.parameters);
  const planar = {
    // Any other projection is described in words, and defined by its WKT.
    ...(parameters
      ? { mapproj: { mapprojn: title, ...parameters } }
      : { localp: { localpd: title, localpgi: projection.wkt } }),
    planci: {
      plance: "coordinate pair",
      coordrep: { absres: PLANAR_RESOLUTION, ordres: PLANAR_RESOLUTION },
      plandu: UNITS[projection.unit] ?? projection.unit,
    },
  };
  return { horizsys: { planar, geodetic } };
}

/** For the three projections that nearly every state uses. */
function parametersOf(method: string, values: Record<string, number>): Elements | undefined {
  const stdparll = [values.standard_parallel_1, values.standard_parallel_2].map(String);
  const origin = {
    longcm: values.central_meridian ?? values.longitude_of_center,
    latprjo: values.latitude_of_origin ?? values.latitude_of_center,
    feast: values.false_easting,
    fnorth: values.false_northing,
  };
  if (method === "Lambert_Conformal_Conic_2SP") return { lambertc: { stdparll, ...origin } };
  if (method === "Albers_Conic_Equal_Area") return { albers: { stdparll, ...origin } };
  if (method === "Transverse_Mercator") return { transmer: { sfctrmer: values.scale_factor, ...origin } };
  return undefined;
}
