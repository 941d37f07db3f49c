// A proposed change: the repository before it and after it, under rules that the change itself cannot loosen.

import { InputError } from "../../errors.js";
import { quote } from "../../words.js";
import { type Dataset, readDataset, readProviders } from "../dataset.js";
import { type Config, readConfig } from "../files/config.js";
import { BOUNDARIES, CONFIG_FILE } from "../files/layout.js";
import type { Provider } from "../files/provider.js";
import { refuseHalfWritten } from "../open.js";
import { type Tree, workTree } from "../tree.js";
import { Git } from "./git.js";

export interface Comparison {
  git: Git;
  /** The tip of the base branch, and the commit on it that `base` is. */
  commits: { tip: string; base: string };
  /** The Git tree that `head` is, unless it is the work tree. */
  headTree?: string;
  base: Dataset;
  /** Its config is the stricter of its own and the base branch's, key by key. */
  head: Dataset;
  /** Every file that differs. */
  paths: string[];
  /** Who speaks for whom, as the base branch has it. */
  authority: { coordinators: string[]; providers: ReadonlyMap<string, Provider> };
}

/** Compares the work tree with the merge base of `ref` and HEAD. */
export async function compareWorkTree(root: string, ref: string): Promise<Comparison> {
  refuseHalfWritten(root);
  const tree = workTree(root);
  const config = readConfig(tree);
  const git = new Git(root);
  const tip = await git.commitNamed("--base", ref);
  const base = await git.mergeBase(tip, "HEAD");
  if (!base) {
    throw new InputError(
      `--base ${quote(ref)} shares no history with HEAD`,
      "If this clone is shallow, run git fetch --unshallow, or set fetch-depth: 0 in the workflow.",
    );
  }
  return compare(git, { tip, base }, tree, config);
}

/** Compares a Git tree, such as the result of a merge, with the commit that it would follow. */
export async function compareTree(git: Git, tip: string, headTree: string): Promise<Comparison> {
  const tree = git.tree(headTree);
  return compare(git, { tip, base: tip }, tree, readConfig(tree), headTree);
}

async function compare(
  git: Git,
  commits: Comparison["commits"],
  tree: Tree,
  own: Config,
  headTree?: string,
): Promise<Comparison> {
  const changed = await git.changedPaths(commits.base, headTree);
  const baseTree = git.tree(commits.base);
  const tipTree = commits.tip === commits.base ? undefined : git.tree(commits.tip);
  const rulingTree = tipTree ?? baseTree;
  // The change that brings the first config has no other to be judged by.
  const ruling = rulingTree.list(CONFIG_FILE).length > 0 ? rulingConfig(rulingTree, headTree ? undefined : tree) : own;
  // Git does not list the files of a clone that lies inside this one, but the check reads them.
  const before = new Set(baseTree.list(BOUNDARIES).map(({ path }) => path));
  const head = readDataset(tree, stricter(ruling, own));
  const differing = new Set([...changed, ...head.records.map(({ file }) => file).filter((file) => !before.has(file))]);
  const same = [...head.records, ...(head.extent ? [head.extent] : [])].filter(({ file }) => !differing.has(file));
  const base = readDataset(
    baseTree,
    { ...ruling, profile: head.config.profile },
    new Map(same.map((each) => [each.file, each])),
  );
  const providers = tipTree ? readProviders(tipTree, ruling) : base.providers;
  return {
    git,
    commits,
    headTree,
    base,
    head,
    paths: [...differing],
    authority: { coordinators: ruling.coordinators, providers },
  };
}

/** A profile that is kept outside Git can only come from `disk`. */
function rulingConfig(tree: Tree, disk: Tree | undefined): Config {
  const outside = (path: string): boolean => /^(\.\.\/|\/|[A-Za-z]:)/.test(path);
  try {
    return readConfig({ ...tree, read: (path) => (disk && outside(path) ? disk : tree).read(path) });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`on the base branch, ${error.message}`, error.help) : error;
  }
}

/** A change may tighten the rules or add a layer, and is held to that at once. Whatever else it does counts once merged. */
function stricter(ruling: Config, own: Config): Config {
  const added = [...own.profile.layers].filter(([id]) => !ruling.profile.layers.has(id));
  return {
    ...own,
    profile: { ...ruling.profile, layers: new Map([...ruling.profile.layers, ...added]) },
    requiredLayers: [...new Set([...ruling.requiredLayers, ...own.requiredLayers])],
    preliminary: ruling.preliminary && own.preliminary,
    tolerance: {
      widthMeters: Math.min(ruling.tolerance.widthMeters, own.tolerance.widthMeters),
      areaSquareMeters: Math.min(ruling.tolerance.areaSquareMeters, own.tolerance.areaSquareMeters),
    },
  };
}
