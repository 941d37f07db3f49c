// Which of the repository's layers each layer of an upload is for, and which field is which.

import { LOCAL_NAMES } from "../../edit/import/read/field-names.js";
import { layerOfName, usualNames } from "../../edit/import/read/layer-names.js";
import { recalledByAny } from "../../edit/import/read/remembered-layer.js";
import { readSavedOptions, type SavedOptions } from "../../edit/import/saved-options.js";
import { fieldKey, findField } from "../../formats/gis/fields.js";
import type { ListedLayer } from "../../formats/gis/members.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { isDomain } from "../../repository/files/provider.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { type Layer, PROVISIONING } from "../../standards/profile.js";
import { layerOfUrn } from "../../standards/upgrade.js";
import { keyOf } from "../../standards/values.js";
import type { Upload } from "./answer.js";
import { isNamedAsPersonal, looksLikeContact, mayShow } from "./private-values.js";
import { contentsOf, type LayerContents, labelsOf, polygonLayers } from "./uploads.js";

/** One layer of an upload, going into one of the repository's. */
export interface Match {
  upload: Upload;
  contents: LayerContents;
  layer: Layer;
  /** `saved`: it has been imported so before. `named`: its name or its URNs say so. `none`: a sheer guess. */
  evidence: "saved" | "named" | "none";
}

export interface Reading {
  upload: Upload;
  layers: LayerContents[];
  matches: Match[];
}

/** A geodatabase may have hundreds of layers, and a parcel layer a million features. */
const MAX_LAYERS = 20;
const MAX_FEATURES = 5000;
const OUTLINE_NAME =
  /(county|city|town|parish|borough|jurisdiction).?(bound|bndy?|line|limit|outline)|^(county|boundary)$/i;

export async function readUpload(upload: Upload, dataset: Dataset): Promise<Reading> {
  const { profile } = dataset.config;
  const all = [...profile.layers.values()];
  const saved = readSavedOptions(dataset, upload.provider);
  const offers = await polygonLayers(upload);
  const recalled = (layer: Layer): ListedLayer | undefined =>
    recalledByAny(offers, [saved[layer.id]?.sourceLayer ?? []].flat());
  const namedFor = ({ name }: ListedLayer): Layer | undefined =>
    layerOfName(name, profile) ??
    all.find((layer) =>
      (layer.id === PROVISIONING ? [...usualNames(layer), OUTLINE_NAME] : []).some((each) => each.test(name)),
    ) ??
    (/sheriff/i.test(name) ? profile.layers.get("police") : undefined) ??
    (/rescue|ambulance/i.test(name) ? profile.layers.get("ems") : undefined) ??
    (offers.length === 1 ? layerOfName(upload.name, profile) : undefined);
  const likely = offers.filter((offer) => namedFor(offer) || all.some((layer) => recalled(layer) === offer));
  const others = offers.filter(
    (offer) => !likely.includes(offer) && (offers.length === 1 || (offer.count ?? 0) <= MAX_FEATURES),
  );
  const layers: LayerContents[] = [];
  for (const offer of [...likely, ...others.slice(0, MAX_LAYERS)]) layers.push(await contentsOf(upload, offer));
  if (layers.length > 0 && layers.every(({ error }) => error)) throw layers[0].error;

  const matches = all.flatMap((layer): Match[] => {
    const match = (contents: LayerContents, evidence: Match["evidence"]): Match[] => [
      { upload, contents, layer, evidence },
    ];
    const records = realRecords(dataset, upload.provider, layer);
    const asLastTime = layers.find(({ offer }) => offer === recalled(layer));
    if (asLastTime) return match(asLastTime, "saved");
    const usable = layers.filter(({ offer, error }) => offer.count && !error);
    const named = usable.filter((each) => namedFor(each.offer) === layer || servicesIn(each, dataset).includes(layer));
    const isKnown = records.length > 0 || layer.id in saved;
    const isRenamed = (contents: LayerContents): boolean => !!saved[layer.id]?.sourceLayer && !contents.offer.wholeFile;
    if (named.length > 0) {
      const [best] = named.toSorted((a, b) => a.offer.name.length - b.offer.name.length);
      return match(best, isKnown && named.length === 1 && !isRenamed(best) ? "saved" : "named");
    }
    const [only] = usable;
    const isAnonymous = offers.length === 1 && only && !likely.includes(only.offer);
    return isAnonymous && hasSameNames(only, records, saved[layer.id]) ? match(only, "saved") : [];
  });
  const first = layers.find(({ offer, error }) => offer.count && !error);
  if (matches.length > 0 || !first) return { upload, layers, matches };
  return {
    upload,
    layers,
    matches: [{ upload, contents: first, layer: layerByFields(first, dataset), evidence: "none" }],
  };
}

