// The policy of `resolve`: people have decided that some defects go to one provider, or are split.

import type { Allotment, Member } from "../../area/allotment.js";
import { fillGaps, followProvisioning, homeFor, trimOverhangs } from "../../area/nesting.js";
import { nearestTo, shares } from "../../area/share.js";
import { groupBy, unique } from "../../collections.js";
import { widthOver } from "../../geometry/measure.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { agencyKey } from "../../repository/speakers.js";
import type { RuleResult } from "../../rules/engine/run-rules.js";
import { dispatcherAmong } from "../../rules/psap-police-mismatch.js";
import { PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";

/** A finding as an area of the overlay. */
export interface Defect extends Member {
  finding: RuleResult;
  /** The layers in which the same area is at fault. */
  layers: ReadonlySet<string>;
}

export interface Decision {
  /** With none, the defects are split. */
  to?: Provider;
  /** Split only among these. */
  among?: readonly Provider[];
}

export function applyDecision(allotment: Allotment, defects: readonly Defect[], decision: Decision): void {
  const current = defects.filter(({ finding: { span } }) => !span || inForce(span, allotment.span.from));
  const [mismatches, others] = [true, false].map((is) =>
    current.filter(({ finding }) => (finding.rule === "psap-police-mismatch") === is),
  );
  for (const defect of others) decideProvisioning(allotment, defect, decision);
  for (const defect of defects)
    if (decision.to && !current.includes(defect)) extendForGood(allotment, defect, decision.to);
  followProvisioning(allotment);
  for (const defect of others) if (defect.finding.layer !== PROVISIONING) decideService(allotment, defect, decision);
  for (const defect of mismatches) alignPolice(allotment, allotment.overlay.facesOf(defect));
}

/** The extent has no dates, so what it gains for one period it gains for all the others, and must be covered in them. */
function extendForGood(allotment: Allotment, defect: Defect, to: Provider): void {
  const { rule, layer } = defect.finding;
  if (
    !allotment.setting.dataset.extent ||
    rule === "gap" ||
    (layer !== PROVISIONING && rule !== "outside-provisioning")
  )
    return;
  const beyond = allotment.overlay.facesOf(defect).filter((face) => !allotment.inExtent(face));
  annex(
    allotment,
    to,
    beyond.filter((face) => allotment.holders(PROVISIONING, face).length === 0),
    () => [],
  );
  allotment.setInExtent(beyond, true);
}

/** The faces of a defect that are still at fault in a way, and any hairline of the same fault that rounding has left beside them. */
function facesAtFault(allotment: Allotment, defect: Defect, isFault: (face: number) => boolean): number[] {
  const { overlay, setting } = allotment;
  const inside = new Set(overlay.facesOf(defect).filter(isFault));
  const beside = unique(overlay.border([...inside]).map((half) => overlay.across(half)));
  const isHairline = (face: number): boolean =>
    face > 0 && isFault(face) && !widthOver(overlay.polygon([face]), setting.dataset.config.tolerance.widthMeters);
  return [...inside, ...beside.filter(isHairline)];
}

function recordsIn(allotment: Allotment, { layer = "", files }: RuleResult): BoundaryRecord[] {
  return allotment.records(layer).filter(({ file }) => files.includes(file));
}

function decideProvisioning(allotment: Allotment, defect: Defect, { to, among }: Decision): void {
  const { rule, layer } = defect.finding;
  const frames = (face: number) => allotment.holders(PROVISIONING, face);
  const own = recordsIn(allotment, defect.finding);
  const isHeld = (face: number): boolean => own.every((each) => allotment.holders(each.layer.id, face).includes(each));
  const faces = (isFault: (face: number) => boolean): number[] => facesAtFault(allotment, defect, isFault);
  if (to && layer !== PROVISIONING) {
    // The boundary moves only if every service would: one agency's line is no reason to move the others.
    const services = allotment.serviceLayers.filter((each) => allotment.recordsOf(each, to).length > 0);
    const isWhole = services.every((each) => defect.layers.has(each));
    const moving = faces(
      (face) =>
        (rule === "gap" ? allotment.holders(layer ?? "", face).length === 0 : isHeld(face)) &&
        !allotment.provisions(to, face) &&
        (isWhole || frames(face).length === 0) &&
        allotment.overlay.covering(face).includes(defect),
    );
    annex(allotment, to, moving, frames);
  } else if (rule === "gap") {
    const empty = faces(
      (face) => frames(face).length === 0 && (allotment.inExtent(face) || !allotment.setting.dataset.extent),
    );
    if (to) annex(allotment, to, empty, frames);
    else splitGap(allotment, PROVISIONING, empty, among);
  } else if (layer === PROVISIONING) {
    const faulty = faces((face) => isHeld(face) && (rule === "overlap" || !allotment.inExtent(face)));
    if (to) annex(allotment, to, faulty, () => own);
    else if (rule === "overlap") splitOverlap(allotment, own, faulty);
    else for (const record of own) allotment.take(record, faulty);
  }
}

/** Gives faces to one provider's provisioning boundary, in place of the `losers`. The extent grows if it must. */
function annex(
  allotment: Allotment,
  to: Provider,
  faces: number[],
  losers: (face: number) => readonly BoundaryRecord[],
): void {
  for (const piece of allotment.overlay.pieces(faces)) {
    const frames = allotment.recordsOf(PROVISIONING, to);
    const taker = losers(piece[0]).find((each) => each.provider === to) ?? nearestTo(allotment, piece, frames);
    if (!taker) continue;
    for (const face of piece) for (const loser of losers(face)) allotment.take(loser, [face]);
    allotment.give(
      taker,
      piece.filter((face) => !allotment.provisions(to, face)),
    );
    allotment.setInExtent(piece, true);
  }
}

/** Among the polygons around it, each part going into the folder of the provider that it lies in. */
function splitGap(allotment: Allotment, layer: string, faces: number[], among?: readonly Provider[]): void {
  const records = allotment.records(layer).filter(({ provider }) => !among || among.includes(provider));
  const takerAt = (face: number) => allotment.holders(layer, face).find((record) => records.includes(record));
  for (const piece of allotment.overlay.pieces(faces)) {
    const parts = shares(allotment, piece, { layer, takerAt, cut: "middle" });
    const nearest = parts.length === 0 && nearestTo(allotment, piece, records);
    for (const [record, part] of nearest ? [[nearest, piece] as const] : parts) {
      if (layer === PROVISIONING) allotment.give(record, part);
      else serve(allotment, record, part);
    }
  }
}

/** `pair` is in order of authority. */
function splitOverlap(allotment: Allotment, pair: BoundaryRecord[], faces: number[]): void {
  const { overlay } = allotment;
  const layer = pair[0].layer.id;
  const takerAt = (face: number) => {
    const holders = pair.filter((record) => allotment.holders(layer, face).includes(record));
    return holders.length === 1 ? holders[0] : undefined;
  };
  for (const piece of overlay.pieces(faces)) {
    const beside = overlay.border(piece).map((half) => takerAt(overlay.across(half)));
    // One polygon lies inside the other here. An enclave keeps its area, as half of it would be no border at all.
    const enclave = pair.find((record) => !beside.includes(record));
    const parts = enclave ? [[enclave, piece] as const] : shares(allotment, piece, { layer, takerAt, cut: "middle" });
    for (const [keeper, part] of parts) for (const record of pair) if (record !== keeper) allotment.take(record, part);
  }
}

/** Has the agency of `model` alone serve some faces, from the folder of whichever provider each lies in. */
function serve(allotment: Allotment, model: BoundaryRecord, faces: readonly number[]): void {
  const hostOf = (face: number) =>
    allotment.provisions(model.provider, face) ? model.provider : allotment.holders(PROVISIONING, face)[0]?.provider;
  for (const [host, own] of groupBy(faces, hostOf)) {
    if (!host) continue;
    for (const face of own) for (const other of allotment.holders(model.layer.id, face)) allotment.take(other, [face]);
    allotment.give(homeFor(allotment, host, model), own);
  }
}

function decideService(allotment: Allotment, defect: Defect, { to, among }: Decision): void {
  const { overlay } = allotment;
  const { rule, layer = "" } = defect.finding;
  const own = recordsIn(allotment, defect.finding);
  const isGap = (face: number): boolean =>
    allotment.holders(layer, face).length === 0 && allotment.holders(PROVISIONING, face).length > 0;
  const isHeld = (face: number): boolean => own.every((record) => allotment.holders(layer, face).includes(record));
  const isOutside = (face: number): boolean => isHeld(face) && !allotment.provisions(own[0].provider, face);
  const faces = facesAtFault(allotment, defect, rule === "gap" ? isGap : rule === "overlap" ? isHeld : isOutside);

  for (const piece of to ? overlay.pieces(faces.filter((face) => !allotment.provisions(to, face))) : []) {
    const candidates = allotment.recordsOf(layer, to as Provider);
    const model =
      own.find((record) => rule !== "gap" && candidates.includes(record)) ?? nearestTo(allotment, piece, candidates);
    if (model) serve(allotment, model, piece);
  }
  // Between two providers' service polygons, it is the provisioning line that says whose the area is.
  trimOverhangs(allotment, layer, faces);
  const shared = rule === "overlap" ? faces.filter(isHeld) : [];
  const keeper = own.find(({ provider }) => provider === to);
  if (keeper) for (const record of own.filter((each) => each !== keeper)) allotment.take(record, shared);
  else if (shared.length > 0) splitOverlap(allotment, own, shared);
  fillGaps(allotment, layer, faces, { cut: rule === "gap" ? "middle" : "junctions" });
  // A provider with no polygon in the layer is served by its neighbors' agencies.
  if (allotment.isRequired(layer)) splitGap(allotment, layer, faces.filter(isGap), to ? [to] : among);
}

/** The police line follows the PSAP's. Where that PSAP dispatches no police area, its own line gives way instead. */
function alignPolice(allotment: Allotment, faces: readonly number[]): void {
  const psaps = allotment.records("psap");
  const dispatcherOf = dispatcherAmong(psaps);
  const matches = (psap?: BoundaryRecord, police?: BoundaryRecord): boolean =>
    !!psap && !!police && dispatcherOf(police) === agencyKey(psap);
  const at = (face: number) => ["psap", "police"].map((layer) => allotment.holders(layer, face)[0]);
  const apart = faces.filter((face) => !matches(...(at(face) as [BoundaryRecord, BoundaryRecord])));
  for (const alike of groupBy(apart, (face) =>
    at(face)
      .map((record) => record?.file)
      .join(),
  ).values()) {
    for (const piece of allotment.overlay.pieces(alike)) {
      const [psap, police] = at(piece[0]);
      const model =
        nearestTo(
          allotment,
          piece,
          allotment.records("police").filter((each) => matches(psap, each)),
        ) ??
        nearestTo(
          allotment,
          piece,
          psaps.filter((each) => matches(each, police)),
        );
      if (model) serve(allotment, model, piece);
    }
  }
}
