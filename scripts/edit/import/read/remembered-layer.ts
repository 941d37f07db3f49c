// An import reads the source layer that it read last time. Another takes its place only when the user says so.

import { parse, posix } from "node:path";
import { unique } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { isUrl } from "../../../formats/esri/service/address.js";
import { choices, layerNamed } from "../../../formats/gis/layers.js";
import type { ListedLayer } from "../../../formats/gis/members.js";
import type { SourceFeature } from "../../../formats/gis/source.js";
import { bboxOf } from "../../../geometry/bbox.js";
import type { BoundaryRecord } from "../../../repository/dataset.js";
import type { Layer, Profile } from "../../../standards/profile.js";
import { keyOf, textOf } from "../../../standards/values.js";
import { quote } from "../../../words.js";
import type { ImportSettings } from "../saved-options.js";
import { isReleaseName, layerOfName, usualNames } from "./layer-names.js";

/** Where a selection's features came from. */
export interface Origin {
  path: string;
  /** The layer that was read, among all that the file has. */
  offer: ListedLayer;
  offers: readonly ListedLayer[];
  profile: Profile;
  /** It was named with --source-layer. */
  isNamed: boolean;
}

/** The features that a provider is about to get in a layer. */
interface Taken {
  origin: Origin;
  layer: Layer;
  features: readonly SourceFeature[];
}

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH =
  /(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?)(?![a-z])/g;

/** A name without its date, and the date as text that sorts: `Fire_Nov_2026` is `fire` and `202611`. */
function dated(name: string): { rest: string; date: string } | undefined {
  const text = name.toLowerCase().replace(MONTH, (month) => `_${MONTHS.indexOf(month.slice(0, 3)) + 1}_`);
  const [run] = text.match(/\d+([-_. ]+\d+)*/g)?.filter((digits) => /20\d\d/.test(digits)) ?? [];
  if (!run) return undefined;
  const digits = run.replace(/\d+/g, (part) => part.padStart(2, "0")).replace(/\D/g, "");
  const date = /^20\d\d/.test(digits) ? digits : digits.slice(-4) + digits.slice(0, -4);
  return { rest: text.replace(run, "").replace(/[-_. ]/g, ""), date };
}

/** The other layers of the same name, but for a date that is no earlier. */
export function laterThan(name: string, offers: readonly ListedLayer[]): ListedLayer[] {
  const before = dated(name);
  return offers.filter((offer) => {
    const now = dated(offer.name);
    return offer.name !== name && before && now?.rest === before.rest && now.date >= before.date;
  });
}

/** The layer of that name, even if it is empty or cannot be read. Or else the only one with a later date in its name. */
function recalledLayer(offers: readonly ListedLayer[], last: string): ListedLayer | undefined {
  const later = laterThan(last, offers);
  return layerNamed(offers, last) ?? (later.length === 1 ? later[0] : undefined);
}

/** It has several layers, this one among them, and all are named as a release names them. */
function isReleaseWith({ offers, profile }: Origin, layer: Layer): boolean {
  const names = offers.filter(({ unopened }) => !unopened).map(({ name }) => posix.basename(name));
  return (
    names.length > 1 &&
    names.every((name) => isReleaseName(name, profile)) &&
    names.some((name) => layerOfName(name, profile) === layer)
  );
}

function isNamedForAnother({ offer, profile }: Origin, layer: Layer): boolean {
  return (layerOfName(offer.name, profile) ?? layer) !== layer;
}

/** Throws, unless the file can stand in for the layer `last`. To give a file that is one layer is to name the layer. */
export function refuseReplacement(origin: Origin, layer: Layer, last: string): void {
  const { path, offer, offers } = origin;
  if (offer.wholeFile && !isNamedForAnother(origin, layer)) return;
  if (isReleaseWith(origin, layer)) return;
  throw new InputError(
    recalledLayer(offers, last)
      ? `${path}: the ${layer.id} layer was last imported from ${quote(last)}, not from ${quote(offer.name)}`
      : `${path} has no polygon layer named ${quote(last)}, from which the ${layer.id} layer was last imported`,
    `Export it with that layer. Or, to take another as the ${layer.id} layer, name it with --source-layer: ${choices(offers)}.`,
  );
}

