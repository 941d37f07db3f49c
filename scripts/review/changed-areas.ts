// The area on which a change makes a difference to who holds a layer. "Who" is the caller's to say: an agency for
// transfers, a provider for footprints. Old records are compared with new ones holder by holder, so an edge that
// did not move cancels, and so does a line between two records of one holder.

import { groupBy, unique } from "../collections.js";
import { widthOver } from "../geometry/measure.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { latest, type RecordChange } from "../repository/record-changes.js";
import { type Patch, type Piece, piecesOf } from "../rules/topology/connected-pieces.js";
import { coverageMismatches } from "../rules/topology/coverage-mismatches.js";
import { overTime } from "../rules/topology/overlay.js";
import { formatInstant, localDateText } from "../standards/dates.js";
import type { Span } from "../standards/time-span.js";

export interface ChangedArea extends Patch {
  /** One record for each holder that had the cell and no longer does, that now has it, and that has it still. */
  lost: BoundaryRecord[];
  gained: BoundaryRecord[];
  kept: BoundaryRecord[];
  /** Only placeholders give way here, so no land changes hands. */
  givesWay: boolean;
}

export interface Change {
  head: Dataset;
  /** How the records differ with their placeholders fitted, and how they differ in the files. */
  records: RecordChange[];
  edits: RecordChange[];
  at: number;
  /** Whether a record is a placeholder with no calls, which moves only because real data does. */
  isBackdrop(record: BoundaryRecord): boolean;
  givesWay(area: Omit<ChangedArea, "givesWay">): boolean;
  /** Whether a record's provider has a say in what happens beside it. */
  hasStake(record: BoundaryRecord): boolean;
}

export function changedLayers({ head, records }: Change): string[] {
  const changed = new Set(records.map((change) => latest(change).layer.id));
  return unique([...head.config.profile.layers.keys(), ...changed]).filter((layer) => changed.has(layer));
}

export function changedAreasIn(
  { head, records, at, givesWay }: Change,
  layer: string,
  holderOf: (record: BoundaryRecord) => string,
): ChangedArea[] {
  const counts = (record: BoundaryRecord | undefined): record is BoundaryRecord =>
    record?.layer.id === layer && record.span.until > at && record.shape.length > 0;
  const old = new Set(records.map(({ before }) => before).filter(counts));
  const fresh = new Set(records.map(({ after }) => after).filter(counts));
  const suspects = [...groupBy([...old, ...fresh], holderOf).values()]
    .flatMap((own) =>
      coverageMismatches(
        own.filter((record) => fresh.has(record)),
        own.filter((record) => old.has(record)),
        at,
      ),
    )
    .filter(({ depth }) => depth !== 0)
    .map(({ polygon }) => polygon);

  return overTime([...old, ...head.records.filter(counts)], suspects, at).flatMap(({ polygon, span, present }) => {
    const [before, after] = [fresh, old].map(
      (absent) => new Map(present.filter((record) => !absent.has(record)).map((record) => [holderOf(record), record])),
    );
    const pick = (from: typeof before, other: typeof before, shared: boolean): BoundaryRecord[] =>
      [...from].filter(([holder]) => other.has(holder) === shared).map(([, record]) => record);
    const [lost, gained] = [pick(before, after, false), pick(after, before, false)];
    if (lost.length + gained.length === 0) return [];
    const area = { polygon, span, lost, gained, kept: pick(after, before, true) };
    return { ...area, givesWay: givesWay(area) };
  });
}

/** The connected pieces of some shifts, less the hairlines that adding a vertex to an edge makes. */
export function widePieces<P extends Patch>(patches: readonly P[], { head, at }: Change): Piece<P>[] {
  return piecesOf(patches, at).filter(({ polygon }) => widthOver(polygon, head.config.tolerance.widthMeters));
}

/** Each record that loses a cell with each that gains it. One side is absent when nobody loses it, or nobody gains it. */
export function pairsIn({ lost, gained }: ChangedArea): { giver?: BoundaryRecord; taker?: BoundaryRecord }[] {
  const orNobody = (records: BoundaryRecord[]): (BoundaryRecord | undefined)[] =>
    records.length > 0 ? records : [undefined];
  return orNobody(lost).flatMap((giver) => orNobody(gained).map((taker) => ({ giver, taker })));
}

/** When a shift holds, as JSON and as the end of a sentence. Both are empty if it starts at once and never ends. */
export function scheduleOf(
  span: Span,
  { head, at }: Change,
): { dates: { effective?: string; until?: string }; when: string } {
  const date = (instant: number): string => localDateText(instant, head.config.timeZone);
  const [scheduled, ends] = [span.from > at, span.until < Infinity];
  return {
    dates: {
      ...(scheduled && { effective: formatInstant(span.from) }),
      ...(ends && { until: formatInstant(span.until) }),
    },
    when: `${scheduled ? ` on ${date(span.from)}` : ""}${ends ? ` until ${date(span.until)}` : ""}`,
  };
}
