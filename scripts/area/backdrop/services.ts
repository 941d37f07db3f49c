// The backdrop's second step: in each service layer, a provider's placeholders cover what real polygons leave of its
// provisioning boundary. Most have the layer to themselves, and simply take that boundary's shape.

import { groupBy, unique } from "../../collections.js";
import { type BBox, bboxOf, intersects } from "../../geometry/bbox.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { cancel } from "../../geometry/coverage/edge-cancellation.js";
import { widthOver } from "../../geometry/measure.js";
import { ringsOf } from "../../geometry/shape.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder, isReal } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { PROVISIONING } from "../../standards/profile.js";
import { inForce, periodsOf } from "../../standards/time-span.js";
import { type Allotment, isRecord } from "../allotment.js";
import { fillGaps } from "../nesting.js";
import { partToOverlay } from "../part-to-overlay.js";
import { type Outcome, reassign } from "../reassign.js";
import type { Stage } from "../stages.js";
import { Cracks } from "./cracks.js";
import { exceedRounding, type Terms } from "./terms.js";

/** `boundaries` are the provisioning records as the first step left them. */
export function fitServices(terms: Terms, boundaries: readonly BoundaryRecord[]): Outcome["stages"] {
  const current = boundaries.filter(({ span, shape }) => span.until > terms.start && shape.length > 0);
  const boundariesOf = groupBy(current, ({ provider }) => provider);
  const stages: Outcome["stages"] = new Map();
  const withRealData = new Set(terms.real.map(({ provider }) => provider));
  const toOverlay: BoundaryRecord[] = [];
  const movable = [...terms.movable].filter((record) => !isProvisioning(record));
  for (const [layer, inLayer] of groupBy(movable, (record) => record.layer.id)) {
    const real = terms.real.filter((record) => record.layer.id === layer);
    const realOf = groupBy(real, ({ provider }) => provider);
    const pieces = inLayer.filter(isReal);
    const overhangs = [...overhangBoxes(realOf, boundariesOf), ...pieces.map(({ box }) => box)];
    for (const [provider, own] of groupBy(inLayer, (record) => record.provider)) {
      const areas = boundariesOf.get(provider) ?? [];
      const isNear = (box: BBox): boolean => [...own, ...areas].some((record) => intersects(record.box, box));
      const meetsRealData = realOf.has(provider) || overhangs.some(isNear);
      const isUntouched = !withRealData.has(provider) && areAsStored(areas, terms.recordsOf(provider, PROVISIONING));
      if (!meetsRealData && isUntouched) continue;
      const isAlone = !meetsRealData && own.length === 1 && terms.dataset.config.requiredLayers.includes(layer);
      const followed = isAlone ? stagesFollowing(own[0], areas, terms.start) : undefined;
      if (followed) stages.set(own[0], followed);
      else toOverlay.push(...own, ...areas, ...real.filter(({ box }) => isNear(box)));
    }
  }
  return new Map([...stages, ...overlaid(terms, unique(toOverlay))]);
}

/** Whether a provider's boundaries are as its files have them, so that there is nothing to follow. */
function areAsStored(fitted: readonly BoundaryRecord[], stored: readonly BoundaryRecord[]): boolean {
  return fitted.length === stored.length && fitted.every((record) => !record.stored);
}

/** For each provider whose real polygons do not exactly fill its boundary, a box around the places where they differ. */
function overhangBoxes(real: Map<Provider, BoundaryRecord[]>, boundaries: Map<Provider, BoundaryRecord[]>): BBox[] {
  return [...real]
    .map(([provider, records]) => cancel(ringsOf(records), ringsOf(boundaries.get(provider) ?? [])))
    .filter((lines) => lines.length > 0)
    .map(bboxOf);
}

/** Undefined if two of the boundaries are ever in force at once. */
function stagesFollowing(
  { span }: BoundaryRecord,
  boundaries: readonly BoundaryRecord[],
  start: number,
): Stage[] | undefined {
  const periods = periodsOf([span, ...boundaries.map((boundary) => boundary.span)], start)
    .filter(({ from }) => inForce(span, from))
    .map((period) => ({ period, present: boundaries.filter((boundary) => inForce(boundary.span, period.from)) }));
  if (periods.some(({ present }) => present.length > 1)) return undefined;
  return periods.map(({ period, present }) => ({ span: period, shape: present[0]?.shape ?? [] }));
}

