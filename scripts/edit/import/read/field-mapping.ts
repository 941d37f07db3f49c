// From a steward's own fields to the profile's.

import { InputError } from "../../../errors.js";
import { descriptionOf, fieldKey, fieldNamed, findFields } from "../../../formats/gis/fields.js";
import type { Source } from "../../../formats/gis/source.js";
import { isDomain } from "../../../repository/files/provider.js";
import { formatInstant } from "../../../standards/dates.js";
import { parseLooseInstant } from "../../../standards/loose-dates.js";
import type { Field, Layer, Profile } from "../../../standards/profile.js";
import { layerOfUrn } from "../../../standards/upgrade.js";
import { isEmpty, type Properties } from "../../../standards/values.js";
import { nearest, quote } from "../../../words.js";
import { LOCAL_NAMES } from "./field-names.js";
import { zoneDoubt } from "./zone-doubts.js";

export interface MappingOptions {
  /** A source field for each target field. */
  map?: Record<string, string>;
  /** One value for a target field in every record. */
  set?: Record<string, string>;
}

export interface FieldMapping {
  /** A row's values under the layer's names and types. A field that nothing supplies is absent; an empty one is null. */
  apply(row: Properties): Properties;
  /** The source's field that it reads for each of the layer's. */
  columns: Map<string, string>;
  /** What was assumed for the rows so far, a sentence each. */
  notes: Set<string>;
}

/** What other versions of the standard, and its drafts, call the same field. */
const SYNONYMS = [
  ["NGUID", "ES_NGUID", "PB_NGUID", "srcUnqID"],
  ["DiscrpAgID", "Source"],
];

/** The same options with each target spelled as the layer spells it. */
export function withLayerNames({ map = {}, set = {} }: MappingOptions, layer: Layer): Required<MappingOptions> {
  const respelled = (flag: string, pairs: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).map(([name, value]) => [targetNamed(layer, name, flag).name, value]));
  const options = { map: respelled("--map", map), set: respelled("--set", set) };
  const twice = Object.keys(options.map).find((name) => name in options.set);
  if (twice) throw new InputError(`${twice} has both --map and --set`, "Give only one of them.");
  return options;
}

/**
 * Shares the options out among the layers of one import. `fire.DsplayName` is for that layer alone, and wins over a
 * plain name, which is for every layer that has the field. A ServiceURN is for the layer that it names.
 */
export function optionsByLayer(
  { map = {}, set = {} }: MappingOptions,
  layers: readonly Layer[],
  profile: Profile,
): Map<Layer, Required<MappingOptions>> {
  const entries = (flag: "map" | "set", pairs: Record<string, string>) =>
    Object.entries(pairs).map(([key, value]) => {
      const [, prefix, rest] = /^([^.]+)\.(.+)$/.exec(key) ?? [];
      const named = profile.layers.get(prefix?.toLowerCase());
      if (named && !layers.includes(named))
        throw new InputError(
          `--${flag} ${key} is for the ${named.id} layer, which is not being imported`,
          `Add --layer ${named.id}, or leave it out.`,
        );
      const name = named ? rest : key;
      const ofUrn = flag === "set" && fieldKey(name) === "serviceurn" ? layerOfUrn(value, profile) : undefined;
      const having = named ? [named] : layers.filter((layer) => (ofUrn ? layer === ofUrn : findTarget(layer, name)));
      // A name that no layer has goes to the one with the most fields, to be refused there.
      const fullest = layers.toSorted((a, b) => b.fields.length - a.fields.length).slice(0, 1);
      return { flag, name, value, specific: !!named, layers: having.length > 0 ? having : fullest };
    });
  const all = [...entries("map", map), ...entries("set", set)];
  return new Map(
    layers.map((layer) => {
      const options = (specific: boolean): Required<MappingOptions> => {
        const own = all.filter((entry) => entry.specific === specific && entry.layers.includes(layer));
        const pairs = (flag: string): Record<string, string> =>
          Object.fromEntries(own.filter((entry) => entry.flag === flag).map(({ name, value }) => [name, value]));
        return withLayerNames({ map: pairs("map"), set: pairs("set") }, layer);
      };
      return [layer, overlaid(options(false), options(true))];
    }),
  );
}

/** `over` wins, field by field. */
export function overlaid(under: MappingOptions, over: Required<MappingOptions>): Required<MappingOptions> {
  const others = (pairs: Record<string, string> = {}): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).filter(([name]) => !(name in over.map || name in over.set)));
  return { map: { ...others(under.map), ...over.map }, set: { ...others(under.set), ...over.set } };
}

/** A field's name, then what other versions of the standard call it. */
export function synonymsOf(name: string): string[] {
  return [name, ...(SYNONYMS.find((names) => names.some((other) => fieldKey(other) === fieldKey(name))) ?? [])];
}

