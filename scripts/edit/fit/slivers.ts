// The policy that closes narrow defects. Where two lines differ, the one with more authority is kept whole: it keeps
// what they overlap, and the other is extended across any gap. So no new line is drawn, and no edit is made that would
// only trade one defect for another. Provisioning comes first, and the service layers are then fitted to it.

import type { Allotment } from "../../area/allotment.js";
import { canFollow, fillGaps, followProvisioning } from "../../area/nesting.js";
import { shares } from "../../area/share.js";
import { groupBy, pairsOf, remember, unique } from "../../collections.js";
import { UNBOUNDED } from "../../geometry/coverage/planar-graph.js";
import { widthOver } from "../../geometry/measure.js";
import { windingAt } from "../../geometry/points/point-in-polygon.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { PROVISIONING } from "../../standards/profile.js";

/** In meters. */
export const DEFAULT_WITHIN = 1;

export interface SliverTerms {
  /** The widest defect to close, in meters. */
  within: number;
  /** A further test of each piece. */
  concerns?(allotment: Allotment, layer: string, piece: number[]): boolean;
  /** Where a gap is open or too wide, close those parts of it that the job's cuts have made narrow. */
  byParts?: boolean;
}

export function closeSlivers(allotment: Allotment, terms: SliverTerms): void {
  const slivers = new Slivers(allotment, terms);
  slivers.trimToExtent();
  slivers.trimOverlaps(PROVISIONING);
  slivers.fillProvisioning();
  slivers.sweepUp(PROVISIONING);
  followProvisioning(allotment);
  for (const layer of allotment.serviceLayers.filter((each) => allotment.records(each).length > 0)) {
    const bared = slivers.trimOverhangs(layer);
    slivers.trimOverlaps(layer);
    slivers.fillService(layer, bared);
    slivers.sweepUp(layer);
  }
}

class Slivers {
  private readonly ranks: Map<BoundaryRecord, number>;

  constructor(
    private readonly allotment: Allotment,
    private readonly terms: SliverTerms,
  ) {
    this.ranks = new Map(allotment.setting.dataset.records.map((record, i) => [record, i]));
  }

  trimToExtent(): void {
    const { allotment } = this;
    if (!allotment.setting.dataset.extent) return;
    for (const [record, faces] of this.byRecord(PROVISIONING, (_, face) => !allotment.inExtent(face))) {
      for (const piece of this.narrow(PROVISIONING, faces))
        if (this.mayTrim(record, piece)) allotment.take(record, piece);
    }
  }

  trimOverlaps(layer: string): void {
    const { allotment } = this;
    const overlaps = allotment
      .facesWhere((face) => allotment.holders(layer, face).length > 1)
      .flatMap((face) =>
        [...pairsOf(this.byAuthority(allotment.holders(layer, face)))].map((pair) => ({ face, pair })),
      );
    for (const alike of groupBy(overlaps, ({ pair }) => pair.map((record) => this.ranks.get(record)).join()).values()) {
      const [{ pair }] = alike;
      const faces = alike.map(({ face }) => face);
      for (const piece of this.narrow(layer, faces)) {
        // A third polygon's overlap may have been trimmed on some of these faces already.
        const rest = piece.filter((face) => pair.every((record) => allotment.holders(layer, face).includes(record)));
        const loser = this.byClaim(pair.toReversed(), rest).find((record) => this.mayTrim(record, rest));
        if (loser) allotment.take(loser, rest);
      }
    }
  }

  fillProvisioning(): void {
    const { allotment } = this;
    const { overlay, setting } = allotment;
    const empty = allotment.facesWhere((face) => allotment.holders(PROVISIONING, face).length === 0);
    const inside = setting.dataset.extent ? empty.filter((face) => allotment.inExtent(face)) : [UNBOUNDED, ...empty];
    for (const piece of this.narrow(PROVISIONING, inside, this.terms.byParts)) {
      const mayTake = (record: BoundaryRecord, part: number[]): boolean =>
        allotment.mayEdit(record, part) && part.every((face) => canFollow(allotment, face, [record.provider]));
      const takerAt = (face: number) => allotment.holders(PROVISIONING, face).find((each) => allotment.mayEdit(each));
      const isFree = (half: number): boolean =>
        allotment.holders(PROVISIONING, overlay.across(half)).every((each) => allotment.mayEdit(each, piece));
      const parts = shares(allotment, piece, {
        layer: PROVISIONING,
        takerAt,
        cut: "branches",
        onlyInFront: !overlay.border(piece).every(isFree),
        choose: (takers, part) =>
          this.byClaim(this.byAuthority(takers), part).findLast((record) => mayTake(record, part)),
      });
      for (const [record, part] of parts) allotment.give(record, part);
    }
  }

  /** Gives the faces that it has left uncovered. */
  trimOverhangs(layer: string): number[] {
    const { allotment } = this;
    const isCovered = (face: number, without: BoundaryRecord): boolean => {
      const frames = allotment.holders(PROVISIONING, face);
      return (
        !allotment.isRequired(layer) ||
        frames.length === 0 ||
        allotment.holders(layer, face).some((other) => other !== without) ||
        frames.some(({ provider }) =>
          allotment.recordsOf(layer, provider).some((each) => allotment.mayEdit(each, [face])),
        )
      );
    };
    return [...this.byRecord(layer, ({ provider }, face) => !allotment.provisions(provider, face))].flatMap(
      ([record, faces]) => {
        // The only cover of a neighbor's area stays until the neighbor has its own.
        const trimmed = this.narrow(layer, faces)
          .flat()
          .filter((face) => allotment.mayEdit(record, [face]) && isCovered(face, record));
        allotment.take(record, trimmed);
        return trimmed;
      },
    );
  }

