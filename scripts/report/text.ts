import type { Finding, Report } from "../rules/engine/finding.js";
import { grouped, type Units } from "../words.js";
import { mergeFindings } from "./merge-findings.js";
import { distanceOver, sliverWidths } from "./replies.js";
import { location, newProblems, tallyByRule, topFindings, verdict } from "./summary.js";

/** Up to this many findings are all shown. */
const FEW = 25;
const SHOWN_OF_MANY = 10;
export const COLUMNS = 110;
const MANY_SLIVERS = 5;

/** For a terminal. Many findings are summed up by rule and provider, unless `all` is set. */
export function textReport(report: Report, all = false, units?: Units): string {
  const more = (some: string): string =>
    `These are the largest ${some} problems. To list them all: ng911 check --all\n` +
    "To see them on a map in ArcGIS Pro or QGIS: ng911 check --format geojson --out findings.geojson";
  return `${[...findingBlocks(report, all, more), ...snapAdvice(report, units), verdict(report)].join("\n\n")}\n`;
}

function snapAdvice(report: Report, units: Units | undefined): string[] {
  const widths = sliverWidths(newProblems(report));
  if (widths.length < MANY_SLIVERS) return [];
  const { amount, unit } = distanceOver(widths, units);
  const [width, within] = [`${amount} ${unit}`, unit === "ft" ? `${amount}ft` : amount];
  return [
    `${grouped(widths.length)} problems are slivers under ${width} wide. To close them in one run: ng911 snap --all --within ${within}`,
  ];
}

/** `more` is given "10 of 250" when some are left out, and says how to see the rest. */
function findingBlocks(report: Report, all: boolean, more: (some: string) => string): string[] {
  const findings = all ? mergeFindings(report.findings) : newProblems(report);
  const shown = all || findings.length <= FEW ? findings : topFindings(findings, SHOWN_OF_MANY);
  return [
    ...(findings.length > FEW ? [tally(findings)] : []),
    ...shown.map(findingText),
    ...(shown.length < findings.length ? [more(`${shown.length} of ${grouped(findings.length)}`)] : []),
  ];
}

export function tally(findings: readonly Finding[]): string {
  const rows = tallyByRule(findings, 4);
  const width = Math.max(...rows.map(({ rule, severity }) => rule.length + severity.length + 1));
  return rows
    .map(({ rule, severity, findings: all, providers }) =>
      `${grouped(all.length).padStart(7)}  ${`${severity} ${rule}`.padEnd(width)}  ${printable(providers)}`.trimEnd(),
    )
    .join("\n");
}

function findingText(finding: Finding): string {
  const label = `  ${finding.severity} ${finding.rule}  `;
  const indent = " ".repeat(label.length);
  const body = [finding.message, finding.help].flatMap((text) => wrapped(printable(text), COLUMNS - label.length));
  const status = finding.status === "new" ? "" : `, ${finding.status}`;
  const heading = `${printable(location(finding))}  (${finding.id}${status})`.trim();
  return `${heading}\n${label}${body.join(`\n${indent}`)}`;
}

/** A command to run, or a pair of coordinates, stays on one line so that it can be copied. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.match(/(?<=: )ng911 .*$|-?\d+\.\d+, -?\d+\.\d+\S*|\S+/g) ?? []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Text from the data must not move the cursor, change colors, or be taken for a command by a CI log. */
export function printable(text: string): string {
  return text
    .replace(
      /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
      (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
    )
    .replace(/(?<=^|\s)::/g, ":\\:")
    .replaceAll("##[", "##\\[");
}
