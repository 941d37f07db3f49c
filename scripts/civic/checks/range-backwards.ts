import { addressKey, recordText } from "../read/address-record.js";
import { hasBothEnds, type Roads } from "../read/roads.js";
import type { TelephoneTable } from "../read/telephone-tables.js";
import { orConvention } from "./conventions.js";
import { type CivicObservation, type CivicRule, observation, sideObservation } from "./rule.js";

export const rangeBackwards: CivicRule = {
  name: "range-backwards",
  severity: "error",
  description: "A range with its high number first. In the MSAG it is a warning.",
  check: ({ roads, msag }) => [...(roads ? inRoads(roads) : []), ...(msag ? inMsag(msag) : [])],
};

function inRoads(roads: Roads): CivicObservation[] {
  const [whole, oneSide]: CivicObservation[][] = [[], []];
  let among = 0;
  for (const road of roads.roads) {
    const ranges = road.ranges.filter((range) => hasBothEnds(range) && range.from !== range.to);
    const backwards = ranges.filter(({ from, to }) => from > to);
    among += ranges.length;
    // Ranges that follow the line descend together, so a side that runs against the other is a fault in any file.
    for (const range of backwards)
      (backwards.length === ranges.length ? whole : oneSide).push(
        sideObservation(roads, road, range, {
          field: "FromAddr",
          problem: backwards.length === ranges.length ? "runs backwards" : "runs backwards, against the other side",
          help: "Swap the numbers, and flip the line if they rise against its direction.",
        }),
      );
  }
  const convention = {
    key: "descending",
    among,
    what: "ranges descend, as they do where the numbers follow the direction of the line",
    help: "They were compared as though they ran upward. Flip those lines and swap their ranges or, if your call routing takes them as they are, except this.",
  };
  return [...orConvention(roads, whole, convention), ...oneSide];
}

function inMsag(msag: TelephoneTable): CivicObservation[] {
  const cases = msag.backwards.map((record) =>
    observation([msag], addressKey(record), {
      fixedSeverity: "warning",
      line: record.row,
      message: `the MSAG record for ${recordText(record)} has its high number first`,
      help: "It was compared as though it ran upward. Ask the carrier to correct it.",
    }),
  );
  return orConvention(msag, cases, {
    key: "descending",
    among: msag.records.length,
    what: "MSAG records have their high number first",
    help: "They were compared as though they ran upward. Check that the low and high columns were not read as each other.",
  });
}
