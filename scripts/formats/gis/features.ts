// One point or line layer from somebody's GIS file, in longitude and latitude.

import { isObject } from "../../collections.js";
import { InputError } from "../../errors.js";
import type { Line } from "../../geometry/shape.js";
import { toLonLat } from "../gdal/projection.js";
import { readLayer } from "./layers.js";
import type { RawLayer } from "./raw-layer.js";
import { crsOf, refuseOutOfRange, type SourceOptions } from "./source.js";

export interface Features {
  properties: Record<string, unknown>[];
  /** A feature's parts. A point is a part of one vertex. */
  partsOf(index: number): Line[];
  /** Why a feature has no parts, by its index. */
  geometryErrors: Map<number, string>;
  notes: string[];
  display?: RawLayer["display"];
}

type Kind = "point" | "line";

export async function readFeatures(path: string, kind: Kind, options: SourceOptions): Promise<Features> {
  return featuresOf(path, await readLayer(path, kind, options), kind, options);
}

export async function featuresOf(path: string, layer: RawLayer, kind: Kind, options: SourceOptions): Promise<Features> {
  if (layer.features.length === 0)
    throw new InputError(`${path} holds no ${kind}`, "Check that it was exported with no selection or filter.");
  // All vertices go end to end in one array: half a million small ones would be slow to make and to reproject.
  const vertices: number[] = [];
  const partEnds = [0];
  const featureEnds = [0];
  const geometryErrors = new Map<number, string>();
  // A feature that is out of range is reported by itself. When most are, the coordinate system is wrong.
  const some = layer.features
    .slice(0, 1000)
    .map((feature) => partsIn(feature, kind))
    .filter((parts) => typeof parts !== "string");
  const inDegrees = some.filter(onTheGlobe).length * 2 >= Math.max(some.length, 1);
  const properties = layer.features.map((feature, i) => {
    const parts = partsIn(feature, kind);
    if (typeof parts === "string") geometryErrors.set(i, parts);
    else if (inDegrees && !onTheGlobe(parts)) geometryErrors.set(i, "its coordinates are out of range");
    else {
      for (const part of parts) {
        for (const [x, y] of part) vertices.push(x, y);
        partEnds.push(vertices.length);
      }
    }
    featureEnds.push(partEnds.length - 1);
    return isObject(feature) && isObject(feature.properties) ? feature.properties : {};
  });
  const native = [[[Float64Array.from(vertices)]]];
  const { shapes, notes } =
    vertices.length > 0
      ? await toLonLat(path, crsOf(path, layer, native, options), native)
      : { shapes: native, notes: [] };
  if (vertices.length > 0) refuseOutOfRange(path, shapes);
  return {
    properties,
    partsOf: slicer(shapes[0][0][0], partEnds, featureEnds),
    geometryErrors,
    display: layer.display,
    notes: [...(layer.notes ?? []), ...notes],
  };
}

/** Apart from the reader, so that it does not keep the raw layer in memory. */
function slicer(xy: Line, partEnds: number[], featureEnds: number[]): Features["partsOf"] {
  return (index) => {
    const parts: Line[] = [];
    for (let p = featureEnds[index]; p < featureEnds[index + 1]; p++)
      parts.push(xy.subarray(partEnds[p], partEnds[p + 1]));
    return parts;
  };
}

function onTheGlobe(parts: number[][][]): boolean {
  return parts.every((part) => part.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90));
}

function partsIn(feature: unknown, kind: Kind): number[][][] | string {
  const geometry = isObject(feature) && feature.geometry;
  if (!isObject(geometry)) return "it has no geometry";
  const { type, coordinates } = geometry;
  const single = kind === "point" ? "Point" : "LineString";
  if (type !== single && type !== `Multi${single}`) return `its geometry is not a ${kind}`;
  if (!Array.isArray(coordinates) || coordinates.length === 0) return "its geometry is empty";
  const members: unknown[] = type === single ? [coordinates] : coordinates;
  const parts = kind === "point" ? members.map((position) => [position]) : members;
  if (!parts.every(isPart)) return "its coordinates are not all numbers";
  // Exports write a missing place as 0, 0 or as the largest number there is.
  const nowhere = ([x, y]: number[]): boolean => (x === 0 && y === 0) || Math.abs(x) > 1e10 || Math.abs(y) > 1e10;
  if (parts.some((part) => part.some(nowhere))) return "it has a placeholder, such as 0, 0, for coordinates";
  const still = (part: number[][]): boolean => part.every(([x, y]) => x === part[0][0] && y === part[0][1]);
  return kind === "line" && parts.some(still) ? "it has a line of no length" : parts;
}

function isPart(part: unknown): part is number[][] {
  return (
    Array.isArray(part) && part.every((at) => Array.isArray(at) && Number.isFinite(at[0]) && Number.isFinite(at[1]))
  );
}