function overlaid(terms: Terms, records: BoundaryRecord[]): Outcome["stages"] {
  if (records.length === 0) return new Map();
  const movable = new Set(records.filter((record) => !isProvisioning(record) && terms.movable.has(record)));
  const real = records.filter((record) => !isProvisioning(record) && !movable.has(record));
  const besidePlaceholders = real.filter(({ provider, layer }) =>
    terms.recordsOf(provider, layer.id).some(isPlaceholder),
  );
  const cracks = new Cracks(groupBy(besidePlaceholders, ({ layer }) => layer).values());
  return reassign({
    dataset: partToOverlay({ ...terms.dataset, records, extent: undefined }),
    start: terms.start,
    cuts: cracks.cuts,
    mayEdit: (file) => isRecord(file) && movable.has(file),
    policy(allotment) {
      for (const layer of allotment.serviceLayers) {
        const present = allotment.records(layer).filter((record) => movable.has(record));
        // Every overhang is trimmed first, so that the provider beneath it finds the area free.
        for (const record of present) trim(allotment, record, terms);
        for (const own of groupBy(present, ({ provider }) => provider).values())
          fitProvider(allotment, own, terms, cracks);
      }
    },
  }).stages;
}

/** A real agency's piece keeps its overhang where it would lose that to a placeholder. */
function trim(allotment: Allotment, record: BoundaryRecord, terms: Terms): void {
  const layer = record.layer.id;
  const beatsPlaceholders = !isPlaceholder(record) && !terms.following.includes(record);
  const isLeftToPlaceholder = (face: number): boolean =>
    allotment.before(layer, face).every((other) => other === record || isPlaceholder(other)) &&
    allotment.before(PROVISIONING, face).some(({ provider }) => terms.recordsOf(provider, layer).some(isPlaceholder));
  const overhang = allotment.overlay.facesOf(record).filter((face) => !allotment.provisions(record.provider, face));
  allotment.take(record, beatsPlaceholders ? overhang.filter((face) => !isLeftToPlaceholder(face)) : overhang);
}

/** `own` are the movable records that one provider has in one layer. */
function fitProvider(allotment: Allotment, own: BoundaryRecord[], terms: Terms, cracks: Cracks): void {
  const { overlay } = allotment;
  const [{ provider }] = own;
  const layer = own[0].layer.id;
  const realAt = (face: number) => allotment.holders(layer, face).filter(isReal);
  const covered: number[] = [];
  for (const record of own.filter(isPlaceholder)) {
    const claimed = overlay.facesOf(record).filter((face) => realAt(face).length > 0);
    const lost = terms.unexcepted(allotment, "overlap", layer, claimed);
    allotment.take(record, lost);
    for (const face of lost) covered.push(face);
  }

  const area = unique(allotment.recordsOf(PROVISIONING, provider).flatMap((boundary) => overlay.facesOf(boundary)));
  const free = area.filter((face) => realAt(face).length === 0);
  const hasOwnRealData = allotment.recordsOf(layer, provider).length > own.length;
  const inCracks = new Set(
    hasOwnRealData ? [...cracks.among(allotment, free, realAt), ...sliversAmong(allotment, layer, free)] : [],
  );
  // A placeholder that was drawn around the real polygons is left as it is.
  if (exceedRounding(allotment, covered)) for (const record of own) allotment.take(record, inCracks);
  if (!allotment.isRequired(layer) || (hasOwnRealData && !own.some(isPlaceholder))) return;
  const empty = free.filter((face) => allotment.holders(layer, face).length === 0 && !inCracks.has(face));
  fillGaps(allotment, layer, terms.unexcepted(allotment, "gap", layer, empty));
}

/** Those of the faces that make up a sliver with real lines on all sides: of the layer, or of its provisioning boundary. */
function sliversAmong(allotment: Allotment, layer: string, faces: number[]): number[] {
  const { overlay } = allotment;
  const isRealLine = (half: number): boolean =>
    allotment.before(layer, overlay.across(half)).some(isReal) ||
    allotment.before(PROVISIONING, overlay.graph.faceOf[half]).some(isReal);
  return overlay
    .pieces(faces)
    .filter((piece) => overlay.border(piece).every(isRealLine) && !widthOver(overlay.polygon(piece), SLIVER_WIDTH))
    .flat();
}
