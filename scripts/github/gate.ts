// The Gate workflow's job. It runs in a checkout of the default branch, with a token that can write, so the pull
// request is only ever read from Git's object store: nothing of it is checked out, installed, run or followed.

import { readFileSync } from "node:fs";
import { withBackdrops } from "../area/open.js";
import { causeOf, InputError } from "../errors.js";
import { escapeMarkdown } from "../formats/markdown.js";
import { awaited } from "../report/change.js";
import { pullRequestComment } from "../report/pull-request.js";
import { verdict } from "../report/summary.js";
import { isTeam } from "../repository/files/provider.js";
import { type Comparison, compareTree } from "../repository/git/comparison.js";
import { Git, isObjectId } from "../repository/git/git.js";
import type { Consent } from "../review/consent.js";
import { diff } from "../review/diff.js";
import { consentTo } from "../review/stale-reviews.js";
import { check } from "../rules/engine/check.js";
import { list } from "../words.js";
import { ApiError, type Environment, GitHub, variable } from "./api.js";
import { Branches } from "./assist/branches.js";
import { CURE_FOR_CONFLICT } from "./assist/conflicts.js";
import { isUpload } from "./assist/proposal.js";
import { ON_A_FORK } from "./assist/request.js";
import { GateComment } from "./gate-comment.js";
import { mergeBlockers } from "./merge-blockers.js";
import type { Pull, PullReview } from "./pull.js";
import { ReviewHistory } from "./review-history.js";

interface Status {
  state: "success" | "pending" | "failure" | "error";
  description: string;
}

type Statuses = Record<"ng911/check" | "ng911/consent", Status>;

const MAX_DESCRIPTION_LENGTH = 140;
/** GitHub allows no more reviewers to be asked on one pull request. */
const MAX_REVIEWERS = 15;

const both = (state: Status["state"], description: string): Statuses => ({
  "ng911/check": { state, description },
  "ng911/consent": { state, description },
});

/** Checks the pull request whose workflow just ran, and gives the statuses that it posted. */
export async function gate(root: string, env: Environment): Promise<Statuses | undefined> {
  const event = JSON.parse(readFileSync(variable(env, "GITHUB_EVENT_PATH"), "utf8"));
  const sha: unknown = event.workflow_run?.head_sha ?? event.inputs?.commit;
  if (!isObjectId(sha)) throw new InputError("the event names no commit", "Give Gate the full ID of a commit.");
  const github = new GitHub(env);
  const post = async (statuses: Statuses, url?: string): Promise<void> => {
    for (const [context, { state, description }] of Object.entries(statuses)) {
      const text = description.replace(/[^\p{L}\p{N}\p{P} ]|[\u{10000}-\u{10ffff}]/gu, " ");
      const cut = text.length > MAX_DESCRIPTION_LENGTH ? `${text.slice(0, MAX_DESCRIPTION_LENGTH - 1)}…` : text;
      await github.call("POST", `/statuses/${sha}`, { context, state, description: cut, target_url: url });
    }
  };

  try {
    // The event's own list is empty for a fork.
    const open = await github.list<Pull>("/pulls", { state: "open", base: event.repository?.default_branch });
    const pulls = open.filter(({ head, base }) => head.sha === sha && base.ref === event.repository?.default_branch);
    // A merged pull request keeps its verdict, and one to another branch gets none until it is retargeted.
    if (pulls.length === 0) return undefined;
    // Before any work, so that a run which is killed cannot leave an earlier green standing.
    await post(both("pending", "Checking…"));

    // A status belongs to a commit, so where two pull requests share one, the worse verdict stands for both.
    const verdicts: Statuses[] = [];
    for (const pull of pulls) verdicts.push(await checkPull(github, new Git(root), pull, event.repository?.id));
    const isGreen = (statuses: Statuses): boolean => Object.values(statuses).every(({ state }) => state === "success");
    const worst = Math.max(
      0,
      verdicts.findIndex((statuses) => !isGreen(statuses)),
    );
    await post(verdicts[worst], pulls[worst].html_url);
    return verdicts[worst];
  } catch (error) {
    for (const [context, status] of Object.entries(both("error", `The gate could not finish: ${causeOf(error)}`))) {
      await post({ [context]: status } as Statuses).catch(() => {});
    }
    throw error;
  }
}

