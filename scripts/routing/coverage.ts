// The records that are in force at one instant, and which of them serve a location. Both `route` and LoST answer
// from this. Each layer is indexed when it is first asked for.

import { groupBy, remember } from "../collections.js";
import { type BoxedShape, bboxAround, bboxOf, contains } from "../geometry/bbox.js";
import { intersection, union } from "../geometry/geos/operations.js";
import { areaOf } from "../geometry/measure.js";
import { Locator } from "../geometry/points/locator.js";
import type { Position, Shape } from "../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { locatorOf } from "../repository/locate.js";
import { agencyKey } from "../repository/speakers.js";
import { PROVISIONING } from "../standards/profile.js";
import { inForce } from "../standards/time-span.js";
import { keyOf } from "../standards/values.js";
import type { Location } from "./location.js";
import { OuterEdge } from "./outer-edge.js";

export interface Match {
  /** At the location's center: none in a gap, and several in an overlap. */
  records: readonly BoundaryRecord[];
  /** For a shape: the agency that has most of it, how much, from 0 to 1, and any others with as good a claim. */
  largest?: { record: BoundaryRecord; share: number; tied: BoundaryRecord[] };
}

export class Coverage {
  readonly byLayer: ReadonlyMap<string, BoundaryRecord[]>;
  private readonly locators = new Map<string, Locator<BoundaryRecord>>();
  private readonly outerEdge: OuterEdge;
  private outline?: Locator<BoxedShape>;

  constructor(
    readonly dataset: Dataset,
    at: number,
  ) {
    this.byLayer = groupBy(
      dataset.records.filter(({ span }) => inForce(span, at)),
      ({ layer }) => layer.id,
    );
    this.outerEdge = new OuterEdge(dataset, this.byLayer);
  }

  locator(layer: string): Locator<BoundaryRecord> {
    return (
      this.locators.get(layer) ??
      remember(this.locators, layer, () => locatorOf(this.byLayer.get(layer) ?? [], this.dataset.config.tolerance))
    );
  }

  match(layer: string, { center, shape }: Location): Match {
    const locator = this.locator(layer);
    const containing = locator.locate(center[0], center[1]);
    const records = containing.length > 0 ? containing : this.outerEdge.locate(layer, center[0], center[1]);
    return { records, largest: shape && mostOf(shape, locator, records) };
  }

  /** Whether somebody should serve a place, as `check` has it: it is provisioned, in the extent or, with no extent, enclosed. */
  encloses([lon, lat]: Position): boolean {
    if (this.locator(PROVISIONING).locate(lon, lat).length > 0) return true;
    const { extent } = this.dataset;
    if (!this.outline) {
      const provisioning = this.byLayer.get(PROVISIONING) ?? [];
      // The union is slow, and most places that miss are far away.
      if (!extent && !contains(bboxAround(provisioning.map(({ box }) => box)), [lon, lat, lon, lat])) return false;
      this.outline = new Locator(extent ? [extent] : shellsOf(provisioning), 0);
    }
    return this.outline.locate(lon, lat).length > 0;
  }
}

function shellsOf(records: readonly BoundaryRecord[]): BoxedShape[] {
  return union(records.flatMap(({ shape }) => shape)).map(([shell]) => ({ shape: [[shell]], box: bboxOf([shell]) }));
}

/** The largest record of the agency with the most area in the shape. On a tie it is the agency at the center. */
function mostOf(shape: Shape, locator: Locator<BoundaryRecord>, center: readonly BoundaryRecord[]): Match["largest"] {
  const whole = areaOf(shape);
  const parts = locator
    .near(bboxOf(shape.flat()))
    .map((record) => ({ record, share: areaOf(intersection(shape, record.shape)) / whole }));
  const agencies = groupBy(
    parts,
    ({ record }) => `${agencyKey(record) ?? record.nguid} ${keyOf(record.properties.ServiceURI)}`,
  );
  const shareOf = (some: typeof parts): number => some.reduce((sum, { share }) => sum + share, 0);
  // Agencies are ranked by the part of the shape that is in the data, which may be very little of it.
  const covered = Math.min(1, shareOf(parts));
  const ranked = [...agencies.values()]
    .filter((own) => shareOf(own) > 0)
    .map((own) => ({
      record: own.reduce((a, b) => (b.share > a.share ? b : a)).record,
      share: rounded(shareOf(own)),
      rank: rounded(shareOf(own) / covered),
      central: Number(own.some(({ record }) => center.includes(record))),
    }));
  const [best, ...others] = ranked.sort((a, b) => b.rank - a.rank || b.central - a.central);
  if (!best) return undefined;
  const tied = others.filter(({ rank, central }) => rank === best.rank && central === best.central);
  return { record: best.record, share: Math.min(1, best.share), tied: tied.map(({ record }) => record) };
}

function rounded(share: number): number {
  return Number(share.toFixed(4));
}
