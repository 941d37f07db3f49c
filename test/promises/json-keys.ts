// json-keys.json lists each key that 0.1.0 gave in this folder's runs, with the types of its values.

import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const RELEASED = JSON.parse(readFileSync(new URL("json-keys.json", import.meta.url), "utf8"));

/** Such as `routes[].layer: string`. A key whose values differ in type is listed once for each. */
function keyTypes(value: unknown, path = ""): string[] {
  if (value === null) return [`${path}: null`];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  if (!Array.isArray(value))
    return Object.entries(value).flatMap(([key, item]) => keyTypes(item, path ? `${path}.${key}` : key));
  const items = path.endsWith("coordinates") ? [] : value.flatMap((item) => keyTypes(item, `${path}[]`));
  return items.length > 0 ? [...new Set(items)] : [`${path}: array`];
}

export function expectKeys(name: string, json: unknown): void {
  const found = keyTypes(json);
  // A list that was empty may since have gained items.
  const isKept = (entry: string) =>
    found.includes(entry) || found.some((other) => other.startsWith(entry.replace(/: array$/, "[]")));
  expect(RELEASED[name].filter((entry: string) => !isKept(entry))).toEqual([]);
}
