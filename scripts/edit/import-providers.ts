// Whose is each incoming feature?

import { remember } from "../collections.js";
import { InputError } from "../errors.js";
import { fieldNamed } from "../formats/fields.js";
import type { Source, SourceFeature } from "../formats/source.js";
import { providerNamed } from "../repository/dataset.js";
import { isProviderId, slug } from "../repository/layout.js";
import { isDomain, type Provider } from "../repository/provider.js";
import { keyOf, textOf } from "../standards/values.js";
import { quote } from "../words.js";
import { type KnownProvider, known, newProvider, providerIdFor } from "./defaults.js";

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

/** Gives each feature's provider by the value of a field, adding to `providers` those that are new. */
export function providerByField(
  providers: Map<string, Provider>,
  source: Source,
  name: string,
): (feature: SourceFeature) => KnownProvider {
  const field = fieldNamed(source, name, "--provider-field");
  const before = [...providers.values()];
  const chosen = new Map<string, KnownProvider>();
  return (feature) => {
    const value = requiredValue(source, feature, field, "it says which provider the record goes to");
    const key = value.toLowerCase();
    return remember(chosen, key, () => {
      const domain = isDomain(key) ? key : undefined;
      const provider =
        before.find(({ id, name, details }) => [id, name, details?.domain].map(keyOf).includes(key)) ??
        before.find((other) => !domain && other.id === providerIdFor(value)) ??
        newProvider(domain ?? value, providers, domain);
      providers.set(provider.id, provider);
      return known(provider);
    });
  };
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
