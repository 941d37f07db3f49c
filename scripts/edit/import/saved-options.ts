// `import.json`: the flags of a provider's last import of each layer, so that the next one needs none.
// It is apart from provider.json, a change to which needs the coordinators' agreement.

import { createHash } from "node:crypto";
import { compareText } from "../../collections.js";
import { ContentError } from "../../formats/json.js";
import type { Shape } from "../../geometry/shape.js";
import type { Dataset } from "../../repository/dataset.js";
import { parseImports } from "../../repository/files/imports.js";
import { importFile } from "../../repository/files/layout.js";
import { jsonText } from "../../repository/files/provider.js";
import type { Changes } from "../../repository/write.js";
import type { Layer } from "../../standards/profile.js";
import type { Properties } from "../../standards/values.js";
import { type MappingOptions, overlaid } from "./read/field-mapping.js";

export interface ImportSettings extends MappingOptions {
  dissolve?: string;
  sourceLayer?: string;
  crs?: string;
  /** Move the import to the real lines around it, or move those to the import. Only `self` is remembered. */
  fit?: "self" | "neighbors";
  /** The widest difference to fit, in meters. The default is 1 for `self`, and any for `neighbors`. */
  within?: number;
  /** Cut off the parts that lie outside the provisioning boundary, or hand them to the providers that they lie in. */
  outside?: "trim" | "split";
}

/** How imported polygons are cut and fitted. */
export type Placing = Pick<ImportSettings, "fit" | "within" | "outside">;

export interface SavedOptions extends ImportSettings {
  /** Of the polygons that were last fitted, cut or pulled. */
  fingerprint?: string;
  /** The ArcGIS service or layer that `pull` reads. */
  url?: string;
  /** The name of the layer that was read there. A layer's number may pass to another when a map is published again. */
  serviceLayer?: string;
  /** The features that were read there had this layer's own ServiceURN. */
  byServiceUrn?: boolean;
  /** Of what was last read there. */
  serviceFingerprint?: string;
  /** Of what the last import read, if that was an upload. */
  uploadFingerprint?: string;
}

export function readSavedOptions({ tree, config }: Dataset, provider: string): Record<string, SavedOptions> {
  const file = importFile(provider);
  if (tree.list(file).length === 0) return {};
  try {
    return parseImports(tree.read(file), config.profile);
  } catch (error) {
    throw error instanceof ContentError ? error.in(file) : error;
  }
}

/** What is given now wins, field by field. */
export function combined(
  old: ImportSettings,
  given: ImportSettings & Required<MappingOptions>,
): ImportSettings & Required<MappingOptions> {
  return {
    ...overlaid(old, given),
    dissolve: given.dissolve ?? old.dissolve,
    sourceLayer: given.sourceLayer ?? old.sourceLayer,
    crs: given.crs ?? old.crs,
    fit: given.fit ?? old.fit,
    within: given.within ?? (given.fit === "neighbors" ? undefined : old.within),
    outside: given.outside ?? old.outside,
  };
}

/** The settings as flags, to show what was used. */
export function flagsOf({ map = {}, set = {}, dissolve, fit, within, outside }: ImportSettings): string[] {
  const pairs = (flag: string, values: Record<string, string>): string[] =>
    Object.entries(values).map(([name, value]) => `${flag} ${name}=${value}`);
  const single = Object.entries({ dissolve, fit, within, outside }).filter(([, value]) => value);
  return [...pairs("--map", map), ...pairs("--set", set), ...single.map(([name, value]) => `--${name} ${value}`)];
}

/** The same for the same polygons, in any order, placed in the same way. A split also copies their agencies. */
export function fingerprintOf(rows: readonly { shape: Shape; properties: Properties }[], placing: Placing): string {
  const hashes = rows.map(({ shape, properties: { Agency_ID, ServiceURI, DsplayName } }) => {
    const hash = createHash("sha256");
    for (const ring of shape.flat()) hash.update(ring);
    if (placing.outside === "split") hash.update(JSON.stringify([Agency_ID, ServiceURI, DsplayName]));
    return hash.digest("hex");
  });
  return createHash("sha256")
    .update(JSON.stringify([placing, hashes.sort()]))
    .digest("hex")
    .slice(0, 16);
}

/** Covers all that the rows would put in the records, but for DateUpdate, which a nightly reload may stamp anew. */
export function contentFingerprintOf(
  rows: readonly { shape: Shape; properties: Properties }[],
  placing: Placing,
): string {
  const texts = rows.map((row) => {
    const values = Object.entries(row.properties).filter(([name]) => name !== "DateUpdate");
    return JSON.stringify([fingerprintOf([row], placing), values.sort(([a], [b]) => compareText(a, b))]);
  });
  return createHash("sha256").update(texts.sort().join()).digest("hex").slice(0, 16);
}

export function planSavedOptions(
  changes: Changes,
  provider: string,
  saved: Record<string, SavedOptions>,
  layer: Layer,
  settings: SavedOptions,
  keepsFixes = false,
): void {
  // A date, or one record's identity, is true of one import only.
  const once = ([name, value]: [string, string]): boolean =>
    value !== "" &&
    (name === layer.idField || layer.fields.some((field) => field.name === name && field.type === "date"));
  const sorted = (pairs: [string, string][]): object | undefined =>
    pairs.length > 0 ? Object.fromEntries(pairs.sort()) : undefined;
  const { dissolve, sourceLayer, crs, fit, within, outside, fingerprint, url, serviceLayer, serviceFingerprint } =
    settings;
  const kept = {
    url,
    serviceLayer,
    byServiceUrn: settings.byServiceUrn,
    map: sorted(Object.entries(settings.map ?? {})),
    set: sorted(Object.entries(settings.set ?? {}).filter((pair) => !once(pair))),
    dissolve,
    sourceLayer,
    crs,
    ...(fit === "self" && { fit, within }),
    outside,
    ...((fit === "self" || outside || url || keepsFixes) && { fingerprint }),
    serviceFingerprint,
    uploadFingerprint: settings.uploadFingerprint,
  };
  if (JSON.stringify(kept) === JSON.stringify(saved[layer.id] ?? {})) return;
  saved[layer.id] = JSON.parse(JSON.stringify(kept));
  const all = Object.entries(saved).filter(([, each]) => Object.keys(each).length > 0);
  changes.set(importFile(provider), all.length > 0 ? jsonText(Object.fromEntries(all)) : null);
}
