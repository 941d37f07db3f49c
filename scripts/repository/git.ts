import { simpleGit } from "simple-git";

/** Makes `root` a Git repository, unless it lies in one already. Nothing is committed: that takes a person's name. */
export async function ensureGitRepository(root: string): Promise<void> {
  const git = simpleGit(root);
  if (!(await git.checkIsRepo())) await git.init(["--initial-branch=main"]);
}

/** The commit that the work tree stands on, and whether any of `paths` differs from it. Undefined outside Git. */
export async function workTreeCommit(
  root: string,
  paths: string[],
): Promise<{ sha: string; edited: boolean } | undefined> {
  try {
    const git = simpleGit(root);
    const sha = await git.revparse(["--verify", "HEAD"]);
    return { sha, edited: (await git.raw(["status", "--porcelain", "--", ...paths])).trim() !== "" };
  } catch {
    // No Git, no repository or no commit yet: the data can be released all the same.
    return undefined;
  }
}
