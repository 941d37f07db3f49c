// The Assist workflow's second job. It can write, so it runs no parser.

import { setTimeout as wait } from "node:timers/promises";
import { causeOf, InputError } from "../../errors.js";
import { escapeMarkdown } from "../../formats/markdown.js";
import { Git, isObjectId } from "../../repository/git/git.js";
import type { GitHub } from "../api.js";
import type { Pull } from "../pull.js";
import { Branches, UPLOAD_TRAILER } from "./branches.js";
import { say, sayOnce } from "./comments.js";
import { changesIn, type Proposal } from "./proposal.js";
import { requestOf, type WorkflowEvent } from "./request.js";

/** The waits for GitHub's API to show a push, in milliseconds. */
const WAITS = [500, 1000, 2000, 4000, 8000, 0];

/** With no proposal, the first job has died. */
export async function deliver(root: string, github: GitHub, event: WorkflowEvent, proposal?: Proposal): Promise<void> {
  const request = await requestOf(github, event);
  if (!request) return;
  const { pull, comment, refusal } = request;
  // Check runs again when a title is edited, and the same upload needs only one answer.
  const answer = (text: string): Promise<void> =>
    comment === undefined
      ? sayOnce(github, pull.number, `upload ${pull.head.sha}`, text)
      : say(github, pull.number, "answer", text);
  const again = comment === undefined ? "Reply `/import` to try again." : "Send your reply again.";
  if (proposal?.pull !== pull.number)
    return answer(refusal ?? `The workflow could not finish, and nothing was changed. ${again}`);
  if (!proposal.edit) return answer(proposal.markdown);
  if (refusal) return answer(refusal);

  const branches = new Branches(root);
  const hasMoved = (): boolean => branches.remoteHead(pull.head.ref) !== proposal.head;
  let commit: string;
  try {
    commit = await commitOf(root, pull, proposal, proposal.edit);
    branches.push(pull.head.ref, commit, proposal.head);
  } catch (error) {
    if (hasMoved()) return answer(`The branch changed in the meantime, so this was not done. ${again}`);
    const help = error instanceof InputError ? escapeMarkdown(error.help) : again;
    await answer(`Nothing was changed: ${escapeMarkdown(causeOf(error))}\n\n${help}`);
    throw error;
  }
  await announce(github, event, pull.number, commit, proposal.markdown);
}

async function commitOf(
  root: string,
  pull: Pull,
  { head, tip }: Proposal,
  edit: NonNullable<Proposal["edit"]>,
): Promise<string> {
  const [git, branches] = [new Git(root), new Branches(root)];
  const changes = changesIn(edit.patch);
  await git.fetch(`refs/pull/${pull.number}/head`);
  const isSound = [head, tip, edit.upload ?? head].every(isObjectId) && (await git.mergeBase(tip, "HEAD")) === tip;
  const base = isSound && (await git.mergeBase(tip, head));
  if (!base) throw new InputError("the edit is not of this pull request", "Send your reply again.");
  // A commit's message can close an issue or skip a workflow.
  const subject = edit.subject.replace(/[^\w ,.-]/g, " ").slice(0, 100);
  if (edit.refresh) {
    // A patch may hold no upload, so one that is still waiting is copied from the branch.
    for (const path of branches.waitingExports(tip, head)) changes.set(path, git.tree(head).read(path));
    const parents = branches.exportsInHistory(tip, head).length > 0 ? [tip] : [head, tip];
    return branches.commit(tip, changes, parents, subject);
  }
  if (!edit.upload) return branches.commit(head, changes, [head], subject);
  // One commit takes the place of the branch, so that no way of merging it brings the upload along.
  for (const path of branches.waitingExports(tip, head)) changes.set(path, null);
  return branches.commit(head, changes, [base], `${subject}\n\n${UPLOAD_TRAILER}: ${edit.upload}`);
}

/** A workflow's push starts no run. So the comment records when the commit was the head, and Gate is started by name. */
export async function announce(
  github: GitHub,
  event: WorkflowEvent,
  pull: number,
  commit: string,
  text: string,
): Promise<void> {
  let isHead = false;
  for (const milliseconds of WAITS) {
    isHead = (await github.call<Pull>("GET", `/pulls/${pull}`)).head.sha === commit;
    if (isHead) break;
    await wait(milliseconds);
  }
  try {
    await say(github, pull, isHead ? `pushed ${commit}` : "answer", text);
  } finally {
    const run = { ref: event.repository.default_branch, inputs: { commit } };
    await github.call("POST", "/actions/workflows/gate.yml/dispatches", run);
  }
}
