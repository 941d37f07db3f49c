// GitHub's list of reviews does not say what happened. It moves a review's `commit_id` to later commits, keeps a review
// when the base branch changes, and forgets what a dismissed review said. This puts the list right from the pull
// request's events, its workflow runs and the gate's own comment. When in doubt, an agreement lapses and an objection
// stands.

import type { Comparison } from "../repository/git/comparison.js";
import { isObjectId } from "../repository/git/git.js";
import { decidingReviews, isAgreement, type Review } from "../review/consent.js";
import type { Party } from "../review/parties.js";
import { reviewedCommit } from "../review/stale-reviews.js";
import { type GitHub, ifNotFound } from "./api.js";
import { pushesTo } from "./assist/comments.js";
import type { GateComment } from "./gate-comment.js";
import type { Pull, PullReview } from "./pull.js";

interface IssueEvent {
  event: string;
  created_at: string;
  actor: { login: string } | null;
  /** For a force-push, the new head. */
  commit_id: string | null;
  dismissed_review?: { review_id: number; state: string };
}

/** A time at which a commit was the head. */
interface Sighting {
  created_at: string;
  head_sha: string;
}

interface WorkflowRun extends Sighting {
  event: string;
  head_repository: { id: number } | null;
}

/** A review as it really stands, and why, if that is not what GitHub shows. */
interface Correction {
  review: Review;
  note?: string;
}

const BASE_CHANGES = ["base_ref_changed", "automatic_base_change_succeeded", "base_ref_force_pushed"];
const FORCE_PUSHES = ["head_ref_force_pushed"];

/** False for the same second, and for a time that is missing. */
const isBefore = (a = "", b = ""): boolean => Date.parse(a) < Date.parse(b);

export class ReviewHistory {
  private runs?: WorkflowRun[];
  private pushes?: Sighting[];

  private constructor(
    private readonly github: GitHub,
    private readonly pull: Pull,
    private readonly comparison: Comparison,
    private readonly comment: GateComment,
    private readonly events: readonly IssueEvent[],
  ) {}

  /** Call this after listing the reviews, so that the events are at least as new as they are. */
  static async of(github: GitHub, pull: Pull, comparison: Comparison, comment: GateComment): Promise<ReviewHistory> {
    const events = await github.list<IssueEvent>(`/issues/${pull.number}/events`);
    return new ReviewHistory(github, pull, comparison, comment, events);
  }

  /** The last word of each approver. An agreement that has lapsed is left with no commit. */
  async correct(
    listed: readonly PullReview[],
    parties: readonly Party[],
  ): Promise<{ reviews: Review[]; notes: string[] }> {
    const approvers = new Set(parties.flatMap((party) => party.approvers.map((login) => login.toLowerCase())));
    const corrections: Correction[] = [];
    for (const [login, review] of decidingReviews(listed)) {
      if (!approvers.has(login)) continue;
      if (isAgreement(review)) corrections.push(await this.agreement(review));
      else corrections.push(review.state === "DISMISSED" ? this.dismissal(review) : { review });
    }
    return { reviews: corrections.map(({ review }) => review), notes: corrections.flatMap(({ note }) => note ?? []) };
  }

  /** Anyone with write access can dismiss a review, but only its author can take back an objection. */
  private dismissal(review: PullReview): Correction {
    const event = this.events.findLast(({ dismissed_review }) => dismissed_review?.review_id === review.id);
    const [reviewer, actor] = [review.user?.login, event?.actor?.login];
    const wasApproval = event?.dismissed_review?.state.toLowerCase() === "approved";
    if (wasApproval || actor?.toLowerCase() === reviewer?.toLowerCase()) return { review };
    const what = event
      ? `${actor ?? "Someone"} dismissed the request for changes from ${reviewer}.`
      : `A review from ${reviewer} was dismissed, and may have been a request for changes.`;
    return {
      review: { ...review, state: "CHANGES_REQUESTED" },
      note: `${what} It stands until ${reviewer} approves.`,
    };
  }

