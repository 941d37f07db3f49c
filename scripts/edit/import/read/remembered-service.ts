// What `import.json` keeps of the service that a layer is pulled from, and how that gets along with files.

import { createHash } from "node:crypto";
import { compareText } from "../../../collections.js";
import type { Address } from "../../../formats/esri/service/address.js";
import type { Incoming } from "../merge-records.js";
import { fingerprintOf, type Placing, type SavedOptions } from "../saved-options.js";

/** The saved options as they apply to a service, whose layer need not be named as that of a file is. */
export function forService(saved: SavedOptions, { url, layerId }: Address): SavedOptions {
  if (saved.url !== url) return { ...saved, sourceLayer: undefined };
  return { ...saved, sourceLayer: saved.serviceLayer ?? (layerId === undefined ? saved.sourceLayer : undefined) };
}

/** Covers all that the rows would put in the records, but for DateUpdate, which a nightly reload may stamp anew. */
export function serviceFingerprintOf(rows: readonly Incoming[], placing: Placing): string {
  const texts = rows.map((row) => {
    const values = Object.entries(row.properties).filter(([name]) => name !== "DateUpdate");
    return JSON.stringify([fingerprintOf([row], placing), values.sort(([a], [b]) => compareText(a, b))]);
  });
  return createHash("sha256").update(texts.sort().join()).digest("hex").slice(0, 16);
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
