// What an event asks of the Assist workflow, and whether it may. Each of its jobs works this out for itself.

import { readFileSync } from "node:fs";
import { type Environment, type GitHub, ifNotFound, variable } from "../api.js";
import type { Pull } from "../pull.js";

export interface WorkflowEvent {
  action?: string;
  repository: { id: number; default_branch: string; owner: { login: string } };
  workflow_run?: { head_sha: string };
  issue?: { number: number; pull_request?: object };
  comment?: { body: string; user: { login: string; type: string } | null };
}

export interface Request {
  pull: Pull;
  /** None after a push. */
  comment?: string;
  /** Why the branch may not be edited, as Markdown. */
  refusal?: string;
}

export const ON_A_FORK =
  "This pull request is from a fork, where the workflow cannot write. Ask a coordinator for write access, and make the change on a branch of this repository. Or run the same `ng911` command on your own computer, and push the result without any upload.";
const NO_ACCESS = "Nothing was changed: only someone with write access can do that. A coordinator can give it to you.";

export function eventOf(env: Environment): WorkflowEvent {
  const event = JSON.parse(readFileSync(variable(env, "GITHUB_EVENT_PATH"), "utf8"));
  // A schedule's event is not promised to describe the repository. It always runs on the default branch.
  event.repository ??= {
    id: Number(env.GITHUB_REPOSITORY_ID),
    default_branch: variable(env, "GITHUB_REF_NAME"),
    owner: { login: variable(env, "GITHUB_REPOSITORY").split("/")[0] },
  };
  return event;
}

export function openPulls(github: GitHub, { repository }: WorkflowEvent): Promise<Pull[]> {
  return github.list<Pull>("/pulls", { state: "open", base: repository.default_branch });
}

export async function requestOf(github: GitHub, event: WorkflowEvent): Promise<Request | undefined> {
  const { repository, issue, comment, workflow_run: run } = event;
  if (!run && (event.action !== "created" || !issue?.pull_request || comment?.user?.type !== "User")) return undefined;
  const isOwn = ({ head }: Pull): boolean => head.repo?.id === repository.id;
  const pulls = (await openPulls(github, event)).filter(({ number, head }) =>
    run ? head.sha === run.head_sha : number === issue?.number,
  );
  const pull = pulls.find(isOwn) ?? pulls[0];
  if (!pull || (isOwn(pull) && pull.head.ref === repository.default_branch)) return undefined;
  if (!isOwn(pull)) return { pull, comment: comment?.body, refusal: ON_A_FORK };
  // Whoever pushed to a branch of this repository has write access.
  if (!comment?.user) return { pull };
  const { permission } = await github
    .call<{ permission: string }>("GET", "/collaborators/{username}/permission", { username: comment.user.login })
    .catch(ifNotFound({ permission: "none" }));
  return { pull, comment: comment.body, refusal: ["admin", "write"].includes(permission) ? undefined : NO_ACCESS };
}
