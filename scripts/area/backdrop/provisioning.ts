// The backdrop's first step: placeholder provisioning boundaries, and a placeholder extent, are fitted to real lines.
//
//     +——————+——+————————+            +———————————+——————+       B's placeholder loses what the real A covers, and
//     | real  \ |        |            |  real      \     |       takes the strip that A leaves beside it. Along the
//     |  A     \|\   B   |     ->     |   A         \  B |       state line, a placeholder extent does the same.
//     +—————————+—'——————+            +——————————————'———+
//
// Only what a placeholder's own error can explain is filled in. A wider space stays a gap, and so does a crack.

import { remember, unique } from "../../collections.js";
import { UNBOUNDED } from "../../geometry/coverage/planar-graph.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import type { Line, Shape } from "../../geometry/shape.js";
import { approaches, bridges } from "../../geometry/split/bridges.js";
import type { BoundaryFile, BoundaryRecord } from "../../repository/dataset.js";
import { isPlaceholder, isReal, PLACEHOLDER_ERROR, WIDEST_MISFIT } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { PROVISIONING } from "../../standards/profile.js";
import { inForce, periodsOf } from "../../standards/time-span.js";
import { Allotment, EXTENT, isRecord, type Setting } from "../allotment.js";
import { takeIntoExtent } from "../nesting.js";
import { partToOverlay } from "../part-to-overlay.js";
import { type Outcome, reassign } from "../reassign.js";
import { nearestTo, shares } from "../share.js";
import { Cracks } from "./cracks.js";
import { isWide, stripTest } from "./spaces.js";
import { exceedRounding, type Terms } from "./terms.js";

const OUTSIDE = "outside";
/** A part that a real line cuts off a placeholder is let go if it is narrower than this share of the placeholder. */
const NARROW_PART = 0.1;

export function fitProvisioning(terms: Terms): { stages: Outcome["stages"]; strips: Shape } {
  const { dataset, start } = terms;
  const placeholders = [...terms.movable].filter(isProvisioning);
  const hasPlaceholderExtent = !!dataset.extent && isPlaceholder(dataset.extent);
  // Until a provider has a real boundary, its real service polygons show where that runs.
  const real = terms.real.filter((record) => isProvisioning(record) || terms.hasPlaceholderBoundary(record.provider));
  if (real.length === 0 || (placeholders.length === 0 && !hasPlaceholderExtent))
    return { stages: new Map(), strips: [] };

  const records = [...real, ...placeholders];
  const boundaries = records.filter(isProvisioning);
  const withRealLines = new Set(real.map(({ provider }) => provider));
  const cracks = new Cracks([boundaries.filter(({ provider }) => withRealLines.has(provider))]);
  const periods = periodsOf(
    records.map(({ span }) => span),
    start,
  );
  // The engine runs the policy again when it has made cuts, each time with a new setting.
  const strips = new Map<Setting, number[]>();
  const fitPeriod = (allotment: Allotment, movesExtent: boolean): Allotment => {
    const fitting = new Fitting(allotment, terms, cracks, movesExtent);
    fitting.run();
    remember(strips, allotment.setting, () => []).push(...fitting.strips);
    return allotment;
  };
  const lastPeriods = new Map<Setting, Allotment>();
  // The extent has no dates. It is fitted to the last period, and the placeholders of every period are fitted to it.
  const extentFor = (setting: Setting): Allotment =>
    remember(lastPeriods, setting, () => fitPeriod(new Allotment(setting, periods[periods.length - 1]), true));
  const { stages, allotments } = reassign({
    dataset: partToOverlay({ ...dataset, records }),
    start,
    cuts: [...cracks.cuts, ...(dataset.extent ? [] : bridgesToPlaceholders(boundaries))],
    mayEdit: (file: BoundaryFile) => isPlaceholder(file),
    policy(allotment) {
      const isScheduled = hasPlaceholderExtent && periods.length > 1;
      if (isScheduled) copyExtent(extentFor(allotment.setting), allotment);
      fitPeriod(allotment, hasPlaceholderExtent && !isScheduled);
    },
  });
  const [{ overlay, setting }] = allotments;
  return { stages, strips: overlay.shape(new Set(strips.get(setting))) };
}

