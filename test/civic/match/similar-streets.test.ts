import { expect, it } from "vitest";
import { similarStreets } from "../../../scripts/civic/match/similar-streets.js";
import { parseStreet } from "../../../scripts/civic/parse/street.js";

it("remembers its suggestions, but not without end", () => {
  const [main, slip] = ["Main St", "Maine St"].map(parseStreet);
  const similar = similarStreets([main]);
  const first = similar(slip);
  expect(similar(slip)).toBe(first);
  for (let i = 0; i < 10_000; i++) similar({ ...slip, key: String(i) });
  expect(similar(slip)).not.toBe(first);
  expect(similar(slip)).toEqual([main]);
});