  fillService(layer: string, bared: number[]): void {
    const { allotment } = this;
    const isGap = (face: number): boolean =>
      allotment.holders(layer, face).length === 0 && allotment.holders(PROVISIONING, face).length > 0;
    const gaps = allotment.isRequired(layer) ? this.narrow(layer, allotment.facesWhere(isGap)).flat() : [];
    const choose = (takers: BoundaryRecord[]) => this.byAuthority(takers).at(-1);
    fillGaps(allotment, layer, unique([...gaps, ...bared]), { cut: "branches", choose });
  }

  /** Rounding can pinch the thin end off a sliver. That speck goes to the polygon beside it, rather than be an island. */
  sweepUp(layer: string): void {
    const { allotment } = this;
    const { overlay, setting } = allotment;
    const changed = new Set(allotment.changed(layer));
    if (changed.size === 0) return;
    for (const [record, faces] of this.byRecord(layer, (each) => allotment.mayEdit(each))) {
      const pieces = overlay.pieces(faces);
      for (const piece of pieces.length > 1 ? pieces : []) {
        const beside = overlay.border(piece).map((half) => overlay.across(half));
        if (![...piece, ...beside].some((face) => changed.has(face)) || !allotment.mayEdit(record, piece)) continue;
        if (widthOver(overlay.polygon(piece), setting.dataset.config.tolerance.widthMeters)) continue;
        const mayTake = (other: BoundaryRecord): boolean =>
          allotment.mayEdit(other, piece) &&
          (layer === PROVISIONING
            ? piece.every((face) => canFollow(allotment, face, [other.provider]))
            : other.provider === record.provider);
        const taker = beside.flatMap((face) => allotment.holders(layer, face)).find(mayTake);
        if (!taker) continue;
        allotment.take(record, piece);
        allotment.give(taker, piece);
      }
    }
  }

  private byRecord(
    layer: string,
    test: (record: BoundaryRecord, face: number) => boolean,
  ): Map<BoundaryRecord, number[]> {
    const faces = new Map<BoundaryRecord, number[]>();
    for (let face = 1; face < this.allotment.overlay.graph.faces; face++) {
      for (const record of this.allotment.holders(layer, face)) {
        if (test(record, face)) remember(faces, record, () => []).push(face);
      }
    }
    return faces;
  }

  private byAuthority(records: readonly BoundaryRecord[]): BoundaryRecord[] {
    return records.toSorted((a, b) => Number(this.ranks.get(a)) - Number(this.ranks.get(b)));
  }

  /**
   * From the weakest claim to the strongest, and otherwise as given. A provisioning boundary has a claim where its
   * service polygons answer the calls, and a service polygon where its provider provisions.
   */
  private byClaim(records: BoundaryRecord[], faces: number[]): BoundaryRecord[] {
    const { allotment } = this;
    const backs = ({ layer, provider }: BoundaryRecord, face: number): number =>
      (layer.id === PROVISIONING ? allotment.serviceLayers : [PROVISIONING]).filter((other) =>
        allotment.holders(other, face).some((each) => each.provider === provider),
      ).length;
    const claim = (record: BoundaryRecord): number =>
      faces.reduce((least, face) => Math.min(least, backs(record, face)), Number.MAX_SAFE_INTEGER);
    // A record that is to be replaced gives way before one that will last, which must suit its successor too.
    const isLasting = ({ layer, span }: BoundaryRecord): number =>
      Number(layer.id === PROVISIONING && span.until === Infinity && span.from <= allotment.setting.start);
    return records.toSorted((a, b) => isLasting(a) - isLasting(b) || claim(a) - claim(b));
  }

  private mayTrim(record: BoundaryRecord, faces: number[]): boolean {
    const { allotment } = this;
    const { layer, provider } = record;
    const others = (face: number) =>
      allotment.holders(layer.id, face).flatMap((other) => (other === record ? [] : other.provider));
    const isSafe = (face: number): boolean =>
      layer.id === PROVISIONING
        ? canFollow(allotment, face, others(face))
        : // On its own area a provider's service polygon is right, and the neighbor's is the one to trim.
          !allotment.provisions(provider, face) || others(face).some((other) => allotment.provisions(other, face));
    return allotment.mayEdit(record, faces) && faces.every(isSafe);
  }

  /** The pieces that are no wider than the terms allow, and that no exception lets stand. */
  private narrow(layer: string, faces: number[], byParts = false): number[][] {
    const { allotment, terms } = this;
    const { overlay, setting } = allotment;
    const agreed = setting.dataset.exceptions
      .filter(({ entry, lapses }) => entry.layer === layer && lapses > setting.start)
      .flatMap(({ shape }) => shape?.flat() ?? []);
    const isSlim = (piece: number[]): boolean =>
      !piece.includes(UNBOUNDED) &&
      (terms.within === Infinity || !widthOver(overlay.polygon(piece), terms.within * 1.0001));
    const isAgreed = (piece: number[]): boolean => {
      const point = agreed.length > 0 && widthOver(overlay.polygon(piece), 0)?.point;
      return !!point && windingAt(agreed, point) !== 0;
    };
    const slimParts = (piece: number[]): number[][] =>
      overlay.pieces(overlay.pieces(piece, true).filter(isSlim).flat());
    return overlay
      .pieces(faces)
      .flatMap((piece) => (isSlim(piece) ? [piece] : byParts ? slimParts(piece) : []))
      .filter((piece) => terms.concerns?.(allotment, layer, piece) !== false && !isAgreed(piece));
  }
}
