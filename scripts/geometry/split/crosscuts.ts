// Short cuts across a gap, so that each polygon along it can take the stretch that lies in front of it:
//
//     ————————————————————————————————          ——————————————————————————————
//        to A    :   to B   :  to C                          :  :
//     ———————————+——————————+—————————          —————————————+··+—————————————
//         A      |    B     |    C                      B    |  |    C
//
//     from each junction                        and where a sliver branches
//
// A cut only divides. One that is out of place makes a share look odd, and never makes it wrong.

import { EdgeIndex, type Nearest } from "../points/nearest-edge.js";
import { windingAt } from "../points/point-in-polygon.js";
import { type Line, type Polygon, type Position, toPositions } from "../shape.js";

/** A stretch of a polygon's outline that has one thing beyond it. */
export interface Side {
  line: Line;
  /** Who may take area across this side, if anyone. Sides of one taker have one number. */
  taker?: number;
}

/** In widths: a longer cut would run along the gap rather than across it. */
const LONGEST_CUT = 2;

/** `rings` has the sides of each of the polygon's rings, in order. `width` is in meters. */
export function crosscuts(polygon: Polygon, rings: Side[][], width: number, atBranches: boolean): Line[] {
  const sides = rings.flat();
  if (sides.length < 3) return [];
  const index = new EdgeIndex(sides.map(({ line }) => line));
  const reach = LONGEST_CUT * width;
  const cuts: Line[] = [];
  const cut = (from: Position, counts: (side: Side) => boolean): boolean => {
    const foot = index.nearest(from, reach, (line) => counts(sides[line]));
    if (!foot || foot.meters === 0) return false;
    const to = landing(foot, index);
    if (windingAt(polygon, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]) === 0) return false;
    cuts.push(Float64Array.of(...from, ...to));
    return true;
  };

  for (const ring of rings) {
    for (const [i, side] of ring.entries()) {
      const before = ring.at(i - 1) as Side;
      const vertices = toPositions(side.line);
      if (side.taker !== undefined && before.taker !== undefined && side.taker !== before.taker) {
        const isThird = (other: Side): boolean => other !== side && other !== before;
        if (!cut(vertices[0], (other) => isThird(other) && other.taker === undefined)) cut(vertices[0], isThird);
      }
      if (!atBranches) continue;
      const facing = vertices.map((vertex) => index.nearest(vertex, reach, (line) => sides[line] !== side)?.line);
      for (let k = 1; k < vertices.length; k++) {
        if (facing[k] === facing[k - 1]) continue;
        // The corner at the mouth of a branch is near both of the sides that it faces in turn.
        const across = [facing[k - 1], facing[k]].flatMap((line) => (line === undefined ? [] : sides[line]));
        for (const vertex of [vertices[k - 1], vertices[k]]) {
          const gaps = across.map((other) => index.nearest(vertex, reach, (line) => sides[line] === other)?.meters);
          if (gaps.every(Boolean)) for (const target of across) cut(vertex, (other) => other === target);
        }
      }
    }
  }
  return cuts;
}

/** A vertex that is nearly as close serves better than a new one, which the far side may not be free to take. */
function landing({ edge, point, meters }: Nearest, index: EdgeIndex): Position {
  const [end] = toPositions(edge).sort((a, b) => index.distance(a, point) - index.distance(b, point));
  return index.distance(end, point) <= meters / 2 ? end : point;
}