  private async agreement(review: PullReview): Promise<Correction> {
    const lapsed = (cause: string): Correction => ({
      review: { ...review, commit_id: null },
      note: `${review.user?.login} must review again, because ${cause}.`,
    });
    // The same commit is another change against another base: it brings along all that the old base held.
    if (this.eventsSince(BASE_CHANGES, review.submitted_at).length > 0)
      return lapsed("the base branch was changed after their review");

    const remembered = this.comment.commitOf(review.id);
    await this.fetch(remembered === undefined ? review.commit_id : remembered);
    const commit = remembered === undefined ? await this.commitSeen(review) : remembered;
    this.comment.remember(review.id, commit);
    return commit ? { review: { ...review, commit_id: commit } } : lapsed("it is not certain which version they saw");
  }

  /** For a review that the gate has no note of: the commit that it names, or null if it may have been moved there. */
  private async commitSeen(review: PullReview): Promise<string | null> {
    const commit = await reviewedCommit(this.comparison, review);
    if (!commit) return null;
    this.runs ??= await this.github
      .list<WorkflowRun>("/actions/runs", { branch: this.pull.head.ref }, "workflow_runs")
      .catch(ifNotFound([]));
    this.pushes ??= await pushesTo(this.github, this.pull.number);
    const runs = this.runs.filter(
      ({ event, head_repository }) =>
        ["pull_request", "pull_request_review"].includes(event) && head_repository?.id === this.pull.head.repo?.id,
    );
    const certain =
      this.runs.length > 0 || this.pushes.length > 0
        ? this.wasHead(commit, review, [...runs, ...this.pushes])
        : await this.isOlderThanReview(commit, review);
    return certain ? commit : null;
  }

  /**
   * A person's push starts a run, and a workflow's leaves a comment. The last of these before a review gives the head
   * at that time, by GitHub's own clock.
   */
  private wasHead(commit: string, { submitted_at }: PullReview, sightings: readonly Sighting[]): boolean {
    const run = sightings
      .filter(({ created_at }) => isBefore(created_at, submitted_at))
      .sort((a, b) => Date.parse(b.created_at) - Date.parse(a.created_at))[0];
    if (run?.head_sha !== commit) return false;
    // A push can skip its runs. Only a force-push can then have put another commit in this one's place.
    return !this.events.some(
      ({ event, created_at, commit_id }) =>
        FORCE_PUSHES.includes(event) &&
        commit_id !== commit &&
        isBefore(run.created_at, created_at) &&
        !isBefore(submitted_at, created_at),
    );
  }

  /** For a branch whose runs have been deleted. A commit's date is its author's word, so it is not enough alone. */
  private async isOlderThanReview(commit: string, { commit_id, submitted_at }: PullReview): Promise<boolean> {
    const { git } = this.comparison;
    if (commit !== commit_id && !this.comment.exists) return false;
    if ((await git.timeOf(commit)) > Date.parse(submitted_at ?? "")) return false;
    const forcePushes = this.eventsSince(FORCE_PUSHES, submitted_at).length;
    // A commit that the only force-push took out of the branch was not brought by it.
    return forcePushes === 0 || (forcePushes === 1 && (await git.mergeBase(commit, this.pull.head.sha)) !== commit);
  }

  private eventsSince(kinds: readonly string[], time: string | undefined): IssueEvent[] {
    return this.events.filter(({ event, created_at }) => kinds.includes(event) && !isBefore(created_at, time));
  }

  /** After a force-push the commit is no longer in the branch. If it cannot be had, the agreement lapses. */
  private async fetch(commit: unknown): Promise<void> {
    const { git } = this.comparison;
    if (isObjectId(commit) && !(await git.commit(commit))) await git.fetch(commit).catch(() => {});
  }
}
