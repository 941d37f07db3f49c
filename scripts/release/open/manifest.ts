// What a manifest says that routing needs. A release has no config, so its manifest has to stand in for one.

import { isObject } from "../../collections.js";
import { InputError } from "../../errors.js";
import { parseJsonFile } from "../../formats/json.js";
import { type Config, DEFAULT_TOLERANCE, type Tolerance } from "../../repository/files/config.js";
import { parseInstant } from "../../standards/dates.js";
import { BUILT_IN_PROFILES, type Layer, loadProfile, SERVICE_LAYERS } from "../../standards/profile.js";
import { STATES } from "../../standards/states.js";
import { type Properties, textOf } from "../../standards/values.js";
import type { Placeholders } from "../progress.js";

/** The settings that change where a call goes. */
export interface RoutingSettings {
  timeZone: string;
  requiredLayers: string[];
  tolerance: Tolerance;
  sos?: Config["sos"];
  layers: Record<string, Pick<Layer, "idField" | "serviceUrn">>;
}

export interface Manifest {
  tag: string;
  provider?: string;
  at: string;
  commit?: string | null;
  caution?: string;
  preliminary?: boolean;
  profile: string;
  state: string;
  counts: Record<string, number>;
  scheduled: number;
  /** Earlier versions of the tool wrote neither of these. */
  routing?: RoutingSettings;
  placeholders?: Placeholders[];
  files: { name: string; sha256: string }[];
}

export function routingSettings({ timeZone, requiredLayers, tolerance, sos, profile }: Config): RoutingSettings {
  const layers = [...profile.layers].map(([id, { idField, serviceUrn }]) => [id, { idField, serviceUrn }]);
  return { timeZone, requiredLayers, tolerance, sos, layers: Object.fromEntries(layers) };
}

export function parseManifest(path: string, bytes: Buffer): Manifest {
  const content = parseJsonFile(path, bytes);
  if (isManifest(content)) return content;
  throw new InputError(`${path} is not a release's manifest`, "Name a folder that ng911 release wrote.");
}

function isManifest(value: unknown): value is Manifest {
  if (!isObject(value)) return false;
  const { tag, profile, state, at, counts, scheduled, routing, placeholders = [], files } = value;
  return (
    [tag, profile, state].every((text) => typeof text === "string") &&
    parseInstant(at) !== undefined &&
    isObject(counts) &&
    [scheduled, ...Object.values(counts)].every(Number.isInteger) &&
    (routing === undefined || isRoutingSettings(routing)) &&
    Array.isArray(placeholders) &&
    placeholders.every((each) => isObject(each) && Array.isArray(each.layers)) &&
    Array.isArray(files) &&
    files.every((file) => isObject(file) && typeof file.name === "string" && typeof file.sha256 === "string")
  );
}

function isRoutingSettings(value: unknown): boolean {
  return (
    isObject(value) &&
    typeof value.timeZone === "string" &&
    Array.isArray(value.requiredLayers) &&
    isObject(value.tolerance) &&
    typeof value.tolerance.widthMeters === "number" &&
    isObject(value.layers)
  );
}

/** `samples` has the properties of one record of each layer that has any. */
export function configOf(manifest: Manifest, samples: ReadonlyMap<string, Properties>): Config {
  const { state, counts, routing } = manifest;
  const ids = Object.keys(counts);
  // A state's own profile is not in its release. NENA's stands in, with the fields that the records have.
  const builtIn = BUILT_IN_PROFILES.includes(manifest.profile);
  const profile = loadProfile(
    builtIn ? manifest.profile : "nena-3",
    () => undefined,
    Object.fromEntries(ids.map((id) => [id, {}])),
  );
  const layers = ids.map((id): [string, Layer] => {
    const standard = profile.layers.get(id) as Layer;
    const sample = samples.get(id);
    const layer = sample && (!builtIn || standard.extra) ? likeRecord(standard, sample) : standard;
    return [id, { ...layer, ...routing?.layers[id] }];
  });
  return {
    profile: { ...profile, id: manifest.profile, layers: new Map(layers) },
    state,
    timeZone: routing?.timeZone ?? STATES.get(state)?.timeZone ?? "UTC",
    coordinators: [],
    requiredLayers: routing?.requiredLayers ?? SERVICE_LAYERS.filter((id) => counts[id] > 0),
    tolerance: routing?.tolerance ?? DEFAULT_TOLERANCE,
    preliminary: manifest.preliminary === true,
    sos: routing?.sos,
  };
}

function likeRecord(layer: Layer, properties: Properties): Layer {
  const names = Object.keys(properties);
  return {
    ...layer,
    idField: names.find((name) => /NGUID$/i.test(name)) ?? layer.idField,
    serviceUrn: layer.serviceUrn ?? textOf(properties.ServiceURN),
    fields: names.map(
      (name) =>
        layer.fields.find((field) => field.name === name) ?? { name, alias: name, type: "text", required: false },
    ),
  };
}
