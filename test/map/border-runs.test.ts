import { expect, it } from "vitest";
import { type Position, toLine, toPositions } from "../../scripts/geometry/shape.js";
import { fromRuns, toRuns, VertexIndex } from "../../scripts/map/border-runs.js";

// a b c    g is a hole's corner, and x is on no ring.
// f e d
const PLACES = { a: [0, 1], b: [1, 1], c: [2, 1], d: [2, 0], e: [1, 0], f: [0, 0], g: [1, 0.5], x: [1, 9] };
const path = (letters: string): Position[] => [...letters].map((letter) => PLACES[letter]);
const rings = [toLine(path("abcdefa")), toLine(path("gcdg"))];

it.each([
  ["bcde", 1],
  ["edcb", 1],
  ["efab", 2],
  ["abcdefa", 1],
  ["gcdg", 1],
  ["xbcx", 3],
  ["ace", 3],
])("gives back the line %s from %i runs", (letters, amount) => {
  const runs = toRuns(path(letters), [new VertexIndex([]), new VertexIndex([[7, [rings]]])]);
  expect(runs).toHaveLength(amount);
  expect(toPositions(fromRuns(runs, (shape) => (shape === 7 ? rings : [])))).toEqual(path(letters));
});

it("leaves out a vertex of no ring only where the line runs straight through it", () => {
  const loose = (lat: number) =>
    toRuns(
      [
        [0, 0],
        [1, lat],
        [2, 0],
      ],
      [],
    );
  expect([loose(1e-7).length, loose(1e-6).length]).toEqual([2, 3]);
});
