import { type Dirent, lstatSync, readdirSync, readFileSync, type Stats } from "node:fs";
import { join, resolve } from "node:path";
import { compareText } from "../collections.js";

export interface Entry {
  /** From the root, with `/` on every system. */
  path: string;
  /** "other" is a device, a submodule, or a folder that cannot be listed. */
  kind: "file" | "link" | "other";
}

/** The files of a repository, wherever they are kept. */
export interface Tree {
  /** Everything at or below `path`, in order. Links are listed and never followed. */
  list(path: string): Entry[];
  read(path: string): Buffer;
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
    read: (path) => readFileSync(resolve(root, path)),
  };
}
