// What a release holds, before it takes any format.

import { compareText } from "../collections.js";
import type { Value } from "../formats/gdal/feature-classes.js";
import type { Shape } from "../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { canonicalProperties } from "../repository/files/canonical-text.js";
import type { Config } from "../repository/files/config.js";
import { releasedUrn } from "../standards/conventions/own-urn.js";
import { formatInstant, parseInstant } from "../standards/dates.js";
import type { Field, Layer } from "../standards/profile.js";
import { releaseProblem } from "../standards/release-limits.js";
import { STATES } from "../standards/states.js";
import { inForce } from "../standards/time-span.js";
import { type Properties, textOf } from "../standards/values.js";
import { count } from "../words.js";

export interface Row {
  values: Value[];
  shape: Shape;
  record: BoundaryRecord;
}

export interface ReleasedLayer {
  id: string;
  name: string;
  /** The profile's fields, widened or made nullable where the values need it. */
  fields: Field[];
  rows: Row[];
}

export interface Contents {
  config: Config;
  tag: string;
  at: number;
  /** The name of the geodatabase, without `.gdb`. */
  name: string;
  /** With the caution, if there is one. */
  title: string;
  /** Why this is a pre-release that must not be used to route calls, if it is. */
  caution?: string;
  allowErrors: boolean;
  layers: ReleasedLayer[];
}

/** The records in force at `at`. `errors` is how many the release is being built in spite of. */
export function contentsOf(dataset: Dataset, tag: string, at: number, errors: number, allowErrors = false): Contents {
  const { config } = dataset;
  const { profile, state, preliminary } = config;
  const words: Record<string, string | undefined> = { tag, state, stateName: STATES.get(state)?.name };
  const fill = (text: string): string =>
    text.replace(/\{(tag|state|stateName)\}/g, (_, word: string) => words[word] ?? "");
  const reasons = [
    ...(preliminary ? ["preliminary data"] : []),
    ...(allowErrors ? [`built with errors allowed, and has ${count(errors, "error")}`] : []),
  ];
  const caution = reasons.length > 0 ? `pre-release, not for call routing: ${reasons.join(", ")}` : undefined;
  const records = inForceAt(dataset, at);
  return {
    config,
    tag,
    at,
    caution,
    allowErrors,
    name: fill(profile.release.name),
    title: fill(profile.release.title) + (caution ? ` (${caution})` : ""),
    layers: [...profile.layers.values()].map((layer) =>
      released(
        layer,
        records.filter((record) => record.layer === layer),
      ),
    ),
  };
}

export function inForceAt({ records }: Dataset, at: number): BoundaryRecord[] {
  return records.filter(({ span, shape }) => inForce(span, at) && shape.length > 0);
}

/** File names carry no meaning, so they must not decide the order. */
export function byNguid(a: BoundaryRecord, b: BoundaryRecord): number {
  return compareText(a.nguid ?? "", b.nguid ?? "");
}

export function released(layer: Layer, records: BoundaryRecord[], propertiesOf = inOwnForm): ReleasedLayer {
  const rows = records
    .toSorted(byNguid)
    .map((record) => ({ values: valuesOf(propertiesOf(record), layer.fields), shape: record.shape, record }));
  const fields = layer.fields.map((field, i) => ({
    ...field,
    width:
      field.width && rows.reduce((width, { values }) => Math.max(width, String(values[i] ?? "").length), field.width),
    required: field.required && rows.every(({ values }) => values[i] !== null),
  }));
  return { id: layer.id, name: layer.name, fields, rows };
}

/** NENA's template refuses a null in a required field, so text that a record does not have yet is left empty. */
export function withoutNulls(layer: ReleasedLayer, { fields }: Layer): ReleasedLayer {
  const needsText = fields.map(({ required, type }) => required && type === "text");
  return {
    ...layer,
    fields: layer.fields.map((field, i) => (needsText[i] ? { ...field, required: true } : field)),
    rows: layer.rows.map((row) => ({
      ...row,
      values: row.values.map((value, i) => value ?? (needsText[i] ? "" : null)),
    })),
  };
}

/** A record's properties, with its URN as the profile's standard spells it. */
export function inOwnForm({ properties, layer }: BoundaryRecord): Properties {
  const urn = textOf(properties.ServiceURN);
  return urn ? { ...properties, ServiceURN: releasedUrn(urn, layer) } : properties;
}

function valuesOf(properties: Properties, fields: readonly Field[]): Value[] {
  const entries = canonicalProperties(properties, fields);
  return fields.map((field, i) => valueFor(field, entries[i][1]));
}

/** A record's fields as a release has them. */
export function releasedProperties(record: BoundaryRecord): Record<string, Value> {
  const { fields } = record.layer;
  return Object.fromEntries(valuesOf(inOwnForm(record), fields).map((value, i) => [fields[i].name, value]));
}

/**
 * Where errors are allowed, a value that a release cannot hold is left empty, and a character that it cannot hold
 * becomes a space. Times are cut to the millisecond.
 */
function valueFor(field: Field, value: unknown): Value {
  if (value === null || typeof value === "object") return null;
  if (field.type === "text") return String(value).replace(/[\p{Cc}\p{Cs}]/gu, " ");
  if (releaseProblem(field, value)) return null;
  if (field.type !== "date") return Number(value);
  const instant = parseInstant(value);
  return instant === undefined ? null : formatInstant(instant);
}

/** The name of a file that is not one of the profile's own, such as `VA_CHANGES_202701.json`. */
export function fileName({ config, tag }: Contents, what: string, extension: string): string {
  return `${config.state}_${what}_${tag}.${extension}`;
}
