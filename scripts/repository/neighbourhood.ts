// The part of a repository that a change to some records can affect: every provider with a record in a window
// around them, or with one that shares an NGUID, an Agency_ID or an FCC ID with them.

import { groupBy } from "../collections.js";
import { type Box, boxOf, meet, padded, rectangle } from "../geometry/box.js";
import { intersection } from "../geometry/overlay.js";
import { type Boundary, parseBoundary } from "./boundary.js";
import { readCanonicalText } from "./canonical-text.js";
import { type Comparison, compareWith, type Proposal } from "./comparison.js";
import type { Dataset } from "./dataset.js";
import { BOUNDARIES, CODEOWNERS_FILE, CONFIG_FILE, EXTENT_FILE, providerOf, roleOf } from "./layout.js";
import { type Digest, digestOf, readIndex, writeIndex } from "./record-index.js";
import type { Entry, Tree } from "./tree.js";

export interface Neighbourhood {
  comparison: Comparison;
  /** The boxes of the changed records, before and after. */
  changed: Box[];
  /** Every record that meets this has been read. */
  window: Box;
  /** The providers whose records changed. */
  providers: Set<string | undefined>;
}

/**
 * Gives the neighbourhood for a margin in degrees. Undefined when the repository has fewer than `leastRecords`,
 * or the change is to more than records that can be read, and so could matter anywhere.
 */
export async function neighbourhoods(
  proposal: Proposal,
  leastRecords: number,
): Promise<((margin: number) => Neighbourhood) | undefined> {
  const { git, tree, baseTree, config } = proposal;
  const entries = tree.list(BOUNDARIES);
  // A stray file of this name is a finding wherever it lies, and has no digest to leave it out by.
  const isRecord = ({ path }: Entry): boolean => path.endsWith(".geojson") && path !== EXTENT_FILE;
  const records = entries.filter(isRecord);
  if (records.length < leastRecords || entries.some(({ kind }) => kind !== "file")) return undefined;

  const blobs = new Map(baseTree.list(BOUNDARIES).map(({ path, blob }) => [path, blob]));
  const paths = new Set([...proposal.changed, ...entries.map(({ path }) => path).filter((path) => !blobs.has(path))]);
  const matters = (path: string): boolean =>
    path.startsWith(`${BOUNDARIES}/`)
      ? !["ignored", "import"].includes(roleOf(path).role)
      : [CONFIG_FILE, CODEOWNERS_FILE].includes(path);
  const touched = [...paths].filter(matters);
  if (touched.some((path) => roleOf(path).role !== "record")) return undefined;

  const read = (from: Tree, path: string, parse = parseBoundary): Boundary | undefined => {
    try {
      const fields = config.profile.layers.get(path.split("/")[2])?.fields;
      return fields && parse(from.read(path, true), fields);
    } catch {
      // The check reads it again, and says what is wrong.
      return undefined;
    }
  };
  baseTree.prepare?.(touched);
  const versions = touched.flatMap((path) =>
    [baseTree, tree].filter((from) => from.list(path).length > 0).map((from) => read(from, path)),
  );
  if (versions.includes(undefined)) return undefined;
  const digests = versions.map((boundary) => digestOf(boundary as Boundary, config));

  const indexFile = await git.privateFile("ng911-index.json");
  const cached = readIndex(indexFile, config);
  const index = new Map<string, Digest>();
  const unchanged = records.filter(({ path }) => !paths.has(path));
  // An unchanged file need not be judged to be placed.
  const digestAt = (path: string): Digest | undefined => {
    const boundary = read(tree, path, (bytes, fields) => {
      const quick = readCanonicalText(bytes, fields);
      return quick ? { ...quick, box: boxOf(quick.shape.flat()) } : parseBoundary(bytes, fields);
    });
    return boundary && digestOf(boundary, config);
  };
  for (const { path } of unchanged) {
    const blob = blobs.get(path) as string;
    const digest = cached.get(blob) ?? digestAt(path);
    if (digest) index.set(blob, digest);
  }
  // Entries for other branches are kept, until they outnumber these.
  if ([...index.keys()].some((blob) => !cached.has(blob))) {
    writeIndex(indexFile, config, cached.size < 2 * index.size ? new Map([...cached, ...index]) : index);
  }

  const changed = digests.map((digest) => digest.slice(0, 4) as Box).filter(([west]) => Number.isFinite(west));
  const keys = new Set(digests.flatMap((digest) => digest.slice(4)));
  const providers = new Set(touched.map(providerOf));
  const byProvider = groupBy(unchanged, ({ path }) => providerOf(path));
  return (margin) => {
    const window = padded(boxOf(changed.map((box) => Float64Array.from(box))), margin);
    const concerned = ({ path }: Entry): boolean => {
      const digest = index.get(blobs.get(path) as string);
      return !digest || meet(digest as unknown as Box, window) || digest.some((key, i) => i >= 4 && keys.has(key));
    };
    const wanted = new Set([
      ...providers,
      ...[...byProvider].filter(([, own]) => own.some(concerned)).map(([id]) => id),
    ]);
    const only = (from: Tree, all: Entry[]): Tree => ({
      ...from,
      list: (path) =>
        path === BOUNDARIES
          ? all.filter((entry) => wanted.has(providerOf(entry.path)) || !isRecord(entry))
          : from.list(path),
    });
    const comparison = compareWith({
      ...proposal,
      tree: only(tree, entries),
      baseTree: only(baseTree, baseTree.list(BOUNDARIES)),
    });
    const [base, head] = withNearExtent([comparison.base, comparison.head], window);
    return { comparison: { ...comparison, base, head }, changed, window, providers };
  };
}

/** The rest of the extent would be one vast gap, and slow to measure. */
function withNearExtent(datasets: Dataset[], window: Box): Dataset[] {
  const [{ extent }] = datasets;
  if (!extent) return datasets;
  const boxes = [window, ...datasets.flatMap(({ records }) => records.map(({ box }) => box))].filter(([west]) =>
    Number.isFinite(west),
  );
  const shape =
    boxes.length > 0
      ? intersection(extent.shape, rectangle(padded(boxOf(boxes.map((box) => Float64Array.from(box))), 0.01)))
      : [];
  return datasets.map((dataset) => ({ ...dataset, extent: { ...extent, shape, box: boxOf(shape.flat()) } }));
}
