// Between a file's coordinate system and longitude and latitude.

import { existsSync } from "node:fs";
import { causeOf, InputError } from "../errors.js";
import { boxOf } from "../geometry/box.js";
import { GRID } from "../geometry/canonical.js";
import { densified } from "../geometry/densify.js";
import { withJunctions } from "../geometry/junctions.js";
import { ROUNDING } from "../geometry/likeness.js";
import { metersPerDegree } from "../geometry/measure.js";
import { type Line, longEdges, mapRings, reversed, type Shape } from "../geometry/shape.js";
import { quote } from "../words.js";
import { GdalSession } from "./gdal.js";
import { WGS84 } from "./raw-layer.js";
import { decodeText, readInput } from "./text.js";

/**
 * In metres. An edge that is straight on a projected plane is a curve in longitude and latitude, and the other way
 * round. Over 10 km it strays by more than a metre; over this length, by a few millimetres.
 */
export const LONGEST_EDGE = 400;
/** In metres: a vertex this close to an edge was meant to be on it. It is twice ArcGIS's own tolerance. */
const ON_THE_EDGE = 0.002;

/** `--crs`: a code, WKT, or the path of a `.prj`. */
export function crsFrom(flag: string): string {
  if (/^\d+$/.test(flag)) return `EPSG:${flag}`;
  return /\.(prj|wkt)$/i.test(flag) && existsSync(flag) ? decodeText(readInput(flag)).trim() : flag;
}

/** A projected system, where the data lies. */
interface Plane {
  metersPerUnit: number;
  latitude: number;
  unproject(lines: Line[]): Line[];
}

/** Moves lines point by point. From a projected system, `prepare` may add vertices first. */
export async function toLonLat(
  path: string,
  crs: string,
  shapes: Shape[],
  prepare: (shapes: Shape[], plane: Plane) => Shape[] = (same) => same,
): Promise<{ shapes: Shape[]; notes: string[] }> {
  if (crs === WGS84 || shapes.flat(2).length === 0) return { shapes, notes: [] };
  return GdalSession.run(async (gdal) => {
    const wkt = gdal.wktOf(crs);
    if (!wkt?.includes("GEOGCS")) {
      throw new InputError(
        `${path}: the coordinate system ${quote(crs)} is not known`,
        "Name it with --crs, as an EPSG code such as EPSG:2283.",
      );
    }
    try {
      const [x, , , y] = boxOf(shapes.flat(2));
      const [step] = gdal.transform([Float64Array.of(x, y, x, y + 1)], crs, WGS84);
      const [east, north] = metersPerDegree(step[1]);
      const unit = Math.hypot((step[2] - step[0]) * east, (step[3] - step[1]) * north);
      // Both are rounded, so that an edit elsewhere in the layer does not change the vertices that an edge gets.
      const metersPerUnit = unit < 0.33 && unit > 0.28 ? 0.3048 : 10 ** Math.round(Math.log10(unit));
      const ready = wkt.includes("PROJCS")
        ? prepare(shapes, {
            metersPerUnit,
            latitude: Math.ceil(Math.abs(step[1])),
            unproject: (lines) => gdal.transform(lines, crs, WGS84),
          })
        : shapes;
      return { shapes: transformed(gdal, ready, crs, WGS84), notes: datumNotes(wkt) };
    } catch (error) {
      throw new InputError(
        `${path}: its coordinates do not fit ${/"([^"]*)"/.exec(wkt)?.[1]}: ${causeOf(error)}`,
        "Name its true coordinate system with --crs, such as --crs EPSG:2283.",
      );
    }
  });
}

export function transformed(gdal: GdalSession, shapes: readonly Shape[], from: string, to: string): Shape[] {
  const lines = gdal.transform(shapes.flat(2), from, to).values();
  return shapes.map((shape) => mapRings(shape, () => lines.next().value as Line));
}

/**
 * Adds the vertices that keep a seamless layer seamless when its edges bend. An edge too short to open a defect
 * wider than `tolerance` metres, by bending and rounding together, is left as its steward drew it.
 * So is one that is among the `known` lines: it was straight in longitude and latitude before the steward's GIS
 * projected its two ends, and the neighbours still have it so.
 */
export function readyToBend(
  shapes: Shape[],
  { metersPerUnit, latitude, unproject }: Plane,
  tolerance: number,
  known: readonly Line[],
): Shape[] {
  // At its worst heading, a straight edge of length L strays by 1.09 L² tan(latitude) / 8R.
  const bendPerSquareMeter =
    (1.09 * Math.tan((Math.min(Math.max(latitude, 10), 85) * Math.PI) / 180)) / (8 * 6_371_000);
  const harmless = Math.sqrt(Math.max(0, tolerance - ROUNDING) / bendPerSquareMeter) / metersPerUnit;

  const noded = withJunctions(shapes, ON_THE_EDGE / metersPerUnit, harmless);
  const long = longEdges(noded.flat(2), harmless);
  const key = (edge: Line): string => edge.map((degrees) => Math.round(degrees * GRID)).join();
  const familiar = new Set(
    longEdges(known, LONGEST_EDGE / 200_000).flatMap((edge) => [key(edge), key(reversed(edge))]),
  );
  const ends = unproject(long);
  const bending = new Set(long.filter((_, i) => !familiar.has(key(ends[i]))).map((edge) => edge.join()));
  return noded.map((shape) => densified(shape, LONGEST_EDGE / metersPerUnit, (edge) => !bending.has(edge.join())));
}

function datumNotes(wkt: string): string[] {
  const datum = /DATUM\["([^"]*)"/.exec(wkt)?.[1] ?? "";
  if (/WGS.?(19)?84|World.Geodetic.System.1984/i.test(datum)) return [];
  if (/1927|NAD27/i.test(datum)) {
    return [
      "The shift from NAD27 is approximate: there are no datum grids here, so it can be off by 10 m or more. Reproject it to NAD83 in your GIS first.",
    ];
  }
  return /1983|NAD83/i.test(datum)
    ? [
        "The datum shift is approximate: NAD83 is taken as WGS 84, which can be off by 1 to 2 m. Neighbours on NAD83 still meet exactly.",
      ]
    : [`The shift from the datum ${datum} to WGS 84 is approximate: there are no datum grids here.`];
}
