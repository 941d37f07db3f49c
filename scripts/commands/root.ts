import { resolve } from "node:path";
import { findRoot } from "../repository/open.js";

export interface RootFlag {
  root?: string;
}

/** `--root` is taken at its word: a slip in it must not reach some other repository above. */
export function rootFrom({ root }: RootFlag): string {
  return root === undefined ? findRoot(".") : resolve(root);
}
