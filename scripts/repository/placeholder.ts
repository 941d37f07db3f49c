// A placeholder is a record, or the extent, whose outline only stands in for the real one. It gives way to real data.

import { groupBy } from "../collections.js";
import type { Properties } from "../standards/values.js";
import type { BoundaryRecord, Dataset } from "./dataset.js";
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
  const present = groupBy(
    base.records.filter((record) => !isPlaceholder(record)),
    keyOf,
  );
  const isFirst = (record: BoundaryRecord): boolean =>
    (present.get(keyOf(record)) ?? []).every((other) => isGuest(other, base, at)) && !isGuest(record, head, at);
  return new Set(
    head.records.filter((record) => !isPlaceholder(record) && isFirst(record)).map(({ provider }) => provider.id),
  );
}
