// No workflow runs for a pull request that has a conflict, so its author is told from the default branch.

import { Git } from "../../repository/git/git.js";
import type { GitHub } from "../api.js";
import { sayOnce } from "./comments.js";
import { openPulls, type WorkflowEvent } from "./request.js";

export const CURE_FOR_CONFLICT =
  "Reply `/refresh` to bring it up to date. On a fork, merge the default branch into it.";

export async function tellOfConflicts(root: string, github: GitHub, event: WorkflowEvent): Promise<void> {
  const git = new Git(root);
  const tip = await git.commitNamed("the default branch", "HEAD");
  for (const { number, head } of await openPulls(github, event)) {
    await git.fetch(`refs/pull/${number}/head`);
    if (!(await git.commit(head.sha)) || (await git.mergedTree(tip, head.sha))) continue;
    const text = `This pull request conflicts with the default branch, and is not checked until that is put right. ${CURE_FOR_CONFLICT}`;
    await sayOnce(github, number, `conflict ${head.sha}`, text);
  }
}
