// Which record answers for a service at a location, and every reason not to rely on it.

import { type BoundaryRecord, type Dataset, recordName } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import type { Coverage } from "../routing/coverage.js";
import type { Location } from "../routing/location.js";
import { overlap } from "../routing/router.js";
import { type Offer, PSAP, provides } from "../routing/services.js";
import { layerWord } from "../standards/profile.js";
import { keyOf, textOf } from "../standards/values.js";
import { lengthText } from "../words.js";

export interface Warning {
  /** The first two are the RFC's. */
  kind:
    | "serviceSubstitution"
    | "defaultMappingReturned"
    | "placeholder"
    | "preliminary"
    | "noServiceURI"
    | "unreadable";
  message: string;
}

export interface Choice {
  record: BoundaryRecord;
  offer: Offer;
  /** Why this is only the best that can be done: the location is in a gap or an overlap. */
  doubt?: string;
}

/** From the first offer that has a record there. */
export function chooseRecord(coverage: Coverage, offers: readonly Offer[], location: Location): Choice | undefined {
  for (const offer of offers) {
    const choice = chooseInLayer(coverage, offer, location);
    if (choice && (!offer.byRecord || provides(choice.record, offer.service))) return choice;
  }
  return undefined;
}

function chooseInLayer(coverage: Coverage, offer: Offer, location: Location): Choice | undefined {
  const { layer, service } = offer;
  const { requiredLayers, units } = coverage.dataset.config;
  const { records, largest } = coverage.match(layer, location);
  if (records.length === 1) return { record: largest?.record ?? records[0], offer };
  if (records.length > 1) {
    const claimants = largest ? [largest.record, ...largest.tied] : records;
    const wanted = offer.byRecord ? claimants.filter((record) => provides(record, service)) : claimants;
    const [record] = wanted.toSorted((a, b) => weakness(a) - weakness(b));
    return record && { record, offer, doubt: `Overlap. ${overlap(layer, records).message}` };
  }

  // A layer that is not required may cover as little as it likes.
  const mustCover = requiredLayers.includes(layer) || service === PSAP;
  const uncovered = `No ${layerWord(layer)} boundary covers`;
  if (largest)
    return { record: largest.record, offer, doubt: mustCover ? `${uncovered} the shape's center.` : undefined };
  if (!mustCover || !coverage.encloses(location.center)) return undefined;
  const nearest = coverage.locator(layer).nearest(...location.center, isImplemented);
  if (!nearest) return undefined;
  const doubt = `Gap. ${uncovered} the location. The nearest is ${lengthText(nearest.meters, units)} away.`;
  return { record: nearest.owner, offer, doubt };
}

/** In an overlap, a call is best sent to a record that can take it, and then to one with a real outline. */
function weakness(record: BoundaryRecord): number {
  return 4 * Number(!isImplemented(record)) + 2 * Number(!uriOf(record)) + Number(isPlaceholder(record));
}

export function isImplemented({ properties }: BoundaryRecord): boolean {
  return keyOf(properties.ServiceURI)?.trim() !== "urn:emergency:servicenotimplemented";
}

const ABSOLUTE_URI = /^[a-z][a-z\d+.-]*:(?!\/*$)(?:[\w!$&'()*+,./:;=?@~-]|%[\da-f]{2})+$/i;
/** The one place where a URI may have brackets. */
const IPV6_HOST = /^(sips?:(?:[^@]*@)?|https?:\/\/)\[[\da-f:.]+\]/i;

/** Its ServiceURI, if that is an absolute URI. */
export function uriOf({ properties }: BoundaryRecord): string | undefined {
  const uri = textOf(properties.ServiceURI)?.trim();
  return uri && ABSOLUTE_URI.test(uri.replace(IPV6_HOST, "$1host")) ? uri : undefined;
}

/** What is wrong with the data behind an answer. */
export function warningsOf({ record, doubt }: Choice, { dataset }: Coverage): Warning[] {
  const warnings: Warning[] = [];
  if (doubt) warnings.push({ kind: "defaultMappingReturned", message: doubt });
  if (isPlaceholder(record))
    warnings.push({ kind: "placeholder", message: `The boundary of ${recordName(record)} is a placeholder outline.` });
  if (!uriOf(record))
    warnings.push({
      kind: "noServiceURI",
      message: `${recordName(record)} has no ServiceURI that a call can be sent to.`,
    });
  const unreadable = dataset.unreadable.find(({ layer }) => layer === record.layer.id);
  if (unreadable)
    warnings.push({ kind: "unreadable", message: `${unreadable.file} was left out: ${unreadable.cause}.` });
  return [...warnings, ...datasetWarnings(dataset)];
}

/** For every reply. */
export function datasetWarnings({ config }: Dataset): Warning[] {
  return config.preliminary ? [{ kind: "preliminary", message: "The data is preliminary: not for call routing." }] : [];
}
