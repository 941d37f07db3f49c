// A road that stops near a border may be a true dead end. It is a gap only if something shows that it goes on:
//
//    a ──────  │ ──── a      the neighbor has a loose end of the same street close by, or of any street very close
//    b ────────┤             it stops on the line itself, where it was cut, and nothing takes it up
//    c ────    │             a dead end: fine

import type { EdgeIndex } from "../../../geometry/points/nearest-edge.js";
import { grouped, lengthText, placeText } from "../../../words.js";
import { featureKey } from "../../read/layer.js";
import { type Road, roadName } from "../../read/roads.js";
import { type CivicRule, observation, withReference } from "../rule.js";
import { endsOf, metersBetween, type RoadEnd, RoadNetwork } from "../spatial/road-network.js";
import { runsThroughFile } from "../spatial/whole-file.js";
import { onOutlineOfOwners, outlineOf } from "./border.js";

/** In meters: the widest gap between the ends of two streets, of one street, and of one that is cut on the line. */
const ANY_STREET = 10;
const SAME_STREET = 30;
const CUT_STREET = 100;
const ON_THE_LINE = 1;

interface LooseEnd extends RoadEnd {
  onTheLine: boolean;
}

interface Gap {
  own?: RoadEnd;
  theirs?: RoadEnd;
  at: RoadEnd;
}

export const roadGapAtBorder: CivicRule = {
  name: "road-gap-at-border",
  severity: "warning",
  description: "A road that does not meet the neighbor's road at the border.",
  check(context) {
    const { roads, neighborRoads, boundaries, toleranceMeters, dataset } = context;
    if (!roads || neighborRoads.length === 0) return [];
    const outline = outlineOf(boundaries);
    const all = neighborRoads.flatMap((file) => file.roads);
    const [own, theirs] = [new RoadNetwork(roads.roads), new RoadNetwork(all)];
    const mine = looseEnds(own, theirs, outline, toleranceMeters);
    const others = looseEnds(theirs, own, outline, toleranceMeters);
    const owners = neighborRoads.map((file) => ({ file, isOn: onOutlineOfOwners(file.roads, boundaries, context) }));
    const fileOf = ({ theirs, at }: Gap) =>
      owners.find(({ file, isOn }) => (theirs ? file.roads.includes(theirs.road) : isOn(at.point, ANY_STREET)))?.file;
    // A road that is cut on the border with a third provider is not this neighbor's to take up.
    const gaps = gapsBetween(mine.loose, others.loose, own, theirs).flatMap((gap) => {
      const file = fileOf(gap);
      return file ? [{ ...gap, file }] : [];
    });
    const help =
      "A route across the border breaks there. Agree on a snap point on the boundary with the neighbor, and end both roads on it.";
    if (runsThroughFile(gaps.length, gaps.length + mine.met)) {
      const whole = observation([roads], "whole border", {
        point: gaps[0].at.point,
        records: gaps.length,
        message: `${grouped(gaps.length)} of the ${grouped(gaps.length + mine.met)} roads that reach the border do not meet the neighbor's`,
        help: "So many have one cause. Check that both files are whole, have the right coordinate system, and were cut at the same boundary. If they are only shifted, raise --within to see the other gaps.",
      });
      return [withReference(whole, "neighbor-roads", gaps[0].file)];
    }
    return gaps.map(({ own, theirs, at, file }) => {
      const neighbors = theirs && `the neighbor's ${roadName(theirs.road)}`;
      const problem =
        own && theirs
          ? `${roadName(own.road)} misses ${neighbors} by ${lengthText(metersBetween(own.point, theirs.point), dataset.config.units)}`
          : `${own ? roadName(own.road) : neighbors} ends on the border, and no road of ${own ? "the neighbor's" : "yours"} meets it`;
      const found = observation([roads], `${featureKey(at.road)} ${at.point.map((degrees) => degrees.toFixed(3))}`, {
        line: own?.road.row,
        marks: own ? undefined : ["neighbor"],
        point: at.point,
        message: `${problem}, at ${placeText(at.point)}`,
        help,
      });
      return withReference(found, "neighbor-roads", file);
    });
  },
};

/** The ends near the border that join no road of either network, and how many do join the other's. */
function looseEnds(network: RoadNetwork, other: RoadNetwork, outline: EdgeIndex, toleranceMeters: number) {
  const loose: LooseEnd[] = [];
  let met = 0;
  for (const end of network.roads.flatMap(endsOf)) {
    const border = outline.nearest(end.point, CUT_STREET);
    if (!border) continue;
    if (other.nearest(end.point, toleranceMeters)) met++;
    else if (network.isDeadEnd(end)) {
      // A road that runs along the border ends on it wherever it ends.
      const places = [end.road.point ?? end.point, ...endsOf(end.road).map(({ point }) => point)];
      const runsAlong = places.every((place) => outline.nearest(place, toleranceMeters));
      // One that overshoots the other's end has met it.
      const isOverlapped = endsOf(other.nearest(end.point, SAME_STREET)?.road ?? { ...end.road, parts: [] }).some(
        ({ point }) =>
          network.nearest(point, toleranceMeters, (road) => road === end.road) &&
          metersBetween(point, end.point) < SAME_STREET,
      );
      if (!isOverlapped) loose.push({ ...end, onTheLine: border.meters <= ON_THE_LINE && !runsAlong });
    }
  }
  return { loose, met };
}

function isSameStreet(a: Road, b: Road): boolean {
  return a.street.key !== "" && a.street.key === b.street.key;
}

function gapsBetween(mine: LooseEnd[], others: LooseEnd[], own: RoadNetwork, theirs: RoadNetwork): Gap[] {
  const pairs = mine
    .flatMap((a) =>
      others
        .map((b) => ({ a, b, meters: metersBetween(a.point, b.point) }))
        .filter(({ meters }) => meters <= CUT_STREET),
    )
    .filter(({ a, b, meters }) => {
      const cut = a.onTheLine || b.onTheLine;
      return (
        meters <= (isSameStreet(a.road, b.road) ? (cut ? CUT_STREET : SAME_STREET) : cut ? SAME_STREET : ANY_STREET)
      );
    })
    .sort((p, q) => p.meters - q.meters);
  const paired = new Set<RoadEnd>();
  const gaps: Gap[] = [];
  for (const { a, b } of pairs) {
    // Both halves of a divided road that miss one centerline are one gap.
    if (!paired.has(a) && !paired.has(b)) gaps.push({ own: a, theirs: b, at: a });
    paired.add(a).add(b);
  }
  for (const [ends, across] of [[mine, theirs] as const, [others, own] as const]) {
    for (const end of ends.filter((each) => !paired.has(each))) {
      // It may stop short of a junction, or of a road that runs along the border.
      const near = across.nearest(end.point, ANY_STREET) ?? across.nearest(end.point, end.onTheLine ? SAME_STREET : 0);
      if (!end.onTheLine && !(near && isSameStreet(near.road, end.road))) continue;
      gaps.push(ends === mine ? { own: end, theirs: near, at: end } : { own: near, theirs: end, at: end });
    }
  }
  return gaps;
}
