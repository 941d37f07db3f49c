// A crack between two real lines is for their providers to close, so no placeholder may cover it.

import { pairsOf, remember, unique } from "../../collections.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import type { Line } from "../../geometry/shape.js";
import { approaches, bridges } from "../../geometry/split/bridges.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { coincide } from "../../standards/time-span.js";
import type { Allotment } from "../allotment.js";

/** In meters. A wider strip between two real lines may well be a river, or a neck of a third county. */
const WIDEST_CRACK = 400;
/** No more than this share of a crack's outline is open. */
const MOST_OPEN = 0.1;
/** A crack is at least this many times as long as it is wide. */
const LEAST_LENGTH = 10;

/** The real records that hold a face. */
export type RealHolders = (face: number) => readonly BoundaryRecord[];

export class Cracks {
  /** The lines that close off the cracks' ends. The overlay must have them. */
  readonly cuts: Line[] = [];
  /** For two records whose lines run side by side without matching: the widest crack to expect between them. */
  private readonly widest = new Map<BoundaryRecord, Map<BoundaryRecord, number>>();

  /** Each group is the real records of one layer. */
  constructor(groups: Iterable<readonly BoundaryRecord[]>) {
    for (const { pair, lines, sharedEdges } of [...groups].flatMap((records) => approaches(records, WIDEST_CRACK))) {
      const [a, b] = pair;
      if (!coincide(a.span, b.span, -Infinity)) continue;
      // Only lines that never come close are taken to be far apart by mistake.
      const close = bridges(...lines, SLIVER_WIDTH, sharedEdges);
      const cuts = close ?? bridges(...lines, WIDEST_CRACK) ?? [];
      if (cuts.length > 0) remember(this.widest, a, () => new Map()).set(b, close ? SLIVER_WIDTH : WIDEST_CRACK);
      for (const cut of cuts) this.cuts.push(cut);
    }
  }

  /** Those of the faces, none of which a real record holds, that lie in a crack. */
  among(allotment: Allotment, faces: readonly number[], realAt: RealHolders): number[] {
    if (this.widest.size === 0) return [];
    const isCrack = (part: number[]): boolean => {
      const widths = this.widthsAround(allotment, part, realAt);
      return widths.length > 0 && isStrip(allotment, part, realAt, Math.max(...widths));
    };
    return allotment.overlay.pieces(faces, true).filter(isCrack).flat();
  }

  /** Whether a piece that real lines enclose is more likely a fault in those lines than somebody else's land. */
  isFault(allotment: Allotment, piece: number[], realAt: RealHolders): boolean {
    return (
      !widthOver(allotment.overlay.polygon(piece), SLIVER_WIDTH) ||
      this.widthsAround(allotment, piece, realAt).includes(SLIVER_WIDTH) ||
      (recordsAround(allotment, piece, realAt).length > 1 && isStrip(allotment, piece, realAt, WIDEST_CRACK))
    );
  }

  private widthsAround(allotment: Allotment, part: number[], realAt: RealHolders): number[] {
    return [...pairsOf(recordsAround(allotment, part, realAt))].flatMap(
      ([a, b]) => this.widest.get(a)?.get(b) ?? this.widest.get(b)?.get(a) ?? [],
    );
  }
}

function recordsAround({ overlay }: Allotment, part: number[], realAt: RealHolders): BoundaryRecord[] {
  return unique(unique(overlay.border(part).map((half) => overlay.across(half))).flatMap(realAt));
}

/** Whether a part is long, no wider than `widest` meters, and has real lines on nearly all sides. */
function isStrip({ overlay }: Allotment, part: number[], realAt: RealHolders, widest: number): boolean {
  const lengthOf = (halves: number[]): number => halves.reduce((sum, half) => sum + overlay.lengthOf(half), 0);
  const border = overlay.border(part);
  const open = border.filter((half) => realAt(overlay.across(half)).length === 0);
  if (lengthOf(open) > MOST_OPEN * lengthOf(border)) return false;
  const polygon = overlay.polygon(part);
  const width = widthOver(polygon, 0)?.meters ?? 0;
  return width <= widest && areaOf([polygon]) > LEAST_LENGTH * width ** 2;
}
