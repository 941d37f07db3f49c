// Plans the writing of what the engine gives.

import { isRecord } from "../../area/allotment.js";
import { asStored } from "../../area/backdrop/backdrop.js";
import { type Job, type Outcome, reassign } from "../../area/reassign.js";
import { groupBy } from "../../collections.js";
import { equalsWithinRounding } from "../../geometry/compare.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { isPlaceholder, isReal } from "../../repository/placeholder.js";
import { now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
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

/** Drops the planned edits that the backdrop will make anyway, so that a fix to real lines writes no placeholder. */
export function leaveToBackdrop(writer: RecordWriter, moved: MovedArea): void {
  const [before, after, stored] = [writer.dataset, writer.edited(), asStored(writer.dataset)];
  if (before === stored) return;
  const keyOf = ({ provider, layer }: BoundaryRecord): string => `${provider.id} ${layer.id}`;
  const [storedIn, editedIn] = [groupBy(stored.records, keyOf), groupBy(after.records, keyOf)];
  const hasRealBoundary = ({ provider }: BoundaryRecord): boolean =>
    storedIn.get(`${provider.id} ${PROVISIONING}`)?.every(isReal) ?? false;
  for (const [key, own] of groupBy(before.records, keyOf)) {
    const [first] = own;
    const edited = editedIn.get(key) ?? [];
    const isAlone = storedIn.get(key)?.length === 1 && [...own, ...edited].every(isPlaceholder);
    if (isAlone && hasRealBoundary(first) && before.config.requiredLayers.includes(first.layer.id)) {
      for (const { file } of [...own, ...edited]) writer.forget(file);
      continue;
    }
    for (const record of own.filter((each) => each.stored && !edited.includes(each))) {
      const next = edited.find(({ file }) => file === record.file);
      const isSame = next?.span.until === record.span.until && equalsWithinRounding(record.shape, next.shape);
      if (isSame) writer.forget(record.file);
    }
  }
  if (before.extent !== stored.extent && equalsWithinRounding(before.extent?.shape ?? [], after.extent?.shape ?? []))
    writer.keepExtent();
  const { changes } = writer.plan();
  moved.keepOnly((file) => changes.has(file));
}
