import { withBackdrop } from "../../../area/backdrop/backdrop.js";
import { bboxOf, intersects } from "../../../geometry/bbox.js";
import { mostlyOverlap } from "../../../geometry/compare.js";
import { union } from "../../../geometry/geos/operations.js";
import type { Shape } from "../../../geometry/shape.js";
import { makeValid } from "../../../geometry/validity/make-valid.js";
import type { Dataset } from "../../../repository/dataset.js";
import type { Provider } from "../../../repository/files/provider.js";
import { isProvisioning } from "../../../repository/provisioning.js";
import { now } from "../../../standards/dates.js";
import { inForce } from "../../../standards/time-span.js";

/** The provider whose provisioning boundary is mostly the same area as the shapes together. */
export function providerWithOutline(shapes: readonly Shape[], dataset: Dataset): Provider | undefined {
  const box = bboxOf(shapes.flat(2));
  const near = withBackdrop(dataset).records.filter(
    (record) => isProvisioning(record) && inForce(record.span, now()) && intersects(record.box, box),
  );
  if (near.length === 0) return undefined;
  const { shape } = makeValid(union(shapes.flatMap((each) => makeValid(each).shape)));
  return near.find((record) => mostlyOverlap(record.shape, shape, 0.5))?.provider;
}
