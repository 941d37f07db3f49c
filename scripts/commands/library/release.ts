// A whole release: its place among the repository's tags, and its data files with the map and findings.

import { attachments } from "../../map/attachments.js";
import { datasetAt, type History, historyFor } from "../../release/history.js";
import { buildRelease as buildDataFiles, type DataFileOptions, type Release } from "../../release/release.js";
import type { Dataset } from "../../repository/dataset.js";
import type { Report } from "../../rules/engine/finding.js";
import { now } from "../../standards/dates.js";

export interface ReleaseOptions extends DataFileOptions {
  /** Add the map and, to a pre-release, the findings, as `ng911 release` does. */
  reports?: boolean;
}

/**
 * Checks the dataset and, unless its errors forbid it, builds its release in memory. `at` is the instant whose records
 * are released, by default now, and `tag` is by default its month.
 */
export function buildRelease(
  dataset: Dataset,
  options: ReleaseOptions = {},
): Promise<{ report: Report; release?: Release }> {
  if (!options.reports) return buildDataFiles(dataset, options);
  return buildDataFiles(dataset, {
    ...options,
    extras: async (...args) => [...(await attachments(...args)), ...((await options.extras?.(...args)) ?? [])],
  });
}

/**
 * The tag, instant and previous release that `ng911 release` would use, as options for `buildRelease`. With no `at`, a
 * commit that is already released keeps its instant, so that it builds the same files again.
 */
export function releaseHistory(
  root: string,
  dataset: Dataset,
  { at, previous }: { at?: number; previous?: string } = {},
): Promise<History> {
  return historyFor(root, dataset, { at: at ?? now(), previous, adoptInstant: at === undefined });
}

/** The data at a Git ref. If the ref is a release's tag, `at` is the instant that it was released for. */
export function openRef(root: string, ref: string): Promise<{ dataset: Dataset; commit: string; at?: number }> {
  return datasetAt(root, "--ref", ref);
}
