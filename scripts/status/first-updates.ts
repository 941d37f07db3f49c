// Until a provider first attests, its time runs from the commit that brought in its first real record. DateUpdate will
// not do: in a real file it is often years older than the repository, and anyone's `snap` renews it.

import { isObject } from "../collections.js";
import { parseJson } from "../formats/json.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { BOUNDARIES, kindOfFile, providerOf } from "../repository/files/layout.js";
import { Git } from "../repository/git/git.js";
import type { Tree } from "../repository/tree.js";
import { now } from "../standards/dates.js";
import type { Properties } from "../standards/values.js";
import { isSubmitted } from "./providers.js";

/** By provider that has never attested: when its real data was first committed. It has no entry until then. */
export async function firstUpdatesOf(root: string, dataset: Dataset): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  const today = now();
  const waiting = new Map<string | undefined, BoundaryRecord>(
    dataset.records
      .filter((record) => !record.provider.attestation && isSubmitted(record, dataset, today))
      .map((record) => [record.provider.id, record]),
  );
  const git = new Git(root);
  const head = waiting.size > 0 ? await git.commit("HEAD") : undefined;
  if (!head) return times;
  for (const { commit, time, paths } of await git.writtenFiles(head, BOUNDARIES)) {
    const files = paths.filter((path) => waiting.has(providerOf(path)) && kindOfFile(path).role === "record");
    const tree = git.tree(commit);
    tree.prepare?.(files);
    for (const file of files) {
      const record = waiting.get(providerOf(file));
      const properties = record && propertiesIn(tree, file);
      if (!record || !properties || !isSubmitted({ ...record, properties }, dataset, today)) continue;
      times.set(record.provider.id, time);
      waiting.delete(record.provider.id);
    }
  }
  return times;
}

/** A shallow clone's oldest commit seems to bring in all that it has. `times` are from `firstUpdatesOf`. */
export async function shallowWarning(root: string, times: ReadonlyMap<string, number>): Promise<string | undefined> {
  if (times.size === 0 || !(await new Git(root).isShallow())) return undefined;
  return "This clone is shallow, so a provider that has never attested may be due sooner than is shown. To be sure, run: git fetch --unshallow";
}

/** Undefined for a version that was no record, such as a link or broken JSON. */
function propertiesIn(tree: Tree, file: string): Properties | undefined {
  try {
    const feature = parseJson(tree.read(file));
    return isObject(feature) && isObject(feature.properties) ? (feature.properties as Properties) : undefined;
  } catch {
    return undefined;
  }
}
