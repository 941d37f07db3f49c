// Answers an upload or a reply. It knows nothing of GitHub or Git.

import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openDataset } from "../../area/open.js";
import { unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { codeBlock, escapeMarkdown } from "../../formats/markdown.js";
import { snapReply } from "../../report/replies.js";
import { newProblems } from "../../report/summary.js";
import { BOUNDARIES, CODEOWNERS_FILE, isProviderId } from "../../repository/files/layout.js";
import { type Tree, workTree } from "../../repository/tree.js";
import { type Changes, writeAll } from "../../repository/write.js";
import { check } from "../../rules/engine/check.js";
import { count, list, quote } from "../../words.js";
import { blocks, errorMarkdown, type Job, Question, type Upload } from "./answer.js";
import { isEditing, type Reply, type ReplyCommand } from "./parse.js";
import { REPLIES } from "./registry.js";
import { datasetsAmong } from "./uploads.js";

export interface ReplyRequest {
  /** A plain folder that holds the repository, without the uploads. */
  root: string;
  /** The files that the pull request started from. */
  base?: Tree;
  /** The parts of one shapefile lie side by side. */
  uploads: Upload[];
  /** Those that the pull request is about. The first is the default for `--provider`. */
  providers: string[];
  /** None for a fresh upload. */
  reply?: Reply;
}

export interface ReplyResponse {
  /** Only `done` may have changed a file. */
  outcome: "done" | "question" | "refused" | "answered";
  markdown: string;
  /** For the commit. */
  subject: string;
  /** The uploads have been read into records, and are to be removed. */
  usedUploads: boolean;
}

/** GitHub takes 65,536 characters, and the caller adds some. */
const MAX_LENGTH = 60_000;
const MAX_COMMANDS = 20;

const HOW_TO_AGREE = blocks(
  "**A comment does not count as agreeing**, because it does not say which version you saw.",
  "Open **Files changed** and choose **Review changes**. If you opened this pull request, choose **Comment**, write only `/agree`, and submit the review. Anyone else chooses **Approve**.",
);

/** Edits `root` if everything that was asked for succeeds, and otherwise leaves it untouched. */
export async function respond({ root, base, uploads, providers, reply }: ReplyRequest): Promise<ReplyResponse> {
  const commands = reply?.commands ?? [{ name: "import", args: [] }];
  const scratch = mkdtempSync(join(tmpdir(), "ng911-reply-"));
  const job: Job = { root: scratch, base, uploads: datasetsAmong(uploads), providers, used: new Set() };
  const response = (outcome: ReplyResponse["outcome"], markdown: string): ReplyResponse => ({
    outcome,
    markdown: `${shortened(markdown)}\n`,
    subject: subjectOf(commands, job),
    usedUploads: outcome === "done" && job.used.size > 0,
  });
  try {
    refuseWrongUse(commands, job);
    const edits = commands.some(({ name }) => isEditing(name));
    if (edits) cpSync(root, scratch, { recursive: true, verbatimSymlinks: true });
    const parts: string[] = [];
    for (const { name, args } of commands)
      parts.push(isEditing(name) ? await REPLIES[name].obey(args, job) : name === "agree" ? HOW_TO_AGREE : help());
    const changes: Changes = edits ? changesBetween(root, scratch) : new Map();
    if (changes.size === 0 && job.used.size === 0) return response("answered", blocks(...parts));

    const unused = job.used.size > 0 ? job.uploads.filter((each) => !job.used.has(each)).map(({ name }) => name) : [];
    const markdown = blocks(
      changes.size > 0 ? `### ${escapeMarkdown(subjectOf(commands, job))}: done` : "### Nothing has changed",
      ...parts,
      unused.length > 0 && escapeMarkdown(`Not used, and removed with the other uploads: ${list(unused, 10)}.`),
      changes.size > 0 && (await whatIsNext(root, job)),
    );
    writeAll(root, changes);
    return response("done", markdown);
  } catch (error) {
    if (error instanceof Question) return response("question", error.markdown);
    const message = errorMarkdown(error, job);
    const retry = reply ? "" : " Upload a corrected file under the same name, or reply `/import` with options.";
    return response("refused", blocks(message, `Nothing was changed.${retry} \`/help\` lists the replies.`));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function refuseWrongUse(commands: readonly ReplyCommand[], { uploads }: Job): void {
  const { problem } = commands.find((command) => command.problem) ?? {};
  if (problem) throw new InputError(problem, "Send it again in a new comment.");
  if (commands.some(({ name }) => name === "refresh"))
    throw new InputError("/refresh cannot go with another reply", "Send it in a comment of its own.");
  if (commands.length > MAX_COMMANDS)
    throw new InputError(`a comment can hold ${MAX_COMMANDS} replies, not ${commands.length}`, "Send them in parts.");
  const misplaced = uploads.find(({ provider }) => !isProviderId(provider));
  if (misplaced)
    throw new InputError(`no provider can be named ${quote(misplaced.provider)}`, "Upload to your provider's folder.");
}

function help(): string {
  const rows = Object.values(REPLIES).map(
    ({ example, does, flags }) => `| \`${example}\` | ${does} | ${flags.map((flag) => `\`${flag}\``).join(" ")} |`,
  );
  return blocks(
    "### Replies",
    "Start a line of a comment with one of these. Several run in order, and if one fails nothing is changed. You need write access.",
    [
      "| Reply | What it does | Options |",
      "|---|---|---|",
      ...rows,
      "| `/refresh` | brings this pull request up to date, even if it has conflicts | |",
    ].join("\n"),
    "To upload, open your provider's folder on this branch and choose **Add file > Upload files**. To agree, use **Files changed > Review changes**.",
  );
}

function subjectOf(commands: readonly ReplyCommand[], { used }: Job): string {
  const names = unique(commands.map(({ name }) => name).filter(isEditing));
  // An upload's name could close an issue or skip a workflow from a commit message, so only its provider is named.
  const providers = unique([...used].map(({ provider }) => provider));
  const text = `${list(names) || "reply"}${providers.length > 0 ? ` the upload of ${list(providers, 3)}` : ""}`;
  return text[0].toUpperCase() + text.slice(1);
}

function changesBetween(oldRoot: string, newRoot: string): Changes {
  const [before, after] = [oldRoot, newRoot].map((root) => {
    const tree = workTree(root);
    const files = [...tree.list(BOUNDARIES), ...tree.list(CODEOWNERS_FILE)].filter(({ kind }) => kind === "file");
    return { tree, paths: new Set(files.map(({ path }) => path)) };
  });
  const changes: Changes = new Map();
  for (const path of before.paths) if (!after.paths.has(path)) changes.set(path, null);
  for (const path of after.paths) {
    const bytes = after.tree.read(path);
    if (!before.paths.has(path) || !bytes.equals(before.tree.read(path))) changes.set(path, bytes);
  }
  return changes;
}

async function whatIsNext(oldRoot: string, { root, providers }: Job): Promise<string> {
  const dataset = await openDataset(root);
  const report = await check(dataset, { base: await openDataset(oldRoot) });
  const errors = newProblems(report).filter(({ severity }) => severity === "error");
  // What a first import leaves of a missing layer is no new gap, but it is still the steward's to close.
  const own = report.findings.filter((each) => each.status !== "excepted" && each.providers.includes(providers[0]));
  const snap = snapReply(own, dataset.config.units);
  return blocks(
    errors.length > 0
      ? `**This leaves ${count(errors.length, "new problem")}.** The check's comment will list what to do.`
      : "The check's comment will show what is left, and who must agree.",
    snap && blocks(snap.lead, codeBlock(snap.text)),
  );
}

/** Cut between blocks, so that no code block is left open. */
export function shortened(markdown: string): string {
  if (markdown.length <= MAX_LENGTH) return markdown;
  return blocks(markdown.slice(0, Math.max(0, markdown.lastIndexOf("\n\n", MAX_LENGTH))), "…and more than fits here.");
}
