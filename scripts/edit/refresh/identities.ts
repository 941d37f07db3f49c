// From a lineage's merged periods to records, each with a file, an NGUID and dates.

import { basename } from "node:path/posix";
import { isDeepStrictEqual } from "node:util";
import type { Outcome } from "../../area/reassign.js";
import { bboxOf } from "../../geometry/bbox.js";
import { identical } from "../../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { freeName } from "../../repository/files/layout.js";
import { withoutId } from "../../repository/files/verbatim.js";
import { formatInstant, parseInstant } from "../../standards/dates.js";
import { keyOf, type Properties, textOf } from "../../standards/values.js";
import { known } from "../defaults.js";
import { nextDateUpdate, RecordWriter } from "../record-writer.js";
import { identityFields, inheritedValues, labelOf, mergeValues } from "./fields.js";
import type { Lineage, Origins } from "./lineages.js";
import { mapVersions, prevailing } from "./three-way.js";

/** The drafts with their merged shapes, and those joined that follow on and are the same. */
export function reshaped(
  lineage: Lineage,
  drafts: readonly BoundaryRecord[],
  stages: Outcome["stages"],
): BoundaryRecord[] {
  const periods = drafts.flatMap(
    (draft) =>
      stages.get(draft)?.map(({ span, shape }, i) => {
        const from = i === 0 ? draft.span.from : span.from;
        return { ...draft, shape, box: bboxOf(shape.flat()), fault: undefined, span: { from, until: span.until } };
      }) ?? draft,
  );
  const starts = new Set([...lineage.ours, ...lineage.theirs].map(({ span }) => span.from));
  const joined: BoundaryRecord[] = [];
  for (const next of periods.filter(({ shape }) => shape.length > 0).sort((a, b) => a.span.from - b.span.from)) {
    const last = joined.at(-1);
    const isSame =
      last?.span.until === next.span.from &&
      !starts.has(next.span.from) &&
      identical(last.shape, next.shape) &&
      isDeepStrictEqual(inheritedValues(last), inheritedValues(next));
    if (isSame) joined[joined.length - 1] = { ...last, span: { from: last.span.from, until: next.span.until } };
    else joined.push(next);
  }
  return joined;
}

/** Each period becomes the record that starts with it: theirs if there is one, and else ours. */
export function identified(
  lineage: Lineage,
  periods: readonly BoundaryRecord[],
  origins: Origins,
  conflicts: string[],
): BoundaryRecord[] {
  return periods.map((period) => {
    const { span, layer } = period;
    const starting = mapVersions(lineage, (records) => records.find((record) => record.span.from === span.from));
    const first = starting.theirs ?? starting.ours ?? period;
    const ancestor = origins.get(first);
    const versionIn = (records: BoundaryRecord[]) => records.find((each) => ancestor && origins.get(each) === ancestor);
    const [ours, theirs] = [versionIn(lineage.ours), versionIn(lineage.theirs)];
    const identityOf = ({ properties }: BoundaryRecord): Properties =>
      Object.fromEntries(Object.entries(properties).filter(([name]) => identityFields(layer).includes(name)));
    let [{ file, provider }, identity] = [first, identityOf(first)];
    if (ancestor && ours && theirs) {
      const records = { ancestor, ours, theirs };
      ({ file, provider } = records[prevailing(mapVersions(records, (each) => each.file)) ?? "theirs"]);
      identity = mergeValues(mapVersions(records, identityOf), [], labelOf(theirs), conflicts);
    }
    const dates = [ours ?? starting.ours, theirs ?? starting.theirs].map((each) => each?.properties.DateUpdate);
    const [DateUpdate] = dates.sort((a, b) => (parseInstant(b) ?? 0) - (parseInstant(a) ?? 0));
    const dated = (field: string, instant: number, was: number): Properties =>
      instant === was
        ? { [field]: first.properties[field] }
        : { [field]: Number.isFinite(instant) ? formatInstant(instant) : null };
    const { from, until } = (starting.theirs ?? starting.ours)?.span ?? { from: Number.NaN, until: Number.NaN };
    const properties = {
      ...period.properties,
      ...identity,
      DateUpdate: DateUpdate ?? nextDateUpdate(),
      ...dated("Effective", span.from, from),
      ...dated("Expire", span.until, until),
    };
    const verbatim = ancestor ? period.verbatim : first.verbatim;
    return { ...period, file, provider, properties, verbatim, nguid: textOf(identity[layer.idField]) };
  });
}

/**
 * Each side gave out file names and NGUIDs for itself. A record in `dataset` keeps its own, and one of the `arrivals`
 * gets others where its own are taken.
 */
export function withoutCollisions(
  dataset: Dataset,
  arrivals: readonly BoundaryRecord[],
  notes: string[],
): BoundaryRecord[] {
  const writer = new RecordWriter({ ...dataset, records: [...dataset.records, ...arrivals] });
  const files = new Set([...dataset.records, ...dataset.unreadable].map(({ file }) => file.toLowerCase()));
  const wanted = new Set(arrivals.map(({ file }) => file.toLowerCase()));
  const nguids = new Set(dataset.records.map(({ nguid }) => keyOf(nguid)));
  return arrivals.map((arrival) => {
    let record = arrival;
    if (files.has(record.file.toLowerCase())) {
      const isTaken = (stem: string) => [files, wanted].some((paths) => paths.has(`${stem}.geojson`.toLowerCase()));
      record = { ...record, file: `${freeName(record.file.replace(/\.geojson$/i, ""), isTaken)}.geojson` };
      notes.push(`${arrival.file} is now ${basename(record.file)}, as another record has that name.`);
    }
    if (record.nguid && nguids.has(keyOf(record.nguid))) {
      const properties = { ...record.properties, ...writer.newIdentity(known(record.provider), record.layer) };
      const verbatim = record.verbatim && withoutId(record.verbatim);
      record = { ...record, properties, verbatim, nguid: textOf(properties[record.layer.idField]) };
      notes.push(`${record.file} now has the NGUID ${record.nguid}, as another record has ${arrival.nguid}.`);
    }
    files.add(record.file.toLowerCase());
    nguids.add(keyOf(record.nguid));
    return record;
  });
}
