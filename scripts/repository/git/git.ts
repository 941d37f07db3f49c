// Git. A user's ref is resolved to a commit ID before anything else sees it, and paths only ever follow `--`.

import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { type SimpleGit, simpleGit } from "simple-git";
import { compareText, unique } from "../../collections.js";
import { causeOf, InputError } from "../../errors.js";
import { quote } from "../../words.js";
import { BOUNDARIES, isLitter } from "../files/layout.js";
import type { Tree } from "../tree.js";
import { entriesIn, type GitEntry, gitTree } from "./git-tree.js";

export function isObjectId(text: unknown): text is string {
  return typeof text === "string" && /^([0-9a-f]{40}|[0-9a-f]{64})$/.test(text);
}

/** The Git repository that holds `root`. Paths are from `root`, which may lie below its top. */
export class Git {
  private readonly git: SimpleGit;

  constructor(readonly root: string) {
    // By default simple-git takes a failure with nothing on stderr for a success.
    this.git = simpleGit(root, {
      errors: (error, { exitCode, stdErr }) => {
        if (exitCode === 0) return undefined;
        const said = Buffer.concat(stdErr);
        return said.includes("spawn git ENOENT")
          ? Buffer.from("Git is not installed, or not on the PATH")
          : (error ?? said);
      },
    });
  }

  /** Makes `root` a repository, unless it lies in one already. Nothing is committed: that takes a person's name. */
  async ensureRepository(): Promise<void> {
    if (!(await this.attempt("rev-parse", "--git-dir"))) await this.git.init(["--initial-branch=main"]);
  }

  /** Why Git cannot read the clone that `root` lies in, as on a share that it does not trust. Undefined if there is no clone. */
  async whyUnreadable(): Promise<string | undefined> {
    let folder = resolve(this.root);
    while (!existsSync(join(folder, ".git"))) {
      if (dirname(folder) === folder) return undefined;
      folder = dirname(folder);
    }
    return this.git.raw(["rev-parse", "--git-dir"]).then(
      () => undefined,
      (error) => causeOf(error).split("\n")[0],
    );
  }

  /** Undefined when there is no such commit, or no repository. */
  commit(ref: string): Promise<string | undefined> {
    return ref.startsWith("-")
      ? Promise.resolve(undefined)
      : this.attempt("rev-parse", "--verify", "--quiet", `${ref}^{commit}`);
  }

  /** The commit that the user named with `flag`. */
  async commitNamed(flag: string, ref: string): Promise<string> {
    const commit = await this.commit(ref);
    if (commit) return commit;
    await this.git.raw(["rev-parse", "--git-dir"]).catch((error) => {
      throw new InputError(
        `${flag} needs Git, and it failed: ${causeOf(error).split("\n")[0]}`,
        "Install Git, and run this in a clone.",
      );
    });
    throw new InputError(
      `${flag} ${quote(ref)} is not a commit here`,
      "Name a branch, tag or commit, such as origin/main. It may need git fetch first.",
    );
  }

  async isShallow(): Promise<boolean> {
    return (await this.attempt("rev-parse", "--is-shallow-repository")) === "true";
  }

  async mergeBase(a: string, b: string): Promise<string | undefined> {
    return this.attempt("merge-base", a, b);
  }

  /** The ID of the tree that merging two commits gives, or undefined if they conflict. No file is touched. */
  async mergedTree(a: string, b: string): Promise<string | undefined> {
    if ((await this.mergeBase(a, b)) === a) return this.attempt("rev-parse", `${b}^{tree}`);
    return this.attempt("merge-tree", "--write-tree", "--no-messages", a, b);
  }

  /** The paths that differ between two trees, or between one and the work tree with its untracked files. */
  async changedPaths(from: string, to?: string): Promise<string[]> {
    const compare = ["diff", "--name-only", "-z", "--no-renames", "--no-relative", "--ignore-submodules=none"];
    const others = ["ls-files", "-z", "--others", "--full-name"];
    const [unlisted, prefix, ...lists] = await Promise.all([
      // A boundary file that Git ignores is read all the same.
      to ? "" : this.git.raw([...others, "--", BOUNDARIES]),
      this.git.raw(["rev-parse", "--show-prefix"]),
      this.git.raw([...compare, from, ...(to ? [to] : []), "--"]),
      to ? "" : this.git.raw([...others, "--exclude-standard", `--exclude=${BOUNDARIES}/*/`, "--", ":/"]),
    ]);
    const pathsIn = (list: string): string[] =>
      list
        .split("\0")
        .filter(Boolean)
        .map((path) => posix.relative(`/${prefix.trimEnd()}`, `/${path}`));
    const data = pathsIn(unlisted).filter((path) => !isLitter(path));
    return unique([...data, ...lists.flatMap(pathsIn)]).sort(compareText);
  }

