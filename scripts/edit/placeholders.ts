// Drawing placeholders, and deleting those that have nothing left to stand in for.

import { withBackdrop } from "../area/backdrop/backdrop.js";
import { union } from "../geometry/geos/operations.js";
import type { Shape } from "../geometry/shape.js";
import { makeValid } from "../geometry/validity/make-valid.js";
import type { Config } from "../repository/files/config.js";
import type { Provider } from "../repository/files/provider.js";
import { isPlaceholder, PLACEHOLDER } from "../repository/placeholder.js";
import { provisioningOf } from "../repository/provisioning.js";
import { formatInstant, now } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import type { Properties } from "../standards/values.js";
import { defaultAgencyId, derivedValues, displayName, type KnownProvider, known, stateOf } from "./defaults.js";
import type { RecordWriter } from "./record-writer.js";

/** A record that says what it is and no more: no routing address, FCC ID or street address is made up. */
export function placeholderValues(
  config: Config,
  layer: Layer,
  provider: KnownProvider,
  given: Properties,
): Properties {
  const values: Properties = {
    ...derivedValues(config, layer, provider.details),
    DateUpdate: formatInstant(now()),
    Agency_ID: defaultAgencyId(config, layer, provider),
    ...given,
    DsplayName: displayName(provider.name, layer),
  };
  return { ...Object.fromEntries(layer.fields.map(({ name }) => [name, values[name]])), [PLACEHOLDER]: true };
}

/** It has no dates, as the backdrop makes it follow those of its provider's real data. */
export function addPlaceholder(writer: RecordWriter, provider: Provider, layerId: string, shape: Shape): void {
  const dataset = writer.edited();
  const { config } = dataset;
  const layer = config.profile.layers.get(layerId) as Layer;
  const given = {
    ...writer.newIdentity(known(provider), layer),
    State: stateOf(dataset, provider, shape),
    Agency_ID: defaultAgencyId(config, layer, known(provider), dataset),
  };
  writer.add(provider, layer, provider.id, placeholderValues(config, layer, known(provider), given), shape);
}

/** Gives a provider a placeholder in each required layer that it lacks, which would otherwise be one gap. Says which. */
export function addMissingLayers(writer: RecordWriter, provider: Provider): string[] {
  const dataset = writer.edited();
  const boundaries = provisioningOf(dataset, [provider]);
  const present = dataset.records.filter((record) => record.provider === provider).map(({ layer }) => layer.id);
  const missing = dataset.config.requiredLayers.filter((layer) => !present.includes(layer));
  if (missing.length === 0 || boundaries.length === 0) return [];
  const { shape } = makeValid(union(boundaries.flatMap((boundary) => boundary.shape)));
  for (const layer of missing) addPlaceholder(writer, provider, layer, shape);
  return missing;
}

/** Deletes those of the providers' placeholders that real data has left nothing of. */
export function removeCovered(writer: RecordWriter, providers: readonly Provider[]): void {
  const stored = writer.result();
  const shown = new Set(withBackdrop(stored).records.map((record) => record.stored ?? record));
  for (const record of stored.records)
    if (isPlaceholder(record) && providers.includes(record.provider) && !shown.has(record)) writer.remove(record);
}
