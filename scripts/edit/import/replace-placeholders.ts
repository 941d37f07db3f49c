// What becomes of a provider's own placeholders when it imports real data. Its neighbors' are left to the backdrop.

import { followingStages } from "../../area/backdrop/backdrop.js";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import { nearestTo, shares } from "../../area/share.js";
import { remember, unique } from "../../collections.js";
import { bboxOf, intersects } from "../../geometry/bbox.js";
import { difference, union } from "../../geometry/geos/operations.js";
import { widthOver } from "../../geometry/measure.js";
import type { Shape } from "../../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder, PLACEHOLDER_ERROR } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { isGuest } from "../../repository/speakers.js";
import { formatInstant, localDateText, now } from "../../standards/dates.js";
import { layerWord } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { list } from "../../words.js";
import { known } from "../defaults.js";
import { recordsThat, write } from "../fit/apply.js";
import { addMissingLayers, removeCovered } from "../placeholders.js";
import type { RecordWriter } from "../record-writer.js";
import { rewrite } from "../timeline.js";

/** Whether a provider's own shapes, and then the others of the import, leave a part of a placeholder that is `wide`. */
export function leavesPartOf(
  placeholder: Shape,
  own: readonly Shape[],
  others: readonly Shape[],
  wide = PLACEHOLDER_ERROR,
): boolean {
  const wideParts = (area: Shape, cover: readonly Shape[]): Shape => {
    const box = bboxOf(area.flat());
    const near = cover.flat().filter(([shell]) => intersects(bboxOf([shell]), box));
    const rest = near.length > 0 ? difference(area, union(near)) : area;
    return rest.filter((polygon) => widthOver(polygon, wide));
  };
  const left = wideParts(placeholder, own);
  return left.length > 0 && wideParts(left, others).length > 0;
}

/** A provider's real records in a layer, other than those that have expired. */
export function realRecords({ records }: Dataset, provider: Provider, layer: string): BoundaryRecord[] {
  return records.filter(
    (record) =>
      record.provider === provider && record.layer.id === layer && !isPlaceholder(record) && record.span.until > now(),
  );
}

/** A provider's placeholders in one layer, other than those for a neighbor's agency. */
export function ownPlaceholders(dataset: Dataset, provider: Provider, layer: string): BoundaryRecord[] {
  return dataset.records.filter(
    (record) =>
      record.provider === provider &&
      record.layer.id === layer &&
      isPlaceholder(record) &&
      (isProvisioning(record) || !isGuest(record, dataset, now())),
  );
}

/** A real boundary has taken a placeholder's file, and leaves a wide part of it. A copy stands in for that part. */
export function keepRemainder(writer: RecordWriter, { provider, layer, properties, shape }: BoundaryRecord): void {
  const identity = writer.newIdentity(known(provider), layer);
  writer.add(provider, layer, `${provider.id} remainder`, { ...properties, ...identity }, shape);
}

/** The placeholders end as the first of the real records takes effect, and none comes back later. */
export function endPlaceholders(
  writer: RecordWriter,
  placeholders: readonly BoundaryRecord[],
  real: readonly BoundaryRecord[],
): void {
  const start = Math.min(...real.map(({ span }) => span.from));
  for (const placeholder of placeholders.filter(({ span }) => span.until > start)) {
    if (start <= Math.max(now(), placeholder.span.from)) writer.remove(placeholder);
    else writer.revise(placeholder, placeholder.shape, { Expire: formatInstant(start) });
  }
}

/**
 * A transfer that was scheduled for the placeholders still happens: on its date, the real records that know nothing of
 * it lose and gain what the placeholders would have. `former` are the placeholders as they were before the import.
 */
