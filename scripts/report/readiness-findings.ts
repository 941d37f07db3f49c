// The findings of `sync` as a list of jobs: each rule's advice once, and under it the records that need it.

import { groupBy } from "../collections.js";
import { bullets, escapeMarkdown } from "../formats/markdown.js";
import type { Finding } from "../rules/engine/finding.js";
import { count, grouped } from "../words.js";
import { location } from "./summary.js";
import { COLUMNS, printable, tally, wrapped } from "./text.js";

/** Up to this many findings are all shown. */
const FEW = 25;
const SHOWN_OF_EACH = 3;

interface Job {
  /** "error range-overlap: 68 findings". */
  title: string;
  /** A rule may find several kinds of fault, each with its own advice. */
  byAdvice: Map<string, Finding[]>;
}

function jobsOf(findings: readonly Finding[]): Job[] {
  const nameOf = ({ status, severity, rule }: Finding): string =>
    `${status === "new" ? "" : `${status} `}${severity} ${rule}`;
  return [...groupBy(findings, nameOf)].map(([name, ofRule]) => ({
    title: `${name}: ${count(ofRule.length, "finding")}`,
    // What runs through the whole file comes first.
    byAdvice: groupBy(
      ofRule.toSorted((a, b) => Number(!a.lines) - Number(!b.lines)),
      ({ help }) => help,
    ),
  }));
}

/** Of many findings, only the first few for each piece of advice, unless `all` is set. */
export function jobsText(every: readonly Finding[], all: boolean): string[] {
  const findings = all ? every : every.filter(({ status }) => status === "new");
  const most = all || findings.length <= FEW ? Infinity : SHOWN_OF_EACH;
  const indented = (text: string, by: number): string[] =>
    wrapped(printable(text), COLUMNS - by).map((line) => " ".repeat(by) + line);
  const jobs = jobsOf(findings);
  const blocks = jobs.map(({ title, byAdvice }) => {
    const parts = [...byAdvice].map(([help, some]) => [
      ...indented(help, 2),
      ...some
        .slice(0, most)
        .flatMap((each) => [`    ${printable(location(each))}  (${each.id})`, ...indented(each.message, 6)]),
      ...(some.length > most ? [`    and ${grouped(some.length - most)} more`] : []),
    ]);
    return `${title}\n${parts.map((lines) => lines.join("\n")).join("\n\n")}`;
  });
  const shown = jobs
    .flatMap(({ byAdvice }) => [...byAdvice.values()])
    .reduce((sum, { length }) => sum + Math.min(length, most), 0);
  const more = `These are ${shown} of ${grouped(findings.length)} findings. To list them all, add --all, or --format csv --out findings.csv`;
  return [...(findings.length > FEW ? [tally(findings)] : []), ...blocks, ...(shown < findings.length ? [more] : [])];
}

export function jobsMarkdown(findings: readonly Finding[]): string[] {
  return jobsOf(findings).flatMap(({ title, byAdvice }) => [
    `### ${title}`,
    ...[...byAdvice].flatMap(([help, some]) => [
      escapeMarkdown(help),
      bullets(
        some.map((each) => [each.message, `${location(each)} (${each.id})`]),
        Infinity,
      ),
    ]),
  ]);
}
