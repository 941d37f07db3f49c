// Writes many files as one. The new content is staged in a folder beside the old, a journal of the targets is
// saved, and only then is each target swapped, its old file kept. Deleting the journal commits. Until then,
// a failure or the next command after a kill puts every old file back.

import * as fs from "node:fs";
import { dirname, join, posix } from "node:path";
import { causeOf, InputError, mayBeOpen } from "../errors.js";

/** New content by path from the root. `null` deletes. */
export type Changes = Map<string, string | Uint8Array | null>;

export const STAGING = ".ng911-write";

/** A target, and whether there was a file there before. */
type Journal = [path: string, existed: boolean][];

/** The paths whose content is not yet what the changes say. */
export function differing(root: string, changes: Changes): string[] {
  return [...changes]
    .filter(([path, content]) => {
      const old = contentOf(root, path);
      return content === null ? old : !old?.equals(typeof content === "string" ? Buffer.from(content) : content);
    })
    .map(([path]) => path);
}

/** Applies all of the changes or none, and gives the paths that were not so already. */
export function writeAll(root: string, changes: Changes): string[] {
  const staging = join(root, STAGING);
  recover(root);
  const journal: Journal = differing(root, changes).map((target) => [target, fs.existsSync(join(root, target))]);
  if (journal.length === 0) return [];

  let path = ".";
  let made: string | undefined;
  let claimed = false;
  try {
    made = makeFolder(root);
    fs.mkdirSync(staging);
    claimed = true;
    fs.writeFileSync(join(staging, "process"), String(process.pid));
    for (const [i, [target]] of journal.entries()) {
      path = target;
      const content = changes.get(path) ?? null;
      if (content !== null) fs.writeFileSync(join(staging, `${i}.new`), content);
    }
    fs.writeFileSync(join(staging, "draft"), JSON.stringify(journal));
    fs.renameSync(join(staging, "draft"), join(staging, "journal"));

    for (const [i, [target, existed]] of journal.entries()) {
      path = target;
      // Windows will not move a file that is held open, so such a file stays as it is and needs no putting back.
      if (existed) fs.renameSync(join(root, path), join(staging, `${i}.old`));
      if (changes.get(path) === null) remove(root, path);
      else place(join(staging, `${i}.new`), join(root, path));
    }
    fs.rmSync(join(staging, "journal"));
  } catch (error) {
    if (claimed) rollBack(root);
    if (claimed && made) fs.rmSync(made, { recursive: true, force: true });
    throw cannotWrite(join(root, path), error);
  }
  try {
    fs.rmSync(staging, { recursive: true });
  } catch {
    // The write is complete. A virus scanner may still be reading an old file, which the next write clears away.
  }
  return journal.map(([target]) => target);
}

function cannotWrite(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(
    `${path} cannot be written: ${causeOf(error)}`,
    `Nothing was changed. ${mayBeOpen(error) ? "Close any program that has it open," : "Put that right"} and try again.`,
  );
}

/** Whether a write was cut short, so that some files may be old and others new. */
export function isHalfWritten(root: string): boolean {
  return fs.existsSync(join(root, STAGING, "journal"));
}

/** Undoes a write that was cut short. */
export function recover(root: string): void {
  const staging = join(root, STAGING);
  if (!fs.existsSync(staging)) return;
  if (isRunning(Number(contentOf(root, `${STAGING}/process`)))) {
    throw new InputError(
      `another ng911 command is writing to ${root}`,
      `Wait for it to finish. If none is running, delete ${join(staging, "process")} and try again.`,
    );
  }
  rollBack(root);
}

function rollBack(root: string): void {
  const staging = join(root, STAGING);
  let path = STAGING;
  try {
    const journal: Journal = JSON.parse(String(contentOf(root, `${STAGING}/journal`) ?? "[]"));
    for (const [i, [target, existed]] of journal.entries()) {
      path = target;
      refuseEscape(root, path);
      const old = join(staging, `${i}.old`);
      if (existed && fs.existsSync(old)) place(old, join(root, path));
      if (!existed && !fs.existsSync(join(staging, `${i}.new`))) remove(root, path);
    }
    path = STAGING;
    fs.rmSync(join(staging, "journal"), { force: true });
    fs.rmSync(staging, { recursive: true, force: true });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `an unfinished write cannot be undone at ${join(root, path)}: ${causeOf(error)}`,
      `Close any program that has it open, and run the command again. The old files are safe in ${staging}.`,
    );
  }
}

function isRunning(id: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return id > 0 && id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Undefined if there is no such file. */
export function contentOf(root: string, path: string): Buffer | undefined {
  try {
    refuseEscape(root, path);
    return fs.existsSync(join(root, path)) ? fs.readFileSync(join(root, path)) : undefined;
  } catch (error) {
    throw cannotWrite(join(root, path), error);
  }
}

/** A link in a repository must not lead a write outside it. */
function refuseEscape(root: string, path: string): void {
  const parts = path.split(/[/\\]/);
  if (parts.some((part) => part === ".." || part.toLowerCase() === ".git")) {
    throw new InputError(`${path} is not a path that ng911 may write`, `If ${STAGING} names it, delete that folder.`);
  }
  for (let depth = 1; depth <= parts.length; depth++) {
    const step = join(root, ...parts.slice(0, depth));
    if (fs.lstatSync(step, { throwIfNoEntry: false })?.isSymbolicLink()) {
      throw new InputError(
        `${step} is a link, and links are not followed`,
        "Delete it, or put the real one in its place.",
      );
    }
  }
}

/** Gives the first folder that had to be made. Windows refuses to make the top of a drive, even though it is there. */
function makeFolder(path: string): string | undefined {
  return fs.existsSync(path) ? undefined : fs.mkdirSync(path, { recursive: true });
}

function place(staged: string, target: string): void {
  makeFolder(dirname(target));
  fs.renameSync(staged, target);
}

/** Also removes the folders that this empties, as Git would. */
function remove(root: string, path: string): void {
  fs.rmSync(join(root, path), { force: true });
  for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder)) {
    const full = join(root, folder);
    if (!fs.existsSync(full) || fs.readdirSync(full).length > 0) return;
    fs.rmdirSync(full);
  }
}
