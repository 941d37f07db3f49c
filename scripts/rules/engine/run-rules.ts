// Runs the rules, and says of each thing they observe whether it is new, existing or excepted.

import { createHash } from "node:crypto";
import { asStored, withBackdrop } from "../../area/backdrop/backdrop.js";
import { compareText, groupBy, unique } from "../../collections.js";
import { causeOf, InputError } from "../../errors.js";
import { canonicalOrder } from "../../geometry/canonical.js";
import type { Polygon } from "../../geometry/shape.js";
import type { BoundaryFile, Dataset } from "../../repository/dataset.js";
import { recordChanges } from "../../repository/record-changes.js";
import { followsMovedEdge } from "../topology/creep.js";
import { Overlay } from "../topology/overlay.js";
import { matchBaseline } from "./baseline.js";
import type { Finding, Severity } from "./finding.js";
import type { Context, Observation, Rule } from "./rule.js";

export interface RuleResult extends Observation {
  id: string;
  rule: string;
  severity: Severity;
  status: Finding["status"];
  /** No exception can cover it. */
  unsuppressible?: boolean;
  /** It stands for a rule that could not finish. */
  unfinished?: boolean;
}

export async function runRules(
  rules: readonly Rule[],
  dataset: Dataset,
  at: number,
  base?: Dataset,
): Promise<{ results: RuleResult[]; underTolerance: number }> {
  const context = contextOf(dataset, at, base);
  const before = base && contextOf(base, at);
  const perRule: RuleResult[][] = [];
  for (const rule of rules) {
    const found = await run(rule, context);
    perRule.push(found);
    const open = found.filter(({ status, unfinished }) => status === "new" && !unfinished);
    // The base is checked only for what the head is found to have, and to learn which of its exceptions are in use.
    if (!before || (open.length === 0 && !base.exceptions.some(({ entry }) => entry.rule === rule.name))) continue;
    // A finding that stood only by an exception does not go on standing when that is taken away.
    const known = (await run(rule, before).catch(() => [])).filter(({ status }) => status !== "excepted");
    for (const finding of noWorse(open, known, before.dataset, context.dataset, at)) finding.status = "existing";
  }
  return { results: perRule.flat(), underTolerance: context.overlay.underTolerance };
}

/** What the rules find, with nothing marked as existing. `base` is only for the rules that look at a change. */
export async function observe(
  rules: readonly Rule[],
  dataset: Dataset,
  at: number,
  base?: Dataset,
): Promise<RuleResult[]> {
  const context = contextOf(dataset, at, base);
  const perRule: RuleResult[][] = [];
  for (const rule of rules) perRule.push(await run(rule, context));
  return perRule.flat();
}

function contextOf(given: Dataset, at: number, before?: Dataset): Context {
  const dataset = withBackdrop(given, at);
  const base = before && withBackdrop(before, at);
  const changes = base ? recordChanges(asStored(base), asStored(dataset)) : [];
  return { dataset, at, overlay: new Overlay(dataset, at), base, changes, usedExceptions: new Set() };
}

/** Of one rule's findings in `dataset`, those that are no worse than the `known` ones in `base`. */
export function noWorse(
  findings: readonly RuleResult[],
  known: readonly RuleResult[],
  base: Dataset,
  dataset: Dataset,
  at: number,
): RuleResult[] {
  const isMoved = (hairline: Polygon): boolean => followsMovedEdge(hairline, linesOf(base), linesOf(dataset));
  const matched = matchBaseline(findings, known, dataset.config.tolerance, at, isMoved);
  return unique([...matched.keys(), ...inherited(findings, known)]);
}

/** The findings that were copied, no worse, from one that the base has. */
function inherited(findings: readonly RuleResult[], known: readonly RuleResult[]): RuleResult[] {
  const heirs = findings.filter(({ inheritsFrom }) => inheritsFrom?.length);
  if (heirs.length === 0) return [];
  const byIdentity = groupBy(known, ({ fingerprint }) => JSON.stringify(fingerprint));
  return heirs.filter(({ inheritsFrom = [], marks = [] }) =>
    inheritsFrom
      .flatMap((fingerprint) => byIdentity.get(JSON.stringify(fingerprint)) ?? [])
      .some((old) => marks.every((mark) => old.marks?.includes(mark))),
  );
}

