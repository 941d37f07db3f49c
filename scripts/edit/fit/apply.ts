// What every use of the engine begins and ends with: choosing the records to overlay, and writing what it gives.

import { compareText, groupBy } from "../../collections.js";
import { type BBox, expand, intersects } from "../../geometry/bbox.js";
import { signedArea } from "../../geometry/shape.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { derivedValues, known, stateOf } from "../defaults.js";
import type { RecordWriter } from "../record-writer.js";
import { begin, rewrite } from "../timeline.js";
import { isRecord } from "./allotment.js";
import { type Job, type Outcome, reassign } from "./reassign.js";
import { MovedArea } from "./summary.js";

/** In degrees, about a kilometer. */
const MARGIN = 0.01;
const MAX_PASSES = 8;

/**
 * The records near a box, or all of them, in order of authority: provisioning before the layers that follow it, real
 * lines before placeholders, a record that will last before one that is to be replaced, and small before large.
 */
export function partToOverlay(dataset: Dataset, box?: BBox, margin = MARGIN): Dataset {
  const today = now();
  const reach = box && expand(box, margin);
  const nearby = dataset.records.filter((record) => !reach || intersects(record.box, reach));
  const sizeOf = ({ shape }: BoundaryRecord): number => shape.flat().reduce((sum, ring) => sum + signedArea(ring), 0);
  // A boundary and its successor rank alike, so that a border is snapped the same way before and after the date.
  const frames = groupBy(
    nearby.filter(({ layer }) => layer.id === PROVISIONING),
    ({ provider }) => provider,
  );
  const sizes = new Map([...frames].map(([provider, own]) => [provider, Math.max(...own.map(sizeOf))]));
  const ranked = nearby
    .map((record) => {
      const { layer, span, provider } = record;
      const isService = layer.id !== PROVISIONING;
      const dates = Number(span.from > today || span.until < Infinity);
      return {
        record,
        keys: [Number(isService), Number(isPlaceholder(record)), dates, sizes.get(provider) ?? 0, sizeOf(record)],
      };
    })
    .sort((a, b) => a.keys.map((key, i) => key - b.keys[i]).find(Boolean) ?? compareText(a.record.file, b.record.file));
  return { ...dataset, records: ranked.map(({ record }) => record) };
}

/** Plans the writing of an outcome, and says whether it changes anything. */
export function write(writer: RecordWriter, { stages, guests }: Outcome, today: number): boolean {
  for (const [file, own] of stages) {
    if (!isRecord(file)) writer.reviseExtent(own[own.length - 1].shape);
    else if (!guests.has(file)) rewrite(writer, file, own, today);
    else {
      // The agency is the model's, and the answering for the data is the folder's.
      const folder = known(file.provider);
      const state = stateOf(
        writer.edited(),
        folder,
        own.flatMap(({ shape }) => shape),
      );
      const { ServiceURN: _, ...answerable } = derivedValues(writer.dataset.config, file.layer, folder.details, state);
      const values = { ...file.properties, ...answerable, ...("RespOrder" in file.properties && { RespOrder: null }) };
      begin(
        writer,
        folder,
        file.layer,
        recordName(guests.get(file) as BoundaryRecord),
        values,
        own,
        today,
        guests.get(file),
      );
    }
  }
  return stages.size > 0;
}

/** Closing one defect can make another narrow enough to close, so a job is run until it finds nothing to do. */
export function repeatUntilStable(
  writer: RecordWriter,
  jobOf: (edited: Dataset, pass: number) => Omit<Job, "start">,
  moved = new MovedArea(),
): MovedArea {
  const today = now();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const outcome = reassign({ ...jobOf(writer.edited(), pass), start: today });
    if (!write(writer, outcome, today)) break;
    moved.add(outcome);
  }
  return moved;
}

/** A test of files that passes only records. */
export function recordsThat(test: (record: BoundaryRecord) => boolean): (file: BoundaryFile) => boolean {
  return (file) => isRecord(file) && test(file);
}
