// Which old records was a new record copied from? A scheduled change, and a transfer between folders, carry a record's
// fields to a record with a new NGUID.

import { intersects } from "../geometry/bbox.js";
import { ROUNDING, SLIVER_WIDTH } from "../geometry/compare.js";
import { intersection } from "../geometry/geos/operations.js";
import { widthOver } from "../geometry/measure.js";
import type { Polygon } from "../geometry/shape.js";
import { inForce } from "../standards/time-span.js";
import { keyOf } from "../standards/values.js";
import type { BoundaryRecord, Dataset } from "./dataset.js";
import { isPlaceholder } from "./placeholder.js";
import type { RecordChange } from "./record-changes.js";

/**
 * A new record has predecessors only if it takes over area from a record that the change reshapes, cuts short or removes.
 * They are those that expire there as it starts, and those with its Agency_ID and name.
 */
export function predecessorFinder(
  base: Dataset,
  changes: readonly RecordChange[],
): (record: BoundaryRecord) => BoundaryRecord[] {
  const added = new Set(changes.flatMap(({ before, after }) => (before ? [] : after)));
  const yielding = changes.flatMap(({ before, after, reshaped }) =>
    before && (!after || reshaped || after.span.until < before.span.until || after.span.from > before.span.from)
      ? { before, after }
      : [],
  );
  return (record) => {
    if (!added.has(record)) return [];
    const givers = yielding.filter(({ before }) => before.layer.id === record.layer.id && overlap(before, record));
    if (givers.length === 0) return [];
    const succeeded = givers.filter(({ after }) => after?.span.until === record.span.from);
    const same = (old: BoundaryRecord, field: string): boolean =>
      keyOf(old.properties[field]) === keyOf(record.properties[field]);
    // A piece that an agency gains in another's folder is a copy of that agency's record, which may lie anywhere.
    const models = keyOf(record.properties.Agency_ID) ? base.records : givers.map(({ before }) => before);
    return [
      ...succeeded.map(({ before }) => before),
      ...models.filter((old) => old.layer.id === record.layer.id && same(old, "Agency_ID") && same(old, "DsplayName")),
    ];
  };
}

/** Whether any of a record's area passes, as it expires, to a record that begins then or to a real one that goes on. */
export function hasSuccessor(record: BoundaryRecord, records: readonly BoundaryRecord[]): boolean {
  const { until } = record.span;
  const takesOver = (other: BoundaryRecord): boolean =>
    other.span.from === until ||
    (!isPlaceholder(other) && other.provider === record.provider && inForce(other.span, until));
  // This spares the overlay for nearly every scheduled change.
  const isSameDistrict = ({ provider, span, properties }: BoundaryRecord): boolean =>
    provider === record.provider && span.from === until && properties.DsplayName === record.properties.DsplayName;
  const isWide = (polygon: Polygon): boolean => !!widthOver(polygon, SLIVER_WIDTH);
  return records.some(
    (other) =>
      other.layer === record.layer &&
      takesOver(other) &&
      intersects(other.box, record.box) &&
      (isSameDistrict(other) || intersection(other.shape, record.shape).some(isWide)),
  );
}

function overlap(a: BoundaryRecord, b: BoundaryRecord): boolean {
  return intersects(a.box, b.box) && intersection(a.shape, b.shape).some((polygon) => widthOver(polygon, ROUNDING));
}
