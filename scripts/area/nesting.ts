// Keeps the service layers nested in provisioning: each provider's polygons cover its area, and nothing else.

import { groupBy, unique } from "../collections.js";
import { UNBOUNDED } from "../geometry/coverage/planar-graph.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { PROVISIONING } from "../standards/profile.js";
import { keyOf } from "../standards/values.js";
import type { Allotment } from "./allotment.js";
import { nearestTo, type Sharing, shares } from "./share.js";

/**
 * Makes the service layers follow provisioning, as far as their records may be edited: wherever the policy has moved
 * it, and on the faces where it was `redrawn` before the overlay was made.
 */
export function followProvisioning(allotment: Allotment, redrawn: readonly number[] = []): void {
  const moved = allotment.changed(PROVISIONING);
  for (const layer of allotment.serviceLayers) {
    if (allotment.records(layer).length === 0) continue;
    trimOverhangs(allotment, layer, [...moved, ...redrawn]);
    // A gap that was there before is no part of the move.
    const wasGap = (face: number): boolean =>
      allotment.before(layer, face).length === 0 && allotment.before(PROVISIONING, face).length > 0;
    fillGaps(allotment, layer, unique([...moved.filter((face) => !wasGap(face)), ...redrawn]));
  }
}

export function trimOverhangs(allotment: Allotment, layer: string, faces: readonly number[]): void {
  for (const face of faces) {
    for (const record of allotment.holders(layer, face)) {
      if (!allotment.provisions(record.provider, face) && allotment.mayEdit(record, [face]))
        allotment.take(record, [face]);
    }
  }
}

/** Gives each of the faces that is provisioned and uncovered to its provider's polygons beside it. */
export function fillGaps(
  allotment: Allotment,
  layer: string,
  faces: readonly number[],
  style: Pick<Sharing<BoundaryRecord>, "cut" | "choose"> = { cut: "junctions" },
): void {
  const empty = faces.filter((face) => allotment.holders(layer, face).length === 0);
  const byProvider = groupBy(empty, (face) => {
    const providers = allotment.holders(PROVISIONING, face).map(({ provider }) => provider);
    return providers.find((provider) => takersOf(allotment, layer, provider, [face]).length > 0);
  });
  for (const [provider, own] of byProvider) {
    if (!provider) continue;
    for (const piece of allotment.overlay.pieces(own)) {
      const takers = takersOf(allotment, layer, provider, piece);
      const takerAt = (face: number) => allotment.holders(layer, face).find((record) => takers.includes(record));
      const parts = shares(allotment, piece, { layer, takerAt, ...style });
      for (const [record, part] of parts) allotment.give(record, part);
      const nearest = parts.length === 0 && allotment.isRequired(layer) && nearestTo(allotment, piece, takers);
      if (nearest) allotment.give(nearest, piece);
    }
  }
}

function takersOf(allotment: Allotment, layer: string, provider: Provider, faces: number[]): BoundaryRecord[] {
  return allotment.recordsOf(layer, provider).filter((record) => allotment.mayEdit(record, faces));
}

/**
 * Whether the service layers can follow if a face is left with only these providers. They cannot if a polygon that
 * may not be trimmed would be left outside its provisioning boundary, or if calls that have an agency would lose it.
 */
export function canFollow(allotment: Allotment, face: number, providers: readonly Provider[]): boolean {
  return allotment.serviceLayers.every((layer) => {
    const holders = allotment.holders(layer, face);
    const leaving = holders.filter(({ provider }) => !providers.includes(provider));
    const stuck = leaving.filter((record) => !allotment.mayEdit(record, [face]));
    if (stuck.some(({ provider }) => allotment.provisions(provider, face))) return false;
    if (providers.length === 0 || !allotment.isRequired(layer) || leaving.length - stuck.length < holders.length)
      return true;
    // A provider that has yet to bring a layer has one gap in it, before and after.
    const isAwaited = holders.length === 0 && providers.every((each) => allotment.recordsOf(layer, each).length === 0);
    return isAwaited || providers.some((provider) => takersOf(allotment, layer, provider, [face]).length > 0);
  });
}

/** The record in a provider's folder for the agency of `model`: that one, another of the same agency, or a new one. */
export function homeFor(allotment: Allotment, provider: Provider, model: BoundaryRecord): BoundaryRecord {
  if (model.provider === provider) return model;
  const own = takersOf(allotment, model.layer.id, provider, []).find((record) => sameAgency(record, model));
  return own ?? allotment.setting.guest(provider, model);
}

export function sameAgency(a: BoundaryRecord, b: BoundaryRecord): boolean {
  return ["Agency_ID", "ServiceURI", "DsplayName"].every(
    (name) => keyOf(a.properties[name]) === keyOf(b.properties[name]),
  );
}

/** Adds the faces to the extent, and any that they cut off from the outside. Its own holes stay. */
export function takeIntoExtent(allotment: Allotment, faces: readonly number[]): void {
  const { overlay } = allotment;
  const taken = new Set(faces);
  const [open] = overlay.pieces([UNBOUNDED, ...allotment.facesWhere((face) => !allotment.inExtent(face))]);
  const [, ...enclosed] = overlay.pieces(open.filter((face) => !taken.has(face)));
  allotment.setInExtent([...taken, ...enclosed.flat()], true);
}
