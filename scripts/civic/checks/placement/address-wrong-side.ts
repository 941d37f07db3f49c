// A point is judged only where its side is plain. It is not when the point is on the centerline, far back, past an
// end, around the bulb of a cul-de-sac or a small loop, or between two arms of a winding road.

import { remember } from "../../../collections.js";
import { lengthOf } from "../../../geometry/measure.js";
import { grouped } from "../../../words.js";
import { rangeText } from "../../parse/ranges.js";
import { type Road, roadName } from "../../read/roads.js";
import { type CivicRule, observation } from "../rule.js";
import { endsOf, metersBetween, RoadNetwork } from "../spatial/road-network.js";
import { runsThroughFile } from "../spatial/whole-file.js";
import { NEAR } from "./address-far-from-range.js";
import { byRoad, footOn, type Placement, placementsIn } from "./placements.js";

/** In meters: how far back from a dead end its houses wrap around, and the longest loop that is only a turnaround. */
const BULB = 20;
const TURNAROUND = 250;

export const addressWrongSide: CivicRule = {
  name: "address-wrong-side",
  severity: "warning",
  description: "An address point across the road from the side whose range holds its number.",
  check({ addresses, roads, matches, toleranceMeters }) {
    if (!addresses || !roads) return [];
    const beside = placementsIn(matches).filter(
      ({ side, meters, range, ranges }) =>
        side &&
        meters > toleranceMeters &&
        meters <= NEAR &&
        !ranges.some((other) => other.road === range.road && other.side !== range.side),
    );
    const across = beside.filter(({ side, range }) => side !== range.side);
    if (across.length === 0) return [];
    const network = new RoadNetwork(roads.roads);
    const wrong = across.filter((each) => !mayBeOnItsSide(each) && !isAtTurnaround(each, network));
    const groups = byRoad(wrong);
    const checked = beside.length - across.length + wrong.length;
    if (groups.length > 2 && runsThroughFile(wrong.length, checked))
      return [
        observation([roads, addresses], "whole file", {
          point: wrong[0].point,
          records: wrong.length,
          message: `left and right look swapped in the whole file: ${grouped(wrong.length)} of ${grouped(checked)} address points are across the road from their range`,
          help: `Left and right are as seen from the start of the line. Swap the fields, or read them the other way: ${swappedMap(roads.fields)}`,
        }),
      ];
    const onRoad = new Map<Road, { points: number }>();
    for (const { range } of beside) remember(onRoad, range.road, () => ({ points: 0 })).points++;
    return groups.map(({ first: { range }, key, subject, details }) => {
      const all = details.records > 1 && details.records === onRoad.get(range.road)?.points;
      const problem =
        details.records > 1
          ? `across ${roadName(range.road)} from their range${all ? ", as is every point beside it" : ""}`
          : `across ${roadName(range.road)} from its range, ${rangeText(range)}, which is on the ${range.side}`;
      return observation([addresses, roads], key, {
        ...details,
        message: `${subject} ${problem}`,
        help: "The two sides may have different agencies. Move the point or correct its number; if all of a road's points are across it, swap its left and right ranges.",
      });
    });
  },
};

/** Whether another stretch that holds its number, such as the other half of a divided road, has it on the proper side. */
function mayBeOnItsSide({ point, meters, ranges }: Placement): boolean {
  let found = false;
  for (const range of ranges) {
    // The far half of a divided road is a median's width farther than the near one.
    const reach = 1.5 * meters + (ranges.length > 1 ? 50 : 0);
    footOn(range.road.parts, point, (distance, side) => {
      found ||= side === range.side && distance <= reach;
    });
  }
  return found;
}

function isAtTurnaround({ place, range: { road } }: Placement, network: RoadNetwork): boolean {
  const ends = endsOf(road);
  const length = lengthOf(road.parts);
  if (length < TURNAROUND && metersBetween(ends[0].point, ends[1].point) < length / 3) return true;
  return ends.some((end) => metersBetween(end.point, place) < BULB && network.isDeadEnd(end));
}

function swappedMap(fields: Record<string, string>): string {
  return ["FromAddr", "ToAddr", "Parity"]
    .filter((name) => fields[`${name}_L`] && fields[`${name}_R`])
    .map((name) => `--map "roads.${name}_L=${fields[`${name}_R`]}" --map "roads.${name}_R=${fields[`${name}_L`]}"`)
    .join(" ");
}
