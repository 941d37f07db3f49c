// Where each address point lies in relation to the roads whose ranges hold its number.

import { groupBy } from "../../../collections.js";
import { metersPerDegree } from "../../../geometry/measure.js";
import { segmentShare } from "../../../geometry/points/distance.js";
import type { Line, Position } from "../../../geometry/shape.js";
import { count, list } from "../../../words.js";
import type { FileMatch } from "../../match/match-files.js";
import { type AddressPoint, pointName } from "../../read/addresses.js";
import { featureKey } from "../../read/layer.js";
import type { RoadSide } from "../../read/roads.js";

/** The nearest place on a road to a point. */
export interface Foot {
  place: Position;
  meters: number;
  /** Undefined when the point is past an end of the road, and so on neither side. */
  side?: RoadSide["side"];
}

export interface Placement extends Foot {
  address: AddressPoint;
  point: Position;
  /** The nearest side of a road that holds the number, and all that do. */
  range: RoadSide;
  ranges: RoadSide[];
}

/** The foot on each edge is passed to `visit`. */
export function footOn(
  parts: readonly Line[],
  [x, y]: Position,
  visit?: (meters: number, side: Foot["side"]) => void,
): Foot {
  const [east, north] = metersPerDegree(y);
  let best: Foot = { place: [x, y], meters: Infinity };
  let bestOffset = 0;
  for (const line of parts) {
    for (let i = 0; i + 3 < line.length; i += 2) {
      const [dx, dy] = [(line[i + 2] - line[i]) * east, (line[i + 3] - line[i + 1]) * north];
      if (dx === 0 && dy === 0) continue;
      const [px, py] = [(x - line[i]) * east, (y - line[i + 1]) * north];
      const share = segmentShare(px, py, dx, dy);
      const meters = Math.sqrt((px - share * dx) ** 2 + (py - share * dy) ** 2);
      const offset = (dx * py - dy * px) / Math.sqrt(dx * dx + dy * dy);
      const side = offset > 0 ? "left" : "right";
      if (share > 0 && share < 1) visit?.(meters, side);
      // Outside a sharp bend two edges are equally near, and only the one that faces the point has its side right.
      const tied = Math.abs(meters - best.meters) < 1e-6;
      if (tied ? Math.abs(offset) <= bestOffset : meters > best.meters) continue;
      const pastEnd = (i === 0 && share === 0) || (i + 4 === line.length && share === 1);
      const place: Position = [line[i] + (share * dx) / east, line[i + 1] + (share * dy) / north];
      best = { place, meters, side: pastEnd ? undefined : side };
      bestOffset = Math.abs(offset);
    }
  }
  return best;
}

const known = new WeakMap<FileMatch, Placement[]>();

/** Only for points whose number some road holds. */
export function placementsIn(matches: FileMatch[]): Placement[] {
  const match = matches.find(({ from, to }) => from.kind === "addresses" && to.kind === "roads");
  if (!match) return [];
  const placements = known.get(match) ?? place(match);
  known.set(match, placements);
  return placements;
}

function place({ from, found }: FileMatch): Placement[] {
  const placements: Placement[] = [];
  for (const [i, address] of (from.records as AddressPoint[]).entries()) {
    const { point } = address;
    if (!point) continue;
    const ranges = found[i] as RoadSide[];
    // A road with no geometry, which is reported already, may be the one that the point is on.
    if (ranges.some(({ road }) => road.parts.length === 0)) continue;
    let best: Placement | undefined;
    for (const range of ranges) {
      const { place, meters, side } = footOn(range.road.parts, point);
      if (!best || meters < best.meters) best = { place, meters, side, address, point, range, ranges };
    }
    if (best) placements.push(best);
  }
  return placements;
}

/** A wrong range puts all of its points in the wrong, so those of one road are one finding. */
export function byRoad(placements: Placement[]) {
  return [...groupBy(placements, ({ range }) => range.road).values()].map((some) => ({
    first: some[0],
    key: featureKey(some[0].range.road),
    subject:
      some.length === 1
        ? `${pointName(some[0].address)} is`
        : `${count(some.length, "address point")} (${list(
            some
              .slice(0, 5)
              .map(({ address }) => pointName(address))
              .concat(some.length > 5 ? ["others"] : []),
          )}) are`,
    details: {
      line: some[0].address.row,
      point: some[0].point,
      records: some.length,
      marks: [...new Set(some.map(({ address }) => `${address.prefix}${address.low}`))],
    },
  }));
}
