// Placeholders: drawing them, and making them give way when real data is imported.

import { type Allotment, isRecord } from "../../area/allotment.js";
import { cracksAlong } from "../../area/cracks.js";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import { unique } from "../../collections.js";
import { otherState } from "../../formats/state-at.js";
import { bboxAround, bboxOf } from "../../geometry/bbox.js";
import { union } from "../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import type { BoundaryFile, BoundaryRecord } from "../../repository/dataset.js";
import type { Config } from "../../repository/files/config.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder, PLACEHOLDER, withoutMark } from "../../repository/placeholder.js";
import { isProvisioning, provisioningOf } from "../../repository/provisioning.js";
import { isGuest } from "../../repository/speakers.js";
import { formatInstant, now } from "../../standards/dates.js";
import { type Layer, layerWord, PROVISIONING } from "../../standards/profile.js";
import type { Properties } from "../../standards/values.js";
import { areaText, list, placeText } from "../../words.js";
import {
  defaultAgencyId,
  derivedValues,
  displayName,
  type KnownProvider,
  known,
  refuseUnreadable,
  stateOf,
} from "../defaults.js";
import { recordsThat, write } from "../fit/apply.js";
import { type Former, followExtent, type Guess, giveWay } from "../fit/give-way.js";
import type { RecordWriter } from "../record-writer.js";

/** In degrees: far enough to reach any placeholder that may take over an area. */
export const GIVE_WAY_MARGIN = 0.05;

/** A record that says what it is and no more: no routing address, FCC ID or street address is made up. */
export function placeholderValues(
  config: Config,
  layer: Layer,
  provider: KnownProvider,
  given: Properties,
): Properties {
  const values: Properties = {
    ...derivedValues(config, layer, provider.details),
    DateUpdate: formatInstant(now()),
    Agency_ID: defaultAgencyId(config, layer, provider),
    ...given,
    DsplayName: displayName(provider.name, layer),
  };
  return { ...Object.fromEntries(layer.fields.map(({ name }) => [name, values[name]])), [PLACEHOLDER]: true };
}

/** Fits the placeholders to provisioning records that have just been written, and gives a sentence on each outcome. */
export function yieldTo(writer: RecordWriter, files: ReadonlySet<string>, formers: Former[]): string[] {
  const [dataset, today] = [writer.edited(), now()];
  const { config, extent } = dataset;
  const lines = dataset.records.filter(({ file, span }) => files.has(file) && span.until > today);
  const softExtent = !!extent && isPlaceholder(extent);
  const hasPlaceholders = softExtent || writer.dataset.records.some(isPlaceholder);
  // The extent is what must be covered, so it takes in a provider that is in the next state.
  const extending = lines.filter(({ shape }) => extent && (softExtent || otherState(config.state, shape)));
  if (lines.length === 0 || !(hasPlaceholders || extending.length > 0)) return [];

  const arrived = unique(lines.map(({ provider }) => provider));
  const ownFrames = provisioningOf(dataset, arrived);
  const box = bboxAround([...ownFrames, ...formers].map(({ shape }) => bboxOf(shape.flat())));
  const nearby = partToOverlay(dataset, box, GIVE_WAY_MARGIN);
  const standIns = nearby.records.filter(
    (record) => isProvisioning(record) && isPlaceholder(record) && !files.has(record.file),
  );
  const movable = new Set([...arrived, ...standIns.map(({ provider }) => provider)]);
  refuseUnreadable(dataset, [...movable]);
  const wasStandIn = new Set(
    [...standIns, ...formers.filter((each) => each.wasPlaceholder)].map((each) => each.provider),
  );
  // Another agency's piece was cut along its host's placeholder outline, and must follow it.
  const follows = (record: BoundaryRecord): boolean =>
    !isProvisioning(record) && wasStandIn.has(record.provider) && isGuest(record, dataset, today);
  const editable = new Set<BoundaryFile>(
    nearby.records.filter(
      (record) => !files.has(record.file) && movable.has(record.provider) && (isPlaceholder(record) || follows(record)),
    ),
  );
  if (extent && extending.length > 0) editable.add(extent);

  const real = nearby.records.filter((record) => isProvisioning(record) && !editable.has(record));
  const { cuts, differing } = cracksAlong(lines, real);
  const guesses = new Map<Allotment, Guess[]>();
  const outcome = reassign({
    dataset: nearby,
    start: today,
    areas: formers,
    cuts,
    mayEdit: (file) => editable.has(file),
    matches: (owners) =>
      owners.some((owner) => (isRecord(owner) ? files.has(owner.file) : owner === extent && softExtent)),
    policy: (allotment) =>
      guesses.set(allotment, giveWay(allotment, { lines, formers, differing, extending, softExtent })),
  });
  write(writer, outcome, today);
  if (extent && outcome.stages.has(extent) && lines.some(({ span }) => span.from > today)) {
    const job = {
      dataset: partToOverlay(writer.edited(), box, GIVE_WAY_MARGIN),
      start: today,
      mayEdit: recordsThat(isPlaceholder),
    };
    const former = { shape: extent.shape };
    write(writer, reassign({ ...job, areas: [former], policy: (allotment) => followExtent(allotment, former) }), today);
  }

  const moved = unique([...outcome.stages.keys()].flatMap((file) => (isRecord(file) ? file.provider : [])));
  const others = moved.filter((provider) => !arrived.includes(provider));
  const covered = others.filter((provider) => provisioningOf(writer.edited(), [provider]).length === 0);
  const names = (providers: Provider[]): string => list(providers.map(({ name }) => name).sort(), 6);
  return [
    ...(others.length > 0 ? [`Placeholders gave way in ${names(others)}.`] : []),
    ...(covered.length > 0
      ? [`Nothing is left of the placeholders of ${names(covered)}, which can still be imported.`]
      : []),
    ...(extent && outcome.stages.has(extent) ? ["The extent was moved to fit, so the coordinators must agree."] : []),
    ...unique(outcome.allotments.flatMap((allotment) => guessNotes(allotment, guesses.get(allotment)))),
    ...unclaimedNotes(outcome.allotments[0], formers),
    ...(hasPlaceholders && config.preliminary ? arrived.flatMap((provider) => addMissingLayers(writer, provider)) : []),
    ...confirmExtent(writer),
  ];
}