  /** The commits from `commit` back to `stop` along first parents, newest first. */
  async firstParents(commit: string, stop: string): Promise<{ id: string; time: number; merge: boolean }[]> {
    const log = await this.git.raw([
      "rev-list",
      "--first-parent",
      "--timestamp",
      "--parents",
      commit,
      `^${stop}`,
      "--",
    ]);
    const rows = log
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split(" "));
    return rows.map(([seconds, id, ...parents]) => ({ id, time: Number(seconds) * 1000, merge: parents.length > 1 }));
  }

  /**
   * The files below a folder that were later edited or deleted, each under the last commit to have that version. The
   * oldest come first, and those edited in the work tree last.
   */
  async replacedFiles(head: string, folder: string): Promise<{ commit: string; paths: string[] }[]> {
    const names = ["--name-only", "-z", "--no-renames", "--relative", "--diff-filter=MD"];
    const history = ["log", "--reverse", "--first-parent", "-m", "--no-show-signature", "--format=%x01%P"];
    const [log, edited] = await Promise.all([
      this.git.raw([...history, ...names, head, "--", folder]),
      this.git.raw(["diff", ...names, head, "--", folder]),
    ]);
    return [...log.split("\x01").slice(1), `${head}\0${edited}`].map((entry) => {
      const [parents, ...paths] = entry.split(/\0\n?/).filter(Boolean);
      return { commit: parents.split(" ")[0], paths };
    });
  }

  /** The files below a folder that each commit added or edited, oldest first. A merge counts as writing what it brings. */
  async writtenFiles(head: string, folder: string): Promise<{ commit: string; time: number; paths: string[] }[]> {
    const names = ["--name-only", "-z", "--no-renames", "--relative", "--diff-filter=AMT"];
    const history = ["log", "--reverse", "--first-parent", "-m", "--root", "--no-show-signature"];
    const log = await this.git.raw([...history, "--format=%x01%H %ct", ...names, head, "--", folder]);
    const entries = log.split("\x01").slice(1);
    return entries.map((entry) => {
      const [heading, ...paths] = entry.split(/\0\n?/).filter(Boolean);
      const [commit, seconds] = heading.split(" ");
      return { commit, time: Number(seconds) * 1000, paths };
    });
  }

  /** Every tag below a ref, with the time that it was made or, if it is not annotated, that its commit was. */
  async tags(
    below = "refs/tags",
  ): Promise<{ name: string; object: string; commit: string; time: number; message: string }[]> {
    const format = [
      `refname:strip=${below.split("/").length}`,
      "objectname",
      "*objectname",
      "creatordate:unix",
      "contents",
    ]
      .map((field) => `%(${field})%00`)
      .join("");
    const rows = (await this.git.raw(["for-each-ref", `--format=${format}`, below])).split("\0\n").filter(Boolean);
    return rows.map((row) => {
      const [name, object, target, seconds, message] = row.split("\0");
      return { name, object, commit: target || object, time: Number(seconds) * 1000, message: target ? message : "" };
    });
  }

  async timeOf(commit: string): Promise<number> {
    return Number.parseInt(await this.git.raw(["rev-list", "--timestamp", "--max-count=1", commit, "--"]), 10) * 1000;
  }

  /** The path for a file of our own inside `.git`. */
  async privateFile(name: string): Promise<string> {
    return resolve(this.root, (await this.git.raw(["rev-parse", "--git-path", name])).trimEnd());
  }

  /** Brings in objects only: no branch or file changes. */
  async fetch(ref: string): Promise<void> {
    await this.git.raw(["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "origin", ref]);
  }

  /** The files of a commit or tree. */
  tree(id: string): Tree {
    return gitTree(this.root, id);
  }

  /** The files and folders that lie directly in one folder of a commit. */
  async inFolder(commit: string, folder: string): Promise<GitEntry[]> {
    return entriesIn(await this.git.raw(["ls-tree", "-z", commit, "--", `${folder}/`]));
  }

  private attempt(...args: string[]): Promise<string | undefined> {
    return this.git.raw(args).then(
      (output) => output.trim(),
      () => undefined,
    );
  }
}
