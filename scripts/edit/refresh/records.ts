// Merges the records and the extent: fields, then areas, then names.

import { isDeepStrictEqual } from "node:util";
import { bboxOf } from "../../geometry/bbox.js";
import { identical } from "../../geometry/shape.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { EXTENT_FILE } from "../../repository/files/layout.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { provisioningOf } from "../../repository/provisioning.js";
import { keyOf } from "../../standards/values.js";
import { formersOf } from "../import/place.js";
import { confirmExtent, yieldTo } from "../import/placeholders.js";
import { RecordWriter } from "../record-writer.js";
import { mergeAreas } from "./areas.js";
import { mergePeriods, mergeValues } from "./fields.js";
import { identified, reshaped, withoutCollisions } from "./identities.js";
import { type Lineage, type Origins, sameRecords, traceLineages } from "./lineages.js";
import { arrivingProviders, beforeGivingWay } from "./placeholders.js";
import { mapVersions, prevailing, type Versions } from "./three-way.js";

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
  const plain = mergeLineages(datasets.theirs, lineages, origins, extents, false);
  const arriving = arrivingProviders(lineages);
  const givesWay = plain.conflicts.length > 0 && arriving.length > 0;
  const isSoft = extents.ancestor && isPlaceholder(extents.ancestor);
  const merge = givesWay
    ? mergeLineages(
        datasets.theirs,
        beforeGivingWay(lineages, arriving, origins),
        origins,
        isSoft ? { ...extents, ours: extents.ancestor } : extents,
        true,
      )
    : plain;
  if (merge.conflicts.length > 0) return merge;

  const writer = new RecordWriter(merge.dataset);
  if (givesWay) {
    const lines = provisioningOf(merge.dataset, arriving).map(({ file }) => file);
    merge.notes.push("The placeholders nearby were taken from the base branch, in place of this branch's.");
    merge.notes.push(...yieldTo(writer, new Set(lines), formersOf(datasets.theirs, arriving)));
  }
  if (arriving.length > 0) merge.notes.push(...confirmExtent(writer));
  return { ...merge, dataset: writer.edited() };
}

function mergeLineages(
  theirs: Dataset,
  lineages: readonly Lineage[],
  origins: Origins,
  extents: Versions<BoundaryFile | undefined>,
  allowsRivals: boolean,
): RecordMerge {
  const [notes, conflicts]: string[][] = [[], []];
  const sides = new Map(lineages.map((lineage) => [lineage, prevailing(lineage, sameRecords)]));
  const drafts = new Map(
    [...sides].map(([lineage, side]) => [lineage, side ? lineage[side] : mergePeriods(lineage, origins, conflicts)]),
  );
  let extent = draftExtent(extents, conflicts);
  const dataset = { ...theirs, extent, records: [...drafts.values()].flat() };
  const stages = mergeAreas({ dataset, drafts, extents, allowsRivals }, conflicts);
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
