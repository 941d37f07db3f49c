// The last step away from placeholders: once every provisioning boundary is real, so is the outline of them all.

import { asStored, withBackdrop } from "../area/backdrop/backdrop.js";
import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import type { Dataset } from "../repository/dataset.js";
import { EXTENT_FILE } from "../repository/files/layout.js";
import { isPlaceholder, withoutMark } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import type { Changes } from "../repository/write.js";
import { now } from "../standards/dates.js";
import { list } from "../words.js";
import { checkEdit } from "./check-edit.js";
import { refuseUnreadable } from "./defaults.js";
import { removeCovered } from "./placeholders.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";

export interface ConfirmExtentPlan {
  changes: Changes;
  records: RecordEdit[];
  notes: string[];
}

export async function planConfirmExtent(dataset: Dataset): Promise<ConfirmExtentPlan> {
  const { extent, records, providers } = withBackdrop(dataset);
  refuseUnreadable(dataset, [...providers.values()]);
  if (!extent)
    throw new InputError(
      `${EXTENT_FILE} is missing or cannot be read`,
      "ng911 check says what is wrong with it, if anything.",
    );
  const writer = new RecordWriter(asStored(dataset));
  if (!isPlaceholder(extent)) return { ...writer.plan(), notes: ["The extent is real already."] };
  const waiting = records.filter(
    (record) => isProvisioning(record) && isPlaceholder(record) && record.span.until > now(),
  );
  if (waiting.length > 0) {
    throw new InputError(
      `there is still a placeholder provisioning boundary in ${list(unique(waiting.map(({ provider }) => provider.name)), 6)}`,
      "Import the real ones first. Until then, the extent must be free to follow them.",
    );
  }
  removeCovered(writer, [...providers.values()]);
  writer.reviseExtent(extent.shape, withoutMark(extent.properties));
  const { notes } = await checkEdit(writer);
  return {
    ...writer.plan(),
    notes: ["The extent is now the outline of the real boundaries, and no longer a placeholder.", ...notes],
  };
}
