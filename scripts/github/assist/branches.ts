// Reads and writes a branch in Git's object store. Nothing is checked out, so no link or submodule is ever followed.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unique } from "../../collections.js";
import { causeOf, InputError } from "../../errors.js";
import { isObjectId } from "../../repository/git/git.js";
import { runGit } from "../../repository/git/run-git.js";
import type { Changes } from "../../repository/write.js";
import { BOT } from "./comments.js";
import { isExport } from "./proposal.js";

const EMAIL = "41898282+github-actions[bot]@users.noreply.github.com";
/** Names the commit, no longer in the branch, that holds the upload. */
export const UPLOAD_TRAILER = "Ng911-Upload";
/** Holds the digest of what a pull brought. */
export const PULL_TRAILER = "Ng911-Pull";

export class Branches {
  constructor(private readonly root: string) {}

  /** The GIS files that any commit since `tip` brought, even if a later one deleted them. */
  exportsInHistory(tip: string, head: string): string[] {
    const log = ["log", "--format=", "--name-only", "-z", "--no-renames", "-c", "--diff-filter=d"];
    return unique(this.git([...log, head, `^${tip}`, "--"]).split("\0")).filter(isExport);
  }

  /** The GIS files that `head` still holds, and that its branch brought. */
  waitingExports(tip: string, head: string): string[] {
    const diff = ["diff", "--name-only", "-z", "--no-renames", "--diff-filter=d", `${tip}...${head}`, "--"];
    return this.git(diff).split("\0").filter(isExport);
  }

  /** The newest value of a trailer since `tip`, and the commits that follow the one which has it. */
  lastTrailer(tip: string, head: string, key: string): { value: string; later: { isReply: boolean }[] } | undefined {
    const format = `--format=%ce%x00%P%x00%(trailers:key=${key},valueonly,unfold,separator=%x20)`;
    const rows = this.git(["log", "--first-parent", format, head, `^${tip}`, "--"])
      .split("\n")
      .map((row) => row.split("\0"));
    const at = rows.findIndex(([email, , value]) => email === EMAIL && isObjectId(value));
    if (at < 0) return undefined;
    const later = rows.slice(0, at).map(([email, parents]) => ({ isReply: email === EMAIL && !parents.includes(" ") }));
    return { value: rows[at][2], later };
  }

  /** Makes a commit of the files of `from`, with changes. */
  commit(from: string, changes: Changes, parents: readonly string[], message: string): string {
    const folder = mkdtempSync(join(tmpdir(), "ng911-index-"));
    const env = { GIT_INDEX_FILE: join(folder, "index") };
    try {
      const rows = [...changes].map(([path, content]) =>
        content === null
          ? `0 ${"0".repeat(from.length)}\t${path}\0`
          : `100644 ${this.git(["hash-object", "-w", "--stdin"], content)}\t${path}\0`,
      );
      this.git(["read-tree", from], "", env);
      this.git(["update-index", "-z", "--index-info"], rows.join(""), env);
      const tree = this.git(["write-tree"], "", env);
      const identity = ["-c", `user.name=${BOT}`, "-c", `user.email=${EMAIL}`];
      return this.git([...identity, "commit-tree", tree, ...parents.flatMap((id) => ["-p", id])], `${message}\n`);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Where a branch is on GitHub now. Empty if there is no such branch. */
  remoteHead(branch: string): string {
    return this.git(["ls-remote", "origin", `refs/heads/${branch}`]).split("\t")[0];
  }

  /** Throws unless the branch is still at `expected`. With an empty `commit`, it deletes the branch. */
  push(branch: string, commit: string, expected: string): void {
    const ref = `refs/heads/${branch}`;
    try {
      this.git(["push", "--quiet", `--force-with-lease=${ref}:${expected}`, "origin", `${commit}:${ref}`]);
    } catch (error) {
      // No permission that a workflow can be given allows this.
      if (!/without `workflows` permission/.test(causeOf(error))) throw error;
      throw new InputError(
        `GitHub lets no workflow bring changed workflow files to ${branch}`,
        "Choose Update branch on its pull request. If GitHub does not offer that, delete the branch and make the change on a new one.",
      );
    }
  }

  private git(args: string[], input: string | Uint8Array = "", own: Record<string, string> = {}): string {
    return String(runGit(this.root, args, input, own)).trimEnd();
  }
}
