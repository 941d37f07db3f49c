import { groupBy } from "../../collections.js";
import { GRID } from "../../geometry/canonical.js";
import { withJunctionsOf } from "../../geometry/coverage/t-junctions.js";
import { identical } from "../../geometry/shape.js";
import { validityError } from "../../geometry/validity/make-valid.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { inForce } from "../../standards/time-span.js";
import { asStored, withBackdrop } from "./backdrop.js";

/** In degrees: as far as rounding can put a corner from the line that it is on. */
const CORNER_REACH = 1.5 / GRID;

/**
 * The data with its placeholders fitted, as it is released. Where two of them meet on a real line, that line is given
 * their corner, so that both sides of every border have the same vertices. This bends it by a centimeter or so.
 */
export function seamless(dataset: Dataset, at: number): Dataset {
  const fitted = withBackdrop(dataset, at);
  if (fitted === asStored(dataset)) return fitted;
  const current = fitted.records.filter(({ span }) => inForce(span, at));
  const noded = new Map<BoundaryRecord, BoundaryRecord>();
  for (const records of groupBy(current, ({ layer }) => layer).values()) {
    const shapes = records.map(({ shape }) => shape);
    for (const [i, shape] of withJunctionsOf(shapes, records.map(isPlaceholder), CORNER_REACH).entries())
      if (!identical(shape, shapes[i]) && !validityError(shape)) noded.set(records[i], { ...records[i], shape });
  }
  return { ...fitted, records: fitted.records.map((record) => noded.get(record) ?? record) };
}
