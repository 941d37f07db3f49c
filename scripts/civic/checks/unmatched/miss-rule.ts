// Each rule in this folder reports the records of one file that were not found in another.

import { count } from "../../../words.js";
import { explainMiss } from "../../match/explain-miss.js";
import type { FileMatch } from "../../match/match-files.js";
import type { Miss } from "../../match/match-records.js";
import { withPrefix } from "../../parse/house-number.js";
import { merged, runsOf, runsText, runText } from "../../parse/ranges.js";
import { recordTextWithEsn } from "../../read/address-record.js";
import { type FileKind, KIND_WORDS } from "../../read/file-kinds.js";
import { unlisted } from "../limit.js";
import { type CivicObservation, type CivicRule, observation } from "../rule.js";

export interface MissRule extends CivicRule {
  from: FileKind;
  to: FileKind;
  help: string;
}

export function missRule(rule: Omit<MissRule, "check">): MissRule {
  return {
    ...rule,
    check({ matches }) {
      const match = matchFor(rule, matches);
      if (!match) return [];
      const found = [...match.misses].map(([key, miss]) => missObservation(match, key, miss, rule.help));
      return match.overflow > 0 ? [...found, unlisted(found[0], match.overflow)] : found;
    },
  };
}

/** Undefined unless both of the rule's files were given. */
export function matchFor(rule: Pick<MissRule, "from" | "to">, matches: FileMatch[]): FileMatch | undefined {
  return matches.find(({ from, to }) => from.kind === rule.from && to.kind === rule.to);
}

function missObservation({ from, to }: FileMatch, key: string, miss: Miss, help: string): CivicObservation {
  const { records, differs } = miss;
  const [first] = records;
  const [candidate, alternative] = [miss.candidate, miss.alternative].map((each) =>
    each?.withheld ? undefined : each,
  );
  const ranged = from.kind === "roads" || from.kind === "msag";
  const missing = ranged ? merged(miss.missing).map(runText) : undefined;
  const { street, community, esn } = first;
  const subject =
    from.kind === "roads"
      ? `the centerline of ${street.text}${community.text && `, ${community.text}`}${esn && ` (ESN ${esn})`}`
      : `the ${KIND_WORDS[from.kind].one} ${recordTextWithEsn(first)}`;
  const partly = from.kind === "roads" || (ranged && runsText(miss.missing) !== runsText(runsOf(first)));
  const target = KIND_WORDS[to.kind].all;
  const problem = partly
    ? `has ${withPrefix(first.prefix, runsText(miss.missing))}, missing from ${target}`
    : `is not in ${target}`;
  const copies = records.length > 1 && from.kind !== "roads" ? ` It has ${count(records.length, "record")}.` : "";
  return observation([from, to], key, {
    line: first.row,
    point: first.point ?? candidate?.point,
    marks: [...differs, ...(missing ?? [])],
    differs,
    candidate: candidate && recordTextWithEsn(candidate),
    missing,
    records: records.length,
    message: `${subject} ${problem}: ${explainMiss(first, { differs, candidate, alternative })}.${copies}`,
    help,
  });
}
