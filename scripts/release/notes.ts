import { groupBy, unique } from "../collections.js";
import { bullets, escapeMarkdown } from "../formats/markdown.js";
import { type BoundaryRecord, recordName } from "../repository/dataset.js";
import type { Exception } from "../repository/files/exceptions.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { moveSentences, movesOf } from "../review/moves.js";
import type { Finding } from "../rules/engine/finding.js";
import { releasedUrn } from "../standards/conventions/own-urn.js";
import { formatInstant, localDateText } from "../standards/dates.js";
import { textOf } from "../standards/values.js";
import type { Border } from "../status/model.js";
import { count, grouped, list } from "../words.js";
import type { ReleaseChanges } from "./changes.js";
import type { Contents } from "./contents.js";
import type { Extract } from "./extract.js";
import type { History } from "./history.js";
import { countByState, placeholdersOf } from "./progress.js";

/** Characters for each list. GitHub takes 125,000 in all for a release's text. */
const ROOM = 15_000;

export interface NotesInput {
  history: Omit<History, "tag" | "at">;
  extract?: Extract;
  changes: ReleaseChanges;
  scheduled: BoundaryRecord[];
  exceptions: Exception[];
  /** The errors that the previous full release had too. */
  overdue: Finding[];
  borders: Border[];
  /** What each file is for, by name. */
  files: Map<string, string>;
}

/** The release, for people. */
export function notesOf(
  contents: Contents,
  {
    history: { commit, edited, previous, replaces = [] },
    extract,
    changes,
    scheduled,
    exceptions,
    overdue,
    borders,
    files,
  }: NotesInput,
): string {
  const section = (title: string, items: (string | string[])[]): string[] =>
    items.length > 0
      ? [
          `## ${title}`,
          bullets(
            items.map((item) => [item].flat()),
            ROOM,
          ),
        ]
      : [];
  const counts = [...groupBy(changes.records, ({ change }) => change)].map(
    ([change, all]) => `${grouped(all.length)} ${change}`,
  );
  const rerouted = changes.records
    .filter(({ differences }) => differences?.includes("ServiceURI"))
    .map(({ feature }) => feature?.properties);
  const dates = [...groupBy(scheduled, ({ span }) => span.from)];
  const records = contents.layers.flatMap(({ rows }) => rows.map(({ record }) => record));
  const placeholders = records.filter(isPlaceholder);
  const providers = unique(placeholders.map(({ provider }) => provider.name)).sort();
  const states = Object.entries(countByState(borders)).flatMap(([state, total]) =>
    total > 0 ? `${grouped(total)} ${state}` : [],
  );
  const blocks = [
    `# ${escapeMarkdown(contents.title)}`,
    `The records in force at ${formatInstant(contents.at)}${commit ? `, from commit ${commit}${edited ? " with uncommitted edits" : ""}` : ""}.`,
    ...(extract
      ? [
          `**This is not the whole release.** It has the records of ${escapeMarkdown(extract.provider.name)} whole. Other providers' records are cut off at the margin, and keep their NGUIDs: do not load them over the whole release.`,
        ]
      : []),
    previous
      ? `Records since ${escapeMarkdown(previous.name)}: ${list(counts) || "none changed"}.`
      : "This is the first release.",
    ...(states.length > 0 ? [`Borders between providers: ${list(states)}.`] : []),
    ...(replaces.length > 0
      ? [
          `**This replaces ${list(replaces)}, now withdrawn.** If you loaded a withdrawn release, load this one in full.`,
        ]
      : []),
    ...(placeholders.length > 0
      ? [
          `**${grouped(placeholders.length)} of ${count(records.length, "record")} ${placeholders.length === 1 ? "is still a placeholder" : "are still placeholders"}**, standing in for the real boundaries of ${escapeMarkdown(list(providers, 10))}.`,
        ]
      : []),
    ...(overdue.length > 0
      ? [
          `**${count(overdue.length, "error is", "errors are")} overdue**: no worse than in the previous full release, and not yet corrected.`,
        ]
      : []),
    ...section(
      "Overdue errors",
      overdue.map(
        ({ id, providers, message }) => `${providers.length > 0 ? `${list(providers, 4)}: ` : ""}${message} (${id})`,
      ),
    ),
    ...section("Area that moved", movesOf(changes.transfers).map(moveSentences)),
    ...section(
      "Calls that go to a new address",
      rerouted.map((properties) => `${properties?.DsplayName}: ${properties?.ServiceURI ?? "none"}`),
    ),
    ...section("URNs in the standard's spelling", respellings(records)),
    ...section(
      "Scheduled",
      dates.map(
        ([from, all]) => `${localDateText(from, contents.config.timeZone)}: ${list(unique(all.map(recordName)), 6)}`,
      ),
    ),
    ...section(
      "Exceptions in force",
      exceptions.map(({ entry }) => `${entry.message ?? entry.id}. Reason: ${entry.reason}`),
    ),
    ...section(
      "Placeholders",
      placeholdersOf(contents).map(({ name, layers }) => `${name}: ${list(layers, Infinity)}`),
    ),
    "## Layers",
    contents.layers.map(({ name, rows }) => `- \`${name}\`: ${count(rows.length, "record")}`).join("\n"),
    "## Files",
    [...files].map(([name, use]) => `- \`${name}\`: ${use}`).join("\n"),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** The changes file cannot tell of these, because it spells the previous release's records in the same way. */
function respellings(records: readonly BoundaryRecord[]): string[] {
  const respelled = records.flatMap(({ properties, layer }) => {
    const urn = textOf(properties.ServiceURN);
    return urn && releasedUrn(urn, layer) !== urn ? `${urn} is released as ${releasedUrn(urn, layer)}` : [];
  });
  if (respelled.length === 0) return [];
  return [
    ...[...groupBy(respelled, (text) => text)].map(([text, all]) => `${text}, in ${count(all.length, "record")}`),
    "If the release that you hold has the other spelling, load this one in full: the changes file does not list these.",
  ];
}
