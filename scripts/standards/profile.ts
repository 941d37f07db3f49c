// A profile is a state's or NENA's standard as data: `profile.json` for names and release settings,
// and a JSON Schema for the fields. Field order, types and widths are read from that schema.

import { posix } from "node:path";
import { remember } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import { bundled } from "./bundled.js";
import { type Convention, conventionTest } from "./conventions/field-values.js";
import { bundledValidator, partsOf, type Schema, type Validator, validatorsOf } from "./validator.js";

export const BUILT_IN_PROFILES = ["virginia", "pennsylvania", "new-mexico", "nena-1", "nena-2", "nena-3"];
export const PROVISIONING = "provisioning";
export const SERVICE_LAYERS = ["psap", "police", "fire", "ems"];

export interface Field {
  name: string;
  alias: string;
  type: "text" | "integer" | "real" | "date";
  /** In characters, for text. */
  width?: number;
  required: boolean;
  /** The values that its schema lists, if it lists any. */
  choices?: unknown[];
}

export interface LayerSettings {
  /** The name under which it is released. */
  name: string;
  idField: string;
  indicator: string;
  /** What new records get. */
  serviceUrn?: string;
  /** Other spellings that the standard has itself, and which a release therefore keeps. */
  otherUrns?: string[];
}

export interface Layer extends LayerSettings {
  /** The folder name. */
  id: string;
  fields: Field[];
  validate: Validator;
  /** Added by a config, and so held to the general schema for services. */
  extra: boolean;
}

export interface ProfileFile {
  title: string;
  standard?: string;
  schema: string;
  layers: Record<string, LayerSettings>;
  nguid: string;
  dateFields: string[];
  preliminaryFields?: string[];
  rules?: string[];
  conventions?: Record<string, Convention>;
  /** How a responder's Agency_ID is composed, where one has to be filled in. */
  agencyId?: { form: string; services?: Record<string, string>; placeTypes?: Record<string, string> };
  release: {
    name: string;
    title: string;
    crs: string;
    widths?: Record<string, number>;
    /** The names of the geodatabase's coded domains, by `Field` or `layer.Field`. */
    domains?: Record<string, string>;
    /** The parts of the metadata whose wording the standard gives, and where it does. */
    prescribedMetadata?: { keys: ("summary" | "description" | "credits" | "useLimits")[]; source: string };
  };
}

export interface Profile extends Omit<ProfileFile, "layers"> {
  /** What the config calls it: a built-in name or a path. */
  id: string;
  layers: ReadonlyMap<string, Layer>;
}

export type ExtraLayers = Record<string, Partial<Omit<LayerSettings, "idField">>>;
/** Reads a JSON file by its path from the repository's root. */
export type JsonReader = (path: string) => unknown;

const validateProfile = bundledValidator("profile.schema.json");
const REGISTERED = bundled<ExtraLayers>("extra-layers.json");

/** NENA's name for a service beyond the usual four, however the config spells it. */
export function registeredService(id: string): string | undefined {
  return Object.keys(REGISTERED).find((service) => service.replace("_", "") === id.replace(/[_-]/g, ""));
}

/** The path of the `profile.json` that a config names by its file or its folder. */
export function profilePath(reference: string): string {
  const path = reference.replaceAll("\\", "/");
  return path.toLowerCase().endsWith(".json") ? posix.normalize(path) : posix.join(path, "profile.json");
}

