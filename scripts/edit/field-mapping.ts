// From a steward's own fields to the profile's.

import { InputError } from "../errors.js";
import { fieldNamed, findField, type Source } from "../formats/source.js";
import { formatInstant } from "../standards/dates.js";
import { parseLooseInstant } from "../standards/loose-dates.js";
import type { Field, Layer } from "../standards/profile.js";
import { isEmpty, type Properties } from "../standards/values.js";
import { nearest, quote } from "../words.js";

export interface MappingOptions {
  /** A source field for each target field. */
  map?: Record<string, string>;
  /** One value for a target field in every record. */
  set?: Record<string, string>;
}

export interface FieldMapping {
  /** A row's values under the layer's names and types. A field that nothing supplies is absent; an empty one is null. */
  apply(row: Properties): Properties;
  /** The source's fields that go nowhere. */
  unused: string[];
}

/** What other versions of the standard call the same field. */
const SYNONYMS = [
  ["NGUID", "ES_NGUID", "PB_NGUID"],
  ["DiscrpAgID", "Source"],
];

export function mapFields(source: Source, layer: Layer, timeZone: string, options: MappingOptions): FieldMapping {
  const targets = (flag: string, pairs: Record<string, string> = {}): Map<Field, string> =>
    new Map(Object.entries(pairs).map(([name, value]) => [targetNamed(layer, name, flag), value]));
  const constants = targets("--set", options.set);
  const mapped = targets("--map", options.map);
  for (const [field, value] of constants) {
    if (mapped.has(field)) throw new InputError(`${field.name} has both --map and --set`, "Give only one of them.");
    if (
      field.type !== "text" &&
      typeof converted(value, field, timeZone) === "string" &&
      !isDate(value, field, timeZone)
    ) {
      const example = field.type === "date" ? "a date, such as 2027-07-01 or 2027-07-01T04:00:00Z" : "a number";
      throw new InputError(`--set ${field.name} cannot be ${quote(value)}`, `Give ${example}.`);
    }
  }

  const columns = new Map<Field, string>();
  for (const field of layer.fields.filter((candidate) => !constants.has(candidate))) {
    const named = mapped.get(field);
    const column =
      named === undefined ? findField(source, namesFor(field)) : fieldNamed(source, named, `--map ${field.name}`);
    if (column !== undefined) columns.set(field, column);
  }
  return {
    apply: (row) =>
      Object.fromEntries(
        [...constants, ...[...columns].map(([field, column]) => [field, row[column]] as const)].map(
          ([field, value]) => [field.name, converted(value, field, timeZone)],
        ),
      ),
    unused: source.fields.filter((name) => ![...columns.values()].includes(name)),
  };
}

function namesFor({ name }: Field): string[] {
  // A column called Source often says where the lines came from, so it is no stand-in for a domain.
  if (name === "DiscrpAgID") return [name];
  return [name, ...(SYNONYMS.find((names) => names.includes(name)) ?? [])];
}

function targetNamed(layer: Layer, name: string, flag: string): Field {
  const known = (spellings: string[]): boolean => spellings.some((other) => other.toLowerCase() === name.toLowerCase());
  const field =
    layer.fields.find((candidate) => known([candidate.name])) ??
    layer.fields.find((candidate) => SYNONYMS.some((names) => names.includes(candidate.name) && known(names)));
  if (field) return field;
  const names = layer.fields.map((candidate) => candidate.name);
  const meant = nearest(name, names);
  throw new InputError(
    `${flag} names ${quote(name)}, which is not a field of the ${layer.id} layer`,
    `${meant ? `Did you mean ${meant}? ` : ""}The profile's field comes first, before the =. They are: ${names.join(", ")}.`,
  );
}

function isDate(value: string, { type }: Field, timeZone: string): boolean {
  return type === "date" && parseLooseInstant(value, timeZone) !== undefined;
}

/** A value that does not convert is kept as it came, so that nothing is lost and `check` points at it. */
function converted(value: unknown, { type }: Field, timeZone: string): unknown {
  if (isEmpty(value)) return null;
  if (typeof value === "object") return value;
  const text = String(value).trim();
  if (/^<null>$/i.test(text)) return null;
  if (type === "text") return text;
  if (type !== "date") return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  const instant = parseLooseInstant(text, timeZone);
  return instant === undefined ? text : formatInstant(instant);
}
