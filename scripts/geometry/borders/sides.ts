// The rings of a coverage, cut into stretches by the neighbor that each one faces. Twin edges are settled at once.
// The rest is looked at by position, for lines that meet, then across slivers and, as the caller asks, farther off.

import { ALONE, twinsOf } from "../coverage/edge-cancellation.js";
import { lengthOf } from "../measure.js";
import type { Line } from "../shape.js";
import { type Facing, FacingIndex, NOBODY, type OwnedLine } from "./facing.js";

/** In meters: lines this close together meet, whatever hairline lies between. */
export const MEETING = 0.25;
/** In meters: lines this close together face each other across a sliver, and are still one border. */
export const FACING = 20;

export interface Stretch extends Facing {
  /** Whether it meets the line that it faces. */
  meets?: boolean;
}

export class Sides {
  /** For each ring, its stretches in order. */
  stretches: Stretch[][];
  readonly index: FacingIndex;

  constructor(rings: readonly OwnedLine[]) {
    this.stretches = byTwins(rings);
    this.index = new FacingIndex(
      this.stretches.flatMap((own, ring) =>
        own.filter(({ faces }) => faces === NOBODY).map(({ line }) => ({ line, owner: rings[ring].owner })),
      ),
    );
    this.refine((line) => this.index.divide(line, MEETING).map(({ line, faces }) => ({ line, faces, meets: true })));
    this.bridge(4 * MEETING, true);
    // A line that faces only its own side, as in an inlet, may still lie on a wider gap or overlap.
    this.refine((line, ring) =>
      this.index
        .divide(line, FACING)
        .map((part) => (part.faces === rings[ring].owner ? { ...part, faces: NOBODY } : part)),
    );
    this.bridge(2 * FACING, false);
  }

  /** Looks again at each stretch that faces nobody. */
  refine(divide: (line: Line, ring: number) => Stretch[]): void {
    this.stretches = this.stretches.map((own, ring) => {
      const refined: Stretch[] = [];
      for (const stretch of own) {
        if (stretch.faces !== NOBODY) refined.push(stretch);
        else for (const part of divide(stretch.line, ring)) refined.push(part);
      }
      return refined;
    });
  }

  /** On the outside of a bend a line faces nothing. Up to `meters` of that goes to the neighbor on both sides of it. */
  bridge(meters: number, meets: boolean): void {
    for (const own of this.stretches) {
      const taken = [...own.keys()].filter((i) => own[i].faces !== NOBODY);
      for (const [k, first] of taken.entries()) {
        const last = taken[(k + 1) % taken.length];
        if (last === first + 1 || own[first].faces !== own[last].faces) continue;
        const open = last > first ? own.slice(first + 1, last) : [...own.slice(first + 1), ...own.slice(0, last)];
        if (lengthOf(open.map(({ line }) => line)) > meters) continue;
        for (const stretch of open) Object.assign(stretch, { faces: own[first].faces, meets });
      }
    }
  }
}

function byTwins(rings: readonly OwnedLine[]): Stretch[][] {
  const twins = twinsOf(rings.map(({ line }) => line));
  const owners = new Int32Array(twins.length);
  let end = 0;
  const firsts = rings.map(({ line, owner }) => {
    const first = end;
    end += line.length / 2;
    owners.fill(owner, first, end);
    return first;
  });
  const facedBy = (edge: number): number => (twins[edge] === ALONE ? NOBODY : owners[twins[edge]]);
  return rings.map(({ line }, ring) => {
    const stretches: Stretch[] = [];
    const edges = line.length / 2 - 1;
    for (let start = 0, i = 1; i <= edges; i++) {
      const faces = facedBy(firsts[ring] + start);
      if (i < edges && facedBy(firsts[ring] + i) === faces) continue;
      stretches.push({ line: line.subarray(2 * start, 2 * i + 2), faces, meets: true });
      start = i;
    }
    return stretches;
  });
}
