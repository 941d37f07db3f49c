import { groupBy, remember, unique } from "../collections.js";
import { InputError } from "../errors.js";
import { fieldNamed, readSource, type Source, type SourceFeature } from "../formats/source.js";
import { settle } from "../geometry/validity.js";
import { type Dataset, layerNamed, providerNamed } from "../repository/dataset.js";
import { isProviderId, providerFile, slug } from "../repository/layout.js";
import { jsonText, type Provider, validateProvider } from "../repository/provider.js";
import type { Changes } from "../repository/write.js";
import { attributeProblems } from "../rules/invalid-attribute.js";
import { type Layer, PROVISIONING } from "../standards/profile.js";
import { keyOf, textOf } from "../standards/values.js";
import { count, list, placeText, quote } from "../words.js";
import { type KnownProvider, newProvider, providerIdFor } from "./defaults.js";
import { type MappingOptions, mapFields } from "./field-mapping.js";
import { planCodeowners } from "./format.js";
import { LayerMerge, type Merged } from "./merge.js";

export interface ImportOptions extends MappingOptions {
  layer: string;
  /** The folder of the provider that all records go to. Give this or `providerField`. */
  provider?: string;
  /** The source field that names each record's provider. Providers that are missing are created. */
  providerField?: string;
  sourceLayer?: string;
  crs?: string;
  /** Delete the records of the same providers and layer that the source does not have. */
  replace?: boolean;
}

export interface ImportPlan {
  changes: Changes;
  records: { file: string; change: Merged["change"] | "removed" }[];
  /** What was filled in, dropped, repaired or left to do, a sentence each. */
  notes: string[];
}

/** Works out what importing a layer would write. Nothing is written here. */
export async function planImport(dataset: Dataset, path: string, options: ImportOptions): Promise<ImportPlan> {
  if ((options.provider === undefined) === (options.providerField === undefined)) {
    throw new InputError(
      "import needs one of --provider and --provider-field",
      "Give --provider ID when all the records are one provider's, or --provider-field FIELD when a field says whose each is.",
    );
  }
  const { config } = dataset;
  const layer = layerNamed(config, options.layer);
  const source = await readSource(path, {
    layer: options.sourceLayer,
    crs: options.crs,
    usualNames: [layer.name, layer.id],
  });
  const mapping = mapFields(source, layer, config.timeZone, options);
  const providers = new Map(dataset.providers);
  const providerOf = providerChooser(providers, source, layer, options);

  const { features, notes } = withSoundShapes(source);
  const rows = features.map((feature) => ({
    provider: providerOf(feature),
    properties: mapping.apply(feature.properties),
    shape: feature.shape,
  }));
  const changes: Changes = new Map();
  const merge = new LayerMerge(dataset, layer, changes, rows);
  const results = [...groupBy(rows, ({ provider }) => provider)].map(([provider, own]) => merge.merge(provider, own));
  const merged = results.flatMap((result) => result.merged);
  const others = results.flatMap((result) => result.others.map(({ file }) => file));
  const removed = options.replace ? others : [];
  for (const file of removed) changes.set(file, null);

  const created = [...providers.values()].filter(({ id }) => !dataset.providers.has(id)) as KnownProvider[];
  for (const { id, details } of created) changes.set(providerFile(id), jsonText(details));
  if (created.length > 0) planCodeowners({ ...dataset, providers }, changes);

  const filled = [
    ...groupBy(
      merged.flatMap((record) => record.filled),
      String,
    ),
  ].map(([name, all]) => `${name} (${all.length})`);
  const unused = mapping.unused.filter((name) => keyOf(name) !== keyOf(options.providerField));
  const say = (items: string[], sentence: string): string[] => (items.length > 0 ? [sentence] : []);
  const ids = created.map(({ id }) => id);
  return {
    changes,
    records: [
      ...merged.map(({ file, change }) => ({ file, change })),
      ...removed.map((file) => ({ file, change: "removed" as const })),
    ],
    notes: [
      ...say(
        ids,
        `New ${ids.length === 1 ? "provider" : "providers"}: ${list(ids, 8)}. Check the name and domain, and name the stewards, in each provider.json.`,
      ),
      ...notes,
      ...say(filled, `Filled in ${list(filled)}.`),
      ...say(unused, `Left out the fields ${list(unused, 12)}. To use one: --map Target=${unused[0]}`),
      ...say(
        options.replace ? [] : others,
        `Kept ${count(others.length, "record")} that the file does not have: ${list(others, 3)}. To delete such records, add --replace.`,
      ),
      ...leftToDo(merged, layer, dataset),
    ],
  };
}

