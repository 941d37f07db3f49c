// One fault can show under several rules. It is reported under the one whose advice cures it, and the others come
// back if that finding is excepted.

import { groupBy } from "../collections.js";
import type { CivicObservation } from "./checks/rule.js";

type Result = Partial<CivicObservation> & { rule: string; status: string; message: string };

const COPY_RULES = ["duplicate-geometry", "duplicate-address"];

export function withoutRepeats<T extends Result>(results: T[]): T[] {
  const byRule = groupBy(
    results.filter(({ status }) => status === "new"),
    ({ rule }) => rule,
  );
  const of = (rule: string): T[] => byRule.get(rule) ?? [];
  const repeats = new Set([
    ...ofCopies(COPY_RULES.flatMap(of), [...byRule.values()].flat()),
    ...ofStrayPoints(of("outside-provisioning"), of("address-outside-range")),
  ]);
  return results.filter((each) => !repeats.has(each));
}

/** Copies overlap each other and may share an ID, and each has every fault that the first has. */
function ofCopies<T extends Result>(duplicates: T[], all: T[]): T[] {
  const firstOf = new Map<string, number>(
    duplicates.flatMap(({ layer, rows = [] }) => rows.map((row) => [`${layer} ${row}`, rows[0]] as const)),
  );
  const seen = new Set<string>();
  return all.filter(({ rule, layer, line, lines, records, rows = [line], identical, message }) => {
    if (COPY_RULES.includes(rule) || lines || records || !rows.some((row) => firstOf.has(`${layer} ${row}`)))
      return false;
    const firsts = new Set(rows.map((row) => firstOf.get(`${layer} ${row}`) ?? row));
    if (firsts.size === 1 && new Set(rows).size > 1) return identical === true;
    const key = [rule, layer, ...[...firsts].sort(), message.replace(/\((ID|feature) [^)]*\)/g, "")].join();
    return seen.has(key) || !seen.add(key);
  });
}

/** A point in a neighbor's area is on a street, or in a community, that only the neighbor has. */
function ofStrayPoints<T extends Result>(outside: T[], misses: T[]): T[] {
  const rows = new Set(
    outside.filter(({ layer }) => layer === "addresses").flatMap(({ line, lines }) => lines ?? line),
  );
  return misses.filter(
    ({ line, records, differs = [] }) => records === 1 && rows.has(line) && differs.some((part) => part !== "number"),
  );
}
