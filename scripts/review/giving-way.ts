// A placeholder that gives way to real data loses nothing that was its own, so no land changes hands. This tells such
// area from the rest of a change. A placeholder that carries calls, or that is edited on purpose, counts as real.

import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import { innermostPoint } from "../geometry/points/point-on-surface.js";
import type { Polygon } from "../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { arrivingProviders, isPlaceholder, outlinedProviders } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import { type RecordChange, recordChanges } from "../repository/record-changes.js";
import { isGuest } from "../repository/speakers.js";
import { textOf } from "../standards/values.js";
import type { Change, ChangedArea } from "./changed-areas.js";

/** One side of a change: with its placeholders fitted, and as its files have it. */
export interface Side {
  fitted: Dataset;
  stored: Dataset;
}

export function changeBetween(base: Side, head: Side, at: number): Change {
  const edits = recordChanges(base.stored, head.stored);
  const isAsStored = base.fitted === base.stored && head.fitted === head.stored;
  const arriving = arrivingProviders(base.stored, head.stored, at);
  const edited = new Set(edits.flatMap(({ before, after }: RecordChange) => [before?.file, after?.file]));
  const isIdle = (record: BoundaryRecord): boolean =>
    isPlaceholder(record) && head.fitted.config.preliminary && !textOf(record.properties.ServiceURI);
  const isEditedOnPurpose = (record: BoundaryRecord): boolean =>
    edited.has((record.stored ?? record).file) && !arriving.has(record.provider.id);
  const outlined = outlinedProviders(base.stored, at);
  const isRealLine = (record: BoundaryRecord): boolean =>
    isProvisioning(record) && outlined.has(record.provider.id) && !arriving.has(record.provider.id);
  const isBackdrop = (record: BoundaryRecord): boolean =>
    isIdle(record) && !isEditedOnPurpose(record) && !isRealLine(record);
  const isReplacedBy = (placeholder: BoundaryRecord, record: BoundaryRecord): boolean =>
    placeholder.provider.id === record.provider.id && !isPlaceholder(record) && !isGuest(record, head.fitted, at);

  const givesWay = ({ polygon, lost, gained, kept }: Omit<ChangedArea, "givesWay">): boolean => {
    if (lost.length > 0)
      return lost.every((each) => isBackdrop(each) || (isIdle(each) && gained.some((to) => isReplacedBy(each, to))));
    if (gained.every(isBackdrop)) return true;
    // A placeholder extent gives way too.
    const isArriving = gained.every(({ provider }) => arriving.has(provider.id));
    return isArriving && kept.length === 0 && isOutsidePlaceholderExtent(polygon, base.fitted);
  };
  const editsPlaceholders = edits.some(
    ({ before, after }) =>
      !!before &&
      !!after &&
      isPlaceholder(before) &&
      isPlaceholder(after) &&
      isEditedOnPurpose(before) &&
      !isRealLine(before),
  );
  return {
    head: head.fitted,
    records: isAsStored ? edits : recordChanges(base.fitted, head.fitted),
    edits,
    at,
    isBackdrop,
    givesWay,
    hasStake: (record) => editsPlaceholders || !isIdle(record) || isRealLine(record),
  };
}

export function isOutsidePlaceholderExtent(polygon: Polygon, { extent }: Dataset): boolean {
  return !!extent && isPlaceholder(extent) && containingPolygons([extent], [innermostPoint(polygon)])[0].length === 0;
}
