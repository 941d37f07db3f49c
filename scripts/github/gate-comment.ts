// The one comment that the gate keeps on a pull request. It also carries, unseen, the commit that each agreement
// was of, because GitHub can later move a review to a newer commit.

import type { GitHub } from "./api.js";
import { BOT } from "./assist/comments.js";

const MARK = "<!-- ng911 gate";
const MAX_REMEMBERED = 200;
const IN_DOUBT = "0";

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
    // Anyone can write the mark in a comment, but not as this account. Its other comments cannot hold the mark.
    const existing = comments.find(({ user, body }) => user?.login === BOT && body.includes(MARK));
    const pairs = [...(existing?.body.slice(existing.body.lastIndexOf(MARK)) ?? "").matchAll(/(\d+)=([0-9a-f]+)/g)];
    return new GateComment(github, pull, existing, new Map(pairs.map(([, id, commit]) => [Number(id), commit])));
  }

  /** False before the gate's first run, and after someone has deleted the comment. */
  get exists(): boolean {
    return this.existing !== undefined;
  }

  /** The commit that a review was of: null if that was in doubt, and undefined if the gate has not met the review. */
  commitOf(review: number): string | null | undefined {
    const commit = this.commits.get(review);
    return commit === IN_DOUBT ? null : commit;
  }

  remember(review: number, commit: string | null): void {
    this.commits.set(review, commit ?? IN_DOUBT);
  }

  async post(text: string): Promise<void> {
    const pairs = [...this.commits].slice(-MAX_REMEMBERED).map(([id, commit]) => `${id}=${commit}`);
    const body = `${text}\n${[MARK, ...pairs, "-->"].join(" ")}\n`;
    if (!this.existing) await this.github.call("POST", `/issues/${this.pull}/comments`, { body }, true);
    else if (this.existing.body !== body)
      await this.github.call("PATCH", `/issues/comments/${this.existing.id}`, { body });
  }
}
