// What both steps of the backdrop go by: which records give way, and which area is to be left alone.

import { groupBy } from "../../collections.js";
import { bboxOf, intersects } from "../../geometry/bbox.js";
import { ROUNDING } from "../../geometry/compare.js";
import { widthOver } from "../../geometry/measure.js";
import { containingPolygons } from "../../geometry/points/point-in-polygon.js";
import { innermostPoint } from "../../geometry/points/point-on-surface.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { followsPlaceholder, isPlaceholder } from "../../repository/placeholder.js";
import { hasSuccessor } from "../../repository/predecessors.js";
import { parseInstant } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { coincide } from "../../standards/time-span.js";
import type { Allotment } from "../allotment.js";

export class Terms {
  /** The records that the backdrop may reshape, from `start` on. */
  readonly movable: ReadonlySet<BoundaryRecord>;
  /** The others. One that expires with no successor lasts for ever here, so that no placeholder returns in its place. */
  readonly real: readonly BoundaryRecord[];
  private readonly byProvider: Map<Provider, BoundaryRecord[]>;

  /** `following` are real records that are to be cut to their provider's boundary, as though they were placeholders. */
  constructor(
    readonly dataset: Dataset,
    readonly start: number,
    readonly following: readonly BoundaryRecord[] = [],
  ) {
    const records = dataset.records.filter(({ span, shape }) => span.until > start && shape.length > 0);
    this.byProvider = groupBy(records, ({ provider }) => provider);
    this.movable = new Set(
      records.filter(
        (record) => isPlaceholder(record) || following.includes(record) || followsPlaceholder(record, dataset, start),
      ),
    );
    const placeholders = records.filter(isPlaceholder);
    // A placeholder that has been drawn or edited since a record expired is meant to have its area.
    const isSuperseded = ({ box, layer, span }: BoundaryRecord): boolean =>
      span.until <= start &&
      placeholders
        .filter((placeholder) => placeholder.layer === layer && intersects(placeholder.box, box))
        .some(({ properties }) => (parseInstant(properties.DateUpdate) ?? Infinity) >= span.until);
    this.real = dataset.records
      .filter((record) => !isPlaceholder(record) && !this.movable.has(record) && record.shape.length > 0)
      .flatMap((record) => {
        if (record.span.until === Infinity) return record;
        if (isSuperseded(record) || hasSuccessor(record, dataset.records))
          return record.span.until > start ? record : [];
        return { ...record, span: { from: record.span.from, until: Infinity } };
      });
  }

  recordsOf(provider: Provider, layer: string): BoundaryRecord[] {
    return (this.byProvider.get(provider) ?? []).filter((record) => record.layer.id === layer);
  }

  hasPlaceholderBoundary(provider: Provider): boolean {
    return this.recordsOf(provider, PROVISIONING).some(isPlaceholder);
  }

  /** The faces less each piece that is an excepted gap or overlap: the parties have agreed that it is to stand. */
  unexcepted({ overlay, span }: Allotment, rule: "gap" | "overlap", layer: string, faces: number[]): number[] {
    const areas = this.dataset.exceptions
      .filter(({ entry }) => entry.rule === rule && entry.layer === layer)
      .filter((exception) => coincide(exception.span, span, this.start))
      .flatMap(({ shape }) => (shape ? { shape, box: bboxOf(shape.flat()) } : []));
    if (areas.length === 0) return faces;
    const pieces = overlay.pieces(faces);
    const points = pieces.map((piece) => innermostPoint(overlay.polygon(piece)));
    const holders = containingPolygons(areas, points);
    return pieces.filter((_, i) => holders[i].length === 0).flat();
  }
}

/** Whether any of the faces is wider than the hairline that rounding leaves where a corner meets a line. */
export function exceedRounding({ overlay }: Allotment, faces: readonly number[]): boolean {
  return faces.some((face) => widthOver(overlay.polygon([face]), ROUNDING));
}