/** With no extent to close its ends, the strip between a real line and a placeholder needs bridges. */
function bridgesToPlaceholders(boundaries: BoundaryRecord[]): Line[] {
  return approaches(boundaries, PLACEHOLDER_ERROR)
    .filter(({ pair: [a, b] }) => isPlaceholder(a) !== isPlaceholder(b))
    .flatMap(({ lines, sharedEdges }) => bridges(...lines, PLACEHOLDER_ERROR, sharedEdges) ?? []);
}

function copyExtent(from: Allotment, to: Allotment): void {
  for (const face of from.changed(EXTENT)) {
    to.setInExtent([face], from.inExtent(face));
    if (!from.inExtent(face)) for (const record of to.holders(PROVISIONING, face)) to.take(record, [face]);
  }
}

/** The fitting of one period. */
class Fitting {
  /** The faces that were filled or let go although they run on between two providers' real lines. */
  readonly strips: number[] = [];
  private readonly placeholders: BoundaryRecord[];
  /** Those that real data cuts into. Any other may have been drawn around the real lines already. */
  private readonly misplaced = new Set<BoundaryRecord>();
  private readonly realHolders: (readonly BoundaryRecord[])[] = [];

  constructor(
    private readonly allotment: Allotment,
    private readonly terms: Terms,
    private readonly cracks: Cracks,
    private readonly movesExtent: boolean,
  ) {
    this.placeholders = allotment.records(PROVISIONING).filter(isPlaceholder);
  }

  run(): void {
    const { allotment } = this;
    const free = allotment.facesWhere((face) => this.realAt(face).length === 0);
    const inCracks = new Set(this.cracks.among(allotment, free, this.realAt));
    for (const placeholder of this.placeholders) this.giveWay(placeholder, inCracks);
    const isInState = (face: number): boolean =>
      inCracks.has(face) || allotment.overlay.covering(face).filter(isRecord).some(isProvisioning);
    if (this.movesExtent) takeIntoExtent(allotment, allotment.facesWhere(isInState));
    const hasExtent = !!allotment.setting.dataset.extent;
    const empty = free.filter(
      (face) => allotment.holders(PROVISIONING, face).length === 0 && (!hasExtent || allotment.inExtent(face)),
    );
    this.fill(this.terms.unexcepted(allotment, "gap", PROVISIONING, empty).filter((face) => !inCracks.has(face)));
  }

  /** The real boundaries that hold a face or, with none, the first placeholder whose provider's real polygon is there. */
  private readonly realAt = (face: number): readonly BoundaryRecord[] => {
    const { allotment } = this;
    const cover = allotment.overlay.coverOf[face];
    if (!this.realHolders[cover]) {
      const holders = allotment.before(PROVISIONING, face);
      const real = holders.filter(isReal);
      const services = allotment.serviceLayers.flatMap((layer) => allotment.before(layer, face));
      const served = holders.filter(({ provider }) => services.some((record) => record.provider === provider));
      this.realHolders[cover] = real.length > 0 ? real : served.slice(0, 1);
    }
    return this.realHolders[cover];
  };

  /** Whether a face is real data's in this period or in any other. */
  private isEverReal(face: number): boolean {
    const records = this.allotment.overlay.covering(face).filter(isRecord);
    const providers = records.filter(isProvisioning).map(({ provider }) => provider);
    return records.some((record) => !isPlaceholder(record) && providers.includes(record.provider));
  }

  private giveWay(placeholder: BoundaryRecord, inCracks: ReadonlySet<number>): void {
    const { allotment } = this;
    const { overlay } = allotment;
    const own = overlay.facesOf(placeholder);
    const claimed = own.filter((face) => this.realAt(face).length > 0 && this.realAt(face)[0] !== placeholder);
    const lost = new Set(this.terms.unexcepted(allotment, "overlap", PROVISIONING, claimed));
    allotment.take(placeholder, lost);
    if (!exceedRounding(allotment, [...lost])) return;
    this.misplaced.add(placeholder);
    for (const face of own) if (inCracks.has(face)) lost.add(face);
    const parts = overlay.pieces(own.filter((face) => !lost.has(face) && this.realAt(face).length === 0));
    const cutOff = parts.filter((part) => overlay.border(part).some((half) => lost.has(overlay.across(half))));
    allotment.take(placeholder, [...lost, ...this.narrowParts(placeholder, cutOff).flat()]);
  }

