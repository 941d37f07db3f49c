// A sliver along a county line passes several districts, and each should get the stretch in front of it:
//
//     ————————————————————————————  the line
//        to A    |   to B   | to C
//     ———————————+——————————+—————
//         A      |    B     |  C
//
// Each district's side of the sliver is swept straight across it.

import { groupBy } from "../collections.js";
import { clearance } from "../geometry/interior.js";
import { metersPerDegree, pointsBeside } from "../geometry/measure.js";
import { difference, intersection, swept } from "../geometry/overlay.js";
import { type Line, type Polygon, type Shape, toPositions } from "../geometry/shape.js";
import { holdersOf } from "../geometry/winding.js";
import type { BoundaryRecord } from "../repository/dataset.js";

/** In metres: how far outside an edge of the gap to look for the record that the edge belongs to. */
const JUST_OUTSIDE = 0.0005;
/** In gap widths: how far from a record ground may lie and still be given to it. */
const REACH = 4;

/**
 * Each record's share of a gap. With `all`, every part goes to one of them. Otherwise a part that runs on away from
 * them, between other providers, is left for those.
 */
export function shareGap(
  gap: Polygon,
  widthM: number,
  records: readonly BoundaryRecord[],
  all: boolean,
): Map<BoundaryRecord, Shape> {
  const sides = sidesOf(gap, records);
  const [east, north] = metersPerDegree(gap[0][1]);
  const inMeters = (line: Line): Line => line.map((value, i) => value * (i % 2 ? north : east));
  const inReach = (polygon: Polygon, lines: Line[]): boolean => {
    const near = lines.map(inMeters);
    return toPositions(inMeters(polygon[0])).every((vertex) => clearance(near, vertex) <= REACH * widthM);
  };
  const lengthOf = (line: Line): number =>
    toPositions(inMeters(line)).reduce(
      (sum, [x, y], i, points) => (i ? sum + Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) : 0),
      0,
    );
  if (sides.size === 0) return new Map();
  if (sides.size === 1 && all) return new Map([[[...sides.keys()][0], [gap]]]);

  const shares = new Map<BoundaryRecord, Shape>();
  let rest: Shape = [gap];
  for (const [record, lines] of sides) {
    const front = swept(lines, 1.5 * widthM);
    shares.set(record, intersection(rest, front));
    rest = difference(rest, front);
  }
  let left = false;
  for (const polygon of rest) {
    const distance = (lines: Line[]): number =>
      Math.min(...toPositions(polygon[0]).map((vertex) => clearance(lines, vertex)));
    const [[nearest, lines]] = [...sides]
      .map((side) => [...side, distance(side[1])] as const)
      .sort((a, b) => a[2] - b[2]);
    if (all || inReach(polygon, lines)) shares.get(nearest)?.push(polygon);
    else left = true;
  }
  if (sides.size === 1 && !left) return new Map([[[...sides.keys()][0], [gap]]]);
  // A record that meets only the end of such a sliver would bite off a little more at every run.
  const contact = [...sides.values()].flat().reduce((sum, line) => sum + lengthOf(line), 0);
  return left && contact < REACH * widthM ? new Map() : shares;
}

/** The stretches of the gap's outline along each record. */
function sidesOf(gap: Polygon, records: readonly BoundaryRecord[]): Map<BoundaryRecord, Line[]> {
  const holders = holdersOf(records, pointsBeside(gap, JUST_OUTSIDE, 0)).values();
  const runs: { record: BoundaryRecord; line: Line }[] = [];
  for (const ring of gap) {
    const owners = Array.from({ length: ring.length / 2 - 1 }, () => holders.next().value?.[0]);
    let start = 0;
    owners.forEach((record, i) => {
      if (record === owners[i + 1] && i + 1 < owners.length) return;
      if (record) runs.push({ record, line: ring.subarray(2 * start, 2 * i + 4) });
      start = i + 1;
    });
  }
  return new Map(
    [...groupBy(runs, ({ record }) => record)].map(([record, own]) => [record, own.map(({ line }) => line)]),
  );
}
