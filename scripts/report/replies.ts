// Advice for someone who has only a browser: a reply to send in the pull request, in place of a terminal command.

import { SLIVER_WIDTH } from "../geometry/compare.js";
import type { Finding } from "../rules/engine/finding.js";
import { RULES } from "../rules/engine/registry.js";
import { FOOT, type Units } from "../words.js";
import type { MergedFinding } from "./merge-findings.js";

const RESOLVE = / To (give it to .+|[^.:]+), run: ng911 (resolve \S+ (?:--to \S+|--split))$/;

const IN_A_BROWSER: [RegExp, string][] = [
  [
    /ng911 import FILE --layer (\S+) --provider (\S+)/g,
    "upload your $1 layer to the folder boundaries/$2 on this branch.",
  ],
  [/(bring it in) with ng911 import/gi, "$1 by uploading it to your provider's own folder"],
  [/ Otherwise bring it in by uploading .*/g, ""],
  [/ng911 check gives the ng911 resolve command/g, "The check's comment gives the reply"],
  [/ng911 check (shows|says)/g, "the check's comment $1"],
  [/^the check's/g, "The check's"],
  [/For a finding of ng911 sync.*/g, ""],
  [/ng911 transfer AREA_FILE/g, "an upload of that area and /transfer"],
  [/\b([Rr])un(:?) ng911 (?=fmt|resolve|except|snap|attest)/g, "$1eply$2 /"],
  [/\bng911 (?=fmt|resolve|except|snap|attest)/g, "/"],
];

/** The same advice, naming replies and uploads. */
export function browserAdvice(text: string): string {
  return IN_A_BROWSER.reduce((advice, [command, reply]) => advice.replace(command, reply), text);
}

/** The rules whose findings `/fix` clears, and how. */
export const FIXABLE = {
  "stale-date": "set it to the present time",
  "invalid-geometry": "keep the repaired copy",
  "stale-exception": "delete the exception",
};
export type FixableRule = keyof typeof FIXABLE;

export interface FindingReply {
  /** What it does, ending in a colon. */
  lead: string;
  text: string;
}

/** The reply that clears a finding, in every layer that it stands for. Some can only be fixed by editing a file. */
export function replyTo(finding: MergedFinding): FindingReply | undefined {
  const { status, help, providers, merged = [finding] } = finding;
  const rule = RULES.find(({ name }) => name === finding.rule);
  if (!rule || status === "excepted") return undefined;
  const [, does, resolve] = RESOLVE.exec(help) ?? [];
  if (resolve) return { lead: `To ${does}, reply:`, text: `/${resolve}` };
  if (finding.rule === "invalid-attestation")
    return { lead: "To attest again, reply:", text: `/attest --provider ${providers[0]}` };
  if (help.endsWith("Run: ng911 fmt")) return { lead: "To rewrite it, reply:", text: "/fmt" };
  if (help.startsWith("In a pull request, reply /import")) return { lead: "To import it, reply:", text: "/import" };
  if (providers.length === 0) return undefined;
  const ids = merged.map(({ id }) => id).join(" ");
  if (rule.name in FIXABLE) return { lead: `To ${FIXABLE[rule.name as FixableRule]}, reply:`, text: `/fix ${ids}` };
  if (rule.unsuppressible) return undefined;
  return {
    lead: "If it must stay as it is, reply with your own reason:",
    text: `/except ${ids} --reason "To be corrected later"`,
  };
}

/** A finding's help, less the command that its reply stands for. */
export function helpBesideReply({ help }: Finding): string {
  return browserAdvice(
    help.replace(RESOLVE, "").replace(/ (Run: ng911 fmt|To make it again, run: ng911 attest .*)$/, ""),
  );
}

/** The widths of the findings that `snap` is for. */
export function sliverWidths(findings: readonly Finding[]): number[] {
  return findings.flatMap(({ rule, widthM, from }) =>
    ["gap", "overlap", "outside-provisioning"].includes(rule) && widthM && widthM <= SLIVER_WIDTH && !from
      ? widthM
      : [],
  );
}

/** A whole number of feet or meters that is over all of the widths. */
export function distanceOver(widths: readonly number[], units: Units | undefined): { amount: number; unit: string } {
  // A width is measured to within a few percent.
  const meters = widths.reduce((a, b) => Math.max(a, b)) * 1.06;
  return units === "us" ? { amount: Math.ceil(meters / FOOT), unit: "ft" } : { amount: Math.ceil(meters), unit: "m" };
}

/** One reply for all the slivers among the findings, if there are any. */
export function snapReply(findings: readonly Finding[], units: Units | undefined): FindingReply | undefined {
  const widths = sliverWidths(findings);
  if (widths.length === 0) return undefined;
  const { amount, unit } = distanceOver(widths, units);
  return {
    lead: `To close slivers up to ${amount} ${unit} wide by moving only your own lines, reply:`,
    text: `/snap --within ${amount}${unit}`,
  };
}