function withSoundShapes({ features, path }: Source): { features: SourceFeature[]; notes: string[] } {
  const settled = features.map((feature) => ({ ...feature, ...settle(feature.shape) }));
  const sound = settled.filter(({ shape }) => shape.length > 0);
  if (sound.length === 0)
    throw new InputError(`${path} holds no polygon with any area`, "Check the layer in your GIS.");
  const dropped = settled.filter(({ shape }) => shape.length === 0).map(({ row }) => String(row));
  return {
    features: sound,
    notes: [
      ...sound.flatMap(({ row, fault }) =>
        fault ? `Repaired feature ${row}: ${fault.reason}, at ${placeText(fault.place)}.` : [],
      ),
      ...(dropped.length > 0
        ? [`Dropped ${count(dropped.length, "feature")} with no area: number ${list(dropped, 20)}.`]
        : []),
    ],
  };
}

/** Gives each feature's provider, adding to `providers` those that are new. */
function providerChooser(
  providers: Map<string, Provider>,
  source: Source,
  layer: Layer,
  { provider: id, providerField = "" }: ImportOptions,
): (feature: SourceFeature) => KnownProvider {
  const add = (provider: Provider): Provider => {
    providers.set(provider.id, provider);
    return provider;
  };
  if (id !== undefined) {
    const existing = [...providers.values()].find((other) => keyOf(other.id) === keyOf(id));
    const provider = known(providers.get(id) ?? existing ?? add(firstOfItsName(id, providers, layer)));
    return () => provider;
  }

  const field = fieldNamed(source, providerField, "--provider-field");
  const before = [...providers.values()];
  const chosen = new Map<string, KnownProvider>();
  return ({ properties, row }) => {
    const value = textOf(properties[field])?.replace(/[\s\p{Cc}]+/gu, " ");
    if (value === undefined) {
      throw new InputError(
        `${source.path}: feature ${row} has no ${field}`,
        "Fill it in: it says which provider the record goes to.",
      );
    }
    const key = value.toLowerCase();
    return remember(chosen, key, () => {
      const isDomain = validateProvider({ name: value, domain: key, stewards: [] }).length === 0;
      const existing =
        before.find(({ id, name, details }) => [id, name, details?.domain].map(keyOf).includes(key)) ??
        before.find((other) => !isDomain && other.id === providerIdFor(value));
      return known(existing ?? add(newProvider(isDomain ? key : value, providers, isDomain ? key : undefined)));
    });
  };
}

/** A provider begins with its provisioning boundary. For any other layer, an unknown name is more likely a slip. */
function firstOfItsName(id: string, providers: ReadonlyMap<string, Provider>, layer: Layer): Provider {
  if (!isProviderId(id)) {
    throw new InputError(`--provider cannot be ${quote(id)}`, `It is a folder's name, such as ${providerIdFor(id)}.`);
  }
  if (layer.id === PROVISIONING || providers.size === 0) {
    return { id, name: id, details: { name: id, domain: `${slug(id, "provider")}.example`, stewards: [] } };
  }
  return providerNamed({ providers }, id, "To add one, import its provisioning layer first.");
}

function known(provider: Provider): KnownProvider {
  if (provider.details) return provider as KnownProvider;
  throw new InputError(
    `${providerFile(provider.id)} is missing or broken`,
    "Correct it first: ng911 check says what is wrong.",
  );
}

/** What `check` will say of the attributes, while the flags that would cure it are at hand. */
function leftToDo(merged: Merged[], layer: Layer, { config }: Dataset): string[] {
  const problems = merged.flatMap(({ properties }) => attributeProblems({ properties, layer }, config, Infinity));
  return [...groupBy(problems, ({ key }) => key)].map(([key, all]) => {
    const example = unique(all.map(({ message }) => message)).length > 1 ? ", for one" : "";
    return `To do in ${count(all.length, "record")}${example}: ${all[0].message}. Import again with --map ${key}=FIELD or --set ${key}=VALUE.`;
  });
}
