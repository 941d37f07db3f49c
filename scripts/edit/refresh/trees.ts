// Whole trees: comparing their files, and seeing one as it would be after some changes.

import { compareText } from "../../collections.js";
import type { Entry, Tree } from "../../repository/tree.js";
import type { Changes } from "../../repository/write.js";

/** Every file of a tree, by path. */
export class Listing {
  readonly entries: ReadonlyMap<string, Entry>;

  constructor(readonly tree: Tree) {
    const entries = tree.list(".").map((entry) => ({ ...entry, path: entry.path.replace(/^\.\//, "") }));
    this.entries = new Map(entries.filter(({ path }) => !/^\.git(\/|$)/.test(path)).map((each) => [each.path, each]));
  }

  /** Undefined unless there is a plain file. */
  read(path: string): Buffer | undefined {
    return this.entries.get(path)?.kind === "file" ? this.tree.read(path) : undefined;
  }

  /** Whether both have the same thing at a path, or nothing. */
  agrees(other: Listing, path: string): boolean {
    const [a, b] = [this.entries.get(path), other.entries.get(path)];
    if (!a || !b || a.kind !== b.kind) return a === b;
    if (a.blob && b.blob) return a.blob === b.blob;
    return a.kind !== "file" || this.tree.read(path).equals(other.tree.read(path));
  }
}

export function changedTree(tree: Tree, changes: Changes): Tree {
  return {
    prepare: (paths) => tree.prepare?.(paths),
    list(top) {
      const written = [...changes].flatMap(([path, content]): Entry[] =>
        content !== null && `${path}/`.startsWith(`${top}/`) ? [{ path, kind: "file" }] : [],
      );
      const kept = tree.list(top).filter(({ path }) => !changes.has(path));
      return [...kept, ...written].sort((a, b) => compareText(a.path, b.path));
    },
    read(path, briefly) {
      const content = changes.get(path);
      if (content === null) throw new Error("it does not exist");
      return content === undefined ? tree.read(path, briefly) : Buffer.from(content);
    },
  };
}
