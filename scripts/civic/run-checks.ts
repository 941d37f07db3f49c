// Hands the civic rules to the rule engine, which gives their findings IDs and applies exceptions as it does for `check`.

import { groupBy } from "../collections.js";
import type { Dataset } from "../repository/dataset.js";
import type { Rule } from "../rules/engine/rule.js";
import { type RuleResult, runRules } from "../rules/engine/run-rules.js";
import { staleException } from "../rules/stale-exception.js";
import { limited } from "./checks/limit.js";
import type { CivicContext, CivicObservation, CivicRule } from "./checks/rule.js";
import { esnMismatch } from "./checks/zones/esn-mismatch.js";
import { FILE_KINDS } from "./read/file-kinds.js";
import { CIVIC_RULES } from "./registry.js";
import { withoutRepeats } from "./repeats.js";

export type CivicResult = RuleResult & Partial<CivicObservation>;

/** The results are in order of rule, file and row. */
export async function runChecks(
  dataset: Dataset,
  provider: string,
  civic: CivicContext,
  at: number,
): Promise<CivicResult[]> {
  const given: string[] = FILE_KINDS.filter((kind) => civic[kind]);
  if (civic.zones) given.push("zones");
  if (civic.neighborAddresses.length > 0) given.push("neighbor-addresses");
  if (civic.neighborRoads.length > 0) given.push("neighbor-roads");
  // An exception can be found stale only by a run that has the files it is about.
  const exceptions = dataset.exceptions
    .filter((each) => each.provider === provider && each.entry.inputs?.every((kind) => given.includes(kind)))
    .map((each) => (mayBeUnseen(each.entry, civic) ? each : { ...each, entry: { ...each.entry, inputs: undefined } }));
  const rules = [...CIVIC_RULES.map((rule) => withContext(rule, provider, civic)), staleException];
  const results: CivicResult[] = (await runRules(rules, { ...dataset, exceptions }, at)).results;
  for (const each of results) each.severity = each.fixedSeverity ?? each.severity;
  const byFile = groupBy(withoutRepeats(withoutDoubtfulStale(results)), ({ rule, layer }) => `${rule} ${layer}`);
  return [...byFile.values()].flatMap((some) => some.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
}

/** It may be about another neighbor than the one given, or about a comparison that the zones take the place of. */
function mayBeUnseen({ rule, inputs = [] }: { rule: string; inputs?: string[] }, { zones }: CivicContext): boolean {
  if (rule === esnMismatch.name) return zones !== undefined && !inputs.includes("zones");
  return inputs.some((kind) => kind.startsWith("neighbor-"));
}

function withContext(rule: CivicRule, provider: string, civic: CivicContext): Rule {
  return {
    ...rule,
    check(context) {
      const observations = limited(rule.check({ ...context, ...civic }));
      for (const each of observations) {
        each.providers = [provider];
        each.fingerprint = [`${provider} ${each.fingerprint[0]}`];
        // One that stands for many records, or for a whole column, has no row of its own.
        each.line ??= 1;
      }
      return observations;
    },
  };
}

/** If a rule reached the limit or could not finish, its exceptions may cover findings that are not listed. */
function withoutDoubtfulStale(results: CivicResult[]): CivicResult[] {
  const idPrefixes = results
    .filter(({ inputs, unfinished }) => unfinished || inputs?.length === 0)
    .map(({ rule }) => `${rule}-`);
  return results.filter(
    ({ rule, fingerprint }) =>
      rule !== staleException.name || !idPrefixes.some((prefix) => String(fingerprint[1]).startsWith(prefix)),
  );
}
