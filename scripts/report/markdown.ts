import { type Bullet, bullets, escapeMarkdown } from "../formats/markdown.js";
import type { Finding, Report } from "../rules/engine/finding.js";
import { grouped } from "../words.js";
import { type MergedFinding, mergeFindings } from "./merge-findings.js";
import { helpBesideReply, replyTo } from "./replies.js";
import { location, newProblems, tallyByRule, topFindings, verdict } from "./summary.js";

/** No finding takes less room than this. */
const MIN_FINDING_LENGTH = 250;

/** With no limit of `room`, every finding is listed. Otherwise the new ones are, as far as they fit. */
export function findingsMarkdown(report: Report, room: number, withReplies = false): string {
  const findings = room === Infinity ? mergeFindings(report.findings) : newProblems(report);
  if (findings.length === 0) return verdict(report);
  const rows = tallyByRule(findings, 4).map(
    ({ rule, severity, findings: all, providers }) =>
      `| ${rule} | ${severity} | ${grouped(all.length)} | ${escapeMarkdown(providers.slice(0, 120))} |`,
  );
  const table = ["| Rule | Level | Findings | Providers |", "|---|---|--:|---|", ...rows].join("\n");
  const first = new Set(topFindings(findings, room / MIN_FINDING_LENGTH / 2));
  const items = [...first, ...findings.filter((finding) => !first.has(finding))].map(
    withReplies ? itemWithReply : item,
  );
  return [verdict(report), table, bullets(items, room - table.length)].join("\n\n");
}

export function markdownReport(report: Report, room = Infinity): string {
  return `## ng911 check: ${report.summary.errors > 0 ? "failed" : "passed"}\n\n${findingsMarkdown(report, room)}\n`;
}

function itemWithReply(finding: MergedFinding): Bullet {
  const reply = replyTo(finding);
  const lines = item({ ...finding, help: helpBesideReply(finding) });
  return reply ? Object.assign([...lines, reply.lead], { code: reply.text }) : lines;
}

function item(finding: Finding): string[] {
  const { id, rule, severity, status, message, help } = finding;
  return [
    `${status === "new" ? "" : `${status} `}${severity} ${rule}: ${message}`,
    help,
    `${location(finding)} (${id})`,
  ];
}