/** The layer that the last imports read, if the file has just one of those. */
export function recalledByAny(offers: readonly ListedLayer[], lasts: readonly string[]): ListedLayer | undefined {
  const recalled = unique(lasts.flatMap((last) => recalledLayer(offers, last) ?? []));
  return recalled.length === 1 ? recalled[0] : undefined;
}

/** Whether a feature has the record's NGUID or name. For a record with no name of its own, about the same extent. */
function isAmong(features: readonly SourceFeature[], record: BoundaryRecord, { set }: ImportSettings): boolean {
  const name = set?.DsplayName ? undefined : textOf(record.properties.DsplayName);
  const hasName = name !== undefined && /\p{L}/u.test(name);
  const marks = [textOf(record.properties[record.layer.idField]), hasName && name].filter(Boolean).map(keyOf);
  const [west, south, east, north] = record.box;
  const margin = Math.max(east - west, north - south) / 10;
  return features.some(
    ({ properties, shape }) =>
      Object.values(properties).some((value) => marks.includes(keyOf(value))) ||
      (!hasName && bboxOf(shape.flat()).every((side, i) => Math.abs(side - record.box[i]) <= margin)),
  );
}

/** With no layer remembered, only a layer's name or its features can show that it is the one that `records` came from. */
function refuseStranger({ origin, layer, features }: Taken, records: BoundaryRecord[], last: ImportSettings): void {
  const { path, offer, offers } = origin;
  const name = offer.shortName ?? offer.name;
  if (offers.length === 1 && isNamedForAnother(origin, layer)) {
    throw new InputError(
      `${path} has only the layer ${quote(offer.name)}, which by its name is not the ${layer.id} layer`,
      `Export it with the ${layer.id} layer. Or, if that is the one, name it with --source-layer.`,
    );
  }
  // To give a URL, or a file that has the name of its layer, is to name the layer.
  const isNamedForIt =
    isUrl(path) ||
    usualNames(layer).some((pattern) => pattern.test(name)) ||
    name.toLowerCase() === parse(path).name.toLowerCase();
  if (!isNamedForIt && !records.some((record) => isAmong(features, record, last))) {
    throw new InputError(
      `${path}: neither the name nor the features of ${quote(offer.name)} match the ${layer.id} records of ${records[0].provider.id}`,
      `Export it with the ${layer.id} layer. Or name the layer to take with --source-layer: ${choices(offers)}.`,
    );
  }
}

/**
 * The source layer to keep in a provider's `import.json`. Throws if the one that was read may be the wrong one.
 * `records` are those that the provider has in the layer, and `last` is what its last import kept.
 */
export function layerToRemember(taken: Taken, records: BoundaryRecord[], last: ImportSettings): string | undefined {
  const { origin, layer } = taken;
  const { path, offer, offers } = origin;
  if (origin.isNamed) return offer.name;
  if (last.sourceLayer !== undefined) {
    const isRecalled = recalledLayer(offers, last.sourceLayer) === offer;
    if (!isRecalled) refuseReplacement(origin, layer, last.sourceLayer);
    // A later date is kept, so that no import goes back to an earlier one.
    return isRecalled && !isReleaseName(offer.name, origin.profile) ? offer.name : last.sourceLayer;
  }
  // A GeoPackage of the same name may hold another layer next time.
  if (offer.wholeFile && !/\.gpkg$/i.test(path)) return undefined;
  if (records.length === 0) return offer.name;
  refuseStranger(taken, records, last);
  // A release that comes back changes nothing.
  return isReleaseName(offer.name, origin.profile) ? undefined : offer.name;
}