/** `reference` is a built-in name or a path. */
export function loadProfile(reference: string, readJson: JsonReader, extraLayers: ExtraLayers = {}): Profile {
  const builtIn = BUILT_IN_PROFILES.includes(reference);
  const read: JsonReader = builtIn ? bundled : readJson;
  const path = profilePath(reference);
  const content = read(path);
  const [problem] = builtIn ? [] : validateProfile(content);
  if (problem) throw new InputError(`${path}: ${problem.message}`, problem.help);

  const file = content as ProfileFile;
  for (const [field, convention] of Object.entries(file.conventions ?? {})) {
    try {
      conventionTest(convention, "");
    } catch (error) {
      throw new InputError(`${path}: conventions.${field}: ${causeOf(error)}`, "Correct the regular expression.");
    }
  }
  const schemaPath = posix.join(posix.dirname(path), file.schema);
  const schema = read(schemaPath) as Schema;
  try {
    const layers = layersOf(file, schema, extraLayers, builtIn);
    // An error in the user's schema is a bad config, so it must show now and not halfway through a check.
    if (!builtIn) for (const layer of layers) layer.validate({});
    return { ...file, id: reference, layers: new Map(layers.map((layer) => [layer.id, layer])) };
  } catch (error) {
    throw new InputError(
      `${schemaPath} is not a usable schema: ${causeOf(error)}`,
      'It must be a draft-07 JSON Schema with each layer under "definitions". Start from a copy of a built-in profile.',
    );
  }
}

function layersOf(file: ProfileFile, schema: Schema, extraLayers: ExtraLayers, trusted: boolean): Layer[] {
  const validatorAt = validatorsOf(schema, trusted);
  const validators = new Map<string, Validator>();
  const layer = (id: string, settings: LayerSettings, extra: boolean): Layer => {
    const key = extra ? "service" : id;
    const definition = schema.definitions?.[key];
    if (!definition) throw new Error(`it has no definition for ${key}`);
    const fields = fieldsOf(definition, schema, file);
    if (!fields.some(({ name }) => name === settings.idField)) throw new Error(`${key} lacks ${settings.idField}`);
    const validate: Validator = (value) => remember(validators, key, () => validatorAt(`#/definitions/${key}`))(value);
    return { ...settings, id, fields, validate, extra };
  };
  const added = Object.entries(extraLayers).filter(([id]) => !Object.hasOwn(file.layers, id));
  return [
    ...Object.entries(file.layers).map(([id, settings]) => layer(id, settings, false)),
    ...added.map(([id, settings]) => layer(id, { ...defaultsFor(id, file.layers.fire), ...settings }, true)),
  ];
}

/** An added layer follows the fire layer in its identity field and its form of URN. */
function defaultsFor(id: string, fire: LayerSettings): LayerSettings {
  const title = id.replace(/(?:^|[_-]+)(.?)/g, (_, letter: string) => letter.toUpperCase());
  const service = registeredService(id);
  return {
    name: `${title}Polygon`,
    idField: fire.idField,
    indicator: title.replace(/\d/g, ""),
    ...(service && { ...REGISTERED[service], serviceUrn: fire.serviceUrn?.replace(/fire$/, service) }),
  };
}

function fieldsOf(definition: Schema, root: Schema, file: ProfileFile): Field[] {
  const parts = partsOf(definition, root);
  const required = new Set(parts.flatMap((part) => part.required ?? []));
  const constraints = new Map<string, Schema[]>();
  for (const [name, schema] of parts.flatMap((part) => Object.entries(part.properties ?? {}))) {
    remember(constraints, name, () => []).push(...partsOf(schema, root));
  }
  return [...constraints].map(([name, schemas]) => {
    const types = schemas.flatMap(({ type }) => type ?? []);
    const numeric = types.includes("integer") ? "integer" : types.includes("number") ? "real" : undefined;
    const choices = schemas.flatMap((schema) => [schema, ...(schema.anyOf ?? [])]).flatMap((part) => part.enum ?? []);
    return {
      name,
      alias: schemas.find(({ title }) => title)?.title ?? name,
      type: file.dateFields.includes(name) ? "date" : (numeric ?? "text"),
      width: file.release.widths?.[name] ?? schemas.find(({ maxLength }) => maxLength)?.maxLength,
      required: required.has(name),
      choices: choices.length > 0 ? choices : undefined,
    };
  });
}

const LAYER_WORDS: Record<string, string> = { psap: "PSAP", ems: "EMS" };

/** A layer's name in a sentence. */
export function layerWord(id: string): string {
  return Object.hasOwn(LAYER_WORDS, id) ? LAYER_WORDS[id] : id.replace(/[_-]/g, " ");
}
