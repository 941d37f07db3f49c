import type { Finding, Report } from "../rules/finding.js";
import { grouped } from "../words.js";
import { foremost, location, pressing, tallyByRule, verdict } from "./summary.js";

/** Longer text is cut, so that no one sentence can fill a report. */
const LONGEST_TEXT = 600;
const MOST_DETAILS = 12;
/** No finding takes less room than this. */
const SHORTEST_FINDING = 250;

/** Text from the data stays text: no markup, link, mention, issue reference or table break. */
export function escapeMarkdown(text: string): string {
  return (
    (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim()
      .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] as string)
      .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+=-]|(?<=^\d+)[.)](?= )/gu, "\\$&")
      // GitHub makes links and mentions after escapes are read, so only an unseen character between stops it.
      .replace(/@|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/gi, "$&&#8203;")
  );
}

/** A nested list of plain sentences, cut to about `room` characters with a count of the rest. */
export function bullets(items: readonly (readonly string[])[], room: number): string {
  const lines: string[] = [];
  let length = 0;
  for (const [first, ...details] of items) {
    const shown =
      details.length > MOST_DETAILS
        ? [...details.slice(0, MOST_DETAILS), `…and ${details.length - MOST_DETAILS} more.`]
        : details;
    const text = [`- ${escapeMarkdown(first)}`, ...shown.map((line) => `  - ${escapeMarkdown(line)}`)].join("\n");
    length += text.length + 1;
    if (length > room) return [...lines, `- …and ${grouped(items.length - lines.length)} more.`].join("\n");
    lines.push(text);
  }
  return lines.join("\n");
}

/** With no limit of `room`, every finding is listed. Otherwise the new ones are, as far as they fit. */
export function findingsMarkdown(report: Report, room: number): string {
  const findings = room === Infinity ? report.findings : pressing(report);
  if (findings.length === 0) return verdict(report);
  const rows = tallyByRule(findings, 4).map(
    ({ rule, severity, findings: all, providers }) =>
      `| ${rule} | ${severity} | ${grouped(all.length)} | ${escapeMarkdown(providers.slice(0, 120))} |`,
  );
  const table = ["| Rule | Level | Findings | Providers |", "|---|---|--:|---|", ...rows].join("\n");
  const first = new Set(foremost(findings, room / SHORTEST_FINDING / 2));
  const items = [...first, ...findings.filter((finding) => !first.has(finding))].map(item);
  return [verdict(report), table, bullets(items, room - table.length)].join("\n\n");
}

export function markdownReport(report: Report, room = Infinity): string {
  return `## ng911 check: ${report.summary.errors > 0 ? "failed" : "passed"}\n\n${findingsMarkdown(report, room)}\n`;
}

function item(finding: Finding): string[] {
  const { id, rule, severity, status, message, help } = finding;
  return [
    `${status === "new" ? "" : `${status} `}${severity} ${rule}: ${message}`,
    help,
    `${location(finding)} (${id})`,
  ];
}
