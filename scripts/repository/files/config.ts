import { causeOf, InputError } from "../../errors.js";
import { parseJsonFile } from "../../formats/json.js";
import { isTimeZone } from "../../standards/dates.js";
import {
  BUILT_IN_PROFILES,
  type ExtraLayers,
  type JsonReader,
  loadProfile,
  PROVISIONING,
  type Profile,
  registeredService,
  SERVICE_LAYERS,
} from "../../standards/profile.js";
import { STATES } from "../../standards/states.js";
import { bundledValidator } from "../../standards/validator.js";
import { list, nearest, quote, type Units } from "../../words.js";
import type { Tree } from "../tree.js";
import { CONFIG_FILE } from "./layout.js";
import type { MetadataSettings } from "./metadata-text.js";

export interface Tolerance {
  widthMeters: number;
  areaSquareMeters: number;
}

/** `ng911.config.json` as it is written. */
export interface ConfigFile {
  profile: string;
  state: string;
  timeZone: string;
  coordinators: string[];
  requiredLayers?: string[];
  extraLayers?: ExtraLayers;
  tolerance?: Partial<Tolerance>;
  units?: Units;
  preliminary?: boolean;
  baseMap?: { tileUrl: string; attribution?: string };
  matchThreshold?: number;
  attestEveryDays?: number;
  metadata?: MetadataSettings;
  /** Who answers for the `urn:service:sos` boundary, and where its calls go. */
  sos?: { domain?: string; serviceUri?: string };
  reporter?: { name: string; resolutionUri: string; email?: string };
  fccRegistry?: string;
}

/** The config with its defaults filled in and its profile loaded. */
export interface Config {
  profile: Profile;
  state: string;
  timeZone: string;
  coordinators: string[];
  requiredLayers: string[];
  tolerance: Tolerance;
  /** The default is metric. */
  units?: Units;
  preliminary: boolean;
  baseMap?: ConfigFile["baseMap"];
  matchThreshold?: number;
  attestEveryDays?: number;
  metadata?: ConfigFile["metadata"];
  sos?: ConfigFile["sos"];
  reporter?: ConfigFile["reporter"];
  fccRegistry?: string;
}

export const DEFAULT_TOLERANCE: Tolerance = { widthMeters: 0.05, areaSquareMeters: 0 };

const validate = bundledValidator("config.schema.json");

export function readConfig(tree: Tree): Config {
  return resolveConfig(parseJsonFile(CONFIG_FILE, readNamed(tree, CONFIG_FILE)), tree);
}

/** A file that the config names, or the config itself: nothing can go on without it. */
export function readNamed(tree: Tree, path: string, key?: keyof ConfigFile): Buffer {
  try {
    return tree.read(path.replaceAll("\\", "/"));
  } catch (error) {
    const cause = `${path} cannot be read: ${causeOf(error)}`;
    if (!key) throw new InputError(cause, "Restore it, or start a repository with ng911 init.");
    const choices = key === "profile" ? `, or one of ${list(BUILT_IN_PROFILES, Infinity, "or")}` : "";
    throw new InputError(`${CONFIG_FILE}: ${key}: ${cause}`, `It must be a path from the repository's root${choices}.`);
  }
}

/** Checks the content of a config. `tree` holds the profile that it names, if that is the user's own. */
export function resolveConfig(content: unknown, tree: Tree): Config {
  const problems = validate(content);
  if (problems.length > 0) {
    const helps = problems.map(({ key, help }) => (problems.length > 1 ? `${key}: ${help}` : help));
    throw bad(problems.map(({ message }) => message).join("; "), helps.join("\n"));
  }
  const file = content as ConfigFile;
  if (!STATES.has(file.state)) {
    throw bad(
      `state cannot be ${quote(file.state)}`,
      'It must be the postal code of a US state or territory, such as "VA".',
    );
  }
  if (!isTimeZone(file.timeZone)) {
    const usual = STATES.get(file.state)?.timeZone;
    throw bad(`timeZone cannot be ${quote(file.timeZone)}`, `It must be an IANA time zone, such as "${usual}".`);
  }
  const requiredLayers = (file.requiredLayers ?? SERVICE_LAYERS).filter((layer) => layer !== PROVISIONING);
  return {
    ...file,
    profile: profileOf(file, requiredLayers, (path) => parseJsonFile(path, readNamed(tree, path, "profile"))),
    requiredLayers,
    tolerance: { ...DEFAULT_TOLERANCE, ...file.tolerance },
    preliminary: file.preliminary ?? false,
  };
}

function profileOf(file: ConfigFile, requiredLayers: string[], readJson: JsonReader): Profile {
  const implied = Object.fromEntries(requiredLayers.filter(registeredService).map((layer) => [layer, {}]));
  const profile = loadProfile(file.profile, readJson, { ...implied, ...file.extraLayers });
  const unknown = requiredLayers.find((layer) => !profile.layers.has(layer));
  if (unknown) {
    const meant = nearest(unknown, profile.layers.keys());
    throw bad(
      `requiredLayers names ${quote(unknown)}, which is not a layer`,
      meant ? `Did you mean ${meant}?` : `To add it, write "extraLayers": { ${quote(unknown)}: {} }.`,
    );
  }
  const names = [...profile.layers.values()].map(({ name }) => name.toLowerCase());
  const twice = [...profile.layers.values()].find(({ name }, i) => names.indexOf(name.toLowerCase()) !== i);
  if (twice) throw bad(`two layers would be released as ${twice.name}`, `Give ${twice.id} a name of its own.`);
  return profile;
}

function bad(message: string, help: string): InputError {
  return new InputError(`${CONFIG_FILE}: ${message}`, help);
}