async function checkPull(github: GitHub, git: Git, pull: Pull, repository: number): Promise<Statuses> {
  const comment = await GateComment.of(github, pull.number);
  const refuse = async (cause: string, help: string): Promise<Statuses> => {
    await comment.post(`## ❌ This cannot be checked\n\n${escapeMarkdown(cause)}\n\n${help}\n`);
    return both("failure", cause);
  };

  await git.fetch(`refs/pull/${Number(pull.number)}/head`);
  const [tip, head] = [
    await git.commitNamed("the default branch", "HEAD"),
    await git.commitNamed("the pull request's head", pull.head.sha),
  ];
  const upload = uploadInTheWay(new Branches(git.root), tip, head);
  if (upload) {
    const help = pull.head.repo?.id === repository ? upload.help : `${ON_A_FORK} Start a new branch for it.`;
    await comment.post(`## ${escapeMarkdown(upload.cause)}\n\n${help}\n`);
    return both("failure", upload.cause);
  }
  const merged = await git.mergedTree(tip, head);
  if (!merged) return refuse("It conflicts with the default branch.", CURE_FOR_CONFLICT);
  const outcome = await compareTree(git, tip, merged)
    .then(withBackdrops)
    .then(async (comparison) => ({ comparison, report: await check(comparison.head, { base: comparison.base }) }))
    .catch((error) => (error instanceof InputError ? error : Promise.reject(error)));
  if (outcome instanceof InputError) return refuse(outcome.message, escapeMarkdown(outcome.help));

  const { comparison, report } = outcome;
  const change = diff(comparison);
  const listed = await github.list<PullReview>(`/pulls/${pull.number}/reviews`);
  const history = await ReviewHistory.of(github, pull, comparison, comment);
  const { reviews, notes } = await history.correct(listed, change.parties);
  const consent = await consentTo(comparison, change.parties, reviews);
  notes.push(...teamNotes(comparison, consent));

  const passes = report.summary.errors === 0;
  if (passes && !pull.draft) notes.push(...(await requestReviewers(github, pull, consent)));
  const blockers = passes && consent.agreed ? await mergeBlockers(github, pull, comparison, listed) : [];
  await comment.post(pullRequestComment(report, change, consent, notes, blockers, comparison.head.config.units));
  const objected = consent.parties.some(({ objectedBy }) => objectedBy.length > 0);
  return {
    "ng911/check": { state: passes ? "success" : "failure", description: verdict(report) },
    "ng911/consent": {
      state: consent.agreed ? "success" : objected ? "failure" : "pending",
      description: awaited(consent.parties),
    },
  };
}

/** No commit that merges may hold an upload. Until that is so, the findings would only bury the next step. */
function uploadInTheWay(branches: Branches, tip: string, head: string): { cause: string; help: string } | undefined {
  const past = branches.exportsInHistory(tip, head);
  if (past.length === 0) return undefined;
  const waiting = branches.waitingExports(tip, head);
  if (waiting.some(isUpload))
    return {
      cause: `Waiting to import ${list(waiting, 3)}`,
      help: "The next step is in another comment here. If none comes in a few minutes, reply `/import`.",
    };
  if (waiting.length > 0)
    return {
      cause: `Cannot be imported as it was uploaded: ${list(waiting, 3)}`,
      help: "Upload a zipped geodatabase or shapefile, GeoPackage, KMZ or GeoJSON directly to your provider's own folder under `boundaries/`, on this branch. Or delete it, and reply `/refresh`.",
    };
  return {
    cause: `An earlier commit still holds ${list(past, 3)}`,
    help: "Merging would keep it in the repository's history for good. Reply `/refresh` to take it out.",
  };
}

/** Says where others agree in the place of a team. */
function teamNotes({ authority }: Comparison, { parties }: Consent): string[] {
  return parties.flatMap(({ party, name, approvers }) => {
    const details = authority.providers.get(party)?.details;
    const named = details?.approvers?.length ? details.approvers : (details?.stewards ?? []);
    if (named.length === 0 || approvers.length === 0 || !named.every(isTeam)) return [];
    return `${name} names only ${list(named, 3)}, and a team cannot agree, so ${list(approvers, 8, "or")} agrees in its place.`;
  });
}

/** Asks one at a time, because GitHub refuses a whole request for one login that is not a collaborator. */
async function requestReviewers(github: GitHub, pull: Pull, { parties }: Consent): Promise<string[]> {
  const already = pull.requested_reviewers ?? [];
  const skipped = new Set([pull.user, ...already].map((user) => user?.login.toLowerCase()));
  const waiting = parties.filter(({ agreed, objectedBy }) => !agreed && objectedBy.length === 0);
  const logins = new Map(
    waiting.flatMap(({ approvers }) => approvers.map((login) => [login.slice(1).toLowerCase(), login.slice(1)])),
  );
  const wanted = [...logins].filter(([key]) => !skipped.has(key)).map(([, login]) => login);
  const refused = wanted.splice(Math.max(0, MAX_REVIEWERS - already.length));
  for (const login of wanted) {
    await github.call("POST", `/pulls/${pull.number}/requested_reviewers`, { reviewers: [login] }).catch((error) => {
      // Asking is a courtesy, and the verdict does not depend on it.
      if (!(error instanceof ApiError)) throw error;
      refused.push(login);
    });
  }
  return refused.length > 0
    ? [`GitHub cannot ask ${list(refused, 10)} for a review. Send them the link: they can still approve.`]
    : [];
}
