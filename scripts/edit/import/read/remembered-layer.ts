// An import reads the source layer that it read last time. Another takes its place only when the user says so.

import { posix } from "node:path";
import { InputError } from "../../../errors.js";
import { choices, layerNamed } from "../../../formats/gis/layers.js";
import type { ListedLayer } from "../../../formats/gis/members.js";
import type { Layer, Profile } from "../../../standards/profile.js";
import { quote } from "../../../words.js";
import { isReleaseName, layerOfName } from "./layer-names.js";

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

/** The layer of that name, even if it is empty or cannot be read. Or else the only one with a later date in its name. */
export function recalledLayer(offers: readonly ListedLayer[], last: string | undefined): ListedLayer | undefined {
  if (last === undefined) return undefined;
  const before = dated(last);
  const later = offers.filter(({ name }) => {
    const now = dated(name);
    return before && now?.rest === before.rest && now.date >= before.date;
  });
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

/** The source layer to keep in a provider's `import.json`. Throws if the one that was read may be the wrong one. */
export function layerToRemember(
  origin: Origin,
  layer: Layer,
  last: string | undefined,
  hasRecords: boolean,
): string | undefined {
  const { path, offer, offers } = origin;
  if (origin.isNamed) return offer.name;
  if (last !== undefined) {
    if (recalledLayer(offers, last) !== offer) refuseReplacement(origin, layer, last);
    return last;
  }
  // A GeoPackage of the same name may hold another layer next time.
  if (offer.wholeFile && !/\.gpkg$/i.test(path)) return undefined;
  if (hasRecords && offers.length === 1 && isNamedForAnother(origin, layer)) {
    throw new InputError(
      `${path} has only the layer ${quote(offer.name)}, which by its name is not the ${layer.id} layer`,
      `Export it with the ${layer.id} layer. Or, if that is the one, name it with --source-layer.`,
    );
  }
  // A release that comes back changes nothing.
  return hasRecords && isReleaseName(offer.name, origin.profile) ? undefined : offer.name;
}
