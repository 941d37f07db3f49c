// Esri JSON: a feature set, as ArcGIS exports it or a server answers a query, and the feature collections that hold them.

import { isObject, unique } from "../../collections.js";
import { signedArea, toLine } from "../../geometry/shape.js";
import { nestRings } from "../../geometry/validity/nest-rings.js";
import { list } from "../../words.js";
import { type RawLayer, WGS84 } from "../gis/raw-layer.js";
import { ContentError } from "../json.js";
import { withoutCurves } from "./curves.js";
import { type Definition, decodeDates, displayOf, objectsIn } from "./fields.js";

export interface FeatureSet {
  name?: string;
  definition: Definition;
  features: unknown[];
}

/** The feature sets in a JSON file, be it one set, a feature collection or a web map. None if it is not Esri JSON. */
export function featureSetsIn(content: unknown, name?: string): FeatureSet[] {
  if (!isObject(content) || /^(Feature|FeatureCollection|Topology)$/.test(String(content.type))) return [];
  const { features, featureSet, layerDefinition, featureCollection, layers, operationalLayers } = content;
  const definition = {
    ...content,
    ...(isObject(layerDefinition) && layerDefinition),
    ...(isObject(featureSet) && featureSet),
  };
  const own = [definition.name, definition.title].find((each) => typeof each === "string" && each !== "") as
    | string
    | undefined;
  if (isObject(featureSet) && Array.isArray(featureSet.features)) {
    // Only the definition's fields have their domains.
    const fields = [...objectsIn(isObject(layerDefinition) && layerDefinition.fields), ...objectsIn(featureSet.fields)];
    return [{ name: own ?? name, definition: { ...definition, fields }, features: featureSet.features }];
  }
  if (Array.isArray(features)) {
    const isEsri =
      content.geometryType !== undefined || features.some((each) => each?.attributes || each?.geometry?.rings);
    return isEsri ? [{ name, definition, features }] : [];
  }
  const label = ({ name, title, id }: Definition): string | undefined => (name ?? title ?? id)?.toString();
  return [
    ...featureSetsIn(featureCollection, own ?? name),
    ...objectsIn(layers ?? operationalLayers).flatMap((layer) => featureSetsIn(layer, label(layer) ?? name)),
  ];
}

export function esriLayer({ definition, features }: FeatureSet): RawLayer {
  const straight = withoutCurves(features).map((feature, i) => {
    if (isObject(feature)) return feature;
    throw new ContentError(`its feature ${i + 1} is not an object`, "Export it again.");
  });
  const rows = straight.map(({ attributes }) => (isObject(attributes) ? { ...attributes } : {}));
  const names = unique(rows.flatMap(Object.keys));
  const notes = decodeDates(definition, names, rows);
  const miswound: string[] = [];
  return {
    features: straight.map(({ geometry }, i) => ({
      type: "Feature",
      properties: rows[i],
      geometry: geometryOf(geometry, i + 1, () => miswound.push(String(i + 1))),
    })),
    crs: crsOf(definition, straight),
    display: displayOf(definition, names),
    notes:
      miswound.length > 0
        ? [
            ...notes,
            `In feature ${list(miswound, 20)}, a ring runs the same way as the one around it. It was read as a hole.`,
          ]
        : notes,
  };
}

/** In a feature collection it is each geometry that names its system. */
function crsOf({ spatialReference, extent }: Definition, features: Record<string, unknown>[]): string | undefined {
  const stated = (owner: unknown): string | undefined => {
    if (!isObject(owner) || !isObject(owner.spatialReference)) return undefined;
    const { latestWkid, wkid, wkt, wkt2 } = owner.spatialReference;
    // 102100 is Esri's own code for Web Mercator. Its other codes are looked up when EPSG lacks them.
    const code = Number(latestWkid || wkid);
    if (code > 0) return code === 4326 ? WGS84 : `EPSG:${code === 102100 ? 3857 : code}`;
    return [wkt, wkt2].find((text): text is string => typeof text === "string" && text !== "");
  };
  const own = unique(features.flatMap(({ geometry }) => stated(geometry) ?? []));
  if (own.length > 1)
    throw new ContentError(
      "its features are in several coordinate systems",
      "Project them to one, and export it again.",
    );
  return own[0] ?? stated({ spatialReference }) ?? stated(extent);
}

function geometryOf(geometry: unknown, row: number, onMiswound: () => void): unknown {
  if (!isObject(geometry) || Object.keys(geometry).length === 0) return null;
  const { x, y, points, paths, rings } = geometry;
  if (x !== undefined) return { type: "Point", coordinates: [x, y] };
  if (points !== undefined) return { type: "MultiPoint", coordinates: points };
  if (paths !== undefined) return { type: "MultiLineString", coordinates: paths };
  if (!Array.isArray(rings) || !rings.every(isRing))
    throw new ContentError(`its feature ${row} has a geometry that is not rings of coordinates`, "Export it again.");
  const drawn = rings.filter((ring) => ring.length > 0);
  const lines = drawn.map(toLine);
  const polygons = nestRings(lines);
  if (
    polygons.some(([shell, ...holes]) => holes.some((hole) => signedArea(lines[hole]) * signedArea(lines[shell]) > 0))
  )
    onMiswound();
  return {
    type: "MultiPolygon",
    coordinates: polygons.map((indexes) => indexes.map((i) => drawn[i].map((position) => position.slice(0, 2)))),
  };
}

function isRing(ring: unknown): ring is number[][] {
  return (
    Array.isArray(ring) && ring.every((at) => Array.isArray(at) && Number.isFinite(at[0]) && Number.isFinite(at[1]))
  );
}
