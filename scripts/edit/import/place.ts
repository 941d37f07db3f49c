// The second half of an import: the rows are merged, and then made to lie well among what is there. Provisioning comes
// first, as the service layers are cut and fitted to it.

import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import { groupBy, unique } from "../../collections.js";
import { bboxAround } from "../../geometry/bbox.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { intersection, union } from "../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { identical, type Shape } from "../../geometry/shape.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { isProvisioning, provisioningOf } from "../../repository/provisioning.js";
import { isGuest } from "../../repository/speakers.js";
import { now } from "../../standards/dates.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { list } from "../../words.js";
import { recordsThat, write } from "../fit/apply.js";
import type { Former } from "../fit/give-way.js";
import type { RecordWriter } from "../record-writer.js";
import { rewrite } from "../timeline.js";
import type { ImportRun } from "./batches.js";
import { fitImport } from "./fit.js";
import { leavesPartOf, mergeBatches, recordsOf } from "./merge-batches.js";
import type { Batch } from "./merge-records.js";
import { cutOutside } from "./outside.js";
import { yieldTo } from "./placeholders.js";

export function placeBatches(batches: readonly Batch[], run: ImportRun): void {
  const { writer, options, notes } = run;
  // Every incoming NGUID is set aside before any new one is handed out.
  for (const { target, rows } of batches)
    for (const { properties } of rows) writer.reserve(properties[target.layer.idField]);
  const byLayer = groupBy(batches, ({ target }) => target.layer.id);
  for (const layer of unique([PROVISIONING, ...byLayer.keys()])) {
    const before = writer.edited();
    const merged = mergeBatches(byLayer.get(layer) ?? [], run);
    if (merged.size === 0) continue;
    options.onProgress?.(`Placing ${layerWord(layer)}`);
    const steps = groupBy(merged, ([{ placing }]) => JSON.stringify(placing));
    for (const alike of steps.values()) {
      const providers = alike.map(([{ target }]) => target.provider);
      const files = new Set(alike.flatMap(([, own]) => own));
      const place = layer === PROVISIONING ? placeProvisioning : placeService;
      notes.add(...place(run, before, alike[0][0], providers, files));
    }
  }
}

export function formersOf(dataset: Dataset, providers: readonly Provider[]): Former[] {
  return provisioningOf(dataset, providers)
    .filter(({ span, shape }) => inForce(span, now()) && shape.length > 0)
    .map((record) => ({ shape: record.shape, provider: record.provider, wasPlaceholder: isPlaceholder(record) }));
}

/** Placeholders give way to the imported lines, and to those of any real neighbors that were fitted to them. */
function yieldToAll(writer: RecordWriter, before: Dataset, files: ReadonlySet<string>, formers: Former[]): string[] {
  const shapes = new Map(before.records.map(({ file, shape }) => [file, shape]));
  const fitted = writer.edited().records.filter((record) => {
    const old = shapes.get(record.file);
    return (
      isProvisioning(record) &&
      !isPlaceholder(record) &&
      !files.has(record.file) &&
      old &&
      !identical(old, record.shape)
    );
  });
  const neighbors = fitted.map(({ provider }) => provider);
  return yieldTo(writer, new Set([...files, ...fitted.map(({ file }) => file)]), [
    ...formers,
    ...formersOf(before, neighbors),
  ]);
}

function placeProvisioning(
  { writer }: ImportRun,
  before: Dataset,
  { placing }: Batch,
  providers: Provider[],
  imported: Set<string>,
): string[] {
  const formers = formersOf(before, providers);
  const notes = placing.outside ? cutOutside(writer, imported, placing.outside) : [];
  const realFiles = (dataset: Dataset) => provisioningOf(dataset, providers).filter((record) => !isPlaceholder(record));
  const files = new Set(realFiles(writer.edited()).map(({ file }) => file));
  if (placing.fit) notes.push(...fitImport(writer, files, placing, formers));
  const [old, fresh] = [realFiles(before), realFiles(writer.edited())];
  const isSame = (record: BoundaryRecord): boolean =>
    old.some(({ shape, span }) => identical(shape, record.shape) && span.from === record.span.from);
  return old.length === fresh.length && fresh.every(isSame)
    ? notes
    : [...notes, ...yieldToAll(writer, before, files, formers)];
}

