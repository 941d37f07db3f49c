// Reads a repository for a server that is running: a little at a time, and whole or not at all.

import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { InputError } from "../../errors.js";
import { type Dataset, readDataset } from "../../repository/dataset.js";
import { type Boundary, parseBoundary } from "../../repository/files/boundary.js";
import type { Config } from "../../repository/files/config.js";
import { BOUNDARIES, type FileKind, kindOfFile } from "../../repository/files/layout.js";
import type { Tree } from "../../repository/tree.js";
import { inTimeSlices } from "../../time-slices.js";

/** Git is asked for this many files at once. */
const BATCH = 200;

/** No answer depends on these. */
const NOT_FOR_ROUTING: FileKind["role"][] = ["exceptions", "test-calls", "import", "attestation", "sync-rates"];

/** `openTree` is called twice, because a commit's tree keeps the bytes of all that it has read. */
export async function readWholeDataset(openTree: () => Tree, config: Config): Promise<Dataset> {
  const boundaries = await readBoundaries(openTree(), config);
  const dataset = readDataset(openTree(), config, boundaries);
  const broken = dataset.unreadable.find(({ file }) => !NOT_FOR_ROUTING.includes(kindOfFile(file).role));
  if (broken) throw new InputError(`${broken.file}: ${broken.cause}`, broken.cure);
  return withBackdrop(dataset);
}

async function readBoundaries(tree: Tree, config: Config): Promise<Map<string, Boundary>> {
  const records = tree.list(BOUNDARIES).flatMap(({ path, kind }) => {
    const file = kindOfFile(path);
    const layer = kind === "file" && file.role === "record" && config.profile.layers.get(file.layer);
    return layer ? { path, fields: layer.fields } : [];
  });
  const boundaries = new Map<string, Boundary>();
  for await (const [i, { path, fields }] of inTimeSlices(records.entries())) {
    if (i % BATCH === 0) tree.prepare?.(records.slice(i, i + BATCH).map((record) => record.path));
    try {
      boundaries.set(path, parseBoundary(tree.read(path, true), fields));
    } catch {
      // `readDataset` reads what is left out here, and says what is wrong with it.
    }
  }
  return boundaries;
}
