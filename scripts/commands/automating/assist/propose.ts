// The Assist workflow's first job. It runs the parsers, so it can only read.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { unique } from "../../../collections.js";
import { planRefresh } from "../../../edit/refresh/refresh.js";
import { causeOf, InputError } from "../../../errors.js";
import { parseJson } from "../../../formats/json.js";
import { escapeMarkdown } from "../../../formats/markdown.js";
import { Branches, UPLOAD_TRAILER } from "../../../github/assist/branches.js";
import { isUpload, type Proposal, patchOf } from "../../../github/assist/proposal.js";
import type { Request } from "../../../github/assist/request.js";
import { readConfig } from "../../../repository/files/config.js";
import { BOUNDARIES, CODEOWNERS_FILE, kindOfFile, providerOf } from "../../../repository/files/layout.js";
import { Git } from "../../../repository/git/git.js";
import { type Tree, workTree } from "../../../repository/tree.js";
import { type Changes, writeAll } from "../../../repository/write.js";
import { count, list, quote } from "../../../words.js";
import { parseReply, type Reply } from "../../replies/parse.js";
import { respond } from "../../replies/respond.js";

interface Branch {
  git: Git;
  branches: Branches;
  tip: string;
  head: string;
  base: string;
}

type Answer = Pick<Proposal, "markdown" | "edit">;

/** Undefined if there is nothing to do or say. */
export async function propose(root: string, { pull, comment, refusal }: Request): Promise<Proposal | undefined> {
  const reply = comment === undefined ? undefined : parseReply(comment);
  if (comment !== undefined && !reply) return undefined;
  const [git, branches] = [new Git(root), new Branches(root)];
  const [tip, head] = [await git.commitNamed("the default branch", "HEAD"), pull.head.sha];
  const proposal = (answer: Answer): Proposal => ({ pull: pull.number, head, tip, ...answer });
  if (reply && ["help", "agree", "unknown"].includes(reply.name))
    return proposal({ markdown: (await respond({ root, uploads: [], providers: [], reply })).markdown });
  // On a fork, the gate's comment says what to do with an upload.
  if (refusal) return reply && proposal({ markdown: refusal });

  await git.fetch(head);
  const base = await git.mergeBase(tip, head);
  if (!base) return proposal({ markdown: "This branch shares no history with the default branch. Start a new one." });
  if (!reply && !branches.waitingExports(tip, head).some(isUpload)) return undefined;
  const branch = { git, branches, tip, head, base };
  try {
    return proposal(await (reply?.name === "refresh" ? refresh(branch) : obey(branch, reply)));
  } catch (error) {
    const help = error instanceof InputError ? error.help.split("\n") : [];
    const parts = [`Nothing was changed: ${causeOf(error)}`, ...help];
    return proposal({ markdown: parts.map((part) => escapeMarkdown(part)).join("\n\n") });
  }
}

async function refresh({ git, branches, tip, head, base }: Branch): Promise<Answer> {
  const waiting = branches.waitingExports(tip, head);
  const next = waiting.some(isUpload) ? " Reply `/import`, or send the reply that you were given for it." : "";
  const reminder = waiting.length > 0 ? [`${escapeMarkdown(list(waiting, 3))} has not been imported yet.${next}`] : [];
  const hadUploads = waiting.length === 0 && branches.exportsInHistory(tip, head).length > 0;
  if (base === tip && !hadUploads)
    return { markdown: ["This pull request is up to date already.", ...reminder].join("\n\n") };
  const { changes, notes } = await planRefresh({
    ancestor: git.tree(base),
    ours: git.tree(head),
    theirs: git.tree(tip),
  });
  for (const path of waiting) changes.delete(path);
  const done = `This pull request is now up to date${hadUploads ? ", and no commit of it holds an upload" : ""}.`;
  return {
    markdown: [done, ...notes.map((note) => escapeMarkdown(note)), ...reminder].join("\n\n"),
    edit: { patch: patchOf(changes), subject: "Bring up to date with the default branch", refresh: true },
  };
}

