// The second half of an import: the rows are merged, and then made to lie well among what is there. Provisioning comes
// first, as the service layers are cut and fitted to it.

import { groupBy, unique } from "../../collections.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { intersection, union } from "../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import type { Shape } from "../../geometry/shape.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import {
  followsPlaceholder,
  hasPlaceholders,
  isPlaceholder,
  isReal,
  WIDEST_MISFIT,
} from "../../repository/placeholder.js";
import { isProvisioning, provisioningOf } from "../../repository/provisioning.js";
import { now } from "../../standards/dates.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { addPlaceholder } from "../placeholders.js";
import type { RecordWriter } from "../record-writer.js";
import { rewrite } from "../timeline.js";
import type { ImportRun } from "./batches.js";
import { fitImport } from "./fit.js";
import { mergeBatches } from "./merge-batches.js";
import type { Batch } from "./merge-records.js";
import { cutOutside, extendExtent } from "./outside.js";
import {
  carrySchedule,
  endPlaceholders,
  keepRemainder,
  leavesPartOf,
  ownPlaceholders,
  realRecords,
  refitGuests,
  tidyPlaceholders,
} from "./replace-placeholders.js";

/** The records of one layer that are to be cut and fitted alike. */
interface Step {
  /** The data before they were merged. */
  before: Dataset;
  layer: string;
  placing: Batch["placing"];
  providers: Provider[];
  files: Set<string>;
}

export function placeBatches(batches: readonly Batch[], run: ImportRun): void {
  const { writer, options, notes } = run;
  // Every incoming NGUID is set aside before any new one is handed out.
  for (const { target, rows } of batches)
    for (const { properties } of rows) writer.reserve(properties[target.layer.idField]);
  const byLayer = groupBy(batches, ({ target }) => target.layer.id);
  const placed: Step[] = [];
  for (const layer of unique([PROVISIONING, ...byLayer.keys()])) {
    const before = writer.result();
    const merged = mergeBatches(byLayer.get(layer) ?? [], run);
    if (merged.size === 0) continue;
    options.onProgress?.(`Placing ${layerWord(layer)}`);
    for (const alike of groupBy(merged, ([{ placing }]) => JSON.stringify(placing)).values()) {
      const providers = alike.map(([{ target }]) => target.provider);
      const files = new Set(alike.flatMap(([, own]) => own));
      const step = { before, layer, placing: alike[0][0].placing, providers, files };
      notes.add(...(layer === PROVISIONING ? placeProvisioning(run, step) : placeService(run, step)));
      placed.push(step);
    }
  }
  if (placed.length > 0 && hasPlaceholders(writer.dataset)) notes.add(...tidyPlaceholders(writer, placed));
}

function placeProvisioning(run: ImportRun, step: Step): string[] {
  const { writer } = run;
  const { before, placing, providers } = step;
  const notes = placing.outside ? cutOutside(writer, before, step.files, placing.outside) : [];
  const boundaries = (dataset: Dataset): BoundaryRecord[] =>
    providers.flatMap((provider) => realRecords(dataset, provider, PROVISIONING));
  const files = new Set(boundaries(writer.edited()).map(({ file }) => file));
  if (placing.fit) notes.push(...fitImport(writer, files, placing, boundaries(before)));
  notes.push(...extendExtent(writer, files));

  const dataset = writer.edited();
  const shapes = boundaries(dataset).map(({ shape }) => shape);
  const covers = (provider: Provider, placeholder: BoundaryRecord): boolean => {
    const own = realRecords(dataset, provider, PROVISIONING).map(({ shape }) => shape);
    return !!run.options.replace || !leavesPartOf(placeholder.shape, own, shapes, WIDEST_MISFIT);
  };
  const whole: Provider[] = [];
  for (const provider of providers) {
    const present = ownPlaceholders(before, provider, PROVISIONING).filter(({ span }) => inForce(span, now()));
    if (present.every((placeholder) => covers(provider, placeholder))) whole.push(provider);
    else for (const replaced of present.filter(({ file }) => files.has(file))) keepRemainder(writer, replaced);
  }
  notes.push(...replacePlaceholders(writer, step, whole));
  refitGuests(
    writer,
    providers.filter((provider) => realRecords(before, provider, PROVISIONING).length === 0),
  );
  return notes;
}

function placeService(run: ImportRun, step: Step): string[] {
  const { writer } = run;
  const { before, placing, providers, files } = step;
  const notes = placing.outside ? cutOutside(writer, before, files, placing.outside) : [];
  const dataset = writer.edited();
  const whole: Provider[] = [];
  const redrawn = new Set<string>();
  for (const provider of providers) {
    const { coversAll, outline } = outlineFor(provider, dataset, step, !!run.options.replace);
    if (coversAll) whole.push(provider);
    if (outline) for (const file of redraw(writer, provider, outline)) redrawn.add(file);
  }
  notes.push(...replacePlaceholders(writer, step, whole));
  if (placing.fit && redrawn.size > 0) {
    const formers = provisioningOf(dataset, providers).filter(isReal);
    notes.push(...fitImport(writer, redrawn, placing, formers, placing.fit === "self" ? undefined : files));
  }
  return placing.fit === "self" ? [...notes, ...fitImport(writer, files, placing, [])] : notes;
}

