// Each pair of neighbors, with the two sides of their border. The sides meet, or face each other across a sliver,
// or across a gap or overlap of any width that the check has found.

import { compareText, groupBy, remember } from "../collections.js";
import { bboxOf, indexBBoxes } from "../geometry/bbox.js";
import { NOBODY } from "../geometry/borders/facing.js";
import { joined } from "../geometry/borders/lines.js";
import { FACING, MEETING, type Stretch } from "../geometry/borders/sides.js";
import { densified } from "../geometry/densify.js";
import { lengthOf, pointsBeside } from "../geometry/measure.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import { type Line, reversed } from "../geometry/shape.js";
import type { Provider } from "../repository/files/provider.js";
import type { Outlines } from "../repository/outlines.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { PROVISIONING } from "../standards/profile.js";
import type { AreaFinding } from "./disputes.js";

/** In degrees, about 10 m: how finely a line is cut to learn which part of it lies inside a neighbor. */
const STEP = 0.0001;

export interface Neighbors {
  providers: [Provider, Provider];
  /** Each one's own side. That of a county is empty if it has no hole for a city inside it. */
  sides: [Line[], Line[]];
  /** The mean of the two sides, and how much of that the two meet along. */
  lengthM: number;
  meetingM: number;
  placeholder: boolean;
}

/** Those that meet only at a corner may be among them. This refines `outlines.sides` further. */
export function neighborsOf(outlines: Outlines, findings: readonly AreaFinding[]): Neighbors[] {
  const wide = (name: string): AreaFinding[] =>
    findings.filter(
      ({ finding, widthM }) => finding.rule === name && finding.layer === PROVISIONING && widthM > FACING / 2,
    );
  insideOverlaps(outlines, wide("overlap"));
  acrossGaps(outlines, wide("gap"));
  outlines.sides.bridge(2 * FACING, false);
  return paired(outlines);
}

function insideOverlaps({ sides, providers, records }: Outlines, overlaps: readonly AreaFinding[]): void {
  const search = indexBBoxes(overlaps.map(({ box }) => box));
  const everyRecord = [...new Set(records)];
  sides.refine((line, ring) => {
    const { provider } = records[ring];
    const near = search(bboxOf([line])).map((i) => overlaps[i]);
    const own = near.filter(({ finding }) => finding.providers.length > 1 && finding.providers.includes(provider.id));
    if (own.length === 0) return [{ line, faces: NOBODY }];
    const [[steps]] = densified([[line]], STEP);
    // The overlap is just inside the line. So it is where the two share an outer edge, but there nobody is outside.
    const inside = pointsBeside([reversed(steps)], MEETING, 0).reverse();
    const outside = pointsBeside([steps], MEETING, 0);
    const inOverlap = containingPolygons(own, inside);
    const ids = new Set(own.flatMap(({ finding }) => finding.providers));
    const others = everyRecord.filter((other) => other.provider !== provider && ids.has(other.provider.id));
    const faces = containingPolygons(others, outside).map((holders, i) => {
      const holder = holders.find((other) =>
        inOverlap[i].some(({ finding }) => finding.providers.includes(other.provider.id)),
      );
      return holder ? providers.indexOf(holder.provider) : NOBODY;
    });
    return runsOf(steps, faces);
  });
}

/** The line, cut wherever what its edges face changes. */
function runsOf(line: Line, faces: readonly number[]): Stretch[] {
  const starts = [...faces.keys()].filter((i) => faces[i] !== faces[i - 1]);
  return starts.map((start, k) => ({
    line: line.subarray(2 * start, 2 * (starts[k + 1] ?? faces.length) + 2),
    faces: faces[start],
  }));
}

function acrossGaps({ sides }: Outlines, gaps: readonly AreaFinding[]): void {
  const search = indexBBoxes(gaps.map(({ box }) => box));
  sides.refine((line) => {
    const near = search(bboxOf([line])).map((i) => gaps[i]);
    if (near.length === 0) return [{ line, faces: NOBODY }];
    const parts = sides.index.divide(line, 2 * Math.max(...near.map(({ widthM }) => widthM)));
    const facing = parts.flatMap((part) => (part.between ? { part, between: part.between } : []));
    const holders = containingPolygons(
      near,
      facing.map(({ between }) => between),
    );
    for (const [i, { part }] of facing.entries()) if (holders[i].length === 0) part.faces = NOBODY;
    return parts;
  });
}

function paired({ sides, providers, records }: Outlines): Neighbors[] {
  const pairs = new Map<string, Neighbors>();
  for (const [ring, stretches] of sides.stretches.entries()) {
    const { provider } = records[ring];
    for (const [faces, facing] of groupBy(stretches, (stretch) => stretch.faces)) {
      if (faces === NOBODY || providers[faces] === provider) continue;
      const [a, b] = [provider, providers[faces]].sort((one, other) => compareText(one.id, other.id));
      const pair = remember(
        pairs,
        `${a.id}/${b.id}`,
        (): Neighbors => ({ providers: [a, b], sides: [[], []], lengthM: 0, meetingM: 0, placeholder: false }),
      );
      pair.placeholder ||= isPlaceholder(records[ring]);
      for (const { line, meets } of facing) {
        const length = lengthOf([line]);
        pair.sides[provider === a ? 0 : 1].push(line);
        pair.lengthM += length / 2;
        if (meets) pair.meetingM += length / 2;
      }
    }
  }
  for (const pair of pairs.values()) {
    pair.sides = [joined(pair.sides[0]), joined(pair.sides[1])];
    const bare = pair.providers.find((_, i) => pair.sides[i].length === 0);
    if (!bare) continue;
    pair.lengthM *= 2;
    pair.placeholder ||= records.some((record) => record.provider === bare && isPlaceholder(record));
  }
  return [...pairs.values()].sort(
    ({ providers: a }, { providers: b }) => compareText(a[0].id, b[0].id) || compareText(a[1].id, b[1].id),
  );
}
