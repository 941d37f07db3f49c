// A crack between two outlines is open at its ends, so no overlay has it as a face. Short cuts close it off:
//
//          A        .'
//     ——————————————+                 A bridge crosses the crack at the last vertex that is within reach of the
//        crack      :   open          other side.
//     ——————————————+
//          B         '.

import { remember } from "../../collections.js";
import { bboxOf, expand, indexBBoxes } from "../bbox.js";
import { ALONE, twinsOf } from "../coverage/edge-cancellation.js";
import { metersPerDegree } from "../measure.js";
import { EdgeIndex } from "../points/nearest-edge.js";
import { isClosed, type Line, type Shape, toPositions } from "../shape.js";

/** Edges are looked up in runs of this many. */
const RUN = 16;

/**
 * The bridges at the ends of each stretch where two outlines run within `reach` meters of each other. There are none if
 * the two agree, by sharing most of the vertices that are so near, and the result is undefined if no vertex is.
 * `sharedEdges` is how many more edges they share than the lines show.
 */
export function bridges(
  one: readonly Line[],
  other: readonly Line[],
  reach: number,
  sharedEdges = 0,
): Line[] | undefined {
  const cuts: Line[] = [];
  let shared = 2 * sharedEdges;
  let near = shared;
  for (const [from, to] of [
    [one, other],
    [other, one],
  ]) {
    const index = new EdgeIndex(to);
    for (const line of from) {
      const isRing = isClosed(line);
      const vertices = toPositions(line).slice(isRing ? 1 : 0);
      const feet = vertices.map((vertex) => index.nearest(vertex, reach));
      const isNear = (i: number): boolean => !!feet[isRing ? (i + feet.length) % feet.length : i];
      for (const [i, foot] of feet.entries()) {
        if (!foot) continue;
        near++;
        if (foot.meters === 0) shared++;
        else if (!isNear(i - 1) || !isNear(i + 1)) cuts.push(Float64Array.of(...vertices[i], ...foot.point));
      }
    }
  }
  if (near === 0) return undefined;
  return shared >= near / 2 ? [] : cuts;
}

/** Two shapes that come near each other. */
export interface Approach<T> {
  pair: [T, T];
  /** For each of the two, the stretches of its outline that are near the other, and that it shares with no shape. */
  lines: [Line[], Line[]];
  sharedEdges: number;
}

/** A few edges in a row that have no twin, from vertex `start` to vertex `end` of a ring. */
interface Run {
  owner: number;
  ring: Line;
  start: number;
  end: number;
}

/** The pairs of shapes whose unshared edges come within about `reach` meters of each other. */
export function approaches<T extends { shape: Shape }>(owners: readonly T[], reach: number): Approach<T>[] {
  const pairKey = (a: number, b: number): number => a * owners.length + b;
  const { runs, sharedEdges } = unsharedRuns(owners, pairKey);
  const boxes = runs.map((run) => bboxOf([lineOf(run)]));
  const search = indexBBoxes(boxes);
  const nearRuns = new Map<number, Run[]>();
  for (const [i, run] of runs.entries()) {
    const [metersEast] = metersPerDegree(boxes[i][1]);
    const others = new Set(search(expand(boxes[i], reach / metersEast)).map((k) => runs[k].owner));
    others.delete(run.owner);
    for (const other of others) {
      const near = remember(nearRuns, pairKey(run.owner, other), () => []);
      const last = near.at(-1);
      if (last?.ring === run.ring && last.end === run.start) last.end = run.end;
      else near.push({ ...run });
    }
  }
  return [...nearRuns].flatMap(([key, own]): Approach<T>[] => {
    const [a, b] = [Math.floor(key / owners.length), key % owners.length];
    const theirs = nearRuns.get(pairKey(b, a));
    if (a > b || !theirs) return [];
    const lines: Approach<T>["lines"] = [own.map(lineOf), theirs.map(lineOf)];
    return [{ pair: [owners[a], owners[b]], lines, sharedEdges: sharedEdges.get(key) ?? 0 }];
  });
}

function lineOf({ ring, start, end }: Run): Line {
  return ring.subarray(2 * start, 2 * end + 2);
}

function unsharedRuns(
  owners: readonly { shape: Shape }[],
  pairKey: (a: number, b: number) => number,
): { runs: Run[]; sharedEdges: Map<number, number> } {
  const rings = owners.flatMap(({ shape }, owner) => shape.flat().map((ring) => ({ ring, owner })));
  const twins = twinsOf(rings.map(({ ring }) => ring));
  const ownerOf = new Int32Array(twins.length);
  const runs: Run[] = [];
  const sharedEdges = new Map<number, number>();
  let first = 0;
  for (const { ring, owner } of rings) {
    const vertices = ring.length / 2;
    ownerOf.fill(owner, first, first + vertices);
    for (let i = 0; i < vertices - 1; i++) {
      const twin = twins[first + i];
      const last = runs.at(-1);
      if (twin === ALONE && last?.ring === ring && last.end === i && i - last.start < RUN) last.end++;
      else if (twin === ALONE) runs.push({ owner, ring, start: i, end: i + 1 });
      else if (twin < first) {
        const key = pairKey(ownerOf[twin], owner);
        sharedEdges.set(key, (sharedEdges.get(key) ?? 0) + 1);
      }
    }
    first += vertices;
  }
  return { runs, sharedEdges };
}
