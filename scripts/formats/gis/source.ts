// One polygon layer from somebody's GIS file, in longitude and latitude.

import { basename } from "node:path";
import { isObject, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { bboxOf } from "../../geometry/bbox.js";
import { isClosed, type Line, mapRings, type Shape, signedArea } from "../../geometry/shape.js";
import { cutAtAntimeridian, unwrapped } from "../../geometry/validity/antimeridian.js";
import { nestRings } from "../../geometry/validity/nest-rings.js";
import { crsFrom, toLonLat } from "../gdal/projection.js";
import { ContentError } from "../json.js";
import type { Fields } from "./fields.js";
import { type PolygonFeature, rangeProblem, readFeature, refuseTooManyVertices } from "./geojson.js";
import { type LayerChoice, readLayer } from "./layers.js";
import { type AddedVertices, densifyForProjection, withKnownEdges } from "./long-edges.js";
import { type RawLayer, WGS84 } from "./raw-layer.js";

export interface SourceOptions extends LayerChoice {
  /** The file's coordinate system, when it states none or a wrong one. */
  crs?: string;
  /** The system to assume if it states none. */
  fallbackCrs?: string;
  /** In meters: the widest sliver that reprojecting may open. The default is none. */
  tolerance?: number;
  /** The outlines that the repository has already. A long edge that they share keeps the vertices that it has there. */
  known?: readonly Line[];
}

export interface SourceFeature extends PolygonFeature {
  /** Its place in the layer, from 1. */
  row: number;
  /** Its shape before it was cut at 180°, if it was. Cutting also repairs it. */
  uncut?: Shape;
}

export interface Source extends Fields {
  /** The layer's name in its file. */
  name: string;
  /** The vertices that reprojecting added. Undefined if the layer was not projected. */
  added?: AddedVertices;
  /** A row with no geometry has an empty shape. */
  features: SourceFeature[];
  /** What had to be assumed or left out, a sentence each. */
  notes: string[];
}

const NAME_THE_CRS = "Name its coordinate system with --crs, such as --crs EPSG:2283.";

export async function readSource(path: string, options: SourceOptions = {}): Promise<Source> {
  const source = await sourceOf(path, await readLayer(path, "polygon", options), options);
  return { ...source, features: withKnownEdges(source.features, source.added, options.known ?? []) };
}

/** A layer that has been loaded. The result depends on the file alone. `path` is what messages call it. */
export async function sourceOf(
  path: string,
  layer: RawLayer & { name: string },
  options: Pick<SourceOptions, "crs" | "fallbackCrs" | "tolerance">,
): Promise<Source> {
  const rows = layer.features.map((value, i) => {
    try {
      return readRow(value);
    } catch (error) {
      throw error instanceof ContentError
        ? new InputError(`${path}: feature ${i + 1}: ${error.message}`, error.help)
        : error;
    }
  });
  if (!rows.some(({ shape }) => shape.length > 0)) {
    throw new InputError(
      `${path} holds no polygon`,
      "Check that the right layer was exported, with no selection or filter.",
    );
  }
  const native = rows.map(({ shape }) => shape);
  let added: AddedVertices | undefined;
  const { shapes, notes } = await toLonLat(path, crsOf(path, layer, native, options), native, (all, plane) => {
    const dense = densifyForProjection(all, plane, options.tolerance ?? 0);
    added = dense.added;
    return dense.shapes;
  });
  refuseOutOfRange(path, shapes);
  return {
    path,
    name: layer.name,
    added,
    display: layer.display,
    fields: unique(rows.flatMap(({ properties }) => Object.keys(properties))),
    features: rows.map(({ properties }, i) => {
      const shape = cutAtAntimeridian(shapes[i]);
      return { properties, shape, row: i + 1, uncut: shape === shapes[i] ? undefined : unwrapped(shapes[i]) };
    }),
    notes: [...(layer.notes ?? []), ...notes],
  };
}

export function crsOf(path: string, layer: RawLayer, shapes: Shape[], { crs, fallbackCrs }: SourceOptions): string {
  if (crs) return crsFrom(crs);
  // GeoJSON with no `crs` member is WGS 84 only by default.
  const stated = layer.crs === WGS84 && rangeProblem(shapes.flat()) === "projected" ? undefined : layer.crs;
  if (stated ?? fallbackCrs) return stated ?? crsFrom(fallbackCrs as string);
  if (layer.crs) throw new InputError(`${path}: its coordinates are not longitude and latitude`, NAME_THE_CRS);
  if (/json$/i.test(path)) throw new InputError(`${path} does not say what coordinate system it is in`, NAME_THE_CRS);
  throw new InputError(
    `${path} does not say what coordinate system it is in`,
    `${/\.shp$/i.test(path) ? `Put ${basename(path).slice(0, -3)}prj beside it.` : "A shapefile needs its .prj."} Or: ${NAME_THE_CRS}`,
  );
}

export function refuseOutOfRange(path: string, shapes: Shape[]): void {
  const problem = rangeProblem(shapes.flat());
  const [, south, , north] = bboxOf(shapes.flat(2));
  if (problem === "swapped") throw swapped(path);
  // Longitudes may run on past 180°, as Alaska's do.
  if (problem === "projected" || Math.max(-south, north) > 90)
    throw new InputError(`${path}: its coordinates are out of range`, NAME_THE_CRS);
}

export function swapped(path: string): InputError {
  return new InputError(
    `${path}: its latitudes and longitudes seem to be swapped`,
    "Export it again with longitude (X) first.",
  );
}

function readRow(value: unknown): PolygonFeature {
  if (!isObject(value)) return readFeature(value);
  const { properties, shape } = readFeature({
    type: value.type,
    properties: value.properties ?? null,
    geometry: polygonsOf(value.geometry),
  });
  refuseTooManyVertices(shape);
  // An open ring would lose its last edge when vertices are added to it.
  return {
    properties,
    shape: mapRings(shape.map(shellFirst), (ring) =>
      isClosed(ring) ? ring : Float64Array.from([...ring, ring[0], ring[1]]),
    ),
  };
}

/** A GIS draws a polygon the same if a hole comes before its shell. Taken at its word, it would have no area. */
function shellFirst(rings: Line[]): Line[] {
  if (rings.length < 2) return rings;
  const [first, ...others] = rings.map((ring) => Math.abs(signedArea(ring)));
  if (!others.some((area) => area > first)) return rings;
  const [polygon, ...more] = nestRings(rings);
  return more.length === 0 ? polygon.map((i) => rings[i]) : rings;
}

/** No geometry is no area. A collection, as repair tools leave, is its polygons. */
function polygonsOf(geometry: unknown): unknown {
  if (!isObject(geometry)) return geometry ?? { type: "MultiPolygon", coordinates: [] };
  if (!Array.isArray(geometry.geometries)) return geometry;
  const parts = geometry.geometries.map(polygonsOf).filter(isObject);
  const coordinates = parts.flatMap((part) =>
    part.type === "Polygon" ? [part.coordinates] : part.type === "MultiPolygon" ? part.coordinates : [],
  );
  return { type: "MultiPolygon", coordinates };
}
