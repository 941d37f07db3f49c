// The one comment that the gate keeps on a pull request. It also carries, unseen, the commit that each agreement
// named when the gate first met it, because GitHub can later move a review to a newer commit.

import { isObjectId } from "../repository/git.js";
import type { Review } from "../review/consent.js";
import type { GitHub } from "./api.js";

const MARK = "<!-- ng911 gate";
/** Anyone can write the mark in a comment, but not as this account. */
const AUTHOR = "github-actions[bot]";
const MOST_REMEMBERED = 200;

export class GateComment {
  private constructor(
    private readonly github: GitHub,
    private readonly pull: number,
    private readonly existing: { id: number; body: string } | undefined,
    private readonly commits: Map<number, string>,
  ) {}

  static async of(github: GitHub, pull: number): Promise<GateComment> {
    const comments = await github.list<{ id: number; body: string; user: { login: string } | null }>(
      `/issues/${pull}/comments`,
    );
    const existing = comments.find(({ user, body }) => user?.login === AUTHOR && body.includes(MARK));
    const pairs = [...(existing?.body.slice(existing.body.lastIndexOf(MARK)) ?? "").matchAll(/(\d+)=([0-9a-f]+)/g)];
    return new GateComment(github, pull, existing, new Map(pairs.map(([, id, commit]) => [Number(id), commit])));
  }

  /** The review with the commit that it first named. */
  asFirstSeen = (review: Review): Review => ({
    ...review,
    commit_id: this.commits.get(review.id ?? -1) ?? review.commit_id,
  });

  remember(reviews: readonly Review[]): void {
    for (const { id, commit_id } of reviews)
      if (id !== undefined && isObjectId(commit_id)) this.commits.set(id, commit_id);
  }

  async post(text: string): Promise<void> {
    const pairs = [...this.commits].slice(-MOST_REMEMBERED).map(([id, commit]) => `${id}=${commit}`);
    const body = `${text}\n${[MARK, ...pairs, "-->"].join(" ")}\n`;
    if (!this.existing) await this.github.call("POST", `/issues/${this.pull}/comments`, { body }, true);
    else if (this.existing.body !== body)
      await this.github.call("PATCH", `/issues/comments/${this.existing.id}`, { body });
  }
}
