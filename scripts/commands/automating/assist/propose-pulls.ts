// The Pull workflow's first job. It can only read, and takes its URLs from the default branch.

import { createHash } from "node:crypto";
import { openDataset } from "../../../area/open.js";
import { planPull, pulledProviders } from "../../../edit/import/pull.js";
import { escapeMarkdown } from "../../../formats/markdown.js";
import { Branches } from "../../../github/assist/branches.js";
import { type PullProposal, patchOf, pullBranch } from "../../../github/assist/proposal.js";
import { Git } from "../../../repository/git/git.js";
import { type Changes, differing } from "../../../repository/write.js";
import { count } from "../../../words.js";

export async function proposePulls(
  root: string,
  onFailure: (provider: string, error: unknown) => void,
): Promise<PullProposal[]> {
  const dataset = await openDataset(root);
  const tip = await new Git(root).commitNamed("the default branch", "HEAD");
  const proposals: PullProposal[] = [];
  for (const provider of pulledProviders(dataset)) {
    try {
      const plan = await planPull(dataset, { provider });
      const changes: Changes = new Map(
        differing(root, plan.changes)
          .sort()
          .map((path) => [path, plan.changes.get(path) ?? null]),
      );
      // With no change, there may still be a pull request to close.
      if (changes.size === 0 && !new Branches(root).remoteHead(pullBranch(provider))) continue;
      const parts = [`The service of ${provider} changes ${count(changes.size, "file")}.`, ...plan.notes];
      const markdown = parts.map((part) => escapeMarkdown(part)).join("\n\n");
      proposals.push({ provider, tip, digest: digestOf(changes), markdown, patch: patchOf(changes) });
    } catch (error) {
      onFailure(provider, error);
    }
  }
  return proposals;
}

/** Leaves out DateUpdate, which may be the time of the run. */
function digestOf(changes: Changes): string {
  const texts = [...changes].map(([path, content]) => [
    path,
    content && String(Buffer.from(content)).replace(/"DateUpdate": *"[^"]*"/gi, ""),
  ]);
  return createHash("sha256").update(JSON.stringify(texts)).digest("hex");
}