export function carrySchedule(
  writer: RecordWriter,
  former: readonly BoundaryRecord[],
  real: readonly BoundaryRecord[],
): string[] {
  const today = now();
  const chain = former.filter(({ span }) => span.until > today);
  const isUnaware = real.every(({ span }) => span.from <= today);
  if (!isUnaware || !chain.some(({ span }) => span.from > today)) return [];
  const layer = real[0].layer.id;
  const outcome = reassign({
    dataset: partToOverlay({ ...writer.edited(), records: [...real, ...chain], extent: undefined }),
    start: today,
    mayEdit: recordsThat((record) => real.includes(record)),
    policy(allotment) {
      const { overlay, span } = allotment;
      const facesAt = (instant: number): Set<number> =>
        new Set(chain.filter((each) => inForce(each.span, instant)).flatMap((each) => overlay.facesOf(each)));
      const [present, then] = [facesAt(today), facesAt(span.from)];
      const lost = [...present].filter((face) => !then.has(face));
      for (const record of real) allotment.take(record, lost);
      const takerAt = (face: number) => allotment.holders(layer, face).find((record) => real.includes(record));
      const gained = [...then].filter((face) => !present.has(face) && !takerAt(face));
      for (const piece of overlay.pieces(gained)) {
        const parts = shares(allotment, piece, { layer, takerAt, cut: "junctions" });
        for (const [record, part] of parts) allotment.give(record, part);
        // The real line may stop short of the piece, which touched only the placeholder.
        if (parts.length === 0) allotment.give(nearestTo(allotment, piece, real) as BoundaryRecord, piece);
      }
    },
  });
  if (!write(writer, outcome, today)) return [];
  const { timeZone } = writer.dataset.config;
  const dates = unique(
    chain.filter(({ span }) => span.from > today).map(({ span }) => localDateText(span.from, timeZone)),
  );
  return [
    `The change that is scheduled for ${list(dates)} still happens, so the ${layerWord(layer)} data of ${real[0].provider.name} has successors from then.`,
  ];
}

/** A neighbor's agency that serves here was cut along the placeholder outline, and now follows the real one. */
export function refitGuests(writer: RecordWriter, providers: readonly Provider[]): void {
  const [dataset, today] = [writer.edited(), now()];
  const guests = dataset.records.filter(
    (record) =>
      providers.includes(record.provider) &&
      record.span.until > today &&
      !isProvisioning(record) &&
      !isPlaceholder(record) &&
      isGuest(record, dataset, today),
  );
  if (guests.length === 0) return;
  const stages = followingStages(dataset, guests, today);
  for (const guest of guests) {
    const own = stages.get(guest);
    if (own) rewrite(writer, guest, own, today);
  }
}

/** The last step of an import, which has placed these providers' layers. Gives a sentence on the placeholders they keep. */
export function tidyPlaceholders(
  writer: RecordWriter,
  placed: readonly { layer: string; providers: readonly Provider[] }[],
): string[] {
  const importers = unique(placed.flatMap(({ providers }) => providers));
  const added = new Map<string, Provider[]>();
  for (const provider of writer.dataset.config.preliminary ? importers : []) {
    const layers = addMissingLayers(writer, provider);
    if (layers.length > 0) remember(added, list(layers.map(layerWord)), () => []).push(provider);
  }
  removeCovered(writer, importers);

  const dataset = writer.edited();
  const namesOf = (providers: readonly Provider[]): string =>
    list(
      unique(providers).map(({ name }) => name),
      4,
    );
  const partial = placed.flatMap(({ layer, providers }) =>
    providers.filter(
      (provider) =>
        realRecords(dataset, provider, layer).length > 0 &&
        ownPlaceholders(dataset, provider, layer).some(({ span }) => span.until === Infinity),
    ),
  );
  const notes = [...added].map(
    ([layers, providers]) =>
      `${namesOf(providers)} ${providers.length > 1 ? "have" : "has"} placeholders for ${layers}, until those layers are imported.`,
  );
  if (partial.length === 0) return notes;
  return [
    ...notes,
    `The import covers only part of ${namesOf(partial)}, so a placeholder still stands in for the rest. If it is the whole layer, add --replace.`,
  ];
}
