// Which findings lie on which border. It is a matter of position: a finding's own list of providers has those that
// touch it only at one end, and lacks the neighbor of a layer that stops short of the line.

import { remember } from "../collections.js";
import { type BoxedShape, bboxOf, expand, indexBBoxes, SHORTEST_DEGREE } from "../geometry/bbox.js";
import { FacingIndex, NOBODY } from "../geometry/borders/facing.js";
import { MEETING } from "../geometry/borders/sides.js";
import { lengthOf } from "../geometry/measure.js";
import { distanceToEdges } from "../geometry/points/distance.js";
import { fromGeoJson, type Line, reversed } from "../geometry/shape.js";
import type { Finding } from "../rules/engine/finding.js";
import { parseInstant } from "../standards/dates.js";
import { inForce } from "../standards/time-span.js";

/** In meters: a finding that runs this far along a border lies on it, however wide it is. */
const ALONG = 25;
/** In degrees, about a meter. */
const NEAR = 1e-5;

export interface AreaFinding extends BoxedShape {
  finding: Finding;
  widthM: number;
}

/** The gaps, overlaps and overhangs of every layer that are there at an instant, excepted or not. */
export function areaFindingsOf(findings: readonly Finding[], at: number): AreaFinding[] {
  return findings.flatMap((finding) => {
    const { rule, geometry, from, until, widthM = 0 } = finding;
    const span = { from: parseInstant(from) ?? -Infinity, until: parseInstant(until) ?? Infinity };
    if (!geometry || !["gap", "overlap", "outside-provisioning"].includes(rule) || !inForce(span, at)) return [];
    // Two polygons of one provider that overlap each other are its own affair, even beside the line.
    if (rule === "overlap" && finding.providers.length < 2) return [];
    const shape = fromGeoJson(geometry);
    return { finding, shape, box: bboxOf(shape.flat()), widthM };
  });
}

/** For each border, given as the lines of both its sides, the findings whose outlines run along it. */
export function areasOn(borders: readonly Line[][], areas: readonly AreaFinding[]): AreaFinding[][] {
  const search = indexBBoxes(areas.map(({ box }) => expand(box, MEETING / SHORTEST_DEGREE)));
  const index = new FacingIndex(
    borders.flatMap((lines, owner) =>
      lines.filter((line) => search(bboxOf([line])).length > 0).map((line) => ({ line, owner })),
    ),
  );
  const found = borders.map((): AreaFinding[] => []);
  for (const area of areas) {
    // A sliver has a border on both its long sides, and both ways are tried, so its contact is twice its length.
    const contacts = new Map<number, Line[]>();
    for (const ring of area.shape.flat()) {
      for (const { line, faces } of [ring, reversed(ring)].flatMap((way) => index.divide(way, MEETING)))
        if (faces !== NOBODY) remember(contacts, faces, () => []).push(line);
    }
    const lengths = [...contacts].map(([border, lines]) => ({ border, meters: lengthOf(lines) / 2 }));
    // Where a sliver ends on a third provider, it touches that one's border for no more than its own width.
    const enough = Math.min(Math.max(1.5 * area.widthM, 1), ALONG, Math.max(...lengths.map(({ meters }) => meters)));
    for (const { border, meters } of lengths) if (meters >= enough) found[border].push(area);
  }
  return found;
}

/** The polygons that are not valid at a place on the lines. Only their repaired copies have been checked. */
export function faultsOn(lines: readonly Line[], faults: readonly Finding[]): Finding[] {
  return faults.filter(({ point }) => point && distanceToEdges(lines, point) <= NEAR);
}
