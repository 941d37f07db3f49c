import { expect, it } from "vitest";
import { moveDistinctVertices } from "../../scripts/geometry/distinct-vertices.js";

it("moves each distinct vertex once, and gives every line its own back", () => {
  const all = Float64Array.from({ length: 6000 }, (_, i) => (i % 2 ? i % 7 : -80 + (i % 1000) * 1e-12));
  const lines = [all.subarray(0, 4000), new Float64Array(), all.subarray(3000), all.subarray(2, 4)];
  const move = (line: Float64Array) => line.map((value, i) => (i % 2 ? value + 1 : value * 2));
  const counts: number[] = [];
  const moved = moveDistinctVertices([...lines, ...lines], (vertices) => {
    counts.push(vertices.length / 2);
    return move(vertices);
  });
  expect(moved).toEqual([...lines, ...lines].map(move));
  expect(counts).toEqual([3000]);
  expect(moveDistinctVertices([], move)).toEqual([]);
});
