// Which roads are near a place, and where they end.

import { lengthOf } from "../../../geometry/measure.js";
import { EdgeIndex, type Nearest } from "../../../geometry/points/nearest-edge.js";
import type { Position } from "../../../geometry/shape.js";
import type { Road } from "../../read/roads.js";

export interface RoadEnd {
  road: Road;
  point: Position;
}

/** In meters: roads this close are joined. */
const JOINED = 1;

export function metersBetween(a: Position, b: Position): number {
  return lengthOf([Float64Array.of(a[0], a[1], b[0], b[1])]);
}

export function endsOf(road: Road): RoadEnd[] {
  return road.parts.flatMap((line) =>
    [0, line.length - 2].map((i): RoadEnd => ({ road, point: [line[i], line[i + 1]] })),
  );
}

export class RoadNetwork {
  private readonly owners: Road[];
  private readonly edges: EdgeIndex;

  constructor(readonly roads: Road[]) {
    this.owners = roads.flatMap((road) => road.parts.map(() => road));
    this.edges = new EdgeIndex(roads.flatMap(({ parts }) => parts));
  }

  nearest(place: Position, reach: number, counts?: (road: Road) => boolean): (Nearest & { road: Road }) | undefined {
    const found = this.edges.nearest(place, reach, counts && ((line) => counts(this.owners[line])));
    return found && { ...found, road: this.owners[found.line] };
  }

  isDeadEnd({ road, point }: RoadEnd): boolean {
    const ownEndsHere = endsOf(road).filter((end) => metersBetween(end.point, point) <= JOINED);
    return ownEndsHere.length === 1 && !this.nearest(point, JOINED, (other) => other !== road);
  }
}
