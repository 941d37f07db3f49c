// What a boundary file holds that the tool has no use for, and must still write back.

import { childrenOf, compactText } from "../../formats/json-verbatim.js";
import { freeName } from "./layout.js";

/** Keys, each with its value as JSON text. */
export type Members = [key: string, text: string][];

export interface Verbatim {
  /** The Feature's `id` and foreign members, then those of a FeatureCollection around it. */
  feature: Members;
  /** The geometry's foreign members. */
  geometry: Members;
  /** The fields that hold a number with more digits than a double has. */
  fields: Members;
}

/** A `bbox` would go stale at the next edit, and a `crs` can only be WGS 84. */
const EVERYWHERE = ["type", "bbox", "crs"];
const OF_FEATURE = [...EVERYWHERE, "properties", "geometry"];
const OF_GEOMETRY = [...EVERYWHERE, "coordinates"];
/** GDAL, and so QGIS, adds the last three when it saves a file. They describe that file, not the record. */
const OF_COLLECTION = [...EVERYWHERE, "features", "name", "xy_coordinate_resolution", "z_coordinate_resolution"];

/** `text` is one polygon Feature, or a FeatureCollection of one. Undefined if there is nothing of the kind. */
export function verbatimIn(text: string): Verbatim | undefined {
  const inside = (parent: Map<string, string>, key: string): Map<string, string> => childrenOf(parent.get(key) ?? "");
  const top = childrenOf(text);
  const isCollection = JSON.parse(top.get("type") ?? "null") === "FeatureCollection";
  const own = isCollection ? inside(inside(top, "features"), "0") : top;

  const feature = membersBesides(OF_FEATURE, own);
  const taken = new Set([...OF_FEATURE, "id", ...own.keys()]);
  for (const [key, value] of isCollection ? membersBesides(OF_COLLECTION, top) : []) {
    const name = freeName(key, (candidate) => taken.has(candidate));
    taken.add(name);
    feature.push([name, value]);
  }
  const geometry = membersBesides(OF_GEOMETRY, inside(own, "geometry"));
  const fields = membersBesides([], inside(own, "properties")).filter(([, value]) => value !== rounded(value));
  return feature.length + geometry.length + fields.length > 0 ? { feature, geometry, fields } : undefined;
}

/** A field's value as JSON text: with all of its digits, unless it has been given another value since it was read. */
export function fieldText(name: string, value: unknown, verbatim: Verbatim | undefined): string {
  const text = JSON.stringify(value);
  const written = verbatim?.fields.find(([key]) => key === name)?.[1];
  return written !== undefined && rounded(written) === text ? written : text;
}

/** What a copy of a record takes with it. An `id` stays with the original. */
export function withoutId(verbatim: Verbatim): Verbatim {
  return { ...verbatim, feature: verbatim.feature.filter(([key]) => key !== "id") };
}

function membersBesides(known: string[], members: Map<string, string>): Members {
  return [...members].filter(([key]) => !known.includes(key)).map(([key, text]) => [key, compactText(text)]);
}

function rounded(text: string): string {
  return JSON.stringify(JSON.parse(text));
}
