// The policy by which placeholders give way to a real provisioning boundary:
//
//     +————————+————————+            +——————————+——————+       B's placeholder loses what the real A covers, and
//     |   A    |   B    |     ->     |  real A   \  B  |       takes what A's old outline leaves. Along the state
//     +————————+————————+            +———————+————'————+       line, a placeholder extent does the same.
//
// A crack between two real lines is never papered over: it stays a gap, for their providers to resolve.

import { type Allotment, EXTENT, type Member } from "../../area/allotment.js";
import { followProvisioning } from "../../area/nesting.js";
import { nearestTo, shares } from "../../area/share.js";
import { unique } from "../../collections.js";
import { ROUNDING, SLIVER_WIDTH } from "../../geometry/compare.js";
import { UNBOUNDED } from "../../geometry/coverage/planar-graph.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { PROVISIONING } from "../../standards/profile.js";

/** A provider's provisioning boundary as it was before the import. */
export interface Former extends Member {
  provider: Provider;
  wasPlaceholder: boolean;
}

export interface Arrival {
  /** The provisioning records that the placeholders must fit. */
  lines: readonly BoundaryRecord[];
  formers: readonly Former[];
  /** The providers whose real lines run beside those without matching them, each with the widest crack to expect. */
  differing: ReadonlyMap<Provider, number>;
  /** The lines that the extent must take in. */
  extending: readonly BoundaryRecord[];
  /** Whether the extent only stands in for the state line. One that does not can grow, and never shrinks. */
  softExtent: boolean;
}

/** An area that real lines surround, and the placeholder nearby that was given it. */
export interface Guess {
  heir: BoundaryRecord;
  piece: number[];
}

const OUTSIDE = "outside";
type Taker = BoundaryRecord | typeof OUTSIDE;

/** In meters: how far a placeholder is taken to stray from the real line. */
export const PLACEHOLDER_ERROR = 2500;
/** A part that the new line cuts off a placeholder is debris if it is less than this share of it. */
const DEBRIS = 0.02;
/** No more than this share of a crack's outline is open, or along a placeholder. */
const MOUTHS = 0.1;

export function giveWay(allotment: Allotment, arrival: Arrival): Guess[] {
  const { overlay } = allotment;
  const lines = arrival.lines.filter((line) => allotment.records(PROVISIONING).includes(line));
  const arrived = new Set(lines.map(({ provider }) => provider));
  const claimed = new Set(lines.flatMap((line) => overlay.facesOf(line)));
  const formers = arrival.formers.filter(({ provider }) => arrived.has(provider));
  const soft = allotment.records(PROVISIONING).filter((record) => allotment.mayEdit(record));

  const vacated = formers.flatMap((former) => (former.wasPlaceholder ? overlay.facesOf(former) : []));
  for (const record of soft) {
    const own = overlay.facesOf(record);
    const lost = arrived.has(record.provider)
      ? own
      : [...own.filter((face) => claimed.has(face)), ...debrisOf(allotment, record, claimed)];
    allotment.take(record, lost);
    for (const face of lost) vacated.push(face);
  }
  const isEmpty = (face: number): boolean => allotment.holders(PROVISIONING, face).length === 0;
  const heirs = soft.filter(({ provider }) => !arrived.has(provider) && canGrow(allotment, provider));
  // Where two placeholders met a real line, their corner was rounded off it, and may have left a hairline.
  const hairlines = allotment
    .facesWhere((face) => isEmpty(face) === allotment.inExtent(face) && arrival.softExtent)
    .filter((face) => !widthOver(overlay.polygon([face]), ROUNDING));
  allotment.setInExtent(hairlines, true);
  const extending = lines.filter((line) => arrival.extending.includes(line)).flatMap((line) => overlay.facesOf(line));
  const guesses = handOn(
    allotment,
    unique([...vacated, ...hairlines, ...extendExtent(allotment, new Set(extending))]).filter(isEmpty),
    heirs,
    arrival,
  );
  // What a real line gives up is not known to be outside the state, nor any distant provider's.
  const withdrawn = formers.flatMap((former) => (former.wasPlaceholder ? [] : overlay.facesOf(former))).filter(isEmpty);
  for (const piece of overlay.pieces(withdrawn)) {
    const takerAt = (face: number) => allotment.holders(PROVISIONING, face).find((record) => heirs.includes(record));
    const parts = shares(allotment, piece, { layer: PROVISIONING, takerAt, cut: "branches", onlyInFront: true });
    for (const [heir, part] of parts) allotment.give(heir, part);
  }

  followProvisioning(allotment, [...claimed, ...formers.flatMap((former) => overlay.facesOf(former))]);
  return guesses;
}

/** A placeholder cannot take more area once a required layer of its provider is real, and so cannot follow. */
function canGrow(allotment: Allotment, provider: Provider): boolean {
  return allotment.serviceLayers.every((layer) => {
    const own = allotment.recordsOf(layer, provider);
    return !allotment.isRequired(layer) || own.length === 0 || own.some((record) => allotment.mayEdit(record));
  });
}

