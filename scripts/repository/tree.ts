import { type Dirent, lstatSync, readdirSync, type Stats } from "node:fs";
import { join, resolve } from "node:path";
import { compareText } from "../collections.js";
import { readLimited } from "../formats/text.js";
import { LIMITS } from "../limits.js";

export interface Entry {
  /** From the root, with `/` on every system. */
  path: string;
  /** "other" is a device, a submodule, or a folder that cannot be listed. */
  kind: "file" | "link" | "other";
  /** Git's ID for its content, in a tree that Git keeps. */
  blob?: string;
}

/** The files of a repository, wherever they are kept. */
export interface Tree {
  /** Everything at or below `path`, in order; `.` is the root. Links are listed and never followed. */
  list(path: string): Entry[];
  /** With `briefly`, the bytes may be overwritten by the next such read. */
  read(path: string, briefly?: boolean): Buffer;
  /** Says which files are about to be read, for a tree that is quicker to read many at once. */
  prepare?(paths: readonly string[]): void;
}

export function workTree(root: string): Tree {
  const entries = (path: string, found: Dirent | Stats): Entry[] => {
    if (!found.isDirectory())
      return [{ path, kind: found.isFile() ? "file" : found.isSymbolicLink() ? "link" : "other" }];
    let children: Dirent[];
    try {
      children = readdirSync(join(root, path), { withFileTypes: true });
    } catch {
      return [{ path, kind: "other" }];
    }
    return children.flatMap((child) => entries(`${path}/${child.name}`, child));
  };
  return {
    list(path) {
      const found = lstatSync(join(root, path), { throwIfNoEntry: false });
      return found ? entries(path, found).sort((a, b) => compareText(a.path, b.path)) : [];
    },
    read: (path, briefly) => readLimited(resolve(root, path), LIMITS.repositoryFile, briefly),
  };
}
