// The report of `sync`, for people. In a terminal the rates come last, where the eye ends up.

import type { MatchRate } from "../civic/match/rates.js";
import { KIND_WORDS } from "../civic/read/file-kinds.js";
import type { SyncReport } from "../civic/sync.js";
import { bullets } from "../formats/markdown.js";
import { count, grouped, list } from "../words.js";
import { jobsMarkdown, jobsText } from "./readiness-findings.js";
import { verdict } from "./summary.js";
import { printable } from "./text.js";

const SPELLINGS_SHOWN = 15;
const RATES = "Match rates: matched / (compared - excepted)";
const ON_A_MAP =
  "To see the findings on a map, add --format html --out findings.html\n" +
  "For ArcGIS Pro or QGIS, add --format geojson --out findings.geojson";

export function readinessText(report: SyncReport, all = false): string {
  const placed = report.findings.some(({ point, status }) => point && (all || status !== "excepted"));
  return [...jobsText(report.findings, all), placed && ON_A_MAP, spellingsBlock(report, all), readinessSummary(report)]
    .filter(Boolean)
    .join("\n\n");
}

export function readinessMarkdown(report: SyncReport): string {
  const section = (title: string, items: string[][]): string[] =>
    items.length > 0 ? [`### ${title}`, bullets(items, Infinity)] : [];
  const blocks = [
    `## ng911 sync: ${report.summary.errors > 0 ? "failed" : "passed"}`,
    verdict(report),
    ...section(
      RATES,
      report.rates.map((rate) => [rateLine(rate)]),
    ),
    ...section(
      "Notes",
      report.notes.map((note) => [note]),
    ),
    ...jobsMarkdown(report.findings),
    ...section("Read", filesRead(report)),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** For each file, its size and the columns that were read under another name. */
function filesRead({ inputs }: SyncReport): string[][] {
  return inputs.map(({ path, records, apart, fields }) => {
    const others = Object.entries(apart).map(([reason, amount]) => `${grouped(amount)} ${reason}`);
    const guessed = Object.entries(fields).filter(([field, column]) => field.toLowerCase() !== column.toLowerCase());
    return [
      `${path}: ${count(records, "record")}${others.length > 0 ? `; counted apart: ${list(others)}` : ""}`,
      ...(guessed.length > 0 ? [`  ${guessed.map((pair) => pair.join("=")).join(", ")}`] : []),
    ];
  });
}

/** What was read, what went unchecked, the rates and the verdict. */
export function readinessSummary(report: SyncReport): string {
  const blocks = [
    block("Read", filesRead(report).flat()),
    block("Notes", report.notes),
    block(RATES, report.rates.map(rateLine)),
    verdict(report),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function block(title: string, lines: string[]): string {
  return lines.length > 0 ? [title, ...lines.map((line) => `  ${printable(line)}`)].join("\n") : "";
}

function rateLine({
  from,
  to,
  compared,
  matched,
  excepted,
  rate,
  rateWithoutExceptions,
  threshold,
  passes,
}: MatchRate): string {
  const pair = `${KIND_WORDS[from].all} to ${KIND_WORDS[to].all}`.replaceAll("the ", "");
  const sum = `${grouped(matched)} / ${excepted > 0 ? `(${grouped(compared)} - ${grouped(excepted)})` : grouped(compared)}`;
  const plain = excepted > 0 ? `; ${rateWithoutExceptions.toFixed(2)}% without exceptions` : "";
  const standing =
    threshold === undefined ? "no threshold" : `${passes ? "meets" : "BELOW"} the threshold of ${threshold}%`;
  return `${pair.padEnd(26)}${rate.toFixed(2).padStart(6)}% = ${sum}, ${standing}${plain}`;
}

function spellingsBlock({ spellings }: SyncReport, all: boolean): string {
  const shown = spellings.toSorted((a, b) => b.records - a.records).slice(0, all ? Infinity : SPELLINGS_SHOWN);
  return block("Street names that differ only in form, and were matched", [
    ...shown.map(
      ({ from, to, written, matched, records }) =>
        `${written} in ${KIND_WORDS[from].all} is ${matched} in ${KIND_WORDS[to].all} (${count(records, "record")})`,
    ),
    ...(shown.length < spellings.length
      ? [`and ${grouped(spellings.length - shown.length)} more, which --all lists`]
      : []),
  ]);
}
