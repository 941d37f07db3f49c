// Two neighbors' lines for one road seldom share their vertices, so a road is walked, and asked at each step
// whether one of the neighbor's is there too.

import { groupBy } from "../../../collections.js";
import { lengthOf } from "../../../geometry/measure.js";
import { along } from "../../../geometry/points/along.js";
import type { Position } from "../../../geometry/shape.js";
import { grouped, lengthText } from "../../../words.js";
import { runsOf, within } from "../../parse/ranges.js";
import { featureKey } from "../../read/layer.js";
import { type Road, type RoadSide, roadName } from "../../read/roads.js";
import { type CivicRule, observation, withReference } from "../rule.js";
import { RoadNetwork } from "../spatial/road-network.js";
import { runsThroughFile } from "../spatial/whole-file.js";

/** In meters. */
const STEP = 5;
const SHORTEST_SHARED = 25;
/** How far apart two drawings of one street may be, if they have numbers in common. */
const REDRAWN = 15;
const MAX_STEPS = 400;

export const roadInBoth: CivicRule = {
  name: "road-in-both",
  severity: "warning",
  description: "A road that a neighbor submits too.",
  check({ roads, neighborRoads, toleranceMeters, dataset }) {
    if (!roads) return [];
    return neighborRoads.flatMap((file) => {
      const network = new RoadNetwork(file.roads);
      const sides = groupBy([...roads.records, ...file.records], ({ road }) => road);
      const twins = roads.roads.flatMap((road) => twinOf(road, network, sides, toleranceMeters) ?? []);
      const found = runsThroughFile(twins.length, roads.roads.length)
        ? [
            observation([roads], "whole file", {
              point: twins[0].point,
              records: twins.length,
              message: `${grouped(twins.length)} of your ${grouped(roads.roads.length)} roads are in ${file.path} too`,
              help: "It may be a regional file, or a copy of yours. Give a file with only the roads that the neighbor submits.",
            }),
          ]
        : twins.map(({ road, twin, point, meters }) =>
            observation([roads], featureKey(road), {
              line: road.row,
              point,
              message: `${roadName(road)} is submitted by the neighbor too, as ${roadName(twin)}, for about ${lengthText(meters, dataset.config.units)}`,
              help: "A call from there has two sources. Agree which of you submits it. On the border itself, each may keep the range of its own side.",
            }),
          );
      return found.map((each) => withReference(each, "neighbor-roads", file));
    });
  },
};

function twinOf(road: Road, network: RoadNetwork, sides: Map<Road, RoadSide[]>, toleranceMeters: number) {
  if (!road.point) return undefined;
  const length = lengthOf(road.parts);
  if (!network.nearest(road.point, length / 2 + REDRAWN + toleranceMeters)) return undefined;
  const own = sides.get(road) ?? [];
  const sharesNumbers = (other: Road): boolean =>
    own.some((a) => sides.get(other)?.some((b) => a.prefix === b.prefix && within(runsOf(a), b).length > 0));
  const isRedrawn = (other: Road): boolean => other.street.key === road.street.key && sharesNumbers(other);
  // On a road that is the border, each provider may address only its own side.
  const isOtherSide = (other: Road): boolean => own.length === 1 && sides.get(other)?.length === 1 && !isRedrawn(other);
  const steps = Math.min(Math.ceil(length / STEP), MAX_STEPS);
  const hits: { twin: Road; point: Position }[] = [];
  for (let step = 0; step < steps; step++) {
    const point = along(road.parts, (step + 0.5) / steps);
    const near =
      network.nearest(point, toleranceMeters, (other) => !isOtherSide(other)) ??
      network.nearest(point, REDRAWN, isRedrawn);
    // A road that only leads up to the other's end is not beside it.
    if (near && !near.road.parts.some((line) => isEndOf(line, near.point))) hits.push({ twin: near.road, point });
  }
  const isShared = (twin: Road, meters: number): boolean => {
    const shorter = Math.min(length, lengthOf(twin.parts));
    // Roads that cross or fork are close for a short way.
    const least = twin.street.key === road.street.key ? SHORTEST_SHARED : 3 * SHORTEST_SHARED;
    return meters >= least || (meters >= 0.8 * shorter && shorter > 4 * toleranceMeters);
  };
  const shared = [...groupBy(hits, ({ twin }) => twin)]
    .filter(([twin, some]) => isShared(twin, (some.length * length) / steps))
    .flatMap(([, some]) => some);
  return shared.length > 0
    ? { road, ...shared[shared.length >> 1], meters: (shared.length * length) / steps }
    : undefined;
}

function isEndOf(line: Float64Array, [x, y]: Position): boolean {
  return [0, line.length - 2].some((i) => line[i] === x && line[i + 1] === y);
}
