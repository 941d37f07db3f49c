// How far the data has come: the state of each border, and the placeholders that are left.

import { compareText, groupBy, unique } from "../collections.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { BORDER_STATES, type Border, type BorderState } from "../status/model.js";
import { type Contents, fileName } from "./contents.js";
import { collection } from "./geojson-editions.js";
import type { File } from "./gis-editions.js";

export interface Placeholders {
  provider: string;
  name: string;
  layers: string[];
}

/** Each provider that has a placeholder among the released records. */
export function placeholdersOf({ layers }: Contents): Placeholders[] {
  const records = layers.flatMap(({ rows }) => rows.map(({ record }) => record)).filter(isPlaceholder);
  return [...groupBy(records, ({ provider }) => provider)]
    .map(([{ id, name }, own]) => ({ provider: id, name, layers: unique(own.map(({ layer }) => layer.id)) }))
    .sort((a, b) => compareText(a.provider, b.provider));
}

export function bordersEdition(contents: Contents, borders: readonly Border[]): File {
  const features = borders.map(({ providers, state, lengthM, apartM, findings, attestedBy, lines }) => ({
    type: "Feature" as const,
    properties: { providers, state, lengthM, apartM, findings, attestedBy },
    geometry: { type: "MultiLineString" as const, coordinates: lines },
  }));
  return [fileName(contents, "BORDERS", "geojson"), collection(contents, "BORDERS", features)];
}

export function countByState(borders: readonly Border[]): Record<BorderState, number> {
  const counts = BORDER_STATES.map((state) => [state, borders.filter((border) => border.state === state).length]);
  return Object.fromEntries(counts);
}
