// A placeholder is a record, or the extent, whose outline only stands in for the real one. It gives way to real data.

import { groupBy } from "../collections.js";
import { PROVISIONING } from "../standards/profile.js";
import type { Properties } from "../standards/values.js";
import type { BoundaryRecord, Dataset } from "./dataset.js";
import { isProvisioning } from "./provisioning.js";
import { isGuest } from "./speakers.js";

/** The field that marks one. Like any field that no profile has, it is left out of releases. */
export const PLACEHOLDER = "Placeholder";

/** In meters: how far a placeholder is taken to stray from the real line. */
export const PLACEHOLDER_ERROR = 2500;

/** In meters: the widest space that this error explains, as a bay has two shores that can each be drawn wrong. */
export const WIDEST_MISFIT = 2 * PLACEHOLDER_ERROR;

export function isPlaceholder({ properties }: { properties: Properties }): boolean {
  return properties[PLACEHOLDER] === true;
}

export function isReal(file: { properties: Properties }): boolean {
  return !isPlaceholder(file);
}

export function hasPlaceholders({ records, extent }: Dataset): boolean {
  return records.some(isPlaceholder) || (!!extent && isPlaceholder(extent));
}

export function withoutMark({ [PLACEHOLDER]: _, ...properties }: Properties): Properties {
  return properties;
}

/** The IDs of the providers that bring their first real data of some layer to a repository that has placeholders. */
export function arrivingProviders(base: Dataset, head: Dataset, at: number): Set<string> {
  if (!base.records.some(isPlaceholder)) return new Set();
  const keyOf = ({ provider, layer }: BoundaryRecord): string => `${provider.id} ${layer.id}`;
  const present = groupBy(base.records.filter(isReal), keyOf);
  // A piece of a neighbor's agency leaves the provider's own placeholder in place.
  const isOwn = (record: BoundaryRecord, dataset: Dataset): boolean =>
    !isGuest(record, dataset, at) ||
    !dataset.records.some((other) => isPlaceholder(other) && keyOf(other) === keyOf(record));
  const isFirst = (record: BoundaryRecord): boolean =>
    !present.get(keyOf(record))?.some((other) => isOwn(other, base)) && isOwn(record, head);
  return new Set(
    head.records.filter((record) => !isPlaceholder(record) && isFirst(record)).map(({ provider }) => provider.id),
  );
}

/**
 * Whether a real record is another provider's agency, which `--outside split` has cut along the outline of one that has
 * only placeholders there. Counties that share an agency and each import it have no placeholder left in its layer.
 */
export function followsPlaceholder(record: BoundaryRecord, dataset: Dataset, at: number): boolean {
  if (isPlaceholder(record) || isProvisioning(record)) return false;
  const layers = dataset.records
    .filter((other) => other.provider === record.provider && isPlaceholder(other) && other.span.until > at)
    .map(({ layer }) => layer.id);
  return layers.includes(PROVISIONING) && layers.includes(record.layer.id) && isGuest(record, dataset, at);
}

/** The IDs of the providers whose placeholder boundary has been drawn around a real service layer, and so is a real line. */
export function outlinedProviders(dataset: Dataset, at: number): Set<string> {
  const current = dataset.records.filter(({ span }) => span.until > at);
  const ids = [...groupBy(current, ({ provider }) => provider.id)].flatMap(([id, own]) => {
    if (!own.filter(isProvisioning).every(isPlaceholder)) return [];
    const real = own.filter(isReal);
    const isWhole = ({ layer }: BoundaryRecord): boolean =>
      !own.some((each) => each.layer === layer && isPlaceholder(each));
    return real.some(isWhole) ? id : [];
  });
  return new Set(ids);
}
