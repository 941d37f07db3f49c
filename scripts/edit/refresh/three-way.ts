// What every part of a refresh shares: three versions of a thing, and the rule for making one of them.

import { isDeepStrictEqual } from "node:util";

export interface Versions<T> {
  /** Where the branch started. */
  ancestor: T;
  /** The branch. */
  ours: T;
  /** The tip of the branch that it is to be merged into. */
  theirs: T;
}

export function mapVersions<T, U>(
  { ancestor, ours, theirs }: Versions<T>,
  make: (version: T, side: keyof Versions<T>) => U,
): Versions<U> {
  return { ancestor: make(ancestor, "ancestor"), ours: make(ours, "ours"), theirs: make(theirs, "theirs") };
}

export const allOf = <T>({ ancestor, ours, theirs }: Versions<T>): T[] => [ancestor, ours, theirs];

/** The version that has every change. Undefined if the two sides changed it in different ways. */
export function prevailing<T>(
  { ancestor, ours, theirs }: Versions<T>,
  same: (a: T, b: T) => boolean = isDeepStrictEqual,
): "ours" | "theirs" | undefined {
  if (same(ancestor, ours) || same(ours, theirs)) return "theirs";
  return same(ancestor, theirs) ? "ours" : undefined;
}

/** Theirs, without what ours removed, and with what ours added. */
export function mergeLists<T>({ ancestor, ours, theirs }: Versions<readonly T[]>): T[] {
  return [
    ...theirs.filter((item) => ours.includes(item) || !ancestor.includes(item)),
    ...ours.filter((item) => !ancestor.includes(item) && !theirs.includes(item)),
  ];
}
