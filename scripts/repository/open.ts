import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { type Dataset, readDataset } from "./dataset.js";
import { readConfig } from "./files/config.js";
import { CONFIG_FILE } from "./files/layout.js";
import { workTree } from "./tree.js";
import { isHalfWritten } from "./write.js";

/** The nearest folder at or above `start` that has a config. */
export function findRoot(start: string): string {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG_FILE))) return folder;
    if (dirname(folder) === folder) {
      throw new InputError(
        `there is no ${CONFIG_FILE} in ${resolve(start)} or any folder above it`,
        "Run this inside a boundary repository, name one with --root, or start one with ng911 init.",
      );
    }
  }
}

export function refuseHalfWritten(root: string): void {
  if (isHalfWritten(root)) {
    throw new InputError(
      `a command that writes to ${root} was cut short, or is still running`,
      "Run ng911 fmt, or that command again: either puts the old files back first.",
    );
  }
}

/** The work tree at `root`, as its files have it. */
export function readWorkTree(root: string): Dataset {
  refuseHalfWritten(root);
  const tree = workTree(root);
  return readDataset(tree, readConfig(tree));
}