/** An import or a transfer with no new upload takes the place of the last one. */
async function obey(branch: Branch, reply?: Reply): Promise<Answer> {
  const { git, branches, tip, head, base } = branch;
  const readers = reply?.commands.filter(({ name }) => name === "import" || name === "transfer").length ?? 0;
  const isWaiting = branches.waitingExports(tip, head).some(isUpload);
  const last = readers > 0 && !isWaiting ? branches.lastTrailer(tip, head, UPLOAD_TRAILER) : undefined;
  if (!last) return run(branch, head, head, reply);
  await git.fetch(last.value).catch(() => {
    throw new InputError("GitHub no longer has the last upload", "Upload the file again.");
  });
  const isUntouched = last.later.every(({ isReply }) => isReply) && (await git.mergeBase(tip, last.value)) === base;
  // To start again for one layer of several would undo the others.
  const canRedo = isUntouched && (await layersImported(git, last.value, head)) <= readers;
  const answer = await run(branch, canRedo ? last.value : head, last.value, reply);
  if (!answer.edit) return answer;
  if (!answer.edit.upload) return run(branch, head, head, reply);
  if (canRedo && last.later.length === 0) return answer;
  const note = canRedo
    ? `This starts again from the upload, and undoes the ${count(last.later.length, "edit")} made by replies since. Send again any that you still need.`
    : `${isUntouched ? "The last import had other layers too" : "The branch was edited or updated after the last import"}, so this was done on top of it. To start afresh, upload to a new branch.`;
  return { ...answer, markdown: `${answer.markdown}\n${note}\n` };
}

/** How many layers were imported between two commits, going by their saved options. */
async function layersImported(git: Git, from: string, to: string): Promise<number> {
  const files = (await git.changedPaths(from, to)).filter((path) => kindOfFile(path).role === "import");
  return files.flatMap((file) => {
    const [before, after] = [git.tree(from), git.tree(to)].map(
      (tree) => (tree.list(file).length > 0 ? parseJson(tree.read(file)) : {}) as Record<string, unknown>,
    );
    return Object.keys(after).filter((layer) => !isDeepStrictEqual(before[layer], after[layer]));
  }).length;
}

/** Runs a reply on the files of the commit `from`, with the uploads of the commit `source`. */
async function run(
  { git, branches, tip, head, base }: Branch,
  from: string,
  source: string,
  reply?: Reply,
): Promise<Answer> {
  const scratch = mkdtempSync(join(tmpdir(), "ng911-assist-"));
  try {
    const [root, uploaded] = [join(scratch, "repository"), join(scratch, "uploads")];
    const files = dataIn(git.tree(from));
    writeAll(root, new Map([...files, ...configIn(git.tree(tip))]));
    const paths = branches.waitingExports(tip, source).filter(isUpload);
    writeAll(uploaded, plainFiles(git.tree(source), paths));
    const uploads = paths.map((path) => ({
      provider: path.split("/")[1],
      name: posix.basename(path),
      path: join(uploaded, path),
    }));
    const uploader = branches.lastTrailer(tip, head, UPLOAD_TRAILER)?.value;
    const earlier = uploader
      ? await git.fetch(uploader).then(
          () => branches.waitingExports(tip, uploader),
          () => [],
        )
      : [];
    const touched = [...paths, ...earlier, ...(await git.changedPaths(base, head))];
    const providers = unique(touched.flatMap((path) => providerOf(path) ?? []));

    const { outcome, markdown, subject, usedUploads } = await respond({
      root,
      base: git.tree(base),
      uploads,
      providers,
      reply,
    });
    if (outcome !== "done") return { markdown };
    const [before, after] = [from === head ? files : dataIn(git.tree(head)), dataIn(workTree(root))];
    const changes: Changes = new Map([...after].filter(([path, bytes]) => !before.get(path)?.equals(bytes)));
    for (const path of before.keys()) if (!after.has(path)) changes.set(path, null);
    if (changes.size === 0 && !(usedUploads && source === head))
      return { markdown: "That gives what the branch already holds, so nothing has changed." };
    return { markdown, edit: { patch: patchOf(changes), subject, upload: usedUploads ? source : undefined } };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** All that a reply may edit. */
function dataIn(tree: Tree): Map<string, Buffer> {
  const paths = [...tree.list(BOUNDARIES), ...tree.list(CODEOWNERS_FILE)].map(({ path }) => path);
  return plainFiles(
    tree,
    paths.filter((path) => !isUpload(path)),
  );
}

function plainFiles(tree: Tree, paths: readonly string[]): Map<string, Buffer> {
  tree.prepare?.(paths);
  return new Map(
    paths.map((path) => {
      try {
        return [path, tree.read(path)];
      } catch (error) {
        throw new InputError(
          `${quote(path)} cannot be read: ${causeOf(error)}`,
          "Delete it, or put a plain file in its place.",
        );
      }
    }),
  );
}

/** The config, and the files of a profile that it names. */
function configIn(tree: Tree): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  const read = (path: string): Buffer => {
    const bytes = tree.read(path);
    files.set(posix.normalize(path), bytes);
    return bytes;
  };
  readConfig({ ...tree, read });
  return files;
}
