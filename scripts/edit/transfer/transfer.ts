// Moves an area to another provider, now or from a set date, editing both sides.

import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import { groupBy, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { readSource } from "../../formats/gis/source.js";
import { bboxOf, intersects } from "../../geometry/bbox.js";
import { intersection, union } from "../../geometry/geos/operations.js";
import { widthOver } from "../../geometry/measure.js";
import { ringsOf } from "../../geometry/shape.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import { type BoundaryRecord, type Dataset, layerNamed, providerNamed } from "../../repository/dataset.js";
import { isGuest } from "../../repository/speakers.js";
import type { Changes } from "../../repository/write.js";
import { formatInstant, now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { keyOf } from "../../standards/values.js";
import { quote } from "../../words.js";
import { checkEdit } from "../check-edit.js";
import { type KnownProvider, known, refuseUnreadable } from "../defaults.js";
import { recordsThat, write } from "../fit/apply.js";
import { checkLocation } from "../location-check.js";
import { type RecordEdit, RecordWriter } from "../record-writer.js";
import { repairFeature } from "../repair-text.js";
import { type Move, moveArea, movedNotes, unmovedNotes } from "./move-area.js";

export interface TransferOptions {
  /** The receiving provider. */
  to: string;
  /** Take only from this provider. The default is every other that the area overlaps. */
  from?: string;
  /** The default is all. With service layers only, the piece stays in the giver's folder under the receiver's agency. */
  layers?: string[];
  /** The NGUIDs of the receiving records, where a layer has several that could. */
  into?: string[];
  /** When it takes effect, in milliseconds since 1970. The default is at once. */
  effective?: number;
  sourceLayer?: string;
  crs?: string;
}

export interface TransferPlan {
  changes: Changes;
  records: RecordEdit[];
  /** What moves, a sentence each. */
  notes: string[];
}

export async function planTransfer(dataset: Dataset, path: string, options: TransferOptions): Promise<TransferPlan> {
  const { config } = dataset;
  const receiver = known(providerNamed(dataset, options.to));
  const giver = options.from === undefined ? undefined : providerNamed(dataset, options.from);
  const today = now();
  const start = options.effective ?? today;
  if (start < today)
    throw new InputError(
      `--effective ${formatInstant(start)} has passed`,
      "Give a time in the future, or leave it out to move the area at once.",
    );
  const named = unique((options.layers ?? []).map((name) => layerNamed(config, name)));
  // Service polygons must stay inside their provisioning boundary, so it never moves without them.
  const whole = named.length === 0 || named.some(({ id }) => id === PROVISIONING);
  const layers = whole ? [...config.profile.layers.values()] : named;
  const current = dataset.records.filter(
    ({ layer, span, shape }) => layers.includes(layer) && span.until > start && shape.length > 0,
  );
  const into = (options.into ?? []).map((nguid) => receivingRecord(nguid, current, receiver));

  const source = await readSource(path, { layer: options.sourceLayer, crs: options.crs, known: ringsOf(current) });
  const valid = source.features.map((feature) => repairFeature(feature, source.name, config.units));
  const drawn = makeValid(union(valid.flatMap(({ shape }) => shape))).shape;
  const box = bboxOf(drawn.flat());
  const mayGive = (record: BoundaryRecord): boolean =>
    (!giver || record.provider === giver) &&
    (record.provider !== receiver || (!whole && isGuest(record, dataset, start)));
  const isWithin = ({ shape }: BoundaryRecord): boolean =>
    intersection(shape, drawn).some((polygon) => widthOver(polygon, config.tolerance.widthMeters));
  // An area traced along a border strays over it by a hair, which is no reason to edit the provider beyond.
  const givers = [
    ...groupBy(
      current.filter((record) => intersects(record.box, box) && mayGive(record)),
      ({ provider }) => provider,
    ).values(),
  ]
    .filter((own) => own.some(isWithin))
    .flat();
  const parties = unique([receiver, ...givers.map(({ provider }) => provider)]);
  refuseUnreadable(dataset, parties);

  const area = { shape: drawn };
  const move: Move = { dataset, receiver, givers: new Set(givers), layers, into, whole, today, area, steps: new Map() };
  const nearby = new Set(partToOverlay(dataset, box).records);
  const records = dataset.records.filter((record) => nearby.has(record) || record.provider === receiver);
  const outcome = reassign({
    dataset: partToOverlay({ ...dataset, records }),
    start,
    areas: [area],
    mayEdit: recordsThat(({ provider, layer }) => parties.includes(provider) && layers.includes(layer)),
    policy: (allotment) => moveArea(allotment, move),
  });
  const writer = new RecordWriter(dataset);
  if (!write(writer, outcome, today)) {
    if (drawn.length > 0) checkLocation(path, [drawn], dataset);
    throw new InputError(
      `${path} covers no area that could move to ${receiver.name}`,
      "Check the area on a map, and that --to names the provider that gains it.",
    );
  }
  const notes = [
    ...movedNotes(move),
    ...unmovedNotes(outcome.allotments[0], move),
    ...source.notes,
    ...valid.flatMap((each) => each.notes),
  ];
  return { ...writer.plan(), notes: [...notes, ...writer.repairs(), ...(await checkEdit(writer)).notes] };
}

function receivingRecord(nguid: string, records: BoundaryRecord[], receiver: KnownProvider): BoundaryRecord {
  const record = records.find((each) => each.provider === receiver && keyOf(each.nguid) === keyOf(nguid));
  if (record) return record;
  throw new InputError(
    `--into ${quote(nguid)} is not a record of ${receiver.name} in the layers that move`,
    "Give the NGUID of one that is still in force then.",
  );
}
