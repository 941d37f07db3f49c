// The Release workflow's job. A tag is never moved or used twice. Since it states its instant, a later run can build
// the very same files from it and finish a release that failed halfway.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../errors.js";
import { parseJson } from "../formats/json.js";
import { attachments } from "../map/attachments.js";
import { changesBetween, datasetOf, previousOf, releasesUpTo } from "../release/history.js";
import { overdueWarning } from "../release/overdue.js";
import { buildRelease } from "../release/release.js";
import { monthsAfter, nextTag, type ReleaseTag, type TagAnnotation, tagBefore } from "../release/tags.js";
import { readConfig } from "../repository/files/config.js";
import { CONFIG_FILE, kindOfFile } from "../repository/files/layout.js";
import { Git } from "../repository/git/git.js";
import { recordChanges } from "../repository/record-changes.js";
import type { Report } from "../rules/engine/finding.js";
import { now } from "../standards/dates.js";
import type { Units } from "../words.js";
import { ApiError, type Environment, GitHub } from "./api.js";
import { Releases, TagRefused } from "./releases.js";
import { resumeSchedule } from "./schedule.js";

export interface PublishOptions {
  allowErrors?: boolean;
  /** If the last release was withdrawn, publish even though nothing has been corrected. */
  reissue?: boolean;
  onProgress?: (step: string) => void;
  onWarning?: (text: string) => void;
}

export interface PublishResult {
  published: string[];
  /** The findings that forbid a release. */
  refused?: Report;
  /** The units that those findings are worded in. */
  units?: Units;
  /** The tag of the last release, if it was withdrawn and still awaits its correction. */
  withdrawn?: string;
}

/** How often to start again after GitHub has refused a tag. */
const MAX_ROUNDS = 5;

/** Virginia asks for a release at least this often, changed or not. */
const MAX_AGE_MONTHS = 6;

export const AFTER_WITHDRAWAL =
  "Merge a correction, which will take the next tag. To publish the data as it is, run Release by hand with reissue.";

export async function publish(root: string, env: Environment, options: PublishOptions): Promise<PublishResult> {
  const { allowErrors = false, onProgress, onWarning } = options;
  const [github, git] = [new GitHub(env), new Git(root)];
  const head = await git.commitNamed("the default branch", "HEAD");
  const published: string[] = [];
  const refusedNames: string[] = [];
  /** For upkeep that must not hold a release back. */
  const warn = (what: string) => (error: unknown) => {
    if (!(error instanceof ApiError)) throw error;
    onWarning?.(`${what}: ${error.message}`);
  };

  const attempt = async (releases: Releases): Promise<PublishResult> => {
    const { tags } = releases;
    const build = async (annotation: TagAnnotation): ReturnType<typeof buildRelease> => {
      const before = tagBefore(annotation, tags);
      const earlier = await releasesUpTo(git, before, tags, annotation.at);
      return buildRelease(await datasetOf(git, annotation.commit), {
        tag: annotation.name,
        at: annotation.at,
        commit: annotation.commit,
        allowErrors: annotation.allowErrors,
        previous: await previousOf(git, before, annotation.at),
        // A release can be withdrawn after a later one has been published.
        earlier: earlier.filter(({ name }) => tags.some((tag) => tag.name === name && releases.stands(tag))),
        replaces: annotation.replaces,
        extras: attachments,
        asBytes: true,
        onProgress,
      });
    };

    const keepCopy = (name: string, object: string): Promise<void> =>
      releases.keepCopy(name, object).catch(warn(`Could not keep a copy of the tag ${name}`));

    await releases.discardSuperseded();
    const last = tags.at(-1);
    if (last?.stated) await keepCopy(last.name, last.object);
    const unfinished = last && releases.unfinishedDraftOf(last);
    if (unfinished) {
      // If a newer version of the tool finds errors in it, the next release takes its place.
      const { release } = await build(last);
      if (release) {
        await releases.finish(unfinished, release, onProgress);
        published.push(last.name);
      }
    }

    const at = now();
    const standing = tags.findLastIndex((tag) => releases.stands(tag));
    const replaces = tags.slice(standing + 1).map(({ name }) => name);
    if (last) {
      // An old run that is started again must not release older data over newer.
      if (last.commit !== head && (await git.mergeBase(last.commit, head)) === head) return { published };
      const gone = replaces.length > 0;
      const { edited, datePassed } = await changesSince(git, last, head, at, { allowErrors, withdrawn: gone });
      const owed = gone && (options.reissue || !!unfinished || refusedNames.includes(last.name));
      if (!edited && !owed) {
        const tooOld = at >= monthsAfter(last.at, MAX_AGE_MONTHS);
        if (!datePassed && !tooOld) return { published, withdrawn: gone ? last.name : undefined };
        if (gone)
          throw new InputError(
            `${datePassed ? "a record has taken effect or expired" : `the last release is ${MAX_AGE_MONTHS} months old`}, but the data is still that of ${last.name}, which was withdrawn`,
            AFTER_WITHDRAWAL,
          );
      }
    }

    const used = [...releases.usedNames(), ...refusedNames].map((name) => ({ name }));
    const annotation = { name: nextTag(at, used), commit: head, at, allowErrors, replaces };
    const { report, release } = await build(annotation);
    if (!release) {
      if (last && (await git.isShallow()))
        onWarning?.("This clone is shallow, so no error counts as overdue. Set fetch-depth: 0 in the workflow.");
      return { published, refused: report, units: readConfig(git.tree(head)).units };
    }
    if (report.summary.existing > 0) onWarning?.(overdueWarning(report));
    const { draft, object } = await releases.start(annotation, release);
    await keepCopy(annotation.name, object);
    await releases.finish(draft, release, onProgress);
    return { published: [...published, annotation.name] };
  };

  await resumeSchedule(github).catch(warn("Could not make sure that the Schedule workflow is on"));
  for (let round = 1; ; round++) {
    try {
      return await attempt(await Releases.of(github, git));
    } catch (error) {
      if (!(error instanceof TagRefused)) throw error;
      if (round === MAX_ROUNDS)
        throw new InputError(
          `${MAX_ROUNDS} tags in a row were refused. ${error.message}`,
          "See that no ruleset stops the workflow from creating tags, then run it again.",
        );
      refusedNames.push(error.tag);
    }
  }
}

/** Whether a merge has changed what a release would hold, and whether an Effective or Expire has passed. */
async function changesSince(
  git: Git,
  last: ReleaseTag,
  head: string,
  at: number,
  { allowErrors, withdrawn }: { allowErrors: boolean; withdrawn: boolean },
): Promise<{ edited: boolean; datePassed: boolean }> {
  const dataset = await datasetOf(git, head);
  const paths = await git.changedPaths(last.commit, head);
  const settingsAt = (commit: string): object => ({
    ...(parseJson(git.tree(commit).read(CONFIG_FILE)) as object),
    coordinators: [],
  });
  // Neither an exception nor a new coordinator corrects a withdrawn release.
  const isSetting = (path: string): boolean =>
    path === CONFIG_FILE
      ? !withdrawn || !isDeepStrictEqual(settingsAt(last.commit), settingsAt(head))
      : path.startsWith("schemas/") || (!withdrawn && kindOfFile(path).role === "exceptions");
  // Any file may hold the fix for the errors that the last release was allowed.
  const mayBeFixed = last.allowErrors && !allowErrors;
  const edited =
    paths.length > 0 &&
    (mayBeFixed || paths.some(isSetting) || recordChanges(await datasetOf(git, last.commit), dataset).length > 0);
  return { edited, datePassed: changesBetween(dataset, last.at, at) };
}