/** The source's own field for one of the layer's, going by its name. One with values is taken before an empty one. */
export function columnFor(source: Source, field: Field): string | undefined {
  const names = [
    field.name,
    field.name.slice(0, 10),
    ...synonymsOf(field.name),
    field.alias,
    ...(LOCAL_NAMES.get(field.name) ?? []),
  ];
  const values = (column: string): unknown[] =>
    source.features.map(({ properties }) => properties[column]).filter((value) => !isEmpty(value));
  // A column called Source often says where the lines came from, and is then no stand-in for a domain.
  const standIns = findFields(source, ["Source"]).filter((column) => fieldKey(column) !== "discrpagid");
  const suits = (column: string): boolean =>
    field.name !== "DiscrpAgID" || !standIns.includes(column) || values(column).every(isDomain);
  const columns = findFields(source, names).filter(suits);
  return columns.find((column) => values(column).length > 0) ?? columns[0];
}

/** The options must have the layer's own names. */
export function mapFields(
  source: Source,
  layer: Layer,
  timeZone: string,
  { map, set }: Required<MappingOptions>,
): FieldMapping {
  const constants: Properties = {};
  const columns = new Map<Field, string>();
  const notes = new Set<string>();
  for (const field of layer.fields) {
    const { name } = field;
    if (name in set) constants[name] = constant(set[name], field, timeZone);
    const column =
      name in set ? undefined : name in map ? fieldNamed(source, map[name], `--map ${name}`) : columnFor(source, field);
    if (column === undefined) continue;
    columns.set(field, column);
    if (name === "Effective" || name === "Expire") {
      const values = source.features.map(({ properties }) => properties[column]);
      const doubt = zoneDoubt(
        column,
        values.filter((value) => converted(value, field, timeZone) !== null),
        timeZone,
      );
      if (doubt) notes.add(doubt);
    }
    if (
      !(name in map) &&
      findFields(source, LOCAL_NAMES.get(name) ?? []).includes(column) &&
      fieldKey(column) !== fieldKey(name)
    )
      notes.add(`Took ${name} from ${column}. If that is wrong, add --map ${name}=FIELD or --set ${name}=`);
  }
  const read = (row: Properties, field: Field, column: string): unknown => {
    const code = converted(row[column], field, timeZone);
    const description = descriptionOf(source, column, row);
    if (code === null || description === undefined) return code;
    const shown = converted(description, field, timeZone);
    if (shown === code || !wantsDescription(field, layer, code, shown)) return code;
    notes.add(`${column} holds codes, so ${field.name} was given their descriptions.`);
    return shown;
  };
  return {
    apply: (row) => ({
      ...Object.fromEntries([...columns].map(([field, column]) => [field.name, read(row, field, column)])),
      ...constants,
    }),
    columns: new Map([...columns].map(([{ name }, column]) => [name, column])),
    notes,
  };
}

/** The fields that people read, by their names and aliases. */
const HOLDS_NAME = /name|county|location|address|dispatching/i;

/** A name is a coded value's description. Any other field takes the code, unless only the description is valid there. */
function wantsDescription({ name, alias }: Field, layer: Layer, code: unknown, description: unknown): boolean {
  const isValid = (value: unknown): boolean => !layer.validate({ [name]: value }).some(({ key }) => key === name);
  return HOLDS_NAME.test(`${name} ${alias}`) || (!isValid(code) && isValid(description));
}

function findTarget({ fields }: Layer, name: string): Field | undefined {
  return synonymsOf(name).flatMap((each) => fields.filter((field) => fieldKey(field.name) === fieldKey(each)))[0];
}

function targetNamed(layer: Layer, name: string, flag: string): Field {
  const field = findTarget(layer, name);
  if (field) return field;
  const names = layer.fields.map((candidate) => candidate.name);
  const meant = nearest(name, names);
  throw new InputError(
    `${flag} names ${quote(name)}, which is not a field of the ${layer.id} layer`,
    `${meant ? `Did you mean ${meant}? ` : ""}The profile's field comes first, before the =. They are: ${names.join(", ")}.`,
  );
}

function constant(text: string, field: Field, timeZone: string): unknown {
  const value = converted(text, field, timeZone);
  if (
    field.type === "text" ||
    typeof value !== "string" ||
    (field.type === "date" && parseLooseInstant(text, timeZone) !== undefined)
  )
    return value;
  const example = field.type === "date" ? "a date, such as 2027-07-01 or 2027-07-01T04:00:00Z" : "a number";
  throw new InputError(`--set ${field.name} cannot be ${quote(text)}`, `Give ${example}.`);
}

/** Esri's programs, shapefiles and databases write an empty date as their day zero. */
const NO_DATE =
  /^(1899[-/]12[-/]30|12\/30\/1899|18991230|-2209161600000|0000[-/]?00[-/]?00|0001-01-01|0?1\/0?1\/0001)\b/;

/** A value that does not convert is kept as it came, so that nothing is lost and `check` points at it. */
function converted(value: unknown, { type }: Field, timeZone: string): unknown {
  if (isEmpty(value)) return null;
  if (typeof value === "object") return value;
  const text = String(value).trim();
  if (/^<null>$/i.test(text)) return null;
  if (type === "text") return text;
  if (type !== "date") return /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
  if (NO_DATE.test(text.replace("T", " "))) return null;
  const instant = parseLooseInstant(text, timeZone);
  return instant === undefined ? text : formatInstant(instant);
}