function guessNotes({ overlay, setting }: Allotment, guesses: Guess[] = []): string[] {
  return guesses.flatMap(({ heir, piece }) => {
    const polygon = overlay.polygon(piece);
    const width = widthOver(polygon, setting.dataset.config.tolerance.widthMeters);
    return width
      ? `${areaText(areaOf([polygon]), setting.dataset.config.units)} that real lines surround, at ${placeText(width.point)}, went to the nearest placeholder, ${heir.provider.name}. If it is another provider's, import that boundary.`
      : [];
  });
}

function unclaimedNotes(allotment: Allotment, formers: Former[]): string[] {
  const { overlay, setting } = allotment;
  const { extent, config } = setting.dataset;
  const standIns = formers.filter(({ wasPlaceholder }) => wasPlaceholder);
  const empty = [...standIns.flatMap((former) => overlay.facesOf(former)), ...allotment.changed(PROVISIONING)].filter(
    (face) => allotment.holders(PROVISIONING, face).length === 0 && !!extent && allotment.inExtent(face),
  );
  const gaps = overlay
    .shape(unique(empty))
    .flatMap((polygon) => {
      const width = widthOver(polygon, config.tolerance.widthMeters);
      return width ? { point: width.point, area: areaOf([polygon]) } : [];
    })
    .sort((a, b) => b.area - a.area);
  if (gaps.length === 0) return [];
  const total = areaText(
    gaps.reduce((sum, { area }) => sum + area, 0),
    config.units,
  );
  const where = `${gaps.length > 1 ? "the largest part " : ""}at ${placeText(gaps[0].point)}`;
  return [
    `${total} between real lines belongs to no provider yet, ${where}. If it is a city or county that has no folder, import that too. If the lines should meet, import again with --fit self --within DISTANCE.`,
  ];
}

/** A provider that is new, or whose placeholders were covered, would otherwise be one gap in every required layer. */
function addMissingLayers(writer: RecordWriter, provider: Provider): string[] {
  const dataset = writer.edited();
  const { config, records } = dataset;
  const frames = provisioningOf(dataset, [provider]);
  const has = (layer: string): boolean => records.some((each) => each.provider === provider && each.layer.id === layer);
  const missing = config.requiredLayers.filter((layer) => !has(layer));
  if (missing.length === 0 || frames.some(({ span }) => span.from > now() || span.until < Infinity)) return [];
  const { shape } = makeValid(union(frames.flatMap((frame) => frame.shape)));
  for (const layer of missing.map((id) => config.profile.layers.get(id) as Layer)) {
    const given = {
      ...writer.newIdentity(known(provider), layer),
      State: stateOf(dataset, provider, shape),
      Agency_ID: defaultAgencyId(config, layer, known(provider), dataset),
    };
    writer.add(provider, layer, provider.id, placeholderValues(config, layer, known(provider), given), shape);
  }
  return [`${provider.name} has placeholders for ${list(missing.map(layerWord))}, until those layers are imported.`];
}

/** Once every provisioning boundary is real, so is the outline of them all. */
export function confirmExtent(writer: RecordWriter): string[] {
  const { extent, records } = writer.edited();
  if (!extent || !isPlaceholder(extent) || records.some((record) => isProvisioning(record) && isPlaceholder(record)))
    return [];
  writer.reviseExtent(extent.shape, withoutMark(extent.properties));
  return ["Every provisioning boundary is now real, so the extent is no longer a placeholder."];
}
