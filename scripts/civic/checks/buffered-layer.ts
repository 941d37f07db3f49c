// One layer's polygons, buffered by a few meters, for testing roads against.

import { groupBy } from "../../collections.js";
import { type BBox, type BBoxSearch, bboxOf, expand, indexBBoxes, SHORTEST_DEGREE } from "../../geometry/bbox.js";
import { metersPerDegree } from "../../geometry/measure.js";
import type { Locator } from "../../geometry/points/locator.js";
import type { Line, Position } from "../../geometry/shape.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { locatorOf } from "../../repository/locate.js";
import { agencyKey } from "./zones/agencies.js";

/** A stray vertex can make an edge thousands of kilometers long. */
const MAX_STEPS = 5000;

export class BufferedLayer {
  private readonly all: Locator<BoundaryRecord>;
  private readonly agencies = new Map<BoundaryRecord, Locator<BoundaryRecord>>();
  private readonly edgesNear: BBoxSearch;

  constructor(
    records: BoundaryRecord[],
    private readonly toleranceMeters: number,
  ) {
    const tolerance = { widthMeters: 2 * toleranceMeters, areaSquareMeters: 0 };
    this.all = locatorOf(records, tolerance);
    for (const own of groupBy(records, agencyKey).values()) {
      const locator = locatorOf(own, tolerance);
      for (const record of own) this.agencies.set(record, locator);
    }
    this.edgesNear = indexBBoxes(records.flatMap(({ shape }) => shape.flat().flatMap(edgeBoxes)));
  }

  /** Points along a road: close together near a boundary, and otherwise only its ends. */
  private samplePoints(parts: Line[]): Position[] {
    const [east, north] = metersPerDegree(parts[0][1]);
    const isNear = (box: BBox): boolean => this.edgesNear(expand(box, (2 * this.toleranceMeters) / east)).length > 0;
    return parts.flatMap((line) => {
      const places: Position[] = [[line[0], line[1]]];
      if (!isNear(bboxOf([line]))) return places;
      for (const [i, box] of edgeBoxes(line).entries()) {
        const [x, y] = [line[2 * i], line[2 * i + 1]];
        const [dx, dy] = [line[2 * i + 2] - x, line[2 * i + 3] - y];
        const meters = isNear(box) ? Math.hypot(dx * east, dy * north) : 0;
        const steps = Math.min(Math.floor(meters / Math.max(this.toleranceMeters, 1)) + 1, MAX_STEPS);
        for (let step = 1; step <= steps; step++) places.push([x + (dx * step) / steps, y + (dy * step) / steps]);
      }
      return places;
    });
  }

  /** The middle of the part of a road that is off this layer, and whether any is on it. */
  outside(parts: Line[]): { point: Position; partly: boolean } | undefined {
    const places = this.samplePoints(parts);
    const off = places.filter(([x, y]) => this.all.locate(x, y).length === 0);
    return off.length > 0 ? { point: off[off.length >> 1], partly: off.length < places.length } : undefined;
  }

  /** Where a road that no one agency contains passes from one to another. */
  crossing(parts: Line[]): { point: Position; between: BoundaryRecord[] } | undefined {
    const visits = this.samplePoints(parts)
      .map((point) => ({ point, here: this.all.locate(point[0], point[1]) }))
      .filter(({ here }) => here.length > 0);
    const near = visits.length > 1 ? this.all.near(expand(bboxOf(parts), this.toleranceMeters / SHORTEST_DEGREE)) : [];
    // The road leaves the agency that contains the longest stretch from its start.
    let last = { at: 0, record: near[0] };
    for (const record of near) {
      const own = this.agencies.get(record) as Locator<BoundaryRecord>;
      const at = visits.findIndex(({ point }) => own.locate(point[0], point[1]).length === 0);
      if (at < 0) return undefined;
      if (at > last.at) last = { at, record };
    }
    return last.record && { point: visits[last.at].point, between: [last.record, visits[last.at].here[0]] };
  }
}

function edgeBoxes(line: Line): BBox[] {
  return Array.from({ length: line.length / 2 - 1 }, (_, i) => bboxOf([line.subarray(2 * i, 2 * i + 4)]));
}
