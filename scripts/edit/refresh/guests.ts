// One side gave a neighbor's agency a piece of a county that had only placeholders, and the other brought that county's
// real data. The result is what `--outside split` would have made of the real data.

import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { isPlaceholder, isReal } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { isGuest } from "../../repository/speakers.js";
import { now } from "../../standards/dates.js";
import { recordsThat, write } from "../fit/apply.js";
import { refitGuests } from "../import/replace-placeholders.js";
import type { RecordWriter } from "../record-writer.js";
import type { Versions } from "./three-way.js";

/** `arriving` has the providers that each side brings first real data for. */
export function placeGuests(writer: RecordWriter, ancestor: Dataset, arriving: Versions<ReadonlySet<string>>): void {
  const today = now();
  const old = new Set(ancestor.records.filter(isReal).map(({ file }) => file));
  const arrivals = (dataset: Dataset): BoundaryRecord[] =>
    dataset.records.filter(
      (record) =>
        (arriving.ours.has(record.provider.id) || arriving.theirs.has(record.provider.id)) &&
        !isPlaceholder(record) &&
        !old.has(record.file),
    );
  refitGuests(
    writer,
    arrivals(writer.edited())
      .filter(isProvisioning)
      .map(({ provider }) => provider),
  );

  const dataset = writer.edited();
  const records = arrivals(dataset).filter((record) => !isProvisioning(record));
  const guests = records.filter((record) => isGuest(record, dataset, today));
  if (guests.length === 0) return;
  const outcome = reassign({
    dataset: partToOverlay({ ...dataset, records, extent: undefined }),
    start: today,
    mayEdit: recordsThat((record) => !guests.includes(record)),
    policy(allotment) {
      for (const guest of guests.filter((each) => allotment.records(each.layer.id).includes(each))) {
        const hosts = allotment.recordsOf(guest.layer.id, guest.provider).filter((each) => !guests.includes(each));
        for (const host of hosts) allotment.take(host, allotment.overlay.facesOf(guest));
      }
    },
  });
  write(writer, outcome, today);
}
