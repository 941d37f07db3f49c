// Merges the records and the extent: fields, then areas, then names.

import { isDeepStrictEqual } from "node:util";
import { bboxOf } from "../../geometry/bbox.js";
import { identical } from "../../geometry/shape.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { EXTENT_FILE } from "../../repository/files/layout.js";
import { arrivingProviders, isPlaceholder } from "../../repository/placeholder.js";
import { now } from "../../standards/dates.js";
import { keyOf } from "../../standards/values.js";
import { RecordWriter } from "../record-writer.js";
import { mergeAreas } from "./areas.js";
import { mergePeriods, mergeValues } from "./fields.js";
import { placeGuests } from "./guests.js";
import { identified, reshaped, withoutCollisions } from "./identities.js";
import { type Lineage, type Origins, sameRecords, traceLineages } from "./lineages.js";
import { allOf, mapVersions, prevailing, type Versions } from "./three-way.js";

export interface RecordMerge {
  /** A record or extent that needed no merging is the very object that its side has. */
  dataset: Dataset;
  notes: string[];
  conflicts: string[];
}

/** The three must share their config and their providers. */
export function mergeRecords(datasets: Versions<Dataset>): RecordMerge {
  const { lineages, origins } = traceLineages(mapVersions(datasets, ({ records }) => records));
  const extents = mapVersions(datasets, ({ extent }) => extent);
  const arriving = mapVersions(datasets, (side) => arrivingProviders(datasets.ancestor, side, now()));
  const merge = mergeLineages(datasets.theirs, lineages, origins, extents, arriving);
  if (merge.conflicts.length > 0) return merge;
  const writer = new RecordWriter(merge.dataset);
  placeGuests(writer, datasets.ancestor, arriving);
  return { ...merge, dataset: writer.edited() };
}

function mergeLineages(
  theirs: Dataset,
  lineages: readonly Lineage[],
  origins: Origins,
  extents: Versions<BoundaryFile | undefined>,
  arriving: Versions<ReadonlySet<string>>,
): RecordMerge {
  const [notes, conflicts]: string[][] = [[], []];
  const sides = new Map(lineages.map((lineage) => [lineage, prevailing(lineage, sameRecords)]));
  const drafts = new Map(
    [...sides].map(([lineage, side]) => [lineage, side ? lineage[side] : mergePeriods(lineage, origins, conflicts)]),
  );
  let extent = draftExtent(extents, conflicts);
  const dataset = { ...theirs, extent, records: [...drafts.values()].flat() };
  // First real data takes no area from anyone: the backdrop gives way to it, and the check shows where real lines differ.
  const isFirstData = (lineage: Lineage): boolean => {
    const side = sides.get(lineage);
    const [{ provider }] = allOf(lineage).flat();
    return !!side && arriving[side].has(provider.id) && lineage.ancestor.every(isPlaceholder);
  };
  const contested = new Map([...drafts].filter(([lineage]) => !isFirstData(lineage)));
  const stages = mergeAreas({ dataset, drafts: contested, extents }, conflicts);
  const shape = extent && stages.get(extent)?.at(-1)?.shape;
  if (extent && shape) extent = { ...extent, shape, box: bboxOf(shape.flat()) };

  const [settled, arrivals]: BoundaryRecord[][] = [[], []];
  for (const [lineage, own] of drafts) {
    const isWhole = sides.get(lineage) && !own.some((draft) => stages.has(draft));
    const records = isWhole ? own : identified(lineage, reshaped(lineage, own, stages), origins, conflicts);
    const unclaimed = new Set(lineage.theirs);
    // Successors of one name on both sides are told apart by their dates.
    const byStart = (record: BoundaryRecord) =>
      Number(lineage.theirs.some(({ span }) => span.from === record.span.from));
    for (const record of records.toSorted((a, b) => byStart(b) - byStart(a))) {
      const same = [...unclaimed].find(
        ({ file, nguid }) => file === record.file && keyOf(nguid) === keyOf(record.nguid),
      );
      (same && unclaimed.delete(same) ? settled : arrivals).push(record);
    }
  }
  if (conflicts.length > 0) return { dataset, notes, conflicts };
  const records = [...settled, ...withoutCollisions({ ...theirs, records: settled }, arrivals, notes)];
  return { dataset: { ...theirs, extent, records }, notes, conflicts };
}

/** With merged fields, and one side's shape. */
function draftExtent(extents: Versions<BoundaryFile | undefined>, conflicts: string[]): BoundaryFile | undefined {
  const side = prevailing(extents, (a, b) => isDeepStrictEqual([a?.properties, a?.shape], [b?.properties, b?.shape]));
  if (side) return extents[side];
  const { ancestor, ours, theirs } = extents;
  if (!ancestor || !ours || !theirs) {
    conflicts.push(ancestor ? `one deleted ${EXTENT_FILE}, and the other edited it` : `both added ${EXTENT_FILE}`);
    return theirs;
  }
  const values = mapVersions({ ancestor, ours, theirs }, ({ properties }) => properties);
  const model = identical(ancestor.shape, theirs.shape) ? ours : theirs;
  return { ...model, properties: mergeValues(values, [], EXTENT_FILE, conflicts) };
}
