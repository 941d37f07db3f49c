// Whose is each incoming feature?

import { groupBy, remember } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { descriptionOf, fieldNamed, findField } from "../../../formats/gis/fields.js";
import type { Source, SourceFeature } from "../../../formats/gis/source.js";
import { type BoundaryRecord, type Dataset, providerNamed } from "../../../repository/dataset.js";
import { isProviderId, slug } from "../../../repository/files/layout.js";
import { isDomain, type Provider } from "../../../repository/files/provider.js";
import { isPlaceholder } from "../../../repository/placeholder.js";
import { keyOf, reservedDomainIn, textOf } from "../../../standards/values.js";
import { quote } from "../../../words.js";
import { type KnownProvider, known, newProvider, providerIdFor } from "../../defaults.js";
import type { ImportNotes } from "../notes.js";
import { synonymsOf } from "./field-mapping.js";
import { providerByFips } from "./fips.js";
import { providerWithOutline } from "./provider-by-outline.js";
import type { Selection } from "./sources.js";

/** What the layers of one import share in the search for their providers. */
export interface ProviderSearch {
  dataset: Dataset;
  /** The dataset's providers, and those that the import adds. */
  providers: Map<string, Provider>;
  /** By a value of the provider field, in lower case. */
  takenOver: Map<string, Provider>;
  notes: ImportNotes;
}

/**
 * The provider of `--provider`, added to `providers` if it is new. A provider begins with its provisioning boundary:
 * for any other layer, an unknown name is more likely a slip.
 */
export function providerById(providers: Map<string, Provider>, id: string, mayBegin: boolean): KnownProvider {
  if ([...providers.keys()].some((other) => keyOf(other) === keyOf(id))) return known(providerNamed({ providers }, id));
  if (!isProviderId(id))
    throw new InputError(`--provider cannot be ${quote(id)}`, `It is a folder's name, such as ${providerIdFor(id)}.`);
  if (mayBegin || providers.size === 0)
    providers.set(id, { id, name: id, details: { name: id, domain: `${slug(id, "provider")}.example`, stewards: [] } });
  return known(providerNamed({ providers }, id, "To add one, import its provisioning layer first."));
}

/**
 * The features of each provider, by the value of a field. A value that names no provider takes over the one whose
 * boundary its features fill, as a statewide file has its own names for the counties. Failing that it is a new provider,
 * and is added to `providers`. `recordOf` gives the record with a feature's NGUID.
 */
export function groupByProviderField(
  { source, layer, features }: Selection,
  name: string,
  recordOf: (feature: SourceFeature) => BoundaryRecord | undefined,
  { providers, dataset, notes, takenOver }: ProviderSearch,
): Map<KnownProvider, SourceFeature[]> {
  // The layers of one file may differ: Virginia's have DiscrpAgID for provisioning, and Source for services.
  const field =
    findField(source, [name, name.slice(0, 10), ...synonymsOf(name)]) ?? fieldNamed(source, name, "--provider-field");
  notes.use(source, [field]);
  const byFips = providerByFips(providers, dataset, source, field, notes);
  const chosen = new Map<SourceFeature, Provider>();
  const unknown = new Map<string, { shown: string; domain?: string; features: SourceFeature[] }>();
  for (const feature of features) {
    const value = requiredValue(source, feature, field, "it says which provider the record goes to");
    const key = value.toLowerCase();
    // A code that is no domain, no provider and no county stands for its description.
    const described = descriptionOf(source, field, feature.properties)?.replace(/[\s\p{Cc}]+/gu, " ") ?? value;
    const domain = [key, described.toLowerCase()].find(isDomain);
    const shown = domain ?? described;
    const provider =
      keeperOf(recordOf(feature), field, key) ??
      findProvider(providers, dataset, value, isDomain(key) ? key : undefined) ??
      findProvider(providers, dataset, shown, domain) ??
      byFips?.(value, feature) ??
      takenOver.get(shown.toLowerCase());
    if (provider)
      chosen.set(
        feature,
        remember(providers, provider.id, () => provider),
      );
    else remember(unknown, shown.toLowerCase(), () => ({ shown, domain, features: [] })).features.push(feature);
  }

  const named = new Set([...chosen.values(), ...takenOver.values()]);
  const isReplaced = (provider: Provider): boolean =>
    dataset.records.some((record) => record.provider === provider && (isPlaceholder(record) || record.layer === layer));
  for (const [key, { shown, domain, features: own }] of unknown) {
    const underneath = providerWithOutline(
      own.map(({ shape }) => shape),
      dataset,
    );
    const provider =
      underneath && !named.has(underneath) && isReplaced(underneath)
        ? underneath
        : newProvider(shown, providers, domain);
    if (provider === underneath) {
      takenOver.set(key, provider);
      // `init` made its domain up.
      const { details } = known(provider);
      if (domain && reservedDomainIn(details.domain)) provider.details = { ...details, domain };
      notes.takeovers.push(`${provider.id} for ${quote(shown)}`);
    }
    named.add(provider);
    providers.set(provider.id, provider);
    for (const feature of own) chosen.set(feature, provider);
  }
  return groupBy(features, (feature) => known(chosen.get(feature) as Provider));
}

/** A record may name another agency than its provider, and providers may share a domain. It stays where it is. */
function keeperOf(record: BoundaryRecord | undefined, field: string, key: string): Provider | undefined {
  if (!record) return undefined;
  const recorded = [record.provider.details?.domain, ...synonymsOf(field).map((each) => record.properties[each])];
  return recorded.map(keyOf).includes(key) ? record.provider : undefined;
}

/** A provider that this import has made is known only by its name, so that two names never come to share one. */
function findProvider(
  providers: ReadonlyMap<string, Provider>,
  { providers: before }: Dataset,
  value: string,
  domain: string | undefined,
): Provider | undefined {
  const key = value.toLowerCase();
  return (
    [...before.values()].find(({ id, name, details }) => [id, name, details?.domain].map(keyOf).includes(key)) ??
    (domain ? undefined : before.get(providerIdFor(value))) ??
    [...providers.values()].find(({ name }) => keyOf(name) === key)
  );
}

export function requiredValue(
  { path }: Source,
  { properties, row }: SourceFeature,
  field: string,
  why: string,
): string {
  const value = textOf(properties[field])?.replace(/[\s\p{Cc}]+/gu, " ");
  if (value !== undefined && !/^<null>$/i.test(value)) return value;
  throw new InputError(`${path}: feature ${row} has no ${field}`, `Fill it in: ${why}.`);
}
