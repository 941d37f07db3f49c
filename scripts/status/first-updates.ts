// Until a provider first attests, its time runs from its oldest record. Anyone's `snap` or `resolve` gives records a
// new DateUpdate, which must not excuse it, so the dates that they had before are read from Git.

import { isObject } from "../collections.js";
import { parseJson } from "../formats/json.js";
import type { Dataset } from "../repository/dataset.js";
import { BOUNDARIES, kindOfFile, providerOf } from "../repository/files/layout.js";
import { Git } from "../repository/git/git.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { parseInstant } from "../standards/dates.js";
import type { Properties } from "../standards/values.js";

/** By provider that has never attested: the oldest DateUpdate of its real records that have since been changed. */
export async function firstUpdatesOf(root: string, dataset: Dataset): Promise<Map<string, number>> {
  const oldest = new Map<string, number>();
  const waiting = new Set(
    dataset.records
      .filter((record) => !record.provider.attestation && !isPlaceholder(record))
      .map(({ provider }) => provider.id),
  );
  const git = new Git(root);
  const head = waiting.size > 0 ? await git.commit("HEAD") : undefined;
  if (!head) return oldest;
  const dated = new Set<string>();
  for (const { commit, paths } of await git.replacedFiles(head, BOUNDARIES)) {
    const files = paths.filter(
      (path) => !dated.has(path) && waiting.has(providerOf(path) ?? "") && kindOfFile(path).role === "record",
    );
    const tree = git.tree(commit);
    tree.prepare?.(files);
    for (const file of files) {
      const date = realDateIn(() => tree.read(file));
      if (date === undefined) continue;
      const id = providerOf(file) as string;
      oldest.set(id, Math.min(date, oldest.get(id) ?? date));
      dated.add(file);
    }
  }
  return oldest;
}

/** Undefined for a placeholder, and for a version that was no record, such as a link or broken JSON. */
function realDateIn(read: () => Buffer): number | undefined {
  let feature: unknown;
  try {
    feature = parseJson(read());
  } catch {
    return undefined;
  }
  if (!isObject(feature) || !isObject(feature.properties)) return undefined;
  const properties = feature.properties as Properties;
  return isPlaceholder({ properties }) ? undefined : parseInstant(properties.DateUpdate);
}
