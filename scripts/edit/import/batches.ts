// The first step of an import: from a file or a service to the rows for each provider and layer.

import { existsSync } from "node:fs";
import { remember, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { isUrl, parseAddress } from "../../formats/esri/service/address.js";
import { listServiceLayers } from "../../formats/esri/service/layers.js";
import { listLayers } from "../../formats/gis/layers.js";
import type { SourceFeature } from "../../formats/gis/source.js";
import { bboxOf, intersects } from "../../geometry/bbox.js";
import { type BoundaryRecord, type Dataset, layerNamed } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { type Layer, PROVISIONING } from "../../standards/profile.js";
import { count } from "../../words.js";
import type { KnownProvider } from "../defaults.js";
import type { RecordWriter } from "../record-writer.js";
import type { Batch } from "./merge-records.js";
import type { ImportNotes } from "./notes.js";
import type { ImportOptions } from "./options.js";
import { columnFor, optionsByLayer, overlaid, withLayerNames } from "./read/field-mapping.js";
import { NguidIndex } from "./read/nguids.js";
import { groupByProviderField, type ProviderSearch, providerById } from "./read/providers.js";
import { layerToRemember } from "./read/remembered-layer.js";
import { forService, readingOf, serviceNotes } from "./read/remembered-service.js";
import { applicable, type FullSettings, rowsOf, settingsFor, withArea } from "./read/rows.js";
import { ALL_LAYERS } from "./read/services.js";
import { readSelections, type Selection } from "./read/sources.js";
import {
  combined,
  contentFingerprintOf,
  fingerprintOf,
  flagsOf,
  type ImportSettings,
  type Placing,
  planSavedOptions,
  readSavedOptions,
  type SavedOptions,
} from "./saved-options.js";

/** What the steps of one import share. */
export interface ImportRun extends ProviderSearch {
  options: Omit<ImportOptions, "layer">;
  writer: RecordWriter;
  /** The inputs are remembered URLs. */
  isPull: boolean;
  /** Each provider's `import.json`, as the plan so far leaves it. */
  saved: Map<string, Record<string, SavedOptions>>;
}

/** A file or a URL, and the layers to take from it. */
export interface ImportInput {
  path: string;
  layer: ImportOptions["layer"];
}

/** No record is written here, only each provider's `import.json`. */
export async function readBatches(input: ImportInput, run: ImportRun): Promise<Batch[]> {
  const { dataset, options, providers, writer, notes, isPull, saved } = run;
  const { config } = dataset;
  const { profile } = config;
  const wanted = layersNamed(dataset, input.layer);
  const address = isUrl(input.path) && (isPull || !existsSync(input.path)) ? parseAddress(input.path) : undefined;
  const path = address?.url ?? input.path;
  const savedOptionsOf = (id: string): Record<string, SavedOptions> =>
    remember(saved, id, () => readSavedOptions(dataset, id));
  const lastTime = (provider: Provider | undefined, layer: Layer): SavedOptions => {
    const last = (provider && !options.forget && savedOptionsOf(provider.id)[layer.id]) || {};
    return address ? forService(last, address) : last;
  };
  const onlyProvider = (among: Map<string, Provider>, layers: Layer[]): KnownProvider | undefined =>
    options.provider === undefined
      ? undefined
      : providerById(
          among,
          options.provider,
          layers.some(({ id }) => id === PROVISIONING),
        );

  // Until the file is read, `all` may mean any layer. Wrong flags are refused before that wait.
  const possible = wanted ?? [...profile.layers.values()];
  const expected = onlyProvider(new Map(providers), possible);
  const mappings = optionsByLayer(options, possible, profile);
  const given = (layer: Layer): FullSettings => ({ ...options, map: {}, set: {}, ...mappings.get(layer) });
  const settingsOf = (layer: Layer): ImportSettings => {
    const remembered = lastTime(expected, layer);
    return { ...remembered, ...overlaid(remembered, given(layer)) };
  };
  const lastLayersOf = (layer: Layer): string[] =>
    (expected ? [expected] : [...providers.values()]).flatMap((each) => lastTime(each, layer).sourceLayer ?? []);

  options.onProgress?.(`Reading ${path}`);
  const request = {
    layers: wanted,
    sourceLayer: options.sourceLayer,
    crs: options.crs,
    isService: !!address,
    settingsOf,
    lastLayersOf,
  };
  const offers = await (address
    ? listServiceLayers(address, { remembered: isPull, onProgress: options.onProgress })
    : listLayers(path, "polygon"));
  notes.add(...(address?.notes ?? []));
  const read = await readSelections(path, offers, dataset, request, notes);
  options.onProgress?.(`Checking ${count(unique(read.flatMap(({ features }) => features)).length, "polygon")}`);
  const selections = read.map((selection) => withArea(selection, notes));
  if (address && options.replace) refuseShapeless(notes);
  const layers = selections.map(({ layer }) => layer);
  const only = onlyProvider(providers, layers);
  // A flag for a layer that the file turns out to lack must not pass in silence.
  optionsByLayer(options, layers, profile);

  const url = only && address?.url;
  if (address && !only)
    notes.add(
      "With --provider-field, the URL is not remembered. For pull, import each provider's part with --provider, from LAYER_URL/query?where=…",
    );

  const layersOf = new Map<SourceFeature, Layer[]>();
  for (const { layer, features } of selections)
    for (const feature of features) remember(layersOf, feature, () => []).push(layer);
  const nguids = new NguidIndex(dataset);
  const context = { dataset, nguids, notes, layersOf };

  options.onProgress?.("Matching records");
  return selections.flatMap((selection) =>
    [...byProvider(selection, only, !wanted || isPull, nguids, run)].flatMap(([provider, features]) => {
      const { layer } = selection;
      const target = { config, provider, layer, writer };
      const remembered = lastTime(provider, layer);
      const settings = combined({ ...remembered, ...withLayerNames(remembered, layer) }, given(layer));
      const records = dataset.records.filter(
        (record) => record.layer === layer && record.provider.id === provider.id && !isPlaceholder(record),
      );
      const own = { ...selection, features };
      settings.sourceLayer = layerToRemember(own, records, remembered);
      const flags = { remembered, given: given(layer), combined: settings };
      // A service is the steward's own layer, even when its fields are those of the records.
      const used = url ? applicable(settings, remembered, own) : settingsFor(own, flags, context);
      const recalled = flagsOf(used).filter((flag) => !flagsOf(given(layer)).includes(flag));
      if (recalled.length > 0 && !isPull)
        notes.add(`Used from the last import: ${recalled.join(" ")}. To start afresh, add --forget.`);
      const rows = rowsOf(own, used, target, context);
      const isCopy = used === flags.given;
      // Fitting changes no field, so the very file that was fitted last time looks like a copy too.
      const wasPlaced = isCopy && fingerprintOf(rows, placingOf(settings)) === remembered.fingerprint;
      const placing = placingOf(wasPlaced ? settings : used);
      const isPlaced = !!(placing.fit || placing.outside || options.keepsFixes);
      const fingerprint =
        isPlaced || url || (remembered.url && !isCopy) ? fingerprintOf(rows, placing) : remembered.fingerprint;
      const service = url && { url, ...readingOf(own, { rows, placing }, used, remembered) };
      if (isPull && !options.replace && service && service.serviceFingerprint === remembered.serviceFingerprint) {
        notes.add(`The service's ${layer.id} features are the same as last time.`);
        return [];
      }
      const uploadFingerprint = options.keepsFixes ? contentFingerprintOf(rows, placing) : undefined;
      if (options.skipsUnchanged && uploadFingerprint && uploadFingerprint === remembered.uploadFingerprint) {
        notes.add(`The ${layer.id} features are the same as last time, so any edits made since are kept.`);
        return [];
      }
      const before = savedOptionsOf(provider.id)[layer.id] ?? {};
      const sourceLayer = address ? before.sourceLayer : settings.sourceLayer;
      // The flags of a file must not change how the service is read.
      const kept = remembered.url && !service ? remembered : { ...settings, ...service };
      const after = { ...kept, sourceLayer, fingerprint, uploadFingerprint };
      planSavedOptions(writer.changes, provider.id, savedOptionsOf(provider.id), layer, after, options.keepsFixes);
      notes.add(...serviceNotes(layer.id, before, after, url));
      return { target, rows, placing, isAsLastTime: fingerprint === remembered.fingerprint && (isPlaced || isPull) };
    }),
  );
}

function placingOf({ fit, within, outside }: ImportSettings): Placing {
  return { fit, within: fit && within, outside };
}

/** A feature whose shape a server left out is no proof that its record is gone. */
function refuseShapeless({ dropped }: ImportNotes): void {
  const [[source, rows] = []] = dropped;
  if (source && rows)
    throw new InputError(
      `${source.path} sent ${count(rows.size, "feature")} with no shape, so --replace could delete a record that it still has`,
      "Repair or delete those features, or leave out --replace.",
    );
}

/** Undefined for `all`. */
function layersNamed({ config }: Dataset, option: ImportOptions["layer"]): Layer[] | undefined {
  const names = unique([option].flat().map((name) => name.toLowerCase()));
  if (names.length > 0 && !names.includes(ALL_LAYERS)) return names.map((name) => layerNamed(config, name));
  if (names.length === 1) return undefined;
  throw new InputError(
    names.length > 0 ? `--layer ${ALL_LAYERS} cannot go with another --layer` : "import needs a --layer",
    `Give --layer ${ALL_LAYERS} alone, or a --layer for each layer.`,
  );
}

function byProvider(
  selection: Selection,
  only: KnownProvider | undefined,
  mayHoldOthers: boolean,
  nguids: NguidIndex,
  run: ImportRun,
): Map<KnownProvider, SourceFeature[]> {
  const { source, layer, features } = selection;
  const [column] = layer.fields.filter(({ name }) => name === layer.idField).map((field) => columnFor(source, field));
  const recordOf = ({ properties }: SourceFeature): BoundaryRecord | undefined =>
    column === undefined ? undefined : nguids.find(properties[column], layer);
  if (!only) return groupByProviderField(selection, run.options.providerField as string, recordOf, run);
  if (!mayHoldOthers) return new Map([[only, features]]);

  // A release holds every provider's records, and --provider takes one's own from it.
  const own = features.filter((feature) => {
    const record = recordOf(feature);
    return !record || record.provider.id === only.id || !intersects(record.box, bboxOf(feature.shape.flat()));
  });
  if (own.length < features.length)
    run.notes.add(
      "Left out the records that other providers have, by NGUID. To import them too, use --provider-field DiscrpAgID.",
    );
  return new Map(own.length > 0 ? [[only, own]] : []);
}
