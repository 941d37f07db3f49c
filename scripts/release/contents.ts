// What a release holds, before it takes any format.

import { compareText } from "../collections.js";
import type { Shape } from "../geometry/shape.js";
import { inForce } from "../geometry/span.js";
import { canonicalProperties } from "../repository/canonical-text.js";
import type { Dataset } from "../repository/dataset.js";
import { formatInstant, parseInstant } from "../standards/dates.js";
import type { Field, Layer } from "../standards/profile.js";
import { STATES } from "../standards/states.js";
import { count } from "../words.js";

export type Value = string | number | null;

export interface ReleasedLayer {
  id: string;
  name: string;
  /** The profile's fields, widened or made nullable where the values need it. */
  fields: Field[];
  rows: { values: Value[]; shape: Shape }[];
}

export interface Contents {
  /** YYYYMM. */
  tag: string;
  at: number;
  /** The name of the geodatabase, without `.gdb`. */
  name: string;
  title: string;
  /** Why the release must not be used to route calls, if it must not. */
  caution?: string;
  layers: ReleasedLayer[];
}

/** The records in force at `at`. `errors` is how many the release is being built in spite of. */
export function contentsOf(dataset: Dataset, at: number, errors: number): Contents {
  const { profile, state, preliminary } = dataset.config;
  // The month is UTC's, so that one instant has one tag wherever the release is built.
  const tag = formatInstant(at).slice(0, 7).replace("-", "");
  const words: Record<string, string | undefined> = { tag, state, stateName: STATES.get(state)?.name };
  const fill = (text: string): string =>
    text.replace(/\{(tag|state|stateName)\}/g, (_, word: string) => words[word] ?? "");
  const reasons = [
    ...(preliminary ? ["preliminary data"] : []),
    ...(errors > 0 ? [`built with ${count(errors, "error")}`] : []),
  ];
  return {
    tag,
    at,
    name: fill(profile.release.name),
    title: fill(profile.release.title),
    caution: reasons.length > 0 ? `not for call routing: ${reasons.join(", ")}` : undefined,
    layers: [...profile.layers.values()].map((layer) => released(dataset, layer, at)),
  };
}

function released({ records }: Dataset, layer: Layer, at: number): ReleasedLayer {
  const rows = records
    .filter((record) => record.layer === layer && inForce(record.span, at) && record.shape.length > 0)
    // File names carry no meaning, so they must not decide the order.
    .sort((a, b) => compareText(a.nguid ?? "", b.nguid ?? ""))
    .map(({ properties, shape }) => {
      const entries = canonicalProperties(properties, layer.fields);
      return { values: layer.fields.map((field, i) => valueFor(field, entries[i][1])), shape };
    });
  const fields = layer.fields.map((field, i) => ({
    ...field,
    width:
      field.width && rows.reduce((width, { values }) => Math.max(width, String(values[i] ?? "").length), field.width),
    required: field.required && rows.every(({ values }) => values[i] !== null),
  }));
  return { id: layer.id, name: layer.name, fields, rows };
}

/** A value of the wrong type is an error, so it is met only under `--allow-errors`. It is released as empty. */
function valueFor({ type }: Field, value: unknown): Value {
  if (value === null || typeof value === "object") return null;
  if (type === "text") return String(value);
  if (type === "date") return parseInstant(value) === undefined ? null : String(value);
  const number = Number(value);
  return (type === "integer" ? number === (number | 0) : Number.isFinite(number)) ? number : null;
}

/** The title as it stands in every file, with the caution if there is one. */
export function headline({ title, caution }: Contents): string {
  return caution ? `${title} (${caution})` : title;
}
