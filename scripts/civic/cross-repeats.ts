// One fault can show in two comparisons. The second finding is dropped only after exceptions and rates are worked
// out, so that neither depends on which other files were given.

import { addressInBoth } from "./checks/border/address-in-both.js";
import { roadGapAtBorder } from "./checks/border/road-gap-at-border.js";
import { roadInBoth } from "./checks/border/road-in-both.js";
import { outsideProvisioning } from "./checks/outside-provisioning.js";
import { addressFarFromRange } from "./checks/placement/address-far-from-range.js";
import { addressWrongSide } from "./checks/placement/address-wrong-side.js";
import { addressOutsideRange } from "./checks/unmatched/address-outside-range.js";
import { aliNotInAddresses } from "./checks/unmatched/ali-not-in-addresses.js";
import { aliNotInRoads } from "./checks/unmatched/ali-not-in-roads.js";
import { type MissRule, matchFor } from "./checks/unmatched/miss-rule.js";
import { unsplitRoad } from "./checks/unsplit-road.js";
import { esnMismatch } from "./checks/zones/esn-mismatch.js";
import { psapMismatch } from "./checks/zones/psap-mismatch.js";
import type { FileMatch } from "./match/match-files.js";
import type { CivicResult } from "./run-checks.js";

/** For a rule, the rules whose finding on the same record is the same fault, and what to add to that finding. */
const REPEATS: Record<string, { of: string[]; adds?: string }> = {
  [aliNotInRoads.name]: { of: [aliNotInAddresses.name], adds: "No road's range has it either." },
  [addressInBoth.name]: { of: [outsideProvisioning.name], adds: "The neighbor submits it too." },
  [roadInBoth.name]: { of: [outsideProvisioning.name], adds: "The neighbor submits it too." },
  [roadGapAtBorder.name]: { of: [outsideProvisioning.name], adds: "It does not meet the neighbor's road." },
  [addressFarFromRange.name]: { of: [outsideProvisioning.name] },
  [esnMismatch.name]: { of: [addressFarFromRange.name, addressWrongSide.name, unsplitRoad.name] },
  [psapMismatch.name]: { of: [addressFarFromRange.name, addressWrongSide.name, unsplitRoad.name] },
};

export function withoutCrossRepeats(results: CivicResult[], matches: FileMatch[]): CivicResult[] {
  const given = new Set(results.map(({ rule }) => rule));
  if (!Object.keys(REPEATS).some((rule) => given.has(rule))) return results;
  const isOpen = ({ status, unfinished, inputs, lines }: CivicResult): boolean =>
    status === "new" && !unfinished && !lines && !!inputs?.length;
  const open = new Map(results.filter(isOpen).map((each) => [`${each.rule} ${each.layer} ${each.line}`, each]));
  const pointRows = pointsOfAliMisses(matches);
  return results.filter((each) => {
    const { rule, layer, line, severity, records = 1 } = each;
    const repeat = REPEATS[rule];
    if (!repeat || !isOpen(each) || severity === "error") return true;
    if (rule === aliNotInRoads.name && open.has(`${addressOutsideRange.name} addresses ${pointRows.get(line)}`))
      return false;
    const first = repeat.of.map((other) => open.get(`${other} ${layer} ${line}`)).find(Boolean);
    // A finding that stands for more records than the other is more than a repeat.
    if (!first || records > (first.records ?? (layer === "roads" ? 2 : 1)) || isNeighbors(each)) return true;
    if (repeat.adds) first.message = `${first.message.replace(/\.$/, "")}. ${repeat.adds}`;
    return false;
  });
}

/** A finding about a neighbor's road has no row of its own, and is given the first. */
function isNeighbors({ rule, marks }: CivicResult): boolean {
  return rule === roadGapAtBorder.name && !!marks?.includes("neighbor");
}

/** From the row of an ALI record that no range holds to that of the address point that no range holds either. */
function pointsOfAliMisses(matches: FileMatch[]): Map<number | undefined, number | undefined> {
  const missesOf = (rule: MissRule) =>
    [...(matchFor(rule, matches)?.misses.values() ?? [])].map(({ records: [first] }) => first);
  const points = new Map(
    missesOf(addressOutsideRange).flatMap(({ street, legacy, prefix, low, row }) =>
      [street, legacy].map((name) => [`${name?.key}|${prefix}|${low}`, row] as const),
    ),
  );
  return new Map(
    missesOf(aliNotInRoads).map(({ street, prefix, low, row }) => [row, points.get(`${street.key}|${prefix}|${low}`)]),
  );
}
