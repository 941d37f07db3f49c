// What can be said of a new provider or record without asking anyone.

import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import { otherState } from "../formats/state-at.js";
import { areaOf } from "../geometry/measure.js";
import type { Shape } from "../geometry/shape.js";
import type { Dataset } from "../repository/dataset.js";
import type { Config } from "../repository/files/config.js";
import { freeName, providerFile, slug } from "../repository/files/layout.js";
import type { Provider, ProviderFile } from "../repository/files/provider.js";
import { agencyKey, isGuest } from "../repository/speakers.js";
import { newAgencyId } from "../standards/conventions/agency-id.js";
import { now } from "../standards/dates.js";
import { type Layer, layerWord, PROVISIONING } from "../standards/profile.js";
import type { Properties } from "../standards/values.js";
import { withoutAccents } from "../words.js";

export type KnownProvider = Provider & { details: ProviderFile };

export function known(provider: Provider): KnownProvider {
  if (provider.details) return provider as KnownProvider;
  throw new InputError(
    `${providerFile(provider.id)} is missing or broken`,
    "Correct it first: ng911 check says what is wrong.",
  );
}

/** "Craig County" is `craig`, and "Fairfax City" is `fairfax-city`. */
export function providerIdFor(name: string): string {
  return slug(name.replace(/(?<=\S)\s+(county|parish)$/i, ""), "provider");
}

/** No steward is named, so the coordinators stand in. With no domain given it gets a placeholder. */
export function newProvider(name: string, others: ReadonlyMap<string, Provider>, domain?: string): KnownProvider {
  // Windows cannot hold two folders that differ only in case.
  const taken = new Set([...others.keys()].map((id) => id.toLowerCase()));
  const id = freeName(providerIdFor(name), (candidate) => taken.has(candidate));
  return { id, name, details: { name, domain: domain ?? `${id}.example`, stewards: [] } };
}

/** The values of the layer's fields that follow from the config and the provider. */
export function derivedValues(
  config: Config,
  layer: Layer,
  { domain }: ProviderFile,
  state = config.state,
): Properties {
  const values: Properties = {
    DiscrpAgID: domain,
    Source: domain,
    DataAuthID: domain,
    Country: "US",
    State: state,
    ServiceURN: layer.serviceUrn,
  };
  return Object.fromEntries(layer.fields.flatMap(({ name }) => (values[name] ? [[name, values[name]]] : [])));
}

/**
 * The postal code of the state that a shape lies in. Where it is too near a state line for the atlas to say, it is
 * that of its provider's largest provisioning boundary.
 */
export function stateOf({ config, records }: Dataset, provider: Provider, shape: Shape): string {
  const frames = records.filter((record) => record.provider === provider && record.layer.id === PROVISIONING);
  const home = frames.length > 1 ? frames.reduce((a, b) => (areaOf(b.shape) > areaOf(a.shape) ? b : a)) : frames[0];
  const usual = otherState(config.state, home?.shape ?? shape)?.state.code ?? config.state;
  return otherState(usual, shape)?.state.code ?? usual;
}

/**
 * The Agency_ID of a provider's agency that has none yet. A profile's own convention builds on the ID of the PSAP, if
 * `dataset` shows that the provider has just one of its own.
 */
export function defaultAgencyId({ profile }: Config, layer: Layer, provider: KnownProvider, dataset?: Dataset): string {
  const psaps =
    (profile.agencyId &&
      layer.id !== "psap" &&
      dataset?.records.filter(
        (record) =>
          record.provider.id === provider.id &&
          record.layer.id === "psap" &&
          record.span.until > now() &&
          !isGuest(record, dataset, now()),
      )) ||
    [];
  const [psap, ...others] = unique(psaps.map(agencyKey));
  const domain = others.length === 0 && psap?.startsWith("psap.") ? psap.slice("psap.".length) : undefined;
  return newAgencyId(profile, layer, provider.name, domain ?? provider.details.domain);
}

/** "Craig County Fire", in a form that the layer accepts. */
export function displayName(provider: string, layer: Layer): string {
  const service = layerWord(layer.id).replace(/^./, (letter) => letter.toUpperCase());
  const room = (layer.fields.find(({ name }) => name === "DsplayName")?.width ?? Infinity) - service.length - 1;
  const named = (text: string): string => `${[...text].slice(0, room).join("").trim()} ${service}`;
  const refused = layer.validate({ DsplayName: named(provider) }).some(({ key }) => key === "DsplayName");
  // Some profiles allow only ASCII.
  return named(
    refused
      ? withoutAccents(provider)
          .replace(/[‘’ʻ]/g, "'")
          .replace(/[^ -~]/g, "-")
      : provider,
  );
}

/** An edit made without a record that cannot be read would take its area for empty. */
export function refuseUnreadable({ unreadable }: Dataset, providers: readonly Provider[]): void {
  const broken = unreadable.find(
    ({ provider, layer }) => layer !== undefined && providers.some(({ id }) => id === provider),
  );
  if (broken)
    throw new InputError(`${broken.file}:${broken.line}: ${broken.cause}`, `${broken.cure} Then run this again.`);
}
