// How much of a space beside real lines a placeholder's error can explain.
//
//     ————————+   +————————          The strip along the edge is the extent's error. The one that runs on between
//       real  |   |  real            two real boundaries may be an estuary that both leave out, or a neck of a third
//     ————————+   +————————          county, or a mistake. It is filled or let go too, but not in silence.
//     .....................  extent

import { unique } from "../../collections.js";
import { widthOver } from "../../geometry/measure.js";
import { EdgeIndex } from "../../geometry/points/nearest-edge.js";
import { approaches, bridges } from "../../geometry/split/bridges.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { PLACEHOLDER_ERROR, WIDEST_MISFIT } from "../../repository/placeholder.js";
import { PROVISIONING } from "../../standards/profile.js";
import { type Allotment, EXTENT } from "../allotment.js";
import type { RealHolders } from "./cracks.js";

/** In widths of a strip: where its sides are farther apart than this, it has opened out. */
const MOUTH = 1.2;

/** Those of the faces that the files have in the extent, and in no boundary. */
function unclaimed(allotment: Allotment, faces: readonly number[]): number[] {
  const isInExtent = (face: number): boolean =>
    !allotment.setting.dataset.extent || allotment.before(EXTENT, face).length > 0;
  return faces.filter((face) => allotment.before(PROVISIONING, face).length === 0 && isInExtent(face));
}

/** Whether a space is too wide to be a placeholder's error, as when a file is missing. */
export function isWide(allotment: Allotment, piece: number[]): boolean {
  return allotment.overlay.shape(unclaimed(allotment, piece)).some((polygon) => widthOver(polygon, WIDEST_MISFIT));
}

/** Gives a test of whether a part of a space runs on between two providers' real lines, and asks for it to be cut off. */
export function stripTest(
  allotment: Allotment,
  piece: number[],
  takerAt: (face: number) => unknown,
  realAt: RealHolders,
): (part: number[]) => boolean {
  const { overlay, setting } = allotment;
  const realAlong = (halves: number[]): BoundaryRecord[] =>
    unique(halves.flatMap((half) => realAt(overlay.across(half))));
  const haveTwoProviders = (records: BoundaryRecord[]): boolean =>
    unique(records.map(({ provider }) => provider)).length > 1;
  const border = overlay.border(piece);
  if (!haveTwoProviders(realAlong(border))) return () => false;

  const fronts = new EdgeIndex(
    border.filter((half) => takerAt(overlay.across(half))).map((half) => overlay.edge(half)),
  );
  const isOutOfReach = (half: number): boolean => {
    const [x0, y0, x1, y1] = overlay.edge(half);
    return !fronts.nearest([(x0 + x1) / 2, (y0 + y1) / 2], PLACEHOLDER_ERROR);
  };
  const sidesOutOfReach = (faces: number[]): BoundaryRecord[] =>
    realAlong(overlay.border(unclaimed(allotment, faces)).filter(isOutOfReach));
  const sides = sidesOutOfReach(piece);
  if (!haveTwoProviders(sides)) return () => false;
  const reach = MOUTH * (widthOver(overlay.polygon(piece), 0)?.meters ?? 0);
  setting.cutter(PROVISIONING)?.(approaches(sides, reach).flatMap(({ lines }) => bridges(...lines, reach) ?? []));
  return (part) => haveTwoProviders(sidesOutOfReach(part));
}
