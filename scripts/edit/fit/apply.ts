// Plans the writing of what the engine gives.

import { isRecord } from "../../area/allotment.js";
import { type Job, type Outcome, reassign } from "../../area/reassign.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { now } from "../../standards/dates.js";
import { derivedValues, known, stateOf } from "../defaults.js";
import type { RecordWriter } from "../record-writer.js";
import { begin, rewrite } from "../timeline.js";
import { MovedArea } from "./summary.js";

const MAX_PASSES = 8;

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
