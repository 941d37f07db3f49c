// Where a release stands among those before it.

import { withBackdrop } from "../area/backdrop/backdrop.js";
import { unique } from "../collections.js";
import { type Dataset, readDataset } from "../repository/dataset.js";
import { readConfig } from "../repository/files/config.js";
import { BOUNDARIES, CONFIG_FILE } from "../repository/files/layout.js";
import { Git } from "../repository/git/git.js";
import type { EarlierRelease } from "./overdue.js";
import { compareTags, monthOf, nextTag, type ReleaseTag, releaseTags, tagBefore } from "./tags.js";

export interface Previous {
  /** Its tag, or its commit if it has none. */
  name: string;
  dataset: Dataset;
  /** The instant whose records it held. */
  at: number;
}

export interface History {
  tag: string;
  at: number;
  commit?: string;
  /** Whether the data differs from that commit. */
  edited?: boolean;
  previous?: Previous;
  /** The tags of the withdrawn releases between `previous` and this one. */
  replaces?: string[];
  /** The releases whose errors may be overdue in this one, newest first. Without any, every error forbids it. */
  earlier?: EarlierRelease[];
}

export async function datasetOf(git: Git, commit: string): Promise<Dataset> {
  const tree = git.tree(commit);
  return withBackdrop(readDataset(tree, readConfig(tree)));
}

/** The data at a ref, and the instant that it was released for if the ref is a release's tag. */
export async function datasetAt(
  root: string,
  flag: string,
  ref: string,
): Promise<{ dataset: Dataset; commit: string; at?: number }> {
  const git = new Git(root);
  const commit = await git.commitNamed(flag, ref);
  const tag = (await releaseTags(git)).find(({ name }) => name === tagNameIn(ref));
  return { dataset: await datasetOf(git, commit), commit, at: tag?.at };
}

function tagNameIn(ref: string): string {
  return ref.replace(/^(refs\/)?tags\//, "");
}

/** The latest release of an instant or before it. */
export async function releaseAt(root: string, at: number): Promise<ReleaseTag | undefined> {
  const git = new Git(root);
  return (await git.commit("HEAD")) ? (await releaseTags(git)).findLast((tag) => tag.at <= at) : undefined;
}

/** Whether a record takes effect or expires after one instant, up to another. */
export function changesBetween({ records }: Dataset, from: number, to: number): boolean {
  return records.some(({ span }) =>
    [span.from, span.until].some((instant) => instant > Math.min(from, to) && instant <= Math.max(from, to)),
  );
}

export async function previousOf(git: Git, tag: ReleaseTag | undefined, at: number): Promise<Previous | undefined> {
  return tag && { name: tag.name, dataset: await datasetOf(git, tag.commit), at: Math.min(tag.at, at) };
}

/**
 * The release `last` and those before it that may be full releases, newest first. A shallow clone has none, because it
 * may lack the release in which an error was fixed.
 */
export async function releasesUpTo(
  git: Git,
  last: ReleaseTag | undefined,
  tags: readonly ReleaseTag[],
  at: number,
): Promise<EarlierRelease[]> {
  if (!last || (await git.isShallow())) return [];
  const standing: ReleaseTag[] = [];
  for (let tag: ReleaseTag | undefined = last; tag; tag = tagBefore(tag, tags)) standing.push(tag);
  return standing
    .filter(({ allowErrors }) => !allowErrors)
    .map((tag) => ({
      name: tag.name,
      at: Math.min(tag.at, at),
      // Whoever tags by hand may do so days after building, when an exception has lapsed.
      mustPassAt: tag.byWorkflow ? undefined : tag.stated ? [tag.at] : unique([tag.at, new Date(tag.at).setUTCDate(1)]),
      open: () => datasetOf(git, tag.commit),
    }));
}

/**
 * The tag of a release of the work tree, and the release before it. If the same data has been released already, its
 * tag is used again. With `adoptInstant` so is its instant, so that the files are the same as those published.
 */
export async function historyFor(
  root: string,
  dataset: Dataset,
  options: { at: number; previous?: string; adoptInstant?: boolean },
): Promise<History> {
  const git = new Git(root);
  const commit = await git.commit("HEAD");
  const tags = commit ? await releaseTags(git) : [];
  const edited =
    !!commit &&
    (await git.changedPaths(commit)).some((path) => path === CONFIG_FILE || path.startsWith(`${BOUNDARIES}/`));
  const isSameRelease = (tag: ReleaseTag): boolean =>
    !edited &&
    tag.commit === commit &&
    tag.name !== options.previous &&
    tag.name.startsWith(monthOf(options.at)) &&
    !changesBetween(dataset, tag.at, options.at);
  const own = tags.find((tag) => isSameRelease(tag) && tag.at === options.at) ?? tags.findLast(isSameRelease);
  const at = own?.stated && options.adoptInstant ? own.at : options.at;
  const tag = own?.name ?? nextTag(at, tags);

  const replaces = own?.replaces ?? [];
  const before = tagBefore({ name: tag, replaces }, tags);
  // Built for a later instant than its own, a tagged commit may have an exception that has lapsed since.
  const last = own && !(own.stated && own.at >= at) ? own : before;

  if (options.previous === undefined) {
    const [previous, earlier] = [await previousOf(git, before, at), await releasesUpTo(git, last, tags, at)];
    return { tag, at, commit, edited, previous, replaces, earlier };
  }
  const named = await datasetAt(root, "--previous", options.previous);
  const previous = {
    name: named.at === undefined ? named.commit : options.previous,
    dataset: named.dataset,
    at: Math.min(at, named.at ?? (await git.timeOf(named.commit))),
  };
  // Only a release can vouch for an error: any other ref changes just what the changes are counted from.
  const chosen = tags.find(({ name }) => name === tagNameIn(options.previous ?? "") && compareTags(name, tag) < 0);
  return { tag, at, commit, edited, previous, earlier: await releasesUpTo(git, chosen ?? last, tags, at) };
}
