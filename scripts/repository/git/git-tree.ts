// The files of a commit. Git is asked only for what is wanted: listing a national repository takes as long as checking
// a change to it. simple-git has no way to read without waiting, and a rule reads a file only when it has something
// to say of it, so Git is run directly.

import { posix } from "node:path";
import { compareText, unique } from "../../collections.js";
import { LIMITS, overLimit } from "../../limits.js";
import type { Entry, Tree } from "../tree.js";
import { runGit } from "./run-git.js";

/** More paths than this might not fit on a Windows command line. */
const MAX_PATHS = 50;

export interface GitEntry {
  path: string;
  mode: string;
  id: string;
}

/** The rows of `git ls-tree -z`. */
export function entriesIn(listing: string): GitEntry[] {
  return listing
    .split("\0")
    .filter(Boolean)
    .map((row) => {
      const tab = row.indexOf("\t");
      const [mode, , id] = row.slice(0, tab).split(" ");
      return { path: row.slice(tab + 1), mode, id };
    });
}

/** For a commit's or a tree's ID. A link is listed and cannot be read, and no path leads outside. */
export function gitTree(root: string, id: string): Tree {
  const git = (args: string[], input = ""): Buffer => runGit(root, ["--literal-pathspecs", ...args], input);
  const entries = new Map<string, Entry & { blob: string }>();
  /** Paths that have been listed, with all that is below them. */
  const listed = new Set<string>();
  const isListed = (path: string): boolean => listed.has(path) || (path !== "." && isListed(posix.dirname(path)));
  const find = (paths: readonly string[]): void => {
    const fresh = paths.filter((path) => !entries.has(path) && isInside(path) && !isListed(path));
    if (fresh.length === 0) return;
    const tops = fresh.length > MAX_PATHS ? ["."] : fresh;
    for (const { path, mode, id: blob } of entriesIn(String(git(["ls-tree", "-r", "-z", id, "--", ...tops])))) {
      entries.set(path, { path, blob, kind: mode.startsWith("100") ? "file" : mode === "120000" ? "link" : "other" });
    }
    for (const top of tops) listed.add(top);
  };

  const loaded = new Map<string, Buffer>();
  const sizes = new Map<string, number>();
  const catFile = (mode: string, blobs: string[]): Buffer =>
    git(["cat-file", mode, "--buffer"], blobs.map((blob) => `${blob}\n`).join(""));
  const prepare = (paths: readonly string[]): void => {
    find(paths);
    const files = paths.flatMap((path) => entries.get(path) ?? []).filter(({ kind }) => kind === "file");
    const fresh = unique(files.map(({ blob }) => blob)).filter((blob) => !sizes.has(blob));
    if (fresh.length === 0) return;
    for (const [i, line] of String(catFile("--batch-check", fresh)).trimEnd().split("\n").entries())
      sizes.set(fresh[i], Number(line.split(" ")[2]));
    const blobs = fresh.filter((blob) => (sizes.get(blob) as number) <= LIMITS.repositoryFile);
    const output = catFile("--batch", blobs);
    let at = 0;
    for (const blob of blobs) {
      const start = output.indexOf("\n", at) + 1;
      const size = sizes.get(blob) as number;
      loaded.set(blob, output.subarray(start, start + size));
      at = start + size + 1;
    }
  };
  return {
    prepare,
    list(top) {
      find([top]);
      if (entries.has(top)) return [entries.get(top) as Entry];
      return [...entries.values()]
        .filter(({ path }) => top === "." || (path.startsWith(top) && path[top.length] === "/"))
        .sort((a, b) => compareText(a.path, b.path));
    },
    read(given) {
      const path = posix.normalize(given);
      prepare([path]);
      const entry = entries.get(path);
      if (entry?.kind !== "file") throw new Error(entry ? "it is not a plain file" : "it does not exist");
      const [bytes, size] = [loaded.get(entry.blob), sizes.get(entry.blob)];
      if (!bytes) throw new Error(size ? overLimit(size, LIMITS.repositoryFile) : "Git does not have its content");
      return bytes;
    },
  };
}

function isInside(path: string): boolean {
  return !/^(\.\.(\/|$)|\/|[A-Za-z]:|$)/.test(path) && !path.includes("\0");
}