function realRecords({ records }: Dataset, provider: string, layer: Layer): BoundaryRecord[] {
  return records.filter((each) => each.provider.id === provider && each.layer === layer && !isPlaceholder(each));
}

function servicesIn(contents: LayerContents, { config }: Dataset): Layer[] {
  const urns = contents.values.get(findField(contents, ["ServiceURN"]) ?? "") ?? [];
  return urns.flatMap((urn) => layerOfUrn(urn, config.profile) ?? []);
}

/** Whether most of a layer's records have their names in the file. */
function hasSameNames(contents: LayerContents, records: BoundaryRecord[], saved: SavedOptions | undefined): boolean {
  const field = findField(contents, [saved?.map?.DsplayName ?? saved?.dissolve ?? "DsplayName"]);
  const names = new Set(contents.values.get(field ?? "")?.map(keyOf));
  return records.filter(({ properties }) => names.has(keyOf(properties.DsplayName))).length > records.length / 2;
}

function layerByFields({ fields, values, offer }: LayerContents, { config: { profile } }: Dataset): Layer {
  const words = [...fields, ...[...values.values()].map(([value]) => value ?? "")];
  const layer =
    words.map((word) => layerOfName(word, profile)).find(Boolean) ??
    profile.layers.get(offer.count === 1 ? PROVISIONING : "fire");
  return layer ?? [...profile.layers.values()][0];
}

/** For a record's name, the likeliest first. */
const NAME_HINTS = [
  /^(display|label)/,
  /(agency|dept|department|district|dist|psap|station|sta|company|fire|fd|police|law|ems)_?(name|nam|nm)$/,
  /^(agency|dept|department|station|company|name)$/,
  /name|agency|dept|station|company|district|beat|zone|engine|rescue|sector/,
];

/** The flags that a first import of this layer is likely to need. */
export function guessFlags({ upload, contents, layer }: Match, dataset: Dataset): string[] {
  const last = readSavedOptions(dataset, upload.provider)[layer.id] ?? {};
  const lacks = (target: string): boolean =>
    layer.fields.some(({ name }) => name === target) &&
    !(target in (last.set ?? {})) &&
    !findField(contents, [last.map?.[target] ?? target, ...(LOCAL_NAMES.get(target) ?? [])]);
  const valuesOf = (field: string): string[] => contents.values.get(field) ?? [];
  const filled = contents.fields.filter(
    (field) => valuesOf(field).length > 0 && !isNamedAsPersonal(labelsOf(contents, field)),
  );
  const hasText = (field: string): boolean => valuesOf(field).some((value) => /\p{L}{3}/u.test(value));
  const candidates = filled.filter((field) => !valuesOf(field).some(looksLikeContact));
  const hinted = NAME_HINTS.flatMap((hint) =>
    candidates.filter((field) => labelsOf(contents, field).some((label) => hint.test(fieldKey(label)))),
  );
  const isShown = (field: string): boolean => mayShow(labelsOf(contents, field), valuesOf(field));
  const isDomains = (field: string): boolean => valuesOf(field).every(isDomain);
  const names = hinted.filter((field) => !isDomains(field));
  const name =
    names.find((field) => hasText(field) && isShown(field)) ??
    names.find(hasText) ??
    names[0] ??
    candidates.find((field) => isShown(field) && valuesOf(field).every((value) => /\p{L}{3} /u.test(value)));
  const agency = filled.find((field) => /agenc|domain/i.test(field) && isDomains(field));
  const uri = filled.find((field) => valuesOf(field).every((value) => /^sips?:/i.test(value)));

  const { name: providerName = upload.provider, details } = dataset.providers.get(upload.provider) ?? {};
  const domain = details?.domain ?? `${upload.provider}.example`;
  const isNew = realRecords(dataset, upload.provider, layer).length === 0;
  const flag = (target: string, field: string | undefined, value?: string): string[] => {
    if (!lacks(target)) return [];
    if (field) return ["--map", `${target}=${field}`];
    return value && isNew ? ["--set", `${target}=${value}`] : [];
  };
  return [
    ...flag("DsplayName", name, layer.id === PROVISIONING ? undefined : `${providerName} ${layer.id}`),
    ...flag("Agency_ID", agency, `${layer.id.replaceAll("_", "-")}.${domain}`),
    ...flag("ServiceURI", uri),
  ];
}
