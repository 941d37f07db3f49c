// The Pull workflow's second job: one pull request for each provider whose source has changed. It runs no parser.

import { InputError } from "../../errors.js";
import { isProviderId } from "../../repository/files/layout.js";
import { Git, isObjectId } from "../../repository/git/git.js";
import { ApiError, type GitHub } from "../api.js";
import type { Pull } from "../pull.js";
import { Branches, PULL_TRAILER } from "./branches.js";
import { hasSaid, sayOnce } from "./comments.js";
import { announce } from "./deliver.js";
import { changesIn, type PullProposal, pullBranch } from "./proposal.js";
import type { WorkflowEvent } from "./request.js";

const EDITED =
  "The source has changed again. This branch has been edited since it was pulled, so it is left as it is. Merge or close this pull request, and the next run opens another.";

const MATCHES = "The source now matches the default branch.";
/** The topic of the comment that tells a pull request which the workflow closed from one that a person declined. */
const WITHDRAWN = "withdrawn";

/** Says what it did. */
export async function openPull(
  root: string,
  github: GitHub,
  event: WorkflowEvent,
  proposal: PullProposal,
): Promise<string> {
  const { provider, tip, digest, patch, markdown } = proposal;
  const [git, branches] = [new Git(root), new Branches(root)];
  if (!isProviderId(provider) || ![tip, digest].every(isObjectId) || (await git.mergeBase(tip, "HEAD")) !== tip)
    throw new InputError("the edit is not of this repository", "Run the workflow again.");
  const [branch, base] = [pullBranch(provider), event.repository.default_branch];
  const owner = event.repository.owner.login;
  const pulls = await github.list<Pull>("/pulls", { state: "all", base, head: `${owner}:${branch}` });
  const open = pulls.find(({ state }) => state === "open");
  const head = branches.remoteHead(branch);
  if (head) await git.fetch(`refs/heads/${branch}`);
  const last = head ? branches.lastTrailer(tip, head, PULL_TRAILER) : undefined;
  const closed = pulls.find((pull) => pull.state === "closed" && pull.head.sha === head);
  const isEdited = head !== "" && last?.later.length !== 0 && (await git.mergeBase(tip, head)) !== head;

  if (patch.length === 0) {
    if (!open) return "nothing is new";
    if (isEdited) {
      await sayOnce(github, open.number, "matches", `${MATCHES} Close this, unless its later edits are still needed.`);
      return `#${open.number} has been edited, and is left as it is`;
    }
    await sayOnce(github, open.number, WITHDRAWN, `${MATCHES} There is nothing left to merge.`);
    await github.call("PATCH", `/pulls/${open.number}`, { state: "closed" });
    branches.push(branch, "", head);
    return `closed #${open.number}`;
  }
  if (open ? last?.value === digest : await wasDeclined(root, github, pulls, proposal))
    return "nothing is new since its pull request";
  if (isEdited && open) {
    await sayOnce(github, open.number, `source ${digest}`, EDITED);
    return `#${open.number} has been edited, and is left as it is`;
  }
  // A closed pull request keeps its commits.
  if (isEdited && !closed)
    throw new InputError(`${branch} has edits that no pull request holds`, "Open one for it, or delete the branch.");

  const title = `Update ${provider} from its ArcGIS service`;
  const commit = branches.commit(tip, changesIn(patch), [tip], `${title}\n\n${PULL_TRAILER}: ${digest}`);
  branches.push(branch, commit, head);
  const body =
    "The Pull workflow read this from the provider's service. It agrees for nobody: the provider approves too.";
  const { number } =
    open ?? (await github.call<Pull>("POST", "/pulls", { title, body, base, head: branch }, true).catch(explain));
  await announce(github, event, number, commit, markdown);
  return `${open ? "updated" : "opened"} #${number}`;
}

/** Whether a person closed the last pull request, and it held this. Its branch may have been deleted since. */
async function wasDeclined(
  root: string,
  github: GitHub,
  pulls: readonly Pull[],
  { tip, digest }: PullProposal,
): Promise<boolean> {
  const [last] = pulls.toSorted((a, b) => b.number - a.number);
  if (!last || last.merged_at || (await hasSaid(github, last.number, WITHDRAWN))) return false;
  await new Git(root).fetch(`refs/pull/${last.number}/head`);
  return new Branches(root).lastTrailer(tip, last.head.sha, PULL_TRAILER)?.value === digest;
}

function explain(error: unknown): never {
  if (!(error instanceof ApiError && error.status === 403 && /not permitted/i.test(error.reply))) throw error;
  throw new InputError(
    "GitHub Actions may not open pull requests in this repository",
    'Under Settings > Actions > General, turn on "Allow GitHub Actions to create and approve pull requests". Then run Pull again.',
  );
}