  private narrowParts(placeholder: BoundaryRecord, parts: number[][]): number[][] {
    const { overlay } = this.allotment;
    const half = areaOf(placeholder.shape) / 2;
    const small = parts
      .map((part) => ({ part, polygon: overlay.polygon(part) }))
      .filter(({ polygon }) => areaOf([polygon]) < half);
    if (small.length === 0) return [];
    const ownWidth = Math.max(...placeholder.shape.map((polygon) => widthOver(polygon, 0)?.meters ?? 0));
    const least = this.isRemainder(placeholder) ? WIDEST_MISFIT : Math.min(PLACEHOLDER_ERROR, NARROW_PART * ownWidth);
    return small.filter(({ polygon }) => !widthOver(polygon, least)).map(({ part }) => part);
  }

  /** Whether a placeholder is there only for what its provider's real boundary leaves. */
  private isRemainder({ provider }: BoundaryRecord): boolean {
    return !this.allotment.recordsOf(PROVISIONING, provider).every(isPlaceholder);
  }

  private fill(empty: number[]): void {
    const { allotment } = this;
    const { overlay } = allotment;
    const growing = this.placeholders.filter((placeholder) => this.canGrow(placeholder));
    const { extent } = allotment.setting.dataset;
    // A strip along a real extent is no placeholder's either, and stays a gap. A fitted extent is to be filled.
    const isFitted = !!extent && isPlaceholder(extent) && !this.movesExtent;
    const takerAt = (face: number): BoundaryRecord | typeof OUTSIDE | undefined => {
      const holders = allotment.holders(PROVISIONING, face);
      if (holders.length > 0) return holders.find((record) => growing.includes(record));
      const isOutside = extent ? !isFitted && !allotment.inExtent(face) : face === UNBOUNDED;
      return isOutside ? OUTSIDE : undefined;
    };
    // All are decided before any is given, so that their order makes no difference.
    const gifts = overlay.pieces(empty).flatMap((piece): [BoundaryRecord | typeof OUTSIDE, number[]][] => {
      const beside = unique(overlay.border(piece).map((half) => overlay.across(half)));
      if (![...piece, ...beside].some((face) => this.isEverReal(face)) || isWide(allotment, piece)) return [];
      if (beside.some(takerAt)) {
        const parts = shares(allotment, piece, { layer: PROVISIONING, takerAt, cut: "junctions" });
        const isStrip = stripTest(allotment, piece, takerAt, this.realAt);
        this.strips.push(
          ...parts
            .map(([, part]) => part)
            .filter(isStrip)
            .flat(),
        );
        return parts;
      }
      // Real lines enclose it. It may be an exclave, or a small city whose placeholder was drawn in the wrong place.
      if (this.cracks.isFault(allotment, piece, this.realAt)) return [];
      const candidates = growing.filter((each) => this.misplaced.has(each) && !this.isRemainder(each));
      const nearest = nearestTo(allotment, piece, candidates, PLACEHOLDER_ERROR);
      return nearest ? [[nearest, piece]] : [];
    });
    const isNeverReal = (face: number): boolean => !this.isEverReal(face);
    for (const [taker, part] of gifts) {
      if (taker !== OUTSIDE) allotment.give(taker, part);
      else if (this.movesExtent) allotment.setInExtent(part.filter(isNeverReal), false);
    }
  }

  /** A placeholder cannot take more area once a required layer of its provider is real, and so cannot follow. */
  private canGrow({ provider }: BoundaryRecord): boolean {
    const { terms, allotment } = this;
    return terms.dataset.config.requiredLayers.every((layer) => {
      const own = terms.recordsOf(provider, layer).filter(({ span }) => inForce(span, allotment.span.from));
      return own.length === 0 || own.some((record) => terms.movable.has(record));
    });
  }
}
