import type { Finding, Report } from "../rules/finding.js";
import { grouped } from "../words.js";
import { foremost, location, tallyByRule, verdict } from "./summary.js";

/** Longer text is cut, so that no one finding can fill a report. */
const LONGEST_TEXT = 1000;

/** Text from the data stays text: no markup, link, mention, issue reference or table break. */
export function escapeMarkdown(text: string): string {
  return (
    (text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] as string)
      .replace(/[\\`*_[\]|~$]/g, "\\$&")
      // GitHub makes links and mentions after escapes are read, so only an unseen character between stops it.
      .replace(/@|#(?=\d)|:(?=\/\/)|\bwww(?=\.)/gi, "$&&#8203;")
  );
}

/** The verdict, a count by rule, and the `most` foremost findings. */
export function markdownReport(report: Report, most: number): string {
  const { findings } = report;
  const shown = foremost(findings, most);
  const rows = tallyByRule(findings, 6).map(
    ({ rule, severity, findings: all, providers }) =>
      `| ${rule} | ${severity} | ${grouped(all.length)} | ${escapeMarkdown(providers)} |`,
  );
  const blocks = [
    `## ng911 check: ${report.summary.errors > 0 ? "failed" : "passed"}`,
    verdict(report),
    ...(findings.length > 0
      ? [
          ["| Rule | Level | Findings | Providers |", "|---|---|--:|---|", ...rows].join("\n"),
          shown.map(item).join("\n"),
        ]
      : []),
    ...(shown.length < findings.length
      ? [
          `These are the largest ${shown.length} of ${grouped(findings.length)} findings. \`ng911 check --all\` lists them all.`,
        ]
      : []),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function item(finding: Finding): string {
  const lines = [finding.message, finding.help, location(finding)].filter(Boolean).map(escapeMarkdown);
  return `- **${finding.severity} ${finding.rule}**: ${lines.join("<br>")}`;
}
