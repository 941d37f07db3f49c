// Between a file's coordinate system and longitude and latitude.

import { existsSync } from "node:fs";
import { causeOf, InputError } from "../../errors.js";
import { bboxOf } from "../../geometry/bbox.js";
import { moveDistinctVertices } from "../../geometry/distinct-vertices.js";
import { metersPerDegree } from "../../geometry/measure.js";
import { type Line, mapRings, type Shape } from "../../geometry/shape.js";
import { quote } from "../../words.js";
import { WGS84 } from "../gis/raw-layer.js";
import { decodeText, readInput } from "../text.js";
import { GdalSession } from "./session.js";

/**
 * In meters. An edge that is straight on a projected plane is a curve in longitude and latitude, and the other way
 * around. Over 10 km it strays by more than a meter; over this length, by a few millimeters.
 */
export const MAX_EDGE_LENGTH = 400;

/** `--crs`: a code, WKT, or the path of a `.prj`. */
export function crsFrom(flag: string): string {
  if (/^\d+$/.test(flag)) return `EPSG:${flag}`;
  return /\.(prj|wkt)$/i.test(flag) && existsSync(flag) ? decodeText(readInput(flag)).trim() : flag;
}

/** A projected system, where the data lies. */
export interface Plane {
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
    const system = systemOf(gdal, crs);
    if (!system) {
      throw new InputError(
        `${path}: the coordinate system ${quote(crs)} is not known`,
        "Name it with --crs, as an EPSG code such as EPSG:2283.",
      );
    }
    const { wkt, definition, lonLat } = system;
    const unproject = (lines: Line[]): Line[] => gdal.transform(lines, definition, lonLat);
    try {
      const [x, , , y] = bboxOf(shapes.flat(2));
      const [step] = unproject([Float64Array.of(x, y, x, y + 1)]);
      const [east, north] = metersPerDegree(step[1]);
      const unit = Math.hypot((step[2] - step[0]) * east, (step[3] - step[1]) * north);
      // Both are rounded, so that an edit elsewhere in the layer does not change the vertices that an edge gets.
      const metersPerUnit = unit < 0.33 && unit > 0.28 ? 0.3048 : 10 ** Math.round(Math.log10(unit));
      const ready = /PROJCR?S\[/.test(wkt)
        ? prepare(shapes, {
            metersPerUnit,
            latitude: Math.ceil(Math.abs(step[1])),
            unproject,
          })
        : shapes;
      return { shapes: moved(ready, unproject), notes: datumNotes(datumOf(wkt)) };
    } catch (error) {
      throw new InputError(
        `${path}: its coordinates do not fit ${/"([^"]*)"/.exec(wkt)?.[1]}: ${causeOf(error)}`,
        "Name its true coordinate system with --crs, such as --crs EPSG:2283.",
      );
    }
  });
}

/** From one system to another. Where one of them is WGS 84, this is `toLonLat` or its exact inverse. */
export function transformed(gdal: GdalSession, shapes: readonly Shape[], from: string, to: string): Shape[] {
  const [source, target] = [from, to].map((crs) => (crs === WGS84 ? undefined : systemOf(gdal, crs)));
  const start = source?.definition ?? (from === WGS84 ? target?.lonLat : undefined) ?? from;
  const end = target?.definition ?? (to === WGS84 ? source?.lonLat : undefined) ?? to;
  return moved(shapes, (lines) => moveDistinctVertices(lines, (vertices) => gdal.transform([vertices], start, end)[0]));
}

function moved(shapes: readonly Shape[], move: (lines: Line[]) => Line[]): Shape[] {
  const lines = move(shapes.flat(2)).values();
  return shapes.map((shape) => mapRings(shape, () => lines.next().value as Line));
}

/** Every realization: 1986, HARN, CORS96, NSRS2007, 2011, PA11, and the county systems that are adjusted from them. */
const NAD83 = /NAD.?(19)?83|North.American.(Datum.)?(of.)?1983/i;
/** PROJ knows no shift to a datum that has no name, so longitude and latitude come through as they are. */
const UNSHIFTED = "+proj=longlat +ellps=GRS80 +no_defs";

interface System {
  wkt: string;
  /** What GDAL is given for it. */
  definition: string;
  /** What GDAL is given for the repository's longitude and latitude. */
  lonLat: string;
}

/**
 * Undefined if the system is not known, or is not tied to the earth. Left to itself, PROJ would shift some realizations
 * of NAD83 by a meter and others not at all, and part neighbors whose coordinates are the same.
 */
function systemOf(gdal: GdalSession, crs: string): System | undefined {
  // Esri's codes are often given as EPSG's. The two ranges do not overlap.
  const esriCode = /EPSG\W+(?:0\/)?(\d{5,6})$/i.exec(crs)?.[1];
  const name = esriCode && !gdal.wktOf(crs) ? `ESRI:${esriCode}` : crs;
  const wkt = gdal.wktOf(name);
  if (!wkt || !/GEOGCR?S\[/.test(wkt)) return undefined;
  if (!NAD83.test(datumOf(wkt))) return { wkt, definition: name, lonLat: WGS84 };
  const withoutShift = wkt.replace(/,TOWGS84\[[^\]]*\]/, "");
  return { wkt, definition: withoutShift === wkt ? name : withoutShift, lonLat: UNSHIFTED };
}

function datumOf(wkt: string): string {
  return /(?:DATUM|ENSEMBLE)\["([^"]*)"/.exec(wkt)?.[1] ?? "";
}

function datumNotes(datum: string): string[] {
  if (/WGS.?(19)?84|World.Geodetic.System.1984/i.test(datum)) return [];
  if (/1927|NAD27/i.test(datum)) {
    return [
      "The shift from NAD27 is approximate: there are no datum grids here, so it can be off by 10 m or more. Reproject it to NAD83 in your GIS first.",
    ];
  }
  return NAD83.test(datum)
    ? [
        "The datum shift is approximate: NAD83 is taken as WGS 84, which can be off by 1 to 2 m. No realization of NAD83 is shifted, so neighbors with the same coordinates still meet exactly.",
      ]
    : [`The shift from the datum ${datum} to WGS 84 is approximate: there are no datum grids here.`];
}
