import { groupBy } from "../../collections.js";
import { parseParity } from "../parse/ranges.js";
import { hasBothEnds, parityOfEnds, type WrittenRange } from "../read/roads.js";
import { orConvention } from "./conventions.js";
import { type CivicRule, sideObservation } from "./rule.js";

export const rangeParity: CivicRule = {
  name: "range-parity",
  severity: "error",
  description: "A side of a road whose numbers disagree with its parity, or with each other.",
  check({ roads }) {
    if (!roads) return [];
    const sides = roads.roads.flatMap((road) => road.ranges.filter(hasBothEnds).map((range) => ({ road, range })));
    const faults = sides.flatMap(({ road, range }) => {
      const mismatch = parityMismatch(range, `Parity${range.suffix}` in roads.fields);
      if (!mismatch) return [];
      return {
        problem: mismatch.problem,
        found: sideObservation(roads, road, range, { field: "Parity", ...mismatch }),
      };
    });
    return [...groupBy(faults, ({ problem }) => problem)].flatMap(([problem, alike]) =>
      orConvention(
        roads,
        alike.map(({ found }) => found),
        {
          key: problem,
          among: sides.length,
          what: "sides of roads have the same fault in their parity",
          help: "Correct them together, or give parity B where a side has both. If another column has the parity, add --map roads.Parity_L=COLUMN --map roads.Parity_R=COLUMN.",
        },
      ),
    );
  },
};

function parityMismatch(range: WrittenRange, hasColumn: boolean): { problem: string; help: string } | undefined {
  const [stated, ends] = [parseParity(range.parity), parityOfEnds(range)];
  // invalid-attribute reports a parity that cannot be read.
  if (hasColumn && !stated) return undefined;
  if (stated === "Z")
    return { problem: "has parity Z, which means no addresses", help: "Give O, E or B, or set both numbers to 0." };
  if (stated === "B" || range.markedBoth || (ends && (!stated || stated === ends))) return undefined;
  return {
    problem: stated ? `is marked ${stated === "O" ? "odd" : "even"} and is not` : "has one end odd and the other even",
    help: "Correct the numbers, or give it parity B if this side truly has both.",
  };
}
