// Which findings lie on which border. It is a matter of position: a finding's own list of providers has those that
// touch it only at one end, and lacks the neighbor of a layer that stops short of the line.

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
/** In meters: a larger finding that runs along a border for less than this only touches it. */
const POINT = 1.5;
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

/** A border, with the lines of both its sides. */
export interface BorderLines {
  providers: readonly string[];
  lines: readonly Line[];
}

/** For each border: the overlaps between its two providers, and the other findings whose outlines run along it. */
export function areasOn(borders: readonly BorderLines[], areas: readonly AreaFinding[]): AreaFinding[][] {
  const search = indexBBoxes(areas.map(({ box }) => expand(box, MEETING / SHORTEST_DEGREE)));
  const index = new FacingIndex(
    borders.flatMap(({ lines }, owner) =>
      lines.filter((line) => search(bboxOf([line])).length > 0).map((line) => ({ line, owner })),
    ),
  );
  const byPair = new Map(borders.map(({ providers }, border) => [providers.join("/"), border]));
  const found = borders.map((): AreaFinding[] => []);
  for (const area of areas) {
    const own = area.finding.rule === "overlap" ? byPair.get(area.finding.providers.join("/")) : undefined;
    for (const border of own === undefined ? bordersAlong(area, index) : [own]) found[border].push(area);
  }
  return found;
}

function bordersAlong({ shape, widthM }: AreaFinding, index: FacingIndex): number[] {
  // Both ways round are tried, to meet each of a border's two sides, so every contact is found twice.
  const contacts = new Map<number, number>();
  for (const way of shape.flat().flatMap((ring) => [ring, reversed(ring)])) {
    for (const { line, faces } of index.divide(way, MEETING))
      if (faces !== NOBODY) contacts.set(faces, (contacts.get(faces) ?? 0) + lengthOf([line]) / 2);
  }
  const longest = Math.max(...contacts.values());
  if (longest < Math.min(widthM, POINT)) return [];
  // Where a sliver ends on a third provider, it touches that one's border for no more than its own width.
  const enough = Math.min(Math.max(1.5 * widthM, POINT), ALONG, longest);
  return [...contacts].filter(([, meters]) => meters >= enough).map(([border]) => border);
}

/**
 * The polygons that are not valid at a place on the lines, of which only repaired copies have been checked, and the
 * records that cannot be read, which may lie anywhere.
 */
export function faultsOn(lines: readonly Line[], faults: readonly Finding[]): Finding[] {
  return faults.filter(({ rule, layer, point }) =>
    rule === "unreadable-file" ? layer !== undefined : point && distanceToEdges(lines, point) <= NEAR,
  );
}
