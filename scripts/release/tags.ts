// A month's first release is YYYYMM, then YYYYMM.2, YYYYMM.3. The workflow's tags are annotated with the instant
// whose records they hold, so that any release can be built again from its tag alone.

import type { Git } from "../repository/git/git.js";
import { formatInstant, parseInstant } from "../standards/dates.js";

export interface ReleaseTag {
  name: string;
  commit: string;
  /** The instant released. For a tag made by hand it is the tag's own date, held within its month. */
  at: number;
  /** Whether the tag itself states `at`. */
  stated: boolean;
  /** Whether its message is the Release workflow's, which tags only what it has checked. */
  byWorkflow: boolean;
  allowErrors: boolean;
  /** The ID of the tag object, or of the commit if the tag is not annotated. */
  object: string;
  /** The releases just before it that had been withdrawn when it was made. Its changes are not counted from them. */
  replaces: string[];
}

/** What the Release workflow writes in a tag. */
export type TagAnnotation = Omit<ReleaseTag, "stated" | "byWorkflow" | "object">;

const NAME = /^(\d{4})(0[1-9]|1[0-2])(?:\.([2-9]|[1-9]\d+))?$/;

export function isReleaseName(name: string): boolean {
  return NAME.test(name);
}

/** The month is UTC's, so that one instant has one tag wherever the release is built. */
export function monthOf(at: number): string {
  return formatInstant(at).slice(0, 7).replace("-", "");
}

/** The same day and time some months later, or the last day of that month if it is shorter. */
export function monthsAfter(at: number, months: number): number {
  const date = new Date(at);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}

export function compareTags(a: string, b: string): number {
  const [[monthA, numberA = 1], [monthB, numberB = 1]] = [a, b].map((name) => name.split(".").map(Number));
  return monthA - monthB || numberA - numberB;
}

/** Oldest first. */
export async function releaseTags(git: Git, below?: string): Promise<ReleaseTag[]> {
  const tags = (await git.tags(below)).flatMap(({ name, object, commit, time, message }): ReleaseTag[] => {
    const [, year, month] = NAME.exec(name) ?? [];
    if (!year) return [];
    const stated = parseInstant(/^At: (\S+)$/m.exec(message)?.[1]);
    const [first, last] = [Date.UTC(Number(year), Number(month) - 1), Date.UTC(Number(year), Number(month)) - 1000];
    return [
      {
        name,
        commit,
        at: stated ?? Math.max(first, Math.min(last, time)),
        stated: stated !== undefined,
        byWorkflow: stated !== undefined && message.startsWith(`Release ${name}\n\nAt: `),
        allowErrors: /^Errors: allowed$/m.test(message),
        object,
        replaces: (/^Replaces: (.+)$/m.exec(message)?.[1].split(" ") ?? []).filter(isReleaseName),
      },
    ];
  });
  return tags.sort((a, b) => compareTags(a.name, b.name));
}

export function nextTag(at: number, tags: readonly { name: string }[]): string {
  const month = monthOf(at);
  const numbers = tags.filter(({ name }) => name.startsWith(month)).map(({ name }) => Number(name.split(".")[1] ?? 1));
  return numbers.length === 0 ? month : `${month}.${Math.max(...numbers) + 1}`;
}

/** The release from which another's changes are counted. */
export function tagBefore(
  { name, replaces }: Pick<ReleaseTag, "name" | "replaces">,
  tags: readonly ReleaseTag[],
): ReleaseTag | undefined {
  return tags.findLast((tag) => compareTags(tag.name, name) < 0 && !replaces.includes(tag.name));
}

export function tagMessage({ name, at, allowErrors, replaces }: TagAnnotation): string {
  const lines = [
    `At: ${formatInstant(at)}`,
    ...(allowErrors ? ["Errors: allowed"] : []),
    ...(replaces.length > 0 ? [`Replaces: ${replaces.join(" ")}`] : []),
  ];
  return `Release ${name}\n\n${lines.join("\n")}\n`;
}
