// Who is asked when placeholders give way, and who is only told. A claim on more than a placeholder's own error needs
// its owner's word, or a coordinator's.

import { groupBy, unique } from "../collections.js";
import { areaOf, widthOver } from "../geometry/measure.js";
import { windingAt } from "../geometry/points/point-in-polygon.js";
import { innermostPoint } from "../geometry/points/point-on-surface.js";
import type { Polygon } from "../geometry/shape.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { COORDINATORS } from "../repository/files/layout.js";
import { isPlaceholder, PLACEHOLDER_ERROR } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import { latest } from "../repository/record-changes.js";
import { inForce } from "../standards/time-span.js";
import { areaText, list, placeText } from "../words.js";
import type { Reason } from "./call-parties.js";
import { type Change, type ChangedArea, widePieces } from "./changed-areas.js";

import { isOutsidePlaceholderExtent } from "./giving-way.js";

/** `shifts` are by provider, in every layer. A piece that is claimed in several layers is named once. */
export function* forWideClaims(shifts: readonly ChangedArea[][], change: Change): Iterable<Reason> {
  const asked = new Set<string>();
  for (const inLayer of shifts) {
    const claims = inLayer.filter(({ givesWay, gained }) => givesWay && gained.length > 0);
    for (const [owner, own] of groupBy(claims, ({ lost }) => lost[0]?.provider.id ?? COORDINATORS)) {
      if (asked.has(owner)) continue;
      for (const { polygon, patches } of widePieces(own, change)) {
        const width = widthOver(polygon, PLACEHOLDER_ERROR);
        if (!width) continue;
        asked.add(owner);
        const takers = list(unique(patches.flatMap(({ gained }) => gained.map(({ provider }) => provider.name))), 3);
        const area = `${areaText(areaOf([polygon]), change.head.config.units)} at ${placeText(width.point)}`;
        yield owner === COORDINATORS
          ? [owner, `${area} goes to ${takers}, far beyond the placeholder extent`]
          : [
              owner,
              `${area} of its placeholder goes to ${takers}, too wide a piece to be the placeholder's error; a coordinator may answer for it`,
            ];
      }
    }
  }
}

/** A small city is narrower than a placeholder's error, and still cannot lose most of its area without a word. */
export function* forCoveredProviders(change: Change): Iterable<Reason> {
  const areaIn = (records: (BoundaryRecord | undefined)[]): number =>
    areaOf(records.flatMap((record) => (record && inForce(record.span, change.at) ? record.shape : [])));
  const boundaries = change.records.filter((each) => isProvisioning(latest(each)));
  const editors = new Set(change.edits.map((each) => latest(each).provider.id));
  for (const [id, own] of groupBy(boundaries, (each) => latest(each).provider.id)) {
    const [before, after] = [own.map((each) => each.before), own.map((each) => each.after)].map(areaIn);
    const hasOnlyPlaceholders = !change.head.records.some(
      (record) => record.provider.id === id && isProvisioning(record) && !isPlaceholder(record),
    );
    if (!editors.has(id) && hasOnlyPlaceholders && after < before / 2)
      yield [id, "real data takes most of its placeholder; a coordinator may answer for it"];
  }
}

/** The coordinators answer for the extent, which shrinks with no edit when it is a placeholder and real data draws back. */
export function* forShrunkExtent(shifts: readonly ChangedArea[][], change: Change): Iterable<Reason> {
  const strips = (change.head.strips ?? []).map(innermostPoint);
  const hasStrip = (polygon: Polygon): boolean => strips.some((point) => windingAt(polygon, point) !== 0);
  const isLetGo = ({ givesWay, gained, polygon }: ChangedArea): boolean =>
    gained.length === 0 &&
    (!givesWay || !!widthOver(polygon, PLACEHOLDER_ERROR) || hasStrip(polygon)) &&
    isOutsidePlaceholderExtent(polygon, change.head);
  const [pieces] = shifts
    .map((inLayer) => widePieces(inLayer.filter(isLetGo), change))
    .filter(({ length }) => length > 0);
  if (!pieces) return;
  const area = areaText(areaOf(pieces.map(({ polygon }) => polygon)), change.head.config.units);
  yield [COORDINATORS, `${area} is given up at the edge of the state, and leaves the extent`];
}

/** By provider: what is to be said to it about its placeholders. */
export function givingWayNotices(shifts: readonly ChangedArea[][], change: Change): Map<string, string> {
  const notices = new Map<string, string>();
  const editors = unique(
    change.edits.flatMap(({ after }) => (after && !isPlaceholder(after) ? after.provider.name : [])),
  );
  const cause = editors.length > 0 ? ` to real data of ${list(editors, 3)}` : "";
  for (const inLayer of shifts) {
    const patches = inLayer.flatMap((shift) =>
      [...shift.lost, ...shift.gained].filter(isPlaceholder).map(({ provider }) => ({ ...shift, id: provider.id })),
    );
    for (const [id, own] of groupBy(patches, (patch) => patch.id)) {
      if (!notices.has(id) && widePieces(own, change).length > 0)
        notices.set(id, `its placeholders give way${cause}. Its files do not change, and it need do nothing`);
    }
  }
  return notices;
}
