// A provider's border, and who is across it.

import { groupBy } from "../../../collections.js";
import { EdgeIndex } from "../../../geometry/points/nearest-edge.js";
import type { Position } from "../../../geometry/shape.js";
import type { BoundaryRecord } from "../../../repository/dataset.js";
import { locatorOf } from "../../../repository/locate.js";
import type { Context } from "../../../rules/engine/rule.js";
import { PROVISIONING } from "../../../standards/profile.js";
import { inForce } from "../../../standards/time-span.js";
import type { Road } from "../../read/roads.js";

const isProvisioning = ({ layer }: BoundaryRecord): boolean => layer.id === PROVISIONING;

export function outlineOf(boundaries: readonly BoundaryRecord[]): EdgeIndex {
  return new EdgeIndex(boundaries.filter(isProvisioning).flatMap(({ shape }) => shape.flat()));
}

/** Tells whether a place is on the outline of the providers whose roads these are. One stray road does not make it theirs. */
export function onOutlineOfOwners(
  roads: Road[],
  own: BoundaryRecord[],
  { dataset, at }: Context,
): (place: Position, reach: number) => boolean {
  const others = dataset.records.filter(
    (record) => isProvisioning(record) && record.provider !== own[0].provider && inForce(record.span, at),
  );
  const locator = locatorOf(others, dataset.config.tolerance);
  const hits = roads.flatMap(({ point }) => (point ? locator.locate(point[0], point[1]) : []));
  const owners = [...groupBy(hits, ({ provider }) => provider)]
    .filter(([, some]) => some.length >= hits.length / 10)
    .map(([provider]) => provider);
  const outline = outlineOf(others.filter(({ provider }) => owners.includes(provider)));
  return (place, reach) => outline.nearest(place, reach) !== undefined;
}