function placeService(
  { writer, options }: ImportRun,
  before: Dataset,
  { placing, target }: Batch,
  providers: Provider[],
  files: Set<string>,
): string[] {
  const layer = target.layer.id;
  const notes = placing.outside ? cutOutside(writer, files, placing.outside) : [];
  const dataset = writer.edited();
  const formers = formersOf(dataset, providers);
  const redrawn = new Set<string>();
  const whole = new Set<Provider>();
  for (const provider of providers) {
    const real = recordsOf(dataset, { ...target, provider }).filter(
      (each) => !isPlaceholder(each) && each.span.until > now(),
    );
    const frames = provisioningOf(dataset, [provider]);
    if (real.length === 0 || frames.length === 0) continue;
    const isSoft = frames.every(isPlaceholder) && !hasOtherRealLayers(dataset, provider, layer);
    const isMost = !!options.replace || areaOf(real.flatMap(({ shape }) => shape)) > areaOf(frames[0].shape) / 2;
    const movesLine = (isSoft || (placing.fit === "neighbors" && isMost)) && frames.length === 1;
    const isNew = real.some((record) => !before.records.includes(record)) || placing.fit === "neighbors";
    const [start, ...otherStarts] = unique(real.map(({ span }) => (span.from > now() ? span.from : -Infinity)));
    if (!movesLine || !isNew || otherStarts.length > 0 || (start > now() && !isSoft)) {
      if (isMost) whole.add(provider);
      continue;
    }
    const outline = outlineOf(real);
    const isAll = isMost && (!!options.replace || !leavesPartOf(frames[0].shape, outline));
    if (isAll) whole.add(provider);
    if (isSoft && takesInAnother(dataset, provider, outline)) {
      notes.push(
        `The import reaches far outside ${provider.name}. If its agencies do serve that area, import it again with --outside split.`,
      );
      continue;
    }
    const shape = isAll ? outline : makeValid(union([...frames[0].shape, ...outline])).shape;
    rewrite(writer, frames[0], [{ span: { from: start, until: frames[0].span.until }, shape }], now());
    for (const { file, span } of provisioningOf(writer.edited(), [provider])) if (span.from >= start) redrawn.add(file);
  }
  notes.push(...replacePlaceholders(writer, files, whole));
  if (placing.fit && redrawn.size > 0)
    notes.push(...fitImport(writer, redrawn, placing, formers, placing.fit === "self" ? undefined : files));
  if (redrawn.size > 0) notes.push(...yieldToAll(writer, dataset, redrawn, formers));
  return placing.fit === "self" ? [...notes, ...fitImport(writer, files, placing, [])] : notes;
}

/** With those, its placeholder boundary has been drawn around real data already. */
function hasOtherRealLayers(dataset: Dataset, provider: Provider, layer: string): boolean {
  return dataset.records.some(
    (record) =>
      record.provider === provider &&
      ![layer, PROVISIONING].includes(record.layer.id) &&
      record.span.until > now() &&
      !isPlaceholder(record) &&
      !isGuest(record, dataset, now()),
  );
}

/** The records as one, less the slivers between them. */
function outlineOf(records: readonly BoundaryRecord[]): Shape {
  const filled = union(records.flatMap(({ shape }) => shape)).map(([shell, ...holes]) => [
    shell,
    ...holes.filter((hole) => widthOver(makeValid([[hole]]).shape[0] ?? [hole], SLIVER_WIDTH)),
  ]);
  return makeValid(filled).shape;
}

/** An agency that serves the next county too says nothing of where its own provider's boundary runs. */
function takesInAnother(dataset: Dataset, provider: Provider, outline: Shape): boolean {
  const [own] = provisioningOf(dataset, [provider]);
  if (areaOf(outline) < 1.5 * areaOf(own.shape)) return false;
  return dataset.records.some(
    (other) =>
      isProvisioning(other) && other !== own && areaOf(intersection(other.shape, outline)) > areaOf(other.shape) / 2,
  );
}

/** In the imported layer, a provider's placeholder keeps only what the import leaves, and nothing if that is `whole`. */
function replacePlaceholders(writer: RecordWriter, files: ReadonlySet<string>, whole: ReadonlySet<Provider>): string[] {
  const dataset = writer.edited();
  const imported = dataset.records.filter(({ file }) => files.has(file));
  const isTwin = (a: BoundaryRecord, b: BoundaryRecord): boolean => a.provider === b.provider && a.layer === b.layer;
  const standIns = dataset.records.filter(
    (record) => isPlaceholder(record) && !files.has(record.file) && imported.some((each) => isTwin(each, record)),
  );
  if (standIns.length === 0) return [];
  const records = [...imported, ...standIns];
  const outcome = reassign({
    dataset: partToOverlay({ ...dataset, records, extent: undefined }, bboxAround(records.map(({ box }) => box))),
    start: now(),
    mayEdit: recordsThat((record) => standIns.includes(record)),
    policy(allotment) {
      for (const standIn of allotment.records(imported[0].layer.id).filter((each) => standIns.includes(each))) {
        const real = allotment.recordsOf(standIn.layer.id, standIn.provider).filter(({ file }) => files.has(file));
        const lost = real.length > 0 && whole.has(standIn.provider) ? [standIn] : real;
        allotment.take(
          standIn,
          lost.flatMap((each) => allotment.overlay.facesOf(each)),
        );
      }
    },
  });
  write(writer, outcome, now());
  const left = standIns.filter(({ provider }) => !whole.has(provider)).map(({ file }) => file);
  return left.length > 0
    ? [
        `The import covers only part of its provider, so ${list(left, 3)} still stands in for the rest. If it is the whole layer, add --replace.`,
      ]
    : [];
}