function linesOf({ records, extent }: Dataset): readonly BoundaryFile[] {
  return extent ? [...records, extent] : records;
}

async function run(rule: Rule, context: Context): Promise<RuleResult[]> {
  if (rule.byProfile && !context.dataset.config.profile.rules?.includes(rule.name)) return [];
  try {
    const observed = withStoredFiles(await rule.check(context), context.dataset);
    const found = identified(rule, observed.sort(largestFirst));
    if (!rule.unsuppressible) applyExceptions(rule, found, context);
    return found.filter(({ isFromPlaceholders, status }) => !isFromPlaceholders || status === "excepted");
  } catch (error) {
    if (error instanceof InputError) throw error;
    return identified(rule, [failure(rule, error)]).map((each) => ({
      ...each,
      severity: "error",
      unsuppressible: true,
      unfinished: true,
    }));
  }
}

/** A successor that the backdrop has made has no file, so a finding names the one that it was made from. */
function withStoredFiles(observations: Observation[], { records }: Dataset): Observation[] {
  const sources = new Map(records.flatMap(({ file, stored }) => (stored ? [[file, stored.file]] : [])));
  if (sources.size === 0) return observations;
  return observations.map((each) => ({ ...each, files: each.files.map((file) => sources.get(file) ?? file) }));
}

function identified({ name, severity, unsuppressible }: Rule, observations: Observation[]): RuleResult[] {
  const uses = new Map<string, number>();
  return observations.map((observation) => {
    // Faults can be alike in all but their dates, or be told apart only by a duplicate NGUID.
    const key = JSON.stringify([name, observation.fingerprint]);
    const earlier = uses.get(key) ?? 0;
    uses.set(key, earlier + 1);
    const id = `${name}-${createHash("sha256").update(`${key}${earlier}`).digest("hex").slice(0, 10)}`;
    const { help, remedy } = observation;
    return {
      ...observation,
      id,
      help: remedy
        ? `${help} To ${remedy.does}, run: ng911 resolve ${id} ${remedy.to ? `--to ${remedy.to}` : "--split"}`
        : help,
      rule: name,
      severity,
      status: "new",
      unsuppressible,
      providers: unique(observation.providers).sort(),
      files: unique(observation.files),
      shape: observation.shape && canonicalOrder(observation.shape),
    };
  });
}

function applyExceptions(rule: Rule, found: RuleResult[], { dataset, at, usedExceptions }: Context): void {
  const known = dataset.exceptions
    .filter(({ entry, lapses }) => entry.rule === rule.name && lapses > at)
    .map((exception) => ({ ...exception.entry, shape: exception.shape, span: exception.span, exception }));
  if (known.length === 0) return;
  for (const [finding, used] of matchBaseline(found, known, dataset.config.tolerance, at)) {
    finding.status = "excepted";
    for (const { exception } of used) usedExceptions.add(exception);
  }
}

function failure(rule: Rule, error: unknown): Observation {
  return {
    fingerprint: ["unfinished"],
    providers: [],
    files: [],
    message: `the ${rule.name} rule could not finish: ${causeOf(error)}`,
    help: "What it would have found is unknown, so the check cannot pass. Please report this, with the data, to the maintainers of ng911-boundaries.",
  };
}

function largestFirst(a: Observation, b: Observation): number {
  // Rounded, so that equal areas keep their order whatever the last digits of the arithmetic.
  const size = ({ areaM2 = 0 }: Observation): number => Math.round(areaM2 * 1e4);
  return (
    size(b) - size(a) ||
    compareText(a.files[0] ?? "", b.files[0] ?? "") ||
    compareText(String(a.fingerprint), String(b.fingerprint))
  );
}
