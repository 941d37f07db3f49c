// A new repository. Until agencies draw their own, county outlines stand in for every layer.

import { posix } from "node:path";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { InputError } from "../../errors.js";
import { parseJsonFile } from "../../formats/json.js";
import { ATLAS_CREDIT } from "../../formats/us-atlas.js";
import { bboxOf } from "../../geometry/bbox.js";
import { coverOf, dissolve } from "../../geometry/coverage/polygonize.js";
import type { Line, Shape } from "../../geometry/shape.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import { readDataset } from "../../repository/dataset.js";
import { canonicalText } from "../../repository/files/canonical-text.js";
import { codeownersText } from "../../repository/files/codeowners.js";
import { type Config, type ConfigFile, DEFAULT_TOLERANCE, resolveConfig } from "../../repository/files/config.js";
import {
  BOUNDARIES,
  CODEOWNERS_FILE,
  CONFIG_FILE,
  EXTENT_FILE,
  providerFile,
  recordFile,
  slug,
} from "../../repository/files/layout.js";
import { jsonText, type Provider } from "../../repository/files/provider.js";
import { PLACEHOLDER } from "../../repository/placeholder.js";
import { type Tree, workTree } from "../../repository/tree.js";
import { type Changes, STAGING } from "../../repository/write.js";
import { unsetMetadata } from "../../rules/missing-metadata.js";
import { BUILT_IN_PROFILES, type Layer, PROVISIONING, profilePath, SERVICE_LAYERS } from "../../standards/profile.js";
import { STATES, type State } from "../../standards/states.js";
import { newNguid } from "../../standards/values.js";
import { quote } from "../../words.js";
import { type KnownProvider, newProvider } from "../defaults.js";
import { repeatUntilStable } from "../fit/apply.js";
import { closeSlivers } from "../fit/slivers.js";
import { placeholderValues } from "../placeholders.js";
import { RecordWriter } from "../record-writer.js";
import { type Counties, type County, countiesFromAtlas, countiesFromFile } from "./counties.js";
import { planReadme } from "./readme.js";
import { readRoster } from "./roster.js";

export interface InitOptions {
  /** A built-in name, or a path from the working directory. */
  profile: string;
  state: string;
  coordinators: string[];
  /** The default is the zone in which most of the state lies. */
  timeZone?: string;
  /** A file of county outlines. The default is the Census Bureau's. */
  from?: string;
  nameField?: string;
  sourceLayer?: string;
  crs?: string;
  /** A spreadsheet of each county's domain, stewards, approvers and FCC ID. */
  roster?: string;
  /** No provider at all. */
  empty?: boolean;
}

export interface InitPlan {
  changes: Changes;
  providers: number;
  notes: string[];
}

export async function planInit(root: string, options: InitOptions): Promise<InitPlan> {
  const tree = workTree(root);
  const [obstacle] = [CONFIG_FILE, CODEOWNERS_FILE, BOUNDARIES].filter((path) => tree.list(path).length > 0);
  if (obstacle)
    throw new InputError(`${root} already has ${obstacle}`, "Choose another folder: init overwrites nothing.");

  const code = options.state.toUpperCase();
  const state = STATES.get(code);
  if (!state)
    throw new InputError(`--state cannot be ${quote(options.state)}`, "Give a two-letter postal code, such as VA.");
  const file: ConfigFile = {
    profile: options.profile,
    state: code,
    timeZone: options.timeZone ?? state.timeZone,
    // PowerShell takes a bare @login for a variable, so the @ may be left off.
    coordinators: options.coordinators.map((login) => (login.startsWith("@") ? login : `@${login}`)),
    requiredLayers: SERVICE_LAYERS,
    tolerance: DEFAULT_TOLERANCE,
    units: "us",
    preliminary: true,
  };
  const config = resolveConfig(file, workTree("."));
  const { counties, leftOut, notes } = await outlines(state, options);
  const roster =
    options.roster === undefined
      ? undefined
      : await readRoster(
          options.roster,
          counties.map(({ name }) => name),
          leftOut,
        );
  notes.push(...(roster?.notes ?? []), ...shoreNotes(state, options));
  const unset = unsetMetadata(config);
  if (unset) notes.push(`Before you release: ${unset.message}. ${unset.help}`);

  const changes: Changes = new Map();
  const providers = new Map<string, Provider>();
  const planned = counties.map((county): Planned => {
    const provider = newProvider(county.name, providers);
    const { fccId, ...people } = roster?.entries.get(county.name) ?? {};
    Object.assign(provider.details, people);
    providers.set(provider.id, provider);
    // Counties that share a PSAP may share its domain, and their NGUIDs must still differ.
    const id = [...providers.values()].filter(({ details }) => details?.domain === provider.details.domain).length;
    return { provider, county, given: { Loc_UID: id, FCCID_PSAP: fccId } };
  });
  closeHairlines(config, planned);
  for (const each of planned) addProvider(changes, config, each, [PROVISIONING, ...SERVICE_LAYERS]);
  if (counties.length > 0) {
    changes.set(
      EXTENT_FILE,
      canonicalText({ properties: { name: state.name, [PLACEHOLDER]: true }, shape: extentOf(counties) }, []),
    );
  }
  changes.set(CONFIG_FILE, jsonText({ ...file, profile: copyProfile(changes, options.profile, config) }));
  changes.set(CODEOWNERS_FILE, codeownersText(config.coordinators, providers.values()));
  changes.set(`${BOUNDARIES}/README.md`, notice(state, options));
  for (const [path, text] of planReadme(tree, config)) changes.set(path, text);
  const courtesies = {
    ".gitattributes": "* text=auto eol=lf\n*.zip binary\n",
    ".gitignore": `/release/\n/map.html\n/findings.geojson\n/${STAGING}/\n`,
  };
  for (const [path, text] of Object.entries(courtesies)) changes.set(path, text);
  // Whatever else is there already is the user's.
  for (const path of changes.keys())
    if (!path.startsWith(BOUNDARIES) && tree.list(path).length > 0) changes.delete(path);
  return { changes, providers: providers.size, notes };
}

