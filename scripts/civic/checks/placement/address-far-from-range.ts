// Distance alone proves little, since a farm's driveway may be a kilometer long. A point is misplaced if it is
// beside another block of its own street (a), or if other streets lie between it and its range (b).
//
//    ──── 100–198 ────┼──── 200–298 ────┼──── 300–398 ────  MAIN      a = 120 MAIN
//                                                a
//    ─────────────────────────────────────────────────────  OAK       b = 120 MAIN
//    ─────────────────────────────────────────────────────  ELM
//        b

import { groupBy } from "../../../collections.js";
import { bboxOf, indexBBoxes } from "../../../geometry/bbox.js";
import type { Line, Position } from "../../../geometry/shape.js";
import { grouped, lengthText } from "../../../words.js";
import { rangeText } from "../../parse/ranges.js";
import { type Road, roadName } from "../../read/roads.js";
import { type CivicRule, observation } from "../rule.js";
import { runsThroughFile } from "../spatial/whole-file.js";
import { byRoad, footOn, type Placement, placementsIn } from "./placements.js";

/** In meters: nearer than this is never far, and past the others it takes one street between, or none. */
export const NEAR = 150;
const PAST_ONE_STREET = 500;
const LONGEST_DRIVEWAY = 3000;
/** How many times nearer another block of its street must be. */
const MUCH_NEARER = 4;

export const addressFarFromRange: CivicRule = {
  name: "address-far-from-range",
  severity: "warning",
  description: "An address point that is far from the road whose range holds its number.",
  check({ addresses, roads, matches, dataset }) {
    const placements = placementsIn(matches);
    const distant = placements.filter(({ meters }) => meters > NEAR);
    if (!addresses || !roads || distant.length === 0) return [];
    const far = distant.filter(misplacedAmong(roads.roads));
    const groups = byRoad(far);
    if (groups.length > 2 && runsThroughFile(far.length, placements.length))
      return [
        observation([addresses, roads], "whole file", {
          point: far[0].point,
          records: far.length,
          message: `${grouped(far.length)} of ${grouped(placements.length)} address points are far from the roads whose ranges hold their numbers`,
          help: "So many have one cause. Check each file's coordinate system (--crs), and the columns that were read for the ranges.",
        }),
      ];
    return groups.map(({ first: { range, meters }, key, subject, details }) =>
      observation([addresses, roads], key, {
        ...details,
        message: `${subject} ${details.records > 1 ? "about " : ""}${lengthText(meters, dataset.config.units)} from the range ${rangeText(range)} of ${roadName(range.road)}`,
        help: "The point and the range would send responders to different places. Move the point, or correct its number or the road's range.",
      }),
    );
  },
};

function misplacedAmong(all: Road[]): (placement: Placement) => boolean {
  // A driveway or a ramp has no addresses, and may lie anywhere.
  const roads = all.filter(({ parts, ranges }) => parts.length > 0 && ranges.length > 0);
  const byStreet = groupBy(roads, ({ street }) => street.key);
  const search = indexBBoxes(roads.map(({ parts }) => bboxOf(parts)));
  return ({ point, place, meters, range: { street } }) => {
    if (meters > LONGEST_DRIVEWAY) return true;
    const isBeside = ({ parts }: Road): boolean => footOn(parts, point).meters < Math.min(meters / MUCH_NEARER, NEAR);
    if (byStreet.get(street.key)?.some(isBeside)) return true;
    const between = search(bboxOf([Float64Array.of(...point, ...place)]))
      .map((i) => roads[i])
      .filter((road) => road.street.key !== street.key && road.parts.some((line) => crosses(line, point, place)))
      // The nearest place on a road is often a corner, where other streets only touch the way to it.
      .filter(({ parts }) => footOn(parts, place).meters > 1);
    return new Set(between.map((road) => road.street.key)).size >= (meters > PAST_ONE_STREET ? 1 : 2);
  };
}

function crosses(line: Line, [ax, ay]: Position, [bx, by]: Position): boolean {
  for (let i = 0; i + 3 < line.length; i += 2) {
    const [cx, cy, dx, dy] = [line[i], line[i + 1], line[i + 2], line[i + 3]];
    const leftOfWay = (x: number, y: number): boolean => (bx - ax) * (y - ay) > (by - ay) * (x - ax);
    const leftOfEdge = (x: number, y: number): boolean => (dx - cx) * (y - cy) > (dy - cy) * (x - cx);
    if (leftOfWay(cx, cy) !== leftOfWay(dx, dy) && leftOfEdge(ax, ay) !== leftOfEdge(bx, by)) return true;
  }
  return false;
}
