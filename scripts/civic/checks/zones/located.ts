// Which polygon an address point, or one side of a road, is plainly in.
//
// A road is often the boundary, and its houses stand back from it. So a side is tried at three places along the
// road and at two distances from it, and it disagrees with its label only if none of those places agrees.

import { groupBy } from "../../../collections.js";
import { metersPerDegree } from "../../../geometry/measure.js";
import { along } from "../../../geometry/points/along.js";
import type { Position } from "../../../geometry/shape.js";
import { grouped } from "../../../words.js";
import { type AddressPoint, pointName } from "../../read/addresses.js";
import { featureKey } from "../../read/layer.js";
import { type RoadSide, roadName } from "../../read/roads.js";

export type Located = AddressPoint | RoadSide;

/** In meters. */
const SETBACKS = [10, 30];
const MANY_STREETS = 10;

/** The place that stands for it. */
export function placeOf(each: Located): Position | undefined {
  return each.point && "road" in each ? beside(each, 0.5, SETBACKS[0]) : each.point;
}

/** The other places that it could be said to be. */
export function placesAround(each: Located, toleranceMeters: number): Position[] {
  if ("road" in each) return [0.15, 0.5, 0.85].flatMap((share) => SETBACKS.map((back) => beside(each, share, back)));
  const [x, y] = each.point ?? [0, 0];
  const [dx, dy] = metersPerDegree(y).map((meters) => toleranceMeters / meters);
  return [
    [x - dx, y],
    [x + dx, y],
    [x, y - dy],
    [x, y + dy],
  ];
}

function beside({ road, side }: RoadSide, share: number, meters: number): Position {
  return along(road.parts, share, side === "left" ? meters : -meters);
}

export function nameOf(each: Located): string {
  return "road" in each ? `the ${each.side} side of ${roadName(each.road)}` : pointName(each);
}

export interface Disagreement {
  record: Located;
  /** What the record says, and where it is: "has ESN 7", "in zone 8". */
  says: string;
  lies: string;
}

/** The records that disagree in the same way on one street are one finding, and so are very many on any streets. */
export function groupDisagreements(all: Disagreement[]) {
  return [...groupBy(all, ({ says, lies }) => `${says} ${lies}`)].flatMap(([how, alike]) => {
    const streets = [...groupBy(alike, ({ record }) => record.street.key)];
    return (streets.length > MANY_STREETS ? [["", alike] as const] : streets).map(([street, some]) => {
      const [{ record, says, lies }] = some;
      const rows = new Set(some.map((each) => each.record.row));
      const both = "road" in record && some[1]?.record.row === record.row;
      const others =
        rows.size > 1
          ? `. The same is true of ${grouped(rows.size - 1)} more${street ? " on that street" : `, on ${grouped(streets.length)} streets`}`
          : "";
      return {
        key: `${street} ${how}`,
        details: {
          line: record.row,
          point: record.point,
          records: some.length,
          marks: [...new Set(some.map((each) => markOf(each.record)))],
          message: `${both ? roadName(record.road) : nameOf(record)} ${says}, but lies ${lies}${others}`,
        },
      };
    });
  });
}

function markOf(record: Located): string {
  return featureKey("road" in record ? record.road : record);
}
