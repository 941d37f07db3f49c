// Finds the records of one file that repeat each other.

import { groupBy } from "../../collections.js";

/** The sets of items that share a key. An empty key is shared with nothing. */
export function repeated<T, K>(items: readonly T[], keyOf: (item: T) => K): [K, T[]][] {
  const seen = new Set<K>();
  const again = new Set<K>();
  for (const item of items) {
    const key = keyOf(item);
    if (key) (seen.has(key) ? again : seen).add(key);
  }
  return again.size === 0
    ? []
    : [
        ...groupBy(
          items.filter((item) => again.has(keyOf(item))),
          keyOf,
        ),
      ];
}

/** One mark for each copy after the first, so that an exception for two does not cover three. */
export function copyMarks(copies: readonly unknown[]): string[] {
  return copies.slice(1, 50).map((_, i) => `copy ${i + 2}`);
}
