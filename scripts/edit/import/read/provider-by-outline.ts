import { withBackdrop } from "../../../area/backdrop/backdrop.js";
import { bboxOf, intersects } from "../../../geometry/bbox.js";
import { intersection, union } from "../../../geometry/geos/operations.js";
import { areaOf } from "../../../geometry/measure.js";
import type { Shape } from "../../../geometry/shape.js";
import { makeValid } from "../../../geometry/validity/make-valid.js";
import type { Dataset } from "../../../repository/dataset.js";
import type { Provider } from "../../../repository/files/provider.js";
import { isProvisioning } from "../../../repository/provisioning.js";
import { now } from "../../../standards/dates.js";
import { inForce } from "../../../standards/time-span.js";

/** Shapes that have more than this share of their provisioned area elsewhere are a region, and no one provider's. */
const MOST_ELSEWHERE = 0.2;

/** The provider whose provisioning boundary the shapes mostly fill. What lies in no boundary, such as a bay, does not count. */
export function providerWithOutline(shapes: readonly Shape[], dataset: Dataset): Provider | undefined {
  const box = bboxOf(shapes.flat(2));
  const near = withBackdrop(dataset).records.filter(
    (record) => isProvisioning(record) && inForce(record.span, now()) && intersects(record.box, box),
  );
  if (near.length === 0) return undefined;
  const { shape } = makeValid(union(shapes.flatMap((each) => makeValid(each).shape)));
  const overlaps = near.map((record) => areaOf(intersection(record.shape, shape)));
  const total = overlaps.reduce((sum, area) => sum + area, 0);
  const fills = (i: number): boolean => overlaps[i] > Math.max(areaOf(near[i].shape) / 2, (1 - MOST_ELSEWHERE) * total);
  return near.find((_, i) => fills(i))?.provider;
}