function outlines(
  state: State,
  { empty, from, nameField, sourceLayer, crs }: InitOptions,
): Counties | Promise<Counties> {
  if (empty) return { counties: [], leftOut: [], notes: [] };
  return from ? countiesFromFile(from, state, { nameField, layer: sourceLayer, crs }) : countiesFromAtlas(state);
}

interface Planned {
  provider: KnownProvider;
  county: County;
  given: { Loc_UID: number; FCCID_PSAP?: number };
}

/** Gives both sides of each border the same vertices, as `snap --all` would, before every layer copies them. */
function closeHairlines(config: Config, planned: Planned[]): void {
  const files: Changes = new Map();
  for (const each of planned) addProvider(files, config, each, [PROVISIONING]);
  const tree: Tree = {
    list: (folder) =>
      [...files.keys()]
        .filter((path) => path.startsWith(folder))
        .sort()
        .map((path) => ({ path, kind: "file" })),
    read: (path) => Buffer.from(files.get(path) ?? ""),
  };
  const writer = new RecordWriter(readDataset(tree, config));
  repeatUntilStable(writer, (dataset) => ({
    dataset: partToOverlay(dataset),
    mayEdit: () => true,
    matches: () => true,
    keepsRecords: true,
    policy: (allotment) => closeSlivers(allotment, { within: config.tolerance.widthMeters }),
  }));
  const shapes = new Map(writer.edited().records.map(({ provider, shape }) => [provider.id, shape]));
  for (const { provider, county } of planned) county.shape = shapes.get(provider.id) ?? county.shape;
}

function addProvider(
  changes: Changes,
  config: Config,
  { provider, county: { shape }, given }: Planned,
  layers: string[],
): void {
  changes.set(providerFile(provider.id), jsonText(provider.details));
  for (const id of layers) {
    const layer = config.profile.layers.get(id) as Layer;
    const nguid = newNguid(config.profile, layer, given.Loc_UID, provider.details.domain);
    const properties = placeholderValues(config, layer, provider, { ...given, [layer.idField]: nguid });
    changes.set(recordFile(provider.id, id, provider.id), canonicalText({ properties, shape }, layer.fields));
  }
}

/**
 * The counties as one. A hole in a single county, such as a lake or a city that keeps its own data, was meant and
 * stays out. A hole between counties is area that they fail to cover, so it is filled and `check` finds it.
 */
function extentOf(counties: County[]): Shape {
  const place = (ring: Line): string => bboxOf([ring]).join();
  const meant = new Set(counties.flatMap(({ shape }) => shape.flatMap(([, ...holes]) => holes.map(place))));
  const area = coverOf(counties.map(({ shape }) => shape)).filter(
    ({ depth, polygon }) => depth > 0 || !meant.has(place(polygon[0])),
  );
  return makeValid(dissolve(area.map(({ polygon }) => polygon))).shape;
}

/** A profile of the user's own goes into the repository, so that every clone is checked by the same one. */
function copyProfile(changes: Changes, reference: string, { profile }: Config): string {
  if (BUILT_IN_PROFILES.includes(reference)) return reference;
  const here = workTree(".");
  const path = profilePath(reference);
  const { $schema: _, ...settings } = parseJsonFile(path, here.read(path)) as Record<string, unknown>;
  const folder = `schemas/${slug(profile.title, "profile")}`;
  changes.set(`${folder}/profile.json`, jsonText({ ...settings, schema: "records.schema.json" }));
  changes.set(`${folder}/records.schema.json`, here.read(posix.join(posix.dirname(path), profile.schema)));
  return folder;
}

/** The extent is made from the outlines, so `check` cannot miss the water that they leave out. */
function shoreNotes({ coastal }: State, { empty, from }: InitOptions): string[] {
  if (empty || !coastal) return [];
  return [
    `${from ? "County outlines often" : "These outlines"} stop at the shore. A call from a bay or other open water beyond them routes nowhere, and ng911 check does not report it, because the extent stops there too. Each provider on the water should import boundaries that take in the water that it answers for.`,
  ];
}

function notice(state: State, options: InitOptions): string {
  const { empty, from } = options;
  const origin = empty
    ? "Its records are yet to be checked with the agencies that they name."
    : `Every layer began as county outlines, not as the area that any agency serves. The outlines are ${from ? "from a file that the coordinators chose" : ATLAS_CREDIT}.`;
  return `# ${state.name} NG9-1-1 boundaries

**Preliminary: not for routing calls.** ${origin} Domains that end in \`.example\` are placeholders.
${shoreNotes(state, options)
  .map((note) => `\n${note}\n`)
  .join("")}
Each folder is a provider, and each GeoJSON file is one record. One with \`"Placeholder": true\` gives way when real data is imported. When the agencies have replaced the placeholders, set \`"preliminary": false\` in \`${CONFIG_FILE}\` and rewrite this notice.
`;
}
