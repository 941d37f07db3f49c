// Each row of an import updates its record or becomes a new one.

import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { bboxOf, intersects } from "../../geometry/bbox.js";
import { equalsWithinRounding, mostlyOverlap, SLIVER_WIDTH } from "../../geometry/compare.js";
import { difference, intersection, union } from "../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import type { Shape } from "../../geometry/shape.js";
import { type BoundaryRecord, type Dataset, spanOf } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { isGuest } from "../../repository/speakers.js";
import { attributeProblems } from "../../rules/invalid-attribute.js";
import { now, parseInstant } from "../../standards/dates.js";
import { type Layer, layerWord, PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { isEmpty, keyOf, textOf } from "../../standards/values.js";
import { list } from "../../words.js";
import { derivedValues, stateOf } from "../defaults.js";
import type { ImportRun } from "./batches.js";
import { type Batch, heritageOf, type Incoming, matchRecords, mergeRow, sameValues } from "./merge-records.js";
import { defaultAgency } from "./read/borrowed-polygons.js";
import { leavesPartOf } from "./replace-placeholders.js";

/** The records that the target's provider has in its layer. */
export function recordsOf(
  { records }: Dataset,
  { provider, layer }: { provider: Provider; layer: Layer },
): BoundaryRecord[] {
  return records.filter((record) => record.provider.id === provider.id && record.layer === layer);
}

/**
 * With `replace`, a batch's records that no row matched are deleted. A pull deletes those of them whose area the rows
 * have taken over. Gives the files of each batch's real records, unless they lie as they should already.
 */
export function mergeBatches(batches: readonly Batch[], run: ImportRun): Map<Batch, string[]> {
  const dataset = run.writer.result();
  const shapes = batches.flatMap(({ rows }) => rows.map(({ shape }) => shape));
  const merged = batches.map((batch): [Batch, string[]] => [
    batch,
    mergeBatch(withoutPlaceholders(batch, dataset), dataset, shapes, run),
  ]);
  return new Map(merged.filter(([, files]) => files.length > 0));
}

/** A placeholder that comes back as it went out, in a release, is still one. Any other import makes it real. */
function withoutPlaceholders(batch: Batch, dataset: Dataset): Batch {
  const { layer, writer } = batch.target;
  if (!recordsOf(dataset, batch.target).some(isPlaceholder)) return batch;
  const released = recordsOf(withBackdrop(dataset), batch.target).filter(isPlaceholder);
  const isCopyOf = ({ properties, shape }: Incoming, record: BoundaryRecord): boolean =>
    parseInstant(properties.DateUpdate) === parseInstant(record.properties.DateUpdate) &&
    sameValues(record.properties, { ...record.properties, ...properties }, layer) &&
    [record, record.stored].some((version) => version && equalsWithinRounding(version.shape, shape));
  const rows = batch.rows.filter((row) => {
    const original = released.find((record) => isCopyOf(row, record));
    if (original) writer.keep(original.stored ?? original);
    return !original;
  });
  return { ...batch, rows };
}

/** `leavesPart` says whether the import leaves part of a service placeholder. */
function matchesOf(
  { rows, target, placing }: Batch,
  all: BoundaryRecord[],
  leavesPart: (placeholder: BoundaryRecord) => boolean,
): Map<Incoming, BoundaryRecord> {
  // Some of a layer's districts do not take the place of its placeholder, which must stand in for the others.
  const staysOn = (record: BoundaryRecord): boolean =>
    isPlaceholder(record) &&
    target.layer.id !== PROVISIONING &&
    !rows.some(({ properties }) => keyOf(properties[target.layer.idField]) === keyOf(record.nguid)) &&
    leavesPart(record);
  const existing = all.filter((record) => !staysOn(record));
  const matches = matchRecords(rows, existing, target.layer);
  const free = new Set(existing.filter(({ span }) => inForce(span, now())));
  for (const record of matches.values()) free.delete(record);
  for (const row of rows.filter((each) => !matches.has(each) && inForce(spanOf(each.properties), now()))) {
    // A placeholder may be nothing like the real outline, nor a record like the polygon that it was cut from.
    const isCutFrom = ({ shape }: BoundaryRecord): boolean =>
      isEmpty(row.properties[target.layer.idField]) && areaOf(intersection(shape, row.shape)) > areaOf(shape) / 2;
    const standsIn = (record: BoundaryRecord): boolean =>
      isPlaceholder(record) && target.layer.id === PROVISIONING && rows.length === 1;
    const record = [...free].find(
      (each) => standsIn(each) || (placing.outside && !isPlaceholder(each) && isCutFrom(each)),
    );
    if (record) matches.set(row, record);
    if (record) free.delete(record);
  }
  return matches;
}

/** `shapes` are those of all the layer's rows, whoever they are for. */
function mergeBatch(batch: Batch, dataset: Dataset, shapes: Shape[], { options, notes, isPull }: ImportRun): string[] {
  const replace = !!options.replace;
  const { target, rows, isAsLastTime } = batch;
  const { config, provider, layer, writer } = target;
  const existing = recordsOf(dataset, target);
  // A service placeholder's file may still have the outline from before its provider's boundary was real.
  const outlineOf = (placeholder: BoundaryRecord): Shape =>
    withBackdrop(dataset).records.find(({ file }) => file === placeholder.file)?.shape ?? [];
  const own = rows.map(({ shape }) => shape);
  const matches = matchesOf(batch, existing, (record) => !replace && leavesPartOf(outlineOf(record), own, shapes));
  // What was fitted or cut last time stays so, along with any border that has been resolved since.
  const isPlaced =
    isAsLastTime &&
    matches.size === rows.length &&
    !(replace && existing.some((record) => ![...matches.values()].includes(record)));
  if (isPlaced)
    notes.add(`The ${layerWord(layer.id)} polygons are those of the last import, so the records keep their shapes.`);
  const files: string[] = [];
  const hasState = layer.fields.some(({ name }) => name === "State");
  // A steward's own layer seldom knows of a transfer that was scheduled here, and must not undo half of it.
  const scheduled = existing.filter((record) => record.span.from > now() && !isPlaceholder(record));
  const unaware = rows.every(({ properties }) => spanOf(properties).from <= now());
  for (const row of rows) {
    const old = matches.get(row);
    const handsOver =
      old && unaware && scheduled.some(({ span }) => span.from === old.span.until) && !textOf(row.properties.Expire);
    const needsAgency = !old || (isPlaceholder(old) && isEmpty(heritageOf(old, provider).Agency_ID));
    const needsState = hasState && isEmpty(row.properties.State) && isEmpty(old?.properties.State);
    const { file, properties, filled } = mergeRow(
      {
        ...row,
        ...(handsOver && { properties: { ...row.properties, Expire: old.properties.Expire } }),
        ...(isPlaced && old && { shape: old.shape }),
      },
      old,
      target,
      {
        ...derivedValues(
          config,
          layer,
          provider.details,
          needsState ? stateOf(dataset, provider, row.shape) : undefined,
        ),
        ...(row.borrowed && needsAgency && defaultAgency(row, existing, target)),
      },
    );
    const inherited = ["Agency_ID", "ServiceURI", "FCCID_PSAP"].filter(
      (name) => !(name in row.properties) && textOf(properties[name]),
    );
    const renamed = keyOf(properties.DsplayName) !== keyOf(old?.properties.DsplayName);
    if (
      old &&
      !isPlaceholder(old) &&
      !isPlaced &&
      !batch.placing.outside &&
      inherited.length > 0 &&
      (renamed || !mostlyOverlap(old.shape, row.shape, 0.5))
    ) {
      notes.add(
        `${old.file} has ${renamed ? "another name" : "quite another shape"}, and keeps its ${list(inherited)}. Check that it is the same record.`,
      );
    }
    files.push(file);
    notes.filled.push(...filled);
    for (const { key, message } of attributeProblems({ properties, layer }, config, Infinity))
      notes.problems.push({ layer: layer.id, key, message });
  }
  const matched = new Set(matches.values());
  for (const record of existing.filter((other) => !matched.has(other) && !isPlaceholder(other))) {
    if (unaware && scheduled.includes(record))
      notes.add(`Kept the scheduled ${record.file}. Check that it has your latest edits too.`);
    else if (replace || (isPull && !isPlaced && isTakenOver(record, batch, dataset))) writer.remove(record);
    else notes.kept.push(record.file);
  }
  return isPlaced ? [] : files;
}

/**
 * A service that is being reloaded gives a true count of the few features that it has so far. So a district is known
 * to be gone only when the others cover its area. A neighbor's agency that serves here was never the service's to list.
 */
function isTakenOver(record: BoundaryRecord, { rows, placing }: Batch, dataset: Dataset): boolean {
  if (!inForce(record.span, now()) || isGuest(record, dataset, now())) return false;
  const heirs = rows.filter(
    ({ properties, shape }) => inForce(spanOf(properties), now()) && intersects(record.box, bboxOf(shape.flat())),
  );
  if (heirs.length === 0) return false;
  const rest = difference(record.shape, union(heirs.flatMap(({ shape }) => shape)));
  const sliverWidth = Math.max(SLIVER_WIDTH, placing.within ?? 0);
  return areaOf(rest) < areaOf(record.shape) / 2 && !rest.some((polygon) => widthOver(polygon, sliverWidth));
}
