// The parts of GitHub's replies about a pull request that the gate reads.

import type { Review } from "../review/consent.js";

export interface Pull {
  number: number;
  html_url?: string;
  state?: string;
  merged_at?: string | null;
  draft?: boolean;
  user: { login: string } | null;
  /** `repo` is null once a fork has been deleted. */
  head: { sha: string; ref: string; repo: { id: number } | null };
  base: { ref: string };
  requested_reviewers?: { login: string }[];
}

export interface PullReview extends Review {
  id: number;
  author_association?: string;
}
