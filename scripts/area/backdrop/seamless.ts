import { groupBy } from "../../collections.js";
import { GRID } from "../../geometry/canonical.js";
import { looseVertices, vertexInserter } from "../../geometry/coverage/t-junctions.js";
import { identical, type Position, ringsOf } from "../../geometry/shape.js";
import { validityError } from "../../geometry/validity/make-valid.js";
import type { Dataset } from "../../repository/dataset.js";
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
  const [corners, realVertices]: Position[][][] = [[], []];
  for (const records of groupBy(current, ({ layer }) => layer).values()) {
    const placeholders = ringsOf(records.filter(isPlaceholder));
    const real = ringsOf(records.filter((record) => !isPlaceholder(record)));
    corners.push(looseVertices(placeholders, real));
    realVertices.push(looseVertices(real, placeholders));
  }
  const intoReal = vertexInserter(corners.flat(), CORNER_REACH);
  const intoPlaceholder = vertexInserter([...corners, ...realVertices].flat(), CORNER_REACH);
  const records = fitted.records.map((record) => {
    const shape = isPlaceholder(record) ? intoPlaceholder(record.shape) : intoReal(record.shape);
    return identical(shape, record.shape) || validityError(shape) ? record : { ...record, shape };
  });
  return { ...fitted, records };
}
