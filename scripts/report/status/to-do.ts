// One provider's to-do list, in the order in which to do it: attesting comes after whatever would move a border.

import { groupBy, unique } from "../../collections.js";
import type { Config } from "../../repository/files/config.js";
import { isProviderId } from "../../repository/files/layout.js";
import type { Finding, Report } from "../../rules/engine/finding.js";
import { formatInstant } from "../../standards/dates.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { DAY } from "../../standards/time-span.js";
import type { Border, ProviderStatus, Status } from "../../status/model.js";
import { count, list } from "../../words.js";
import { type MergedFinding, mergeFindings } from "../merge-findings.js";
import { distanceOver, replyTo, sliverWidths } from "../replies.js";
import { dayFormatter } from "./sentences.js";

export interface Task {
  text: string;
  /** What to run, and what to reply in a pull request instead. */
  run: string;
  reply?: string;
}

const MAX_PROBLEMS = 10;
/** The renewal that is suggested for an exception: 90 days. */
const RENEWAL = 90 * DAY;

interface Subject {
  own: ProviderStatus;
  borders: Border[];
  config: Config;
  findings: Map<string, Finding>;
  nameOf(id: string): string;
}

export function toDoList(status: Status, report: Report, own: ProviderStatus, config: Config): Task[] {
  const subject: Subject = {
    own,
    borders: status.borders.filter(({ providers }) => providers.includes(own.provider)),
    config,
    findings: new Map(report.findings.map((finding) => [finding.id, finding])),
    nameOf: (id) => status.providers.find(({ provider }) => provider === id)?.name ?? id,
  };
  if (status.summary.replaced.includes(own.provider)) return [reclaim(subject)];
  return [imports, errors, disputes, renewals, attestation, reminders].flatMap((tasksOf) => tasksOf(subject));
}

/** A folder's name may hold anything, and a command is there to be pasted. */
function word(id: string): string {
  return isProviderId(id) ? id : "PROVIDER";
}

function both(text: string, command: string): Task {
  return { text, run: `ng911 ${command}`, reply: `/${command}` };
}

function neighborOn({ providers }: Border, { own }: Subject): string {
  return providers[providers[0] === own.provider ? 1 : 0];
}

function imports({ own }: Subject): Task[] {
  // A provider's first boundary brings placeholders for its other layers.
  const missing = own.missing.includes(PROVISIONING) ? [PROVISIONING] : own.missing;
  return unique([...missing, ...own.placeholders]).map((layer) => ({
    text: `Import your own ${layerWord(layer)} layer${missing.includes(layer) ? "" : " in place of the placeholder"}. In a browser, upload it to your folder first.`,
    run: `ng911 import FILE --layer ${layer} --provider ${word(own.provider)}`,
    reply: `/import --layer ${layer}`,
  }));
}

function reclaim(subject: Subject): Task {
  const [task] = imports(subject);
  const lead = "Other providers' real data covers your area, so nothing is due unless you keep boundaries of your own.";
  return { ...task, text: `${lead} If you do: ${task.text}` };
}

function errors({ own, findings, config }: Subject): Task[] {
  const id = word(own.provider);
  const problems = mergeFindings(own.findings.flatMap((each) => findings.get(each) ?? []));
  const widths = sliverWidths(problems);
  const others = problems.filter((problem) => sliverWidths([problem]).length === 0);
  const tasks = others.slice(0, MAX_PROBLEMS).map((problem) => fix(problem, `${problem.id}: ${problem.message}.`, id));
  if (others.length > MAX_PROBLEMS)
    tasks.push({
      text: `See ${count(others.length - MAX_PROBLEMS, "more problem")}.`,
      run: `ng911 check --provider ${id} --all`,
    });
  if (widths.length === 0) return tasks;
  const { amount, unit } = distanceOver(widths, config.units);
  const text = `Close ${count(widths.length, "sliver")} up to ${amount} ${unit} wide, by moving only your own lines.`;
  return [both(text, `snap --provider ${id} --within ${amount}${unit}`), ...tasks];
}

/** `provider` is the one whose `check` shows the finding. */
function fix(finding: MergedFinding, text: string, provider: string): Task {
  const reply = replyTo({ ...finding, status: "new" });
  if (reply && /^\/(resolve|fmt|attest)/.test(reply.text))
    return both(`${text} ${reply.lead.replace(/, reply:$/, ":")}`, reply.text.slice(1));
  return { text: `${text} ${finding.help}`, run: `ng911 check --provider ${provider} --all` };
}

/** What lies on its borders and is not among its own errors. */
function disputes(subject: Subject): Task[] {
  const { own, borders, findings, nameOf } = subject;
  return borders
    .filter(({ state }) => state === "disputed")
    .flatMap((border): Task[] => {
      const neighbor = neighborOn(border, subject);
      const lead = `The border with ${nameOf(neighbor)} is disputed`;
      if (border.findings.length === 0) {
        const text = `${lead}: the two lines are not known to meet. Without boundaries/extent.geojson, a gap that is open at one end is not found.`;
        return [{ text, run: `ng911 check --provider ${word(own.provider)}` }];
      }
      if (border.findings.some((id) => own.findings.includes(id))) return [];
      const [first] = mergeFindings(border.findings.flatMap((id) => findings.get(id) ?? []));
      const whose =
        first.status === "excepted" ? "which is excepted" : `which is for ${list(first.providers.map(nameOf))} to fix`;
      return [fix(first, `${lead} by ${first.id}, ${whose}: ${first.message}.`, word(first.providers[0] ?? neighbor))];
    });
}

function renewals({ own, config, findings }: Subject): Task[] {
  const day = dayFormatter(config);
  return [...groupBy(own.lapsing, ({ until }) => until)].map(([until, lapsing]) => {
    const ids = unique(lapsing.map(({ id }) => id));
    const text = `The exception for ${list(ids, 3)} lapses on ${day(until)}. Fix the finding, or renew the exception with your own reason and date.`;
    // A finding that has shrunk has a new ID, and one of `sync` is not in the report.
    if (!ids.every((id) => findings.has(id)))
      return { text: `${text} For its present ID:`, run: `ng911 check --provider ${word(own.provider)} --all` };
    const later = day(formatInstant(Date.parse(until) + RENEWAL));
    return both(text, `except ${ids.join(" ")} --reason "To be corrected later" --until ${later}`);
  });
}

function attestation(subject: Subject): Task[] {
  const { own, borders, config, nameOf } = subject;
  const open = borders.filter(({ state, attestedBy }) => state === "matched" && !attestedBy.includes(own.provider));
  const names = list(open.map((border) => nameOf(neighborOn(border, subject))));
  const reasons = [
    own.attested === null && "You have not attested yet.",
    own.overdue && own.due !== null && `It was due on ${dayFormatter(config)(own.due)}.`,
    own.attested !== null && open.length > 0 && `You have not attested the line with ${names} as it now runs.`,
  ].filter(Boolean);
  if (reasons.length === 0) return [];
  return [
    both(
      `Review your data and borders, and attest them. ${reasons.join(" ")}`,
      `attest --provider ${word(own.provider)}`,
    ),
  ];
}

function reminders(subject: Subject): Task[] {
  const { own, borders, nameOf } = subject;
  return borders
    .filter(({ state, attestedBy }) => state === "matched" && attestedBy.includes(own.provider))
    .map((border) => neighborOn(border, subject))
    .map((id) =>
      both(`Ask ${nameOf(id)} to attest your common border. This is for them to do.`, `attest --provider ${word(id)}`),
    );
}
