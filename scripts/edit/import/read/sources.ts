// Which of a file's layers are read, and which of the repository's layers each is for.

import { groupBy, remember } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { chooseLayer, layersMatching } from "../../../formats/gis/layers.js";
import type { ListedLayer } from "../../../formats/gis/members.js";
import { type Source, type SourceFeature, sourceOf } from "../../../formats/gis/source.js";
import type { Dataset } from "../../../repository/dataset.js";
import { DEFAULT_TOLERANCE } from "../../../repository/files/config.js";
import type { Layer } from "../../../standards/profile.js";
import { list } from "../../../words.js";
import { checkLocation } from "../../location-check.js";
import type { ImportNotes } from "../notes.js";
import type { ImportSettings } from "../saved-options.js";
import { COMBINED_NAME, standardNames, usualNames } from "./layer-names.js";
import { laterThan, type Origin, recalledByAny, refuseReplacement } from "./remembered-layer.js";
import { featuresFor, needsSplitting, splitByService } from "./services.js";

/** The features of one source layer that go into one of the repository's layers. */
export interface Selection {
  source: Source;
  origin: Origin;
  layer: Layer;
  features: SourceFeature[];
}

export interface Request {
  /** Undefined for every layer that the file holds. */
  layers?: Layer[];
  sourceLayer?: string;
  crs?: string;
  /** A remembered `crs` was given for this very source, so it overrides what the source states. */
  isService: boolean;
  /** The flags of a layer's last import, with `--map` and `--set` as they are now. */
  settingsOf(layer: Layer): ImportSettings;
  /** The source layers that it was last imported from, by any provider that the import may be for. */
  lastLayersOf(layer: Layer): string[];
}

export async function readSelections(
  path: string,
  offers: ListedLayer[],
  dataset: Dataset,
  request: Request,
  notes: ImportNotes,
): Promise<Selection[]> {
  const { profile, tolerance } = dataset.config;
  const { layers: wanted, sourceLayer, crs, settingsOf } = request;
  const choose = (names: RegExp[]): ListedLayer =>
    chooseLayer(path, offers, "polygon", { layer: sourceLayer, usualNames: names });
  const everyLayer = [...profile.layers.values()];
  const originOf = (offer: ListedLayer): Origin => ({ path, offer, offers, profile, isNamed: !!sourceLayer });
  const chooseFor = (layer: Layer): ListedLayer => {
    const last = sourceLayer ? undefined : settingsOf(layer).sourceLayer;
    const recalled = sourceLayer ? undefined : recalledByAny(offers, request.lastLayersOf(layer));
    if (last && !recalled) refuseReplacement(originOf(offers[0]), layer, last);
    return recalled ?? choose(usualNames(layer));
  };
  const uses = wanted
    ? groupBy(wanted, chooseFor)
    : standardLayers(sourceLayer ? [choose([])] : offers, everyLayer, request);
  if (uses.size === 0 && offers.every(({ count }) => count === 0))
    throw new InputError(
      `${path} holds no polygon`,
      "Check that the right file was exported, with no selection or filter.",
    );
  if (uses.size === 0) uses.set(choose([]), []);

  const selections: Selection[] = [];
  for (const [offer, layers] of uses) {
    const settings = settingsOf(layers[0] ?? profile.layers.get("fire"));
    const source = await sourceOf(
      uses.size > 1 ? `${path} (${offer.name})` : path,
      { ...(await offer.load()), name: offer.name },
      {
        crs: crs ?? (request.isService ? settings.crs : undefined),
        fallbackCrs: settings.crs,
        tolerance: Math.min(tolerance.widthMeters, DEFAULT_TOLERANCE.widthMeters),
      },
    );
    const shapes = source.features.map(({ shape }) => shape).filter((shape) => shape.length > 0);
    notes.add(...source.notes, ...checkLocation(source.path, shapes, dataset));
    const later = sourceLayer ? [] : laterThan(offer.name, offers).map(({ name }) => name);
    if (later.length > 0)
      notes.add(
        `It also has ${list(later, 10)}, which may be newer than ${offer.name}. To take one, name it with --source-layer.`,
      );

    const combined =
      !wanted &&
      (layers.length === 0 ||
        ((uses.size === 1 || layers.length > 1) && needsSplitting(source, profile, layers, settings)));
    if (!combined) {
      for (const layer of layers)
        selections.push({
          source,
          origin: originOf(offer),
          layer,
          features: featuresFor(source, profile, layer, layers, settingsOf(layer), notes),
        });
      continue;
    }
    for (const [layer, features] of splitByService(source, profile, settings, notes)) {
      const [own] = [...uses].find(([other, its]) => other !== offer && its.includes(layer)) ?? [];
      if (own) notes.add(`Left out the ${layer.id} features of ${offer.name}: that layer is taken from ${own.name}.`);
      else selections.push({ source, origin: originOf(offer), layer, features });
    }
  }
  const unread = offers.filter((offer) => offer.count && !uses.has(offer)).map(({ name }) => name);
  if (!wanted && !sourceLayer && unread.length > 0)
    notes.add(`Left out the layers ${list(unread, 10)}. To import one, name it with --source-layer and --layer.`);
  return selections;
}

/** The repository's layers that each source layer is named for. A combined service layer is there with none. */
function standardLayers(offers: ListedLayer[], layers: Layer[], { lastLayersOf }: Request): Map<ListedLayer, Layer[]> {
  const uses = new Map<ListedLayer, Layer[]>();
  const onlyMatch = (names: RegExp[], role: string): ListedLayer | undefined => {
    const matches = layersMatching(offers, names);
    if (matches.length < 2) return matches[0];
    throw new InputError(
      `${list(matches.map(({ name }) => name))} could each be the ${role} layer`,
      "Leave only one of them in the file, or import each layer with its --layer and --source-layer.",
    );
  };
  for (const layer of layers) {
    const offer = recalledByAny(offers, lastLayersOf(layer)) ?? onlyMatch(standardNames(layer), layer.id);
    if (offer) remember(uses, offer, () => []).push(layer);
  }
  const combined = onlyMatch([COMBINED_NAME], "combined");
  if (combined) uses.set(combined, []);
  return uses;
}