function debrisOf({ overlay }: Allotment, record: BoundaryRecord, claimed: ReadonlySet<number>): number[] {
  const own = overlay.facesOf(record);
  if (!own.some((face) => claimed.has(face))) return [];
  const least = DEBRIS * areaOf(record.shape);
  return overlay
    .pieces(own.filter((face) => !claimed.has(face)))
    .filter((piece) => overlay.border(piece).some((half) => claimed.has(overlay.across(half))))
    .filter((piece) => areaOf([overlay.polygon(piece)]) < least)
    .flat();
}

/** Takes the claimed faces into the extent, and any that they cut off from the outside, which it gives. */
function extendExtent(allotment: Allotment, claimed: ReadonlySet<number>): number[] {
  const { overlay, setting } = allotment;
  const { extent } = setting.dataset;
  if (!extent || !allotment.mayEdit(extent)) return [];
  const outside = [UNBOUNDED, ...allotment.facesWhere((face) => allotment.before(EXTENT, face).length === 0)];
  const [open] = overlay.pieces(outside);
  const enclosed = overlay
    .pieces(open.filter((face) => !claimed.has(face)))
    .slice(1)
    .flat();
  allotment.setInExtent([...claimed, ...enclosed], true);
  return enclosed;
}

function handOn(allotment: Allotment, vacated: number[], heirs: BoundaryRecord[], arrival: Arrival): Guess[] {
  const { overlay, setting } = allotment;
  const isVacated = new Set(vacated);
  const takerAt = (face: number): Taker | undefined => {
    const holders = allotment.holders(PROVISIONING, face);
    if (holders.length > 0 || isVacated.has(face)) return holders.find((record) => heirs.includes(record));
    return !setting.dataset.extent || (arrival.softExtent && !allotment.inExtent(face)) ? OUTSIDE : undefined;
  };
  const sidesOf = (part: number[]): number[] => overlay.border(part).map((half) => overlay.across(half));
  const providersAround = (part: number[]): Provider[] =>
    unique(sidesOf(part).flatMap((face) => allotment.holders(PROVISIONING, face).map(({ provider }) => provider)));
  const reachesOf = (part: number[]): number[] =>
    providersAround(part).flatMap((each) => arrival.differing.get(each) ?? []);
  const isCrack = (part: number[]): boolean => {
    if (providersAround(part).length < 2) return false;
    const lengthOf = (halves: number[]): number => halves.reduce((sum, half) => sum + overlay.lengthOf(half), 0);
    const border = overlay.border(part);
    const mouths = border.filter((half) => {
      const face = overlay.across(half);
      return takerAt(face) || allotment.holders(PROVISIONING, face).length === 0;
    });
    if (lengthOf(mouths) > MOUTHS * lengthOf(border)) return false;
    const polygon = overlay.polygon(part);
    const width = widthOver(polygon, setting.dataset.config.tolerance.widthMeters)?.meters ?? Infinity;
    return width <= Math.max(SLIVER_WIDTH, ...reachesOf(part)) && areaOf([polygon]) > 10 * width ** 2;
  };
  const isDisputed = (part: number[]): boolean => reachesOf(part).length > 0 && isCrack(part);

  const open = overlay.pieces(vacated, true).filter((part) => !isDisputed(part));
  const guesses: Guess[] = [];
  const gifts = overlay.pieces(open.flat()).flatMap((piece): [Taker, number[]][] => {
    const parts = shares(allotment, piece, { layer: PROVISIONING, takerAt, cut: "junctions" });
    const isSliver = reachesOf(piece).includes(SLIVER_WIDTH) || isCrack(piece);
    if (parts.length > 0 || isSliver || !widthOver(overlay.polygon(piece), ROUNDING)) return parts;
    // Real lines surround it. It may be an exclave, or a small city whose placeholder was drawn in the wrong place.
    const heir = nearestTo(allotment, piece, heirs, PLACEHOLDER_ERROR);
    if (heir) guesses.push({ heir, piece });
    return heir ? [[heir, piece]] : [];
  });
  // A crack does not end where the placeholder drew the state line.
  const outside = allotment.facesWhere((face) => takerAt(face) === OUTSIDE);
  allotment.setInExtent(overlay.pieces(outside, true).filter(isDisputed).flat(), true);
  for (const [taker, part] of gifts) {
    if (taker === OUTSIDE) allotment.setInExtent(part, false);
    else allotment.give(taker, part);
  }
  return guesses;
}

/** The extent has no dates. Where it has moved for a scheduled line, the placeholders follow it in every period. */
export function followExtent(allotment: Allotment, former: Member): void {
  const { overlay } = allotment;
  const was = new Set(overlay.facesOf(former));
  const soft = allotment.records(PROVISIONING).filter((record) => allotment.mayEdit(record));
  const lost = [...was].filter((face) => !allotment.inExtent(face));
  for (const record of soft) allotment.take(record, lost);
  const frames = (face: number) => allotment.holders(PROVISIONING, face);
  const gained = allotment.facesWhere((face) => allotment.inExtent(face) && !was.has(face) && !frames(face).length);
  const takerAt = (face: number) => frames(face).find((record) => soft.includes(record));
  for (const piece of overlay.pieces(gained))
    for (const [heir, part] of shares(allotment, piece, { layer: PROVISIONING, takerAt, cut: "junctions" }))
      allotment.give(heir, part);
  followProvisioning(allotment);
}
