// From faulty cells to defects: joined into pieces, measured, and held to the tolerance.

import { compareText, groupBy, unique } from "../../collections.js";
import { bboxOf } from "../../geometry/bbox.js";
import { DECIMALS } from "../../geometry/canonical.js";
import { ROUNDING } from "../../geometry/compare.js";
import { areaOf, pointsBeside, widthOver } from "../../geometry/measure.js";
import { containingPolygons } from "../../geometry/points/point-in-polygon.js";
import type { Position } from "../../geometry/shape.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { localDateText } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { areaText, lengthText, placeText } from "../../words.js";
import type { Context, Observation } from "../engine/rule.js";
import { type Patch, type Piece, piecesOf } from "./connected-pieces.js";

export interface Defect<P> extends Piece<P> {
  areaM2: number;
  widthM: number;
  point: Position;
}

/** The connected pieces that the patches make up, less those under tolerance. */
export function defectsOf<P extends Patch>(patches: readonly P[], context: Context): Defect<P>[] {
  return measured(piecesOf(patches, context.at), context);
}

/** The pieces that are over the tolerance. The others are counted. */
export function measured<P>(pieces: readonly Piece<P>[], context: Context): Defect<P>[] {
  const { defects, hairlines } = byTolerance(pieces, context);
  context.overlay.underTolerance += hairlines.length;
  return defects;
}

export function byTolerance<P>(
  pieces: readonly Piece<P>[],
  { dataset }: Context,
): { defects: Defect<P>[]; hairlines: Piece<P>[] } {
  const { widthMeters, areaSquareMeters } = dataset.config.tolerance;
  const defects: Defect<P>[] = [];
  const hairlines: Piece<P>[] = [];
  for (const piece of pieces) {
    const width = widthOver(piece.polygon, widthMeters);
    const areaM2 = width ? areaOf([piece.polygon]) : 0;
    if (width && areaM2 >= areaSquareMeters)
      defects.push({ ...piece, areaM2, widthM: width.meters, point: width.point });
    else hairlines.push(piece);
  }
  return { defects, hairlines };
}

/** The parts of an observation that every defect has. `claim` goes between its size and its place. */
export function described(
  { polygon, span, areaM2, widthM, point }: Defect<unknown>,
  claim: string,
  parties: readonly string[],
  { at, dataset }: Context,
): Omit<Observation, "providers" | "files" | "help"> {
  const { timeZone } = dataset.config;
  const from = span.from > at ? ` from ${localDateText(span.from, timeZone)}` : "";
  const until = span.until < Infinity ? ` until ${localDateText(span.until, timeZone)}` : "";
  return {
    fingerprint: [...parties.toSorted(), ...bboxOf([polygon[0]]).map((edge) => edge.toFixed(DECIMALS))],
    message: `${areaText(areaM2, dataset.config.units)} (${lengthText(widthM, dataset.config.units)} wide) ${claim}${from}${until}, at ${placeText(point)}`,
    point,
    areaM2,
    widthM,
    span,
    shape: [polygon],
  };
}

/** Whether a test holds for all of a defect, but for any hairlines that rounding has left along its edges. */
export function holdsThroughout<P extends Patch>({ patches }: Defect<P>, test: (patch: P) => boolean): boolean {
  return patches.some(test) && patches.every((patch) => test(patch) || !widthOver(patch.polygon, ROUNDING));
}

export function giveTo({ id, name }: Provider): Observation["remedy"] {
  return { does: `give it to ${name}`, to: id };
}

/** Added to the help of a defect that dates bring about, where moving a line is not the likely fix. */
export function scheduleHelp({ span }: Defect<unknown>, { at }: Context): string {
  return span.from > at
    ? " It begins on a set date: a record must expire at the instant its successor takes effect."
    : "";
}

/** What `observe` finds in each layer, provisioning first, less what lies in an area that was found in an earlier one. */
export function onceForAllLayers({ dataset }: Context, observe: (layer: string) => Observation[]): Observation[] {
  const found: Observation[] = [];
  for (const layer of unique([PROVISIONING, ...dataset.config.profile.layers.keys()])) {
    const known = found.map(({ shape = [] }) => ({ shape, box: bboxOf(shape.flat()) }));
    found.push(...observe(layer).filter(({ point }) => !point || containingPolygons(known, [point])[0].length === 0));
  }
  return found;
}

/** How far outside a defect its neighbors are looked for, in meters: past any hairline that rounding leaves. */
const REACH = 0.02;

/** The records that border each defect when it begins, those with the most edges on it first. */
export function withNeighbors<D extends Defect<unknown>>(
  defects: D[],
  records: BoundaryRecord[],
): { defect: D; neighbors: BoundaryRecord[] }[] {
  const probes = defects.map(({ polygon }) => pointsBeside(polygon, REACH));
  const holders = containingPolygons(records, probes.flat());
  let end = 0;
  return defects.map((defect, i) => {
    end += probes[i].length;
    const beside = holders.slice(end - probes[i].length, end).flat();
    const edges = groupBy(
      beside.filter(({ span }) => inForce(span, defect.span.from)),
      (record) => record,
    );
    const ranked = [...edges.values()].sort((a, b) => b.length - a.length || compareText(a[0].file, b[0].file));
    return { defect, neighbors: ranked.map(([record]) => record) };
  });
}
