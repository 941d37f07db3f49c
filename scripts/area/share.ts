// Hands a piece to those around it. It is cut where that makes the shares fit, and each part goes to one taker.

import { remember } from "../collections.js";
import type { Loop } from "../geometry/coverage/outlines.js";
import { widthOver } from "../geometry/measure.js";
import { EdgeIndex } from "../geometry/points/nearest-edge.js";
import type { Line, Polygon } from "../geometry/shape.js";
import { crosscuts, type Side } from "../geometry/split/crosscuts.js";
import { midlines } from "../geometry/split/midlines.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import type { Allotment } from "./allotment.js";

export interface Sharing<T> {
  layer: string;
  /** Who, if anyone, may take a part that borders this face. */
  takerAt(face: number): T | undefined;
  /** Across the piece at junctions, there and at a sliver's branches too, or down its middle. */
  cut: "junctions" | "branches" | "middle";
  /** Picks among the takers that a part has much of its outline along, the longest first. The default is that one. */
  choose?(takers: T[], part: number[]): T | undefined;
  /** Leave a part that runs on away from every taker, rather than give it to one that it joins. */
  onlyInFront?: boolean;
}

/** A taker with less than this share of the longest contact only meets the end of a part. */
const SLIGHT = 0.25;

/** Each part of the piece that has a taker. The faces must be joined. */
export function shares<T>(allotment: Allotment, piece: number[], sharing: Sharing<T>): [T, number[]][] {
  const { overlay } = allotment;
  const { takerAt, choose = ([longest]) => longest, onlyInFront } = sharing;
  askForCuts(allotment, piece, sharing);
  const inPiece = new Set(piece);
  const given = new Map<number, T>();
  const result: [T, number[]][] = [];
  let waiting = overlay.pieces(piece, true);
  for (let first = true; waiting.length > 0; first = false) {
    const round = waiting.map((part): [T | undefined, number[]] => {
      const contacts = new Map<T, number>();
      let perimeter = 0;
      for (const half of overlay.border(part)) {
        const [face, length] = [overlay.across(half), overlay.lengthOf(half)];
        const taker = inPiece.has(face) ? given.get(face) : takerAt(face);
        if (taker !== undefined) contacts.set(taker, (contacts.get(taker) ?? 0) + length);
        if (!inPiece.has(face)) perimeter += length;
      }
      const ranked = [...contacts].sort((a, b) => b[1] - a[1]);
      const least = SLIGHT * (onlyInFront && first ? Math.max(ranked[0]?.[1], perimeter / 2) : ranked[0]?.[1]);
      const takers = ranked.filter(([, length]) => length >= least).map(([taker]) => taker);
      // A part that lies wholly among others, as at a crossing of slivers, is in front of whoever took those.
      const isBeyond = onlyInFront && !first && perimeter > ranked[0]?.[1];
      return [takers.length > 0 && !isBeyond ? choose(takers, part) : undefined, part];
    });
    const taken = round.filter((share): share is [T, number[]] => share[0] !== undefined);
    if (taken.length === 0) break;
    for (const [taker, part] of taken) {
      result.push([taker, part]);
      for (const face of part) given.set(face, taker);
    }
    waiting = round.filter(([taker]) => taker === undefined).map(([, part]) => part);
  }
  return result;
}

function askForCuts<T>(allotment: Allotment, piece: number[], { layer, takerAt, cut, onlyInFront }: Sharing<T>): void {
  const { overlay, setting } = allotment;
  const ask = setting.cutter(layer);
  if (!ask) return;
  const numbers = new Map<T, number>();
  const sidesOf = (loop: Loop): Side[] => {
    const faces = Array.from(loop, (half) => overlay.across(half));
    const takers = faces.map(takerAt);
    const beyond = faces.map((face, i) => takers[i] ?? allotment.holders(layer, face)[0]);
    const starts = [...beyond.keys()].filter((i) => beyond[i] !== beyond.at(i - 1));
    const ring = overlay.outliner.line(loop);
    const twice = new Float64Array(2 * ring.length - 2);
    twice.set(ring);
    twice.set(ring, ring.length - 2);
    return (starts.length > 0 ? starts : [0]).map((start, k, all) => {
      const taker = takers[start];
      const line = twice.subarray(2 * start, 2 * (all[k + 1] ?? all[0] + loop.length) + 2);
      return { line, taker: taker === undefined ? undefined : remember(numbers, taker, () => numbers.size) };
    });
  };
  const rings = overlay.outliner.rings(piece, sidesOf);
  if (numbers.size < (onlyInFront ? 1 : 2) || (cut !== "middle" && rings.flat().length < 3)) return;
  const polygon = overlay.polygon(piece);
  const width = widthOver(polygon, 0)?.meters;
  if (!width) return;
  const isHairline = width <= setting.dataset.config.tolerance.widthMeters;
  ask(cutsOf(polygon, rings, width, cut === "middle" && isHairline ? "junctions" : cut));
}

function cutsOf(polygon: Polygon, rings: Side[][], width: number, cut: Sharing<unknown>["cut"]): Line[] {
  return cut === "middle"
    ? midlines(polygon, rings.flat(), width)
    : crosscuts(polygon, rings, width, cut === "branches");
}

/** Of some records, the one whose outline came nearest to a piece, if any was within `reach` meters. */
export function nearestTo(
  { overlay }: Allotment,
  piece: number[],
  records: readonly BoundaryRecord[],
  reach = Infinity,
): BoundaryRecord | undefined {
  if (records.length < 2 && reach === Infinity) return records[0];
  const rings = records.flatMap((record) => record.shape.flat().map((line) => ({ record, line })));
  const [shell] = overlay.polygon(piece);
  const nearest = new EdgeIndex(rings.map(({ line }) => line)).nearest([shell[0], shell[1]], reach);
  return nearest && rings[nearest.line].record;
}
