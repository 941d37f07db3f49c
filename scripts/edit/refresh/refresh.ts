// Brings a branch up to date: a three-way merge that knows records, where Git knows only lines.

import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../area/allotment.js";
import { remember, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { identical } from "../../geometry/shape.js";
import {
  type BoundaryFile,
  type BoundaryRecord,
  type Dataset,
  readDataset,
  readProviders,
} from "../../repository/dataset.js";
import { canonicalProperties, canonicalText } from "../../repository/files/canonical-text.js";
import { readConfig } from "../../repository/files/config.js";
import { BOUNDARIES, CODEOWNERS_FILE, kindOfFile } from "../../repository/files/layout.js";
import type { Tree } from "../../repository/tree.js";
import type { Changes } from "../../repository/write.js";
import { parseInstant } from "../../standards/dates.js";
import { keyOf } from "../../standards/values.js";
import { count } from "../../words.js";
import { checkChange } from "../check-edit.js";
import { planCodeowners } from "../format.js";
import { nextDateUpdate } from "../record-writer.js";
import { mergeFile } from "./files.js";
import { mergeRecords } from "./records.js";
import { allOf, mapVersions, prevailing, type Versions } from "./three-way.js";
import { changedTree, Listing } from "./trees.js";

const MAX_CONFLICTS_SHOWN = 10;

const filesOf = ({ records, extent }: Dataset): BoundaryFile[] => (extent ? [extent, ...records] : [...records]);
const isBoundary = (path: string): boolean =>
  path.startsWith(`${BOUNDARIES}/`) && ["record", "extent"].includes(kindOfFile(path).role);

/** The changes are to be applied to `theirs`. Throws an `InputError` that names whatever both sides changed. */
export async function planRefresh(trees: Versions<Tree>): Promise<{ changes: Changes; notes: string[] }> {
  const listings = mapVersions(trees, (tree) => new Listing(tree));
  const paths = unique(allOf(listings).flatMap(({ entries }) => [...entries.keys()]));
  const changes: Changes = new Map();
  const conflicts: string[] = [];
  for (const path of paths.filter((each) => !isBoundary(each) && each !== CODEOWNERS_FILE))
    mergePath(path, listings, changes, conflicts);
  // The records are read by the merged config, and belong to the merged providers.
  refuse(conflicts);
  const { datasets, unreadable } = readVersions(listings, changedTree(trees.theirs, changes));
  for (const path of unreadable) mergePath(path, listings, changes, conflicts);
  const { dataset, notes, conflicts: disputes } = mergeRecords(datasets);
  refuse([...conflicts, ...disputes]);

  const written = writeBoundaries(dataset, datasets, listings.ours, changes);
  planCodeowners(dataset, changes);
  for (const [path, content] of changes) {
    if (content !== null && listings.theirs.read(path)?.equals(Buffer.from(content))) changes.delete(path);
  }
  const known = new Map(
    filesOf(datasets.theirs).flatMap((each) => (changes.has(each.file) ? [] : [[each.file, each]])),
  );
  const result = readDataset(changedTree(trees.theirs, changes), dataset.config, known);
  const check = changes.size > 0 ? await checkChange(datasets.theirs, result) : { notes: [] };
  return { changes, notes: [...written, ...notes, ...check.notes] };
}

function refuse(conflicts: readonly string[]): void {
  const all = unique(conflicts);
  if (all.length === 0) return;
  const more = all.length - MAX_CONFLICTS_SHOWN;
  const shown = [...all.slice(0, MAX_CONFLICTS_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
  throw new InputError(
    `this branch and the base branch cannot be merged: ${shown.join("; ")}`,
    "Agree on which is right. Then undo that part of this branch and refresh again, or make your change again on a new branch.",
  );
}

function mergePath(path: string, listings: Versions<Listing>, changes: Changes, conflicts: string[]): void {
  const side = prevailing(listings, (a, b) => a.agrees(b, path));
  if (side === "theirs") return;
  const isPlain = ({ entries }: Listing): boolean => (entries.get(path)?.kind ?? "file") === "file";
  if (!(side ? [listings.ours] : allOf(listings)).every(isPlain))
    conflicts.push(`${path} has changed, and is a link or a submodule`);
  else if (side) changes.set(path, listings.ours.read(path) ?? null);
  else
    changes.set(
      path,
      mergeFile(
        path,
        mapVersions(listings, (each) => each.read(path)),
        conflicts,
      ),
    );
}

/** A boundary file that any side cannot read is left out of all three, to be merged as a plain file. */
function readVersions(
  listings: Versions<Listing>,
  merged: Tree,
): { datasets: Versions<Dataset>; unreadable: string[] } {
  const config = readConfig(merged);
  const providers = readProviders(merged, config);
  const theirs = readDataset(listings.theirs.tree, config);
  const read = mapVersions(listings, (listing, side) => {
    if (side === "theirs") return theirs;
    const same = filesOf(theirs).filter(({ file }) => listing.agrees(listings.theirs, file));
    return readDataset(listing.tree, config, new Map(same.map((each) => [each.file, each])));
  });
  const broken = allOf(read).flatMap((dataset) => dataset.unreadable.filter(({ file }) => isBoundary(file)));
  const unreadable = unique(broken.map(({ file }) => file));
  const everyProvider = new Map(providers);
  const datasets = mapVersions(read, (dataset) => ({
    ...dataset,
    tree: merged,
    providers,
    extent: dataset.extent && !unreadable.includes(dataset.extent.file) ? dataset.extent : undefined,
    records: dataset.records
      .filter(({ file }) => !unreadable.includes(file))
      .map((record) => ({ ...record, provider: remember(everyProvider, record.provider.id, () => record.provider) })),
  }));
  return { datasets, unreadable };
}

/** A file that only one side changed keeps its bytes. Gives a sentence on the others. */
function writeBoundaries(
  merged: Dataset,
  { ours, theirs }: Versions<Dataset>,
  source: Listing,
  changes: Changes,
): string[] {
  const [ourFiles, theirFiles] = [new Set(filesOf(ours)), new Set(filesOf(theirs))];
  const kept = new Set(filesOf(merged).map(({ file }) => file));
  for (const { file } of theirFiles) if (!kept.has(file)) changes.set(file, null);
  const key = ({ layer, nguid, file }: BoundaryRecord): string => `${layer.id} ${keyOf(nguid) ?? file}`;
  const onBase = new Map(theirs.records.map((record) => [key(record), record]));
  const faulty = new Set([...ourFiles, ...theirFiles].flatMap(({ file, fault }) => (fault ? file : [])));
  const rewritten: string[] = [];
  for (const file of filesOf(merged).filter((each) => !theirFiles.has(each))) {
    const dated = isRecord(file) ? withLaterDate(file, onBase.get(key(file))) : file;
    if (ourFiles.has(dated)) changes.set(file.file, source.tree.read(file.file));
    else {
      changes.set(file.file, canonicalText(dated, isRecord(file) ? file.layer.fields : []));
      rewritten.push(file.file);
    }
  }
  return [
    ...(rewritten.length > 0 ? [`Merged both branches' changes in ${count(rewritten.length, "boundary file")}.`] : []),
    ...rewritten.filter((file) => faulty.has(file)).map((file) => `Repaired the invalid polygon in ${file}.`),
  ];
}

/** Routing systems may have loaded the base branch's record, so one that differs from it must be dated after it. */
function withLaterDate(record: BoundaryRecord, base: BoundaryRecord | undefined): BoundaryRecord {
  const [date, baseDate] = [record, base].map((each) => parseInstant(each?.properties.DateUpdate));
  if (!base || date === undefined || baseDate === undefined || date > baseDate) return record;
  const [values, baseValues] = [record, base].map(({ properties, layer }) =>
    canonicalProperties(properties, layer.fields),
  );
  if (identical(record.shape, base.shape) && isDeepStrictEqual(values, baseValues)) return record;
  return { ...record, properties: { ...record.properties, DateUpdate: nextDateUpdate(base.properties) } };
}
