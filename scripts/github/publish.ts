// The Release workflow's job. Creating a tag is the one step that GitHub lets only one caller win, so that is what
// claims a name, and a tag is never moved. Since the tag states its instant, a later run can build the very same
// files from it and finish a release that failed halfway.

import { InputError } from "../errors.js";
import { changesBetween, datasetOf, previousOf } from "../release/history.js";
import { buildRelease, type Release } from "../release/release.js";
import { nextTag, type ReleaseTag, releaseTags, tagMessage } from "../release/tags.js";
import { attachments } from "../report/attachments.js";
import { Git } from "../repository/git.js";
import { CONFIG_FILE, roleOf } from "../repository/layout.js";
import { recordChanges } from "../repository/record-changes.js";
import type { Report } from "../rules/finding.js";
import { now } from "../standards/dates.js";
import { ApiError, type Environment, GitHub } from "./api.js";

interface Published {
  id: number;
  tag_name: string;
  draft: boolean;
  upload_url: string;
}

export interface PublishOptions {
  allowErrors?: boolean;
  onProgress?: (step: string) => void;
}

/** How often to start again after another run has taken the tag. */
const MOST_ROUNDS = 5;

export async function publish(
  root: string,
  env: Environment,
  { allowErrors = false, onProgress }: PublishOptions,
): Promise<{ published: string[]; refused?: Report }> {
  const [github, git] = [new GitHub(env), new Git(root)];
  const head = await git.commitNamed("the default branch", "HEAD");
  const published: string[] = [];
  const build = async (
    { name, commit, at, allowErrors }: Omit<ReleaseTag, "stated">,
    before: ReleaseTag | undefined,
  ): ReturnType<typeof buildRelease> =>
    buildRelease(await datasetOf(git, commit), {
      tag: name,
      at,
      commit,
      allowErrors,
      previous: await previousOf(git, before, at),
      extras: attachments,
      onProgress,
    });

  for (let round = 0; round < MOST_ROUNDS; round++) {
    await git.fetch("refs/tags/*:refs/tags/*");
    const tags = await releaseTags(git);
    const last = tags.at(-1);
    const releases = await github.list<Published>("/releases");
    const ofLast = releases.filter(({ tag_name }) => tag_name === last?.name);
    if (last?.stated && ofLast.every(({ draft }) => draft)) {
      const { report, release } = await build(last, tags.at(-2));
      if (!release) return { published, refused: report };
      published.push(await upload(github, release, ofLast[0], onProgress));
    }

    const at = now();
    if (last && !(await isDue(git, last, head, at, allowErrors))) return { published };
    const name = nextTag(at, tags);
    const { report, release } = await build({ name, commit: head, at, allowErrors }, last);
    if (!release) return { published, refused: report };
    if (await claim(github, name, head, tagMessage(name, at, allowErrors)))
      return { published: [...published, await upload(github, release, undefined, onProgress)] };
  }
  throw new InputError("other runs kept taking the next tag", "Run the workflow again.");
}

async function isDue(git: Git, last: ReleaseTag, head: string, at: number, allowErrors: boolean): Promise<boolean> {
  // An old run that is started again must not release older data over newer.
  if (last.commit !== head && (await git.mergeBase(last.commit, head)) === head) return false;
  const dataset = await datasetOf(git, head);
  if (changesBetween(dataset, last.at, at)) return true;
  const paths = await git.changedPaths(last.commit, head);
  // Any file may hold the cure for the errors that the last release was allowed.
  if (last.allowErrors && !allowErrors && paths.length > 0) return true;
  const settings = (path: string): boolean =>
    path === CONFIG_FILE || path.startsWith("schemas/") || roleOf(path).role === "exceptions";
  return (
    paths.some(settings) || (paths.length > 0 && recordChanges(await datasetOf(git, last.commit), dataset).length > 0)
  );
}

/** False if the tag is taken. */
async function claim(github: GitHub, tag: string, commit: string, message: string): Promise<boolean> {
  const { sha } = await github.call<{ sha: string }>("POST", "/git/tags", {
    tag,
    message,
    object: commit,
    type: "commit",
  });
  try {
    await github.call("POST", "/git/refs", { ref: `refs/tags/${tag}`, sha });
    return true;
  } catch (error) {
    if (error instanceof ApiError && error.status === 422 && /already exists/i.test(error.message)) return false;
    throw error;
  }
}

/** An immutable release cannot gain a file once it is published, so all go to a draft first. */
async function upload(
  github: GitHub,
  release: Release,
  started: Published | undefined,
  onProgress?: (step: string) => void,
): Promise<string> {
  const { tag, title, notes, prerelease, files } = release;
  const about = { tag_name: tag, name: title, body: notes, prerelease };
  const draft = started ?? (await github.call<Published>("POST", "/releases", { ...about, draft: true }, true));
  const assets = (): Promise<{ id: number; name: string; size: number; state: string }[]> =>
    github.list(`/releases/${draft.id}/assets`);
  // A failed upload can leave a stub under the file's name.
  for (const { id } of await assets()) await github.call("DELETE", `/releases/assets/${id}`);
  for (const [name, content] of files) {
    onProgress?.(`Uploading ${name}`);
    await github.upload(draft.upload_url, name, Buffer.from(content));
  }
  const uploaded = await assets();
  const short = [...files].find(
    ([name, content]) =>
      !uploaded.some(
        (asset) => asset.name === name && asset.state === "uploaded" && asset.size === Buffer.byteLength(content),
      ),
  );
  if (short) throw new InputError(`${short[0]} did not arrive whole`, "Run the workflow again.");
  await github.call("PATCH", `/releases/${draft.id}`, { ...about, draft: false });
  return tag;
}
