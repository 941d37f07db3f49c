// Where the served data comes from: a work tree, a Git ref or a release's folder.

import { createHash } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf } from "../../errors.js";
import { CHECKSUMS } from "../../release/manifest.js";
import { VerifiedFolder } from "../../release/open/checksums.js";
import { openRelease } from "../../release/open/dataset.js";
import type { Dataset } from "../../repository/dataset.js";
import { readConfig } from "../../repository/files/config.js";
import { BOUNDARIES, CONFIG_FILE, isLitter } from "../../repository/files/layout.js";
import { Git } from "../../repository/git/git.js";
import { refuseHalfWritten } from "../../repository/open.js";
import { type Tree, workTree } from "../../repository/tree.js";
import { STAGING } from "../../repository/write.js";
import { formatInstant } from "../../standards/dates.js";
import { inTimeSlices } from "../../time-slices.js";
import { readWholeDataset } from "./read-dataset.js";

/** What is served, as the health address names it. */
export interface DataOrigin {
  source: "work tree" | "ref" | "release";
  folder: string;
  ref?: string;
  /** A release's tag, and the instant that it was released for. */
  tag?: string;
  at?: string;
  /** The provider whose part of a release this is. */
  provider?: string;
  /** For a work tree, the commit that is checked out. Edits to it are served too. */
  commit?: string;
  /** Why the data must not be used to route calls. */
  caution?: string;
}

export interface Source {
  /** Changes whenever the data may have, and takes far less time than loading it. */
  version(): Promise<string>;
  load(version: string): Promise<{ dataset: Dataset; origin: DataOrigin }>;
}

export async function workTreeSource(root: string): Promise<Source> {
  const folder = resolve(root);
  const tree = workTree(folder);
  const readSettings = (): { config: Dataset["config"]; files: string[] } => {
    const files: string[] = [];
    const read: Tree["read"] = (path) => {
      files.push(path);
      return tree.read(path);
    };
    return { config: readConfig({ list: tree.list, read }), files };
  };
  // The config, and the files of a state's own profile.
  let settingFiles = readSettings().files;
  const git = new Git(folder);
  // Git writes to these whenever another commit is checked out. A work tree need not have Git.
  const headFiles = await Promise.all(["HEAD", "logs/HEAD"].map((name) => git.privateFile(name))).catch(() => []);
  return {
    version: () => fingerprint(folder, [CONFIG_FILE, ...settingFiles, ...headFiles, STAGING, BOUNDARIES]),
    async load() {
      refuseHalfWritten(folder);
      const { config, files } = readSettings();
      settingFiles = files;
      const dataset = await readWholeDataset(() => tree, config);
      const commit = await git.commit("HEAD");
      return { dataset, origin: { source: "work tree", folder, commit, caution: cautionOf(dataset) } };
    },
  };
}

export function refSource(root: string, ref: string): Source {
  const folder = resolve(root);
  const git = new Git(folder);
  return {
    version: () => git.commitNamed("--ref", ref),
    async load(commit) {
      const dataset = await readWholeDataset(() => git.tree(commit), readConfig(git.tree(commit)));
      return { dataset, origin: { source: "ref", folder, ref, commit, caution: cautionOf(dataset) } };
    },
  };
}

export function releaseSource(path: string): Source {
  const folder = resolve(path);
  return {
    version: async () => fingerprint(folder, [CHECKSUMS, ...(await VerifiedFolder.open(folder)).listedNames]),
    async load() {
      const { dataset, tag, at, provider, commit, caution } = await openRelease(folder);
      return { dataset, origin: { source: "release", folder, tag, at: formatInstant(at), provider, commit, caution } };
    },
  };
}

function cautionOf({ config }: Dataset): string | undefined {
  return config.preliminary ? "not for call routing: preliminary data" : undefined;
}

/**
 * A hash of the names, sizes and times of files. Asking for these is the one way to see a change that works on every
 * system, on network shares, and when a whole folder or a link to it is swapped.
 */
async function fingerprint(root: string, paths: string[]): Promise<string> {
  const hash = createHash("sha256");
  for (const path of paths) for await (const stamp of inTimeSlices(stamps(resolve(root, path)))) hash.update(stamp);
  return hash.digest("hex");
}

/** A link within a folder is not entered, so that none can lead in a circle. */
function* stamps(path: string, enter = true): Generator<string> {
  try {
    const stats = statSync(path);
    if (!(enter && stats.isDirectory())) yield `${path} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}\n`;
    else
      for (const entry of readdirSync(path, { withFileTypes: true }))
        if (!isLitter(`/${entry.name}`)) yield* stamps(join(path, entry.name), entry.isDirectory());
  } catch (error) {
    // Whether this matters is for loading to say.
    yield `${path} ${causeOf(error)}\n`;
  }
}
