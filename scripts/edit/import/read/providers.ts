// Whose is each incoming feature?

import { InputError } from "../../../errors.js";
import { descriptionOf, fieldNamed, findField } from "../../../formats/gis/fields.js";
import type { Source, SourceFeature } from "../../../formats/gis/source.js";
import { type BoundaryRecord, type Dataset, providerNamed } from "../../../repository/dataset.js";
import { isProviderId, slug } from "../../../repository/files/layout.js";
import { isDomain, type Provider } from "../../../repository/files/provider.js";
import { keyOf, textOf } from "../../../standards/values.js";
import { quote } from "../../../words.js";
import { type KnownProvider, known, newProvider, providerIdFor } from "../../defaults.js";
import type { ImportNotes } from "../notes.js";
import { synonymsOf } from "./field-mapping.js";
import { providerByFips } from "./fips.js";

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
 * Gives each feature's provider by the value of a field, adding to `providers` those that are new. `record` is the one
 * with the feature's NGUID.
 */
export function providerByField(
  providers: Map<string, Provider>,
  dataset: Dataset,
  source: Source,
  name: string,
  notes: ImportNotes,
): (feature: SourceFeature, record?: BoundaryRecord) => KnownProvider {
  // The layers of one file may differ: Virginia's have DiscrpAgID for provisioning, and Source for services.
  const field =
    findField(source, [name, name.slice(0, 10), ...synonymsOf(name)]) ?? fieldNamed(source, name, "--provider-field");
  notes.use(source, [field]);
  const byFips = providerByFips(providers, dataset, source, field, notes);
  return (feature, record) => {
    const value = requiredValue(source, feature, field, "it says which provider the record goes to");
    const key = value.toLowerCase();
    // A record may name another agency than its provider, and providers may share a domain. It stays where it is.
    const recorded = record && [
      record.provider.details?.domain,
      ...synonymsOf(field).map((each) => record.properties[each]),
    ];
    if (record && recorded?.map(keyOf).includes(key)) return known(record.provider);

    const domain = isDomain(key) ? key : undefined;
    // A code that is no domain, no provider and no county stands for its description.
    const shown = descriptionOf(source, field, feature.properties)?.replace(/[\s\p{Cc}]+/gu, " ") ?? value;
    const shownDomain = domain ?? (isDomain(shown.toLowerCase()) ? shown.toLowerCase() : undefined);
    const provider =
      findProvider(providers, dataset, value, domain) ??
      findProvider(providers, dataset, shownDomain ?? shown, shownDomain) ??
      byFips?.(value, feature) ??
      newProvider(shownDomain ?? shown, providers, shownDomain);
    providers.set(provider.id, provider);
    return known(provider);
  };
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
