// What `import.json` keeps of the service that a layer is pulled from, and how that gets along with files.

import { InputError } from "../../../errors.js";
import type { Address } from "../../../formats/esri/service/address.js";
import type { Batch } from "../merge-records.js";
import { contentFingerprintOf, type SavedOptions } from "../saved-options.js";
import type { MappingOptions } from "./field-mapping.js";
import { servicesOf } from "./services.js";
import type { Selection } from "./sources.js";

/** The saved options as they apply to a service, whose layer need not be named as that of a file is. */
export function forService(saved: SavedOptions, { url, layerId }: Address): SavedOptions {
  if (saved.url !== url) return { ...saved, sourceLayer: undefined, crs: undefined, byServiceUrn: undefined };
  return { ...saved, sourceLayer: saved.serviceLayer ?? (layerId === undefined ? saved.sourceLayer : undefined) };
}

/** What to save of a reading. Throws if a layer that had features of its own would now get another service's. */
export function readingOf(
  { source, origin, layer, features }: Selection,
  { rows, placing }: Pick<Batch, "rows" | "placing">,
  settings: MappingOptions,
  last: SavedOptions,
): SavedOptions {
  const services = features.map(servicesOf(source, origin.profile, settings).layerOf);
  const isOwn = services.includes(layer);
  if (last.byServiceUrn && !isOwn && services.some(Boolean))
    throw new InputError(
      `${source.path} no longer has a feature whose ServiceURN is for ${layer.id}`,
      "It may be in the middle of a reload. If the change is meant, import it again with --forget.",
    );
  return {
    serviceLayer: origin.offer.name,
    byServiceUrn: isOwn || undefined,
    serviceFingerprint: contentFingerprintOf(rows, placing),
  };
}

/** What to say when an import from `source` has changed a layer's saved options from `before` to `after`. */
export function serviceNotes(layer: string, before: SavedOptions, after: SavedOptions, source?: string): string[] {
  if (after.url && after.url !== before.url)
    return [`From now on, ng911 pull imports ${layer} from ${after.url}${before.url ? `, not ${before.url}` : ""}.`];
  if (before.url && !after.url) return [`ng911 pull no longer imports ${layer} from ${before.url}.`];
  if (!before.url || source === before.url) return [];
  return [
    `The ${layer} layer is still pulled from ${before.url}, with the flags saved for that. When that service next changes, it replaces this import. To stop pulling, import again with --forget.`,
  ];
}
