// One provider's old error must not stop everyone's release. An error is overdue, and holds nothing back, if the
// previous full release had it and it is no worse. "No worse" is the test of `check --base`, with two differences:
// a finding that was excepted then counts as had, and one that was only scheduled then does not once it is in force.

import { groupBy } from "../collections.js";
import type { Dataset } from "../repository/dataset.js";
import { check } from "../rules/engine/check.js";
import type { Finding, Report } from "../rules/engine/finding.js";
import { RULES } from "../rules/engine/registry.js";
import { noWorse, observe, type RuleResult } from "../rules/engine/run-rules.js";
import { staleException } from "../rules/stale-exception.js";
import { unreadableFile } from "../rules/unreadable-file.js";
import { ALWAYS } from "../standards/time-span.js";
import { count } from "../words.js";

/** An earlier release that was neither withdrawn nor marked as built with errors allowed. */
export interface EarlierRelease {
  name: string;
  at: number;
  /**
   * For a tag made by hand, which is no proof that the data passed: the instants for which it may have been released.
   * It is a full release only if it passes at one of them.
   */
  mustPassAt?: number[];
  open(): Promise<Dataset>;
}

interface Baseline {
  dataset: Dataset;
  at: number;
}

export function isNewError({ severity, status }: Pick<Finding, "severity" | "status">): boolean {
  return severity === "error" && status === "new";
}

/** The report with its overdue errors marked as `existing`. `earlier` is newest first. */
export async function withOverdue(
  report: Report,
  dataset: Dataset,
  at: number,
  earlier: readonly EarlierRelease[],
): Promise<Report> {
  if (report.summary.errors === 0 || report.summary.unfinished > 0) return report;
  const baseline = await lastFullRelease(earlier);
  if (!baseline) return report;
  const overdue = await overdueIds(report, dataset, at, baseline);
  return withFindings(
    report,
    report.findings.map((finding) =>
      isNewError(finding) && overdue.has(finding.id) ? { ...finding, status: "existing" } : finding,
    ),
  );
}

/** For whoever has built a release from such a report. */
export function overdueWarning({ summary }: Report): string {
  return `${count(summary.existing, "error is", "errors are")} overdue, and listed in the notes. To correct them, start with: ng911 check`;
}

/** The report of other findings, in a report's order and counted again. */
export function withFindings({ summary }: Report, findings: readonly Finding[]): Report {
  const [fresh, existing, excepted] = ["new", "existing", "excepted"].map((status) =>
    findings.filter((finding) => finding.status === status),
  );
  const errors = fresh.filter(isNewError).length;
  return {
    summary: {
      ...summary,
      errors,
      warnings: fresh.length - errors,
      existing: existing.length,
      excepted: excepted.length,
    },
    findings: [...fresh, ...existing, ...excepted],
  };
}

/** Goes back to a release that needs no other to vouch for it, then forward through those that do. */
async function lastFullRelease(earlier: readonly EarlierRelease[]): Promise<Baseline | undefined> {
  const unproven: { release: EarlierRelease; reports: { at: number; report: Report }[] }[] = [];
  let baseline: Baseline | undefined;
  for (const release of earlier) {
    const dataset = await release.open();
    const reports = [];
    for (const at of release.mustPassAt ?? []) reports.push({ at, report: await check(dataset, { at }) });
    if (!release.mustPassAt || reports.some(({ report }) => report.summary.errors === 0)) {
      baseline = { dataset, at: release.at };
      break;
    }
    unproven.unshift({ release, reports });
  }
  if (!baseline) return undefined;
  for (const { release, reports } of unproven) {
    const dataset = await release.open();
    for (const { at, report } of reports) {
      const overdue = await overdueIds(report, dataset, at, baseline);
      if (report.findings.some((finding) => isNewError(finding) && !overdue.has(finding.id))) continue;
      baseline = { dataset, at: release.at };
      break;
    }
  }
  return baseline;
}

async function overdueIds(report: Report, dataset: Dataset, at: number, baseline: Baseline): Promise<Set<string>> {
  // No call was routed by preliminary data, so the first release that calls are routed by owes it nothing.
  if (baseline.dataset.config.preliminary && !dataset.config.preliminary) return new Set();
  const names = new Set([
    ...report.findings.filter(isNewError).map(({ rule }) => rule),
    // An exception is stale unless its own rule has used it.
    ...[dataset, baseline.dataset].flatMap(({ exceptions }) => exceptions.map(({ entry }) => entry.rule)),
  ]);
  // What this version cannot read, the one that built the previous release may have read and released.
  names.delete(unreadableFile.name);
  const rules = RULES.filter(({ name }) => names.has(name));
  const finished = (results: RuleResult[]): RuleResult[] => results.filter(({ unfinished }) => !unfinished);
  const errors = finished(await observe(rules, dataset, at, baseline.dataset)).filter(isNewError);
  const known = groupBy(finished(await observe(rules, baseline.dataset, baseline.at)), ({ rule }) => rule);
  const [isInForce, wasInForce] = [hasBegun(dataset, at), hasBegun(baseline.dataset, baseline.at)];

  const overdue = [...groupBy(errors, ({ rule }) => rule)].flatMap(([rule, found]) => {
    const had = known.get(rule) ?? [];
    const old = noWorse(found, had, baseline.dataset, dataset, at);
    if (had.every(wasInForce)) return old;
    const released = had.filter(wasInForce).map((each) => ({ ...each, span: ALWAYS }));
    return [
      ...old.filter((each) => !isInForce(each)),
      ...noWorse(old.filter(isInForce), released, baseline.dataset, dataset, at),
    ];
  });
  const ranOut = errors.filter((each) => isExceptionThatRanOut(each, dataset, at, baseline.dataset));
  return new Set([...overdue, ...ranOut].map(({ id }) => id));
}

/** A finding with no dates of its own, such as a bad value, begins when its records are in force. */
function hasBegun({ records }: Dataset, at: number): (result: RuleResult) => boolean {
  const scheduled = new Set(records.filter(({ span }) => span.from > at).map(({ file }) => file));
  return ({ span, files }) => (span ? span.from <= at : !files.some((file) => scheduled.has(file)));
}

/** Time alone has made it stale. The fault that it covered, if that remains, is judged by itself. */
function isExceptionThatRanOut(
  { rule, fingerprint }: RuleResult,
  dataset: Dataset,
  at: number,
  base: Dataset,
): boolean {
  if (rule !== staleException.name) return false;
  const [now, then] = [dataset, base].map(({ exceptions }) =>
    exceptions.find(({ provider, entry }) => provider === fingerprint[0] && entry.id === fingerprint[1]),
  );
  return !!now && !!then && Math.min(now.lapses, now.span.until) <= at;
}
