import { groupBy, unique } from "../../collections.js";
import { merged, rangeText, runsText, runText } from "../parse/ranges.js";
import { addressKey, recordTextWithEsn } from "../read/address-record.js";
import { featureKey } from "../read/layer.js";
import { type RoadSide, type Roads, roadName } from "../read/roads.js";
import type { TelephoneTable } from "../read/telephone-tables.js";
import type { Overlap } from "../read/unread/conflicts.js";
import { orConvention } from "./conventions.js";
import { type CivicObservation, type CivicRule, observation } from "./rule.js";

export const rangeOverlap: CivicRule = {
  name: "range-overlap",
  severity: "error",
  description: "Two ranges that share a number, on one street in one community. In the MSAG it is a warning.",
  check: ({ roads, msag }) => [...(roads ? roadOverlaps(roads) : []), ...(msag ? msagOverlaps(msag) : [])],
};

function roadOverlaps(roads: Roads & { overlaps: Overlap<RoadSide>[] }): CivicObservation[] {
  const byKind = groupBy(roads.overlaps, kindOf);
  const found = (kind: OverlapKind): CivicObservation[] =>
    (byKind.get(kind) ?? []).map((each) => roadOverlap(roads, each));
  const among = roads.roads.filter(({ ranges }) => ranges.length > 0).length;
  return [
    ...orConvention(roads, found("shared end"), {
      key: "shared ends",
      among,
      what: "roads start at the number that another ends at",
      help: "End each range before the next starts: 100–198, then 200–298. If your call routing expects shared ends, except this.",
    }),
    ...orConvention(roads, found("both sides"), {
      key: "both sides",
      among,
      what: "roads have the same range on both sides",
      help: "Give each side its own numbers, odd on one and even on the other. Check that the right columns were read.",
    }),
    ...found("other"),
  ];
}

type OverlapKind = "shared end" | "both sides" | "other";

function kindOf({ sides }: Overlap<RoadSide>): OverlapKind {
  if (sides.every(([a, b]) => a.row === b.row && a.low === b.low && a.high === b.high)) return "both sides";
  const follows = (a: RoadSide, b: RoadSide): boolean => a.low < a.high && a.high === b.low && b.low < b.high;
  return sides.every(([a, b]) => a.row !== b.row && (follows(a, b) || follows(b, a))) ? "shared end" : "other";
}

function roadOverlap(roads: Roads, { sides, runs }: Overlap<RoadSide>): CivicObservation {
  const [a, b] = sides[0];
  const ranges = (some: RoadSide[]): string => unique(some.map((each) => `${each.side} ${rangeText(each)}`)).join(", ");
  const [first, second] = [0, 1].map((i) => `${roadName(sides[0][i].road)}, ${ranges(sides.map((pair) => pair[i]))}`);
  return observation(
    [roads],
    [a, b]
      .map(({ road }) => featureKey(road))
      .sort()
      .join(" "),
    {
      line: b.row,
      rows: [a.row, b.row],
      identical: sides.every(([one, other]) => one.low === other.low && one.high === other.high),
      point: b.point ?? a.point,
      marks: merged(runs).map(runText),
      message: `${runsText(runs)} ${a.street.text}${a.community.text && `, ${a.community.text}`} is in two ranges: ${first}; and ${second}`,
      help: "Those addresses could be located in two places. Change the ranges so that each number is on one side of one segment.",
    },
  );
}

/** Only a warning: the MSAG is the carrier's, and is on its way out. */
function msagOverlaps(msag: TelephoneTable): CivicObservation[] {
  return msag.overlaps.map(({ sides: [[a, b]], runs }) =>
    observation([msag], [a, b].map(addressKey).sort().join(" "), {
      fixedSeverity: "warning",
      line: b.row,
      message: `${runsText(runs)} is in two MSAG records: ${recordTextWithEsn(a)} in row ${a.row}, and ${recordTextWithEsn(b)} in row ${b.row}`,
      help: "Ask the carrier to change the ranges so that each number is in one record.",
    }),
  );
}