/** A provisioning boundary that a service layer implies, from an instant on. */
interface Outline {
  shape: Shape;
  from: number;
}

/**
 * Whether a provider's real polygons are the whole of their layer, and the outline that its provisioning boundary is to
 * have. A placeholder boundary is drawn around the first real layer, and a real one only for `--fit neighbors`.
 */
function outlineFor(
  provider: Provider,
  dataset: Dataset,
  { before, layer, placing, providers, files }: Step,
  replace: boolean,
): { coversAll: boolean; outline?: Outline } {
  const real = realRecords(dataset, provider, layer);
  if (real.length === 0) return { coversAll: false };
  const [from, ...otherStarts] = unique(real.map(({ span }) => (span.from > now() ? span.from : -Infinity)));
  const boundaries = provisioningOf(dataset, [provider]);
  if (boundaries.length === 0) {
    const needsPlaceholder = hasPlaceholders(before) && dataset.config.preliminary;
    return { coversAll: true, outline: needsPlaceholder ? { shape: outlineOf(real), from } : undefined };
  }
  const [boundary] = boundaries;
  const isStandingIn = boundaries.every(isPlaceholder);
  // Where a placeholder boundary stands in for what the real one leaves, the layer's own must cover that.
  const hasRemainder = !isStandingIn && boundaries.some((each) => isPlaceholder(each) && each.span.until === Infinity);
  const isMost = replace || (!hasRemainder && areaOf(real.flatMap(({ shape }) => shape)) > areaOf(boundary.shape) / 2);
  const isFree = isStandingIn && !hasOtherRealLayers(dataset, provider, layer);
  const movesLine = (isFree || (placing.fit === "neighbors" && isMost)) && boundaries.length === 1;
  const isNew = real.some((record) => !before.records.includes(record)) || placing.fit === "neighbors";
  if (!movesLine || !isNew || otherStarts.length > 0 || (from > now() && !isFree)) return { coversAll: isMost };

  const shape = outlineOf(real);
  const others = dataset.records.filter((record) => files.has(record.file) && record.provider !== provider);
  const isCovered = !leavesPartOf(
    boundary.shape,
    [shape],
    others.map((record) => record.shape),
  );
  const coversAll = replace || ((isMost || others.length > 0) && isCovered);
  // A file of many providers says where each of them is, but one agency that serves the next county does not.
  if (isFree && providers.length === 1 && takesInAnother(dataset, boundary, shape)) return { coversAll };
  if (!coversAll && real.every((record) => followsPlaceholder(record, dataset, now()))) return { coversAll };
  return {
    coversAll,
    outline: { shape: coversAll ? shape : makeValid(union([...boundary.shape, ...shape])).shape, from },
  };
}

/** Gives the files of the provisioning records that have the outline. */
function redraw(writer: RecordWriter, provider: Provider, { shape, from }: Outline): string[] {
  const [boundary] = provisioningOf(writer.edited(), [provider]);
  if (boundary) rewrite(writer, boundary, [{ span: { from, until: boundary.span.until }, shape }], now());
  else addPlaceholder(writer, provider, PROVISIONING, shape);
  return provisioningOf(writer.edited(), [provider])
    .filter(({ span }) => span.until > from)
    .map(({ file }) => file);
}

/** With those, its placeholder boundary has been drawn around real data already. */
function hasOtherRealLayers(dataset: Dataset, provider: Provider, layer: string): boolean {
  return dataset.records.some(
    (record) =>
      record.provider === provider &&
      ![layer, PROVISIONING].includes(record.layer.id) &&
      record.span.until > now() &&
      !isPlaceholder(record) &&
      !followsPlaceholder(record, dataset, now()),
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

function takesInAnother(dataset: Dataset, own: BoundaryRecord, outline: Shape): boolean {
  if (areaOf(outline) < 1.5 * areaOf(own.shape)) return false;
  return dataset.records.some(
    (other) =>
      isProvisioning(other) && other !== own && areaOf(intersection(other.shape, outline)) > areaOf(other.shape) / 2,
  );
}

/** The placeholders of the providers whose import is `whole` end. The others' stay, for what the real data leaves. */
function replacePlaceholders(writer: RecordWriter, step: Step, whole: readonly Provider[]): string[] {
  const { before, layer, providers, files } = step;
  const dataset = writer.edited();
  return providers.flatMap((provider) => {
    const real = realRecords(dataset, provider, layer).filter(({ file }) => files.has(file));
    if (real.length === 0) return [];
    if (whole.includes(provider)) endPlaceholders(writer, ownPlaceholders(dataset, provider, layer), real);
    return carrySchedule(writer, ownPlaceholders(before, provider, layer), real);
  });
}
