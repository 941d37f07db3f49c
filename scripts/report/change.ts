// A change in words, as lists of plain sentences that the text and Markdown reports lay out.

import { bullets } from "../formats/markdown.js";
import type { Standing } from "../review/consent.js";
import type { ChangedRecord, Diff } from "../review/diff.js";
import { moveSentences, movesOf } from "../review/moves.js";
import type { Party } from "../review/parties.js";
import { layerWord } from "../standards/profile.js";
import { list, quote } from "../words.js";
import { printable } from "./text.js";

/** A sentence, then any that belong under it. */
export type Item = [string, ...string[]];

export interface Section {
  title: string;
  items: Item[];
}

export function transferSection({ transfers }: Pick<Diff, "transfers">): Section {
  return {
    title: "Area that changes hands",
    items: movesOf(transfers).map(moveSentences),
  };
}

export function rerouteSection({ reroutes }: Pick<Diff, "reroutes">): Section {
  return {
    title: "Calls that go elsewhere",
    items: reroutes.map(({ layer, message }) => [`${layerWord(layer)}: ${message}.`]),
  };
}

export function recordSection({ records }: Pick<Diff, "records">): Section {
  // What changes where calls go must not be lost in a long list.
  const reroutes = ({ fields }: ChangedRecord): number => Number(!!fields?.some(({ field }) => field === "ServiceURI"));
  return { title: "Records", items: records.toSorted((a, b) => reroutes(b) - reroutes(a)).map(recordItem) };
}

function recordItem({ change, name, file, fields = [], reshaped, oldProvider }: ChangedRecord): Item {
  const value = (content: unknown): string => (content === null ? "empty" : quote(content));
  const details = fields.map(({ field, old, new: next }) => {
    const effect = field === "ServiceURI" ? " This re-routes every call from the whole polygon." : "";
    return `${field} was ${value(old)} and is now ${value(next)}.${effect}`;
  });
  return [
    `${name} is ${change} (${file})`,
    ...(reshaped ? ["Its shape changes."] : []),
    ...(oldProvider ? [`It moves here from the folder of ${oldProvider}.`] : []),
    ...details,
  ];
}

export function partySection(parties: readonly (Party | Standing)[]): Section {
  const ordered = parties.toSorted((a, b) => Number("agreed" in a && a.agreed) - Number("agreed" in b && b.agreed));
  const because = ({ reasons }: Party): string[] => reasons.map((reason) => `Because ${reason}.`);
  return {
    title: "Who must agree",
    items: ordered.map((party) => [`${party.name}: ${position(party)}`, ...because(party)]),
  };
}

function position(party: Party | Standing): string {
  const anyOf =
    list(party.approvers, 8, "or") || "nobody yet: the config must name a coordinator by login, not by team";
  if (!("agreed" in party)) return anyOf;
  if (party.objectedBy.length > 0) return `changes requested by ${list(party.objectedBy)}`;
  if (party.agreed) return `agreed by ${list(party.agreedBy)}`;
  return `awaiting ${anyOf}${party.lapsedFor.length > 0 ? ` (${list(party.lapsedFor)} agreed to an earlier version)` : ""}`;
}

export function noticeSection({ notices }: Pick<Diff, "notices">): Section {
  return {
    title: "Who is told",
    items: notices.map(({ name, reason, logins }) => [
      `${name}: ${reason}.`,
      ...(logins.length > 0 ? [`Notice goes to ${list(logins, 8)}.`] : []),
    ]),
  };
}

export function diffSections(diff: Diff): Section[] {
  return [
    transferSection(diff),
    rerouteSection(diff),
    recordSection(diff),
    partySection(diff.parties),
    noticeSection(diff),
  ];
}

export function awaited(parties: readonly Standing[]): string {
  const names = parties.filter(({ agreed }) => !agreed).map(({ name }) => name);
  if (names.length > 0) return `Awaiting ${list(names, 5)}`;
  return parties.length > 0 ? "Everyone concerned has agreed" : "Nobody needs to agree";
}

const NOTHING = "Nothing changes.";

export function sectionsText(sections: readonly Section[]): string {
  const blocks = sections
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => [
      title,
      ...items.flatMap((item) => item.map((line, i) => `${i ? "    " : "  "}${printable(line)}`)),
    ]);
  return `${blocks.map((lines) => lines.join("\n")).join("\n\n") || NOTHING}\n`;
}

/** Each section is cut to about `room` characters. */
export function sectionsMarkdown(sections: readonly Section[], room = Infinity): string {
  const blocks = sections
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => `### ${title}\n\n${bullets(items, room)}`);
  return `${blocks.join("\n\n") || NOTHING}\n`;
}
