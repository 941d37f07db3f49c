// Opening a repository, for all who are to see its placeholders fitted.

import type { Dataset } from "../repository/dataset.js";
import type { Comparison } from "../repository/git/comparison.js";
import { readWorkTree } from "../repository/open.js";
import { recover } from "../repository/write.js";
import { withBackdrop } from "./backdrop/backdrop.js";

/** Reads the work tree at `root`. A bad config throws an `InputError`; a bad data file becomes a finding. */
export async function openDataset(root: string): Promise<Dataset> {
  return withBackdrop(readWorkTree(root));
}

/** For a command that is about to write. */
export function openForWriting(root: string): Promise<Dataset> {
  recover(root);
  return openDataset(root);
}

/** Compares the work tree with the merge base of `ref` and HEAD. Git is loaded only for this. */
export async function openComparison(root: string, ref: string): Promise<Comparison> {
  const { compareWorkTree } = await import("../repository/git/comparison.js");
  return withBackdrops(await compareWorkTree(root, ref));
}

export function withBackdrops(comparison: Comparison, at?: number): Comparison {
  return { ...comparison, base: withBackdrop(comparison.base, at), head: withBackdrop(comparison.head, at) };
}
