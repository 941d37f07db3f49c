// Closes one provider's narrow gaps, overlaps and overhangs by editing that provider's records alone.
// Provisioning is fitted to the neighbours first, then each service layer to the provisioning.

import { groupBy } from "../collections.js";
import { InputError } from "../errors.js";
import { boxOf, meet, padded } from "../geometry/box.js";
import { gridDifference, gridUnion } from "../geometry/grid-overlay.js";
import { areaOf } from "../geometry/measure.js";
import { difference, union } from "../geometry/overlay.js";
import { identical, type Shape } from "../geometry/shape.js";
import { settle } from "../geometry/validity.js";
import { type BoundaryRecord, type Dataset, providerNamed } from "../repository/dataset.js";
import type { Changes } from "../repository/write.js";
import { judge } from "../rules/judge.js";
import { RULES } from "../rules/registry.js";
import { now } from "../standards/dates.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { areaText, count, lengthText } from "../words.js";
import { refuseUnreadable } from "./defaults.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";
import { editsFor } from "./snap-edits.js";

export interface SnapOptions {
  provider: string;
  /** The widest defect to close, in metres. The default is 1. */
  within?: number;
  onProgress?: (step: string) => void;
}

export interface SnapPlan {
  changes: Changes;
  records: RecordEdit[];
  /** The ground moved and what is left, a sentence each. */
  notes: string[];
}

/** Closing one defect can bare another, and rounding can tip a hairline over the tolerance. */
const MOST_PASSES = 6;
/** In degrees: providers farther off than this are left out of the overlay. */
const NEIGHBOURHOOD = 0.01;
const TOPOLOGY = RULES.filter(({ name }) =>
  ["gap", "overlap", "outside-provisioning", "outside-extent"].includes(name),
);

export async function planSnap(
  whole: Dataset,
  { provider: id, within = 1, onProgress }: SnapOptions,
): Promise<SnapPlan> {
  if (!(within > 0 && within < Infinity))
    throw new InputError("--within must be a number of metres above 0", "Give one such as --within 2.5");
  const provider = providerNamed(whole, id);
  const at = now();
  const own = whole.records.filter((record) => record.provider === provider);
  const reach = padded(boxOf(own.flatMap(({ shape }) => shape.flat())), NEIGHBOURHOOD);
  const nearby = new Set(whole.records.filter(({ box }) => meet(box, reach)).map((record) => record.provider));
  refuseUnreadable(whole, [provider, ...nearby]);
  let dataset: Dataset = { ...whole, records: whole.records.filter((record) => nearby.has(record.provider)) };

  const layers = [PROVISIONING, ...[...whole.config.profile.layers.keys()].filter((layer) => layer !== PROVISIONING)];
  const moved: Shape = [];
  for (const layer of layers.filter((each) => own.some((record) => record.layer.id === each))) {
    onProgress?.(`Snapping ${layerWord(layer)}`);
    const following = layer === PROVISIONING ? [] : union(moved);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const shapes = new Map<BoundaryRecord, Shape>();
      for (const [record, { add, trim, needed }] of editsFor(
        { dataset, provider, within, at, moved: pass === 0 ? following : [] },
        layer,
      )) {
        const shape = needed && settle(gridUnion(gridDifference(record.shape, trim), union(add))).shape;
        // A record that is all sliver is for a person to delete.
        if (!shape || shape.length === 0 || identical(shape, record.shape)) continue;
        shapes.set(record, shape);
        if (layer === PROVISIONING) moved.push(...trim);
      }
      if (shapes.size === 0) break;
      const reshaped = (record: BoundaryRecord, shape = shapes.get(record)): BoundaryRecord =>
        shape ? { ...record, shape, box: boxOf(shape.flat()) } : record;
      dataset = { ...dataset, records: dataset.records.map((record) => reshaped(record)) };
    }
  }

  const after = new Map(dataset.records.map(({ file, shape }) => [file, shape]));
  const edited = own
    .map((record) => ({ record, shape: after.get(record.file) ?? record.shape }))
    .filter(({ record, shape }) => shape !== record.shape);
  const writer = new RecordWriter(whole);
  for (const { record, shape } of edited) writer.revise(record, shape);
  const notes = [...groupBy(edited, ({ record }) => record.layer.id)].map(([layer, all]) => {
    const total = (pick: (old: Shape, next: Shape) => Shape): string =>
      areaText(all.reduce((sum, each) => sum + areaOf(pick(each.record.shape, each.shape)), 0));
    return `${layerWord(layer)}: ${total((old, next) => difference(next, old))} added and ${total(difference)} trimmed, in ${count(all.length, "record")}.`;
  });
  const repaired = edited
    .filter(({ record }) => record.fault)
    .map(({ record }) => `Repaired the invalid polygon in ${record.file}.`);
  return {
    changes: writer.changes,
    records: writer.edits,
    notes: [...notes, ...repaired, ...(await whatIsLeft(dataset, provider.id, within, at))],
  };
}

async function whatIsLeft(dataset: Dataset, provider: string, within: number, at: number): Promise<string[]> {
  const { judged } = await judge(TOPOLOGY, dataset, at);
  const failed = judged.find(({ unfinished }) => unfinished);
  if (failed) throw new Error(failed.message);
  const widths = judged
    .filter(({ providers, status }) => status === "new" && providers.includes(provider))
    .map(({ widthM = 0 }) => widthM);
  const [wide, narrow] = [widths.filter((width) => width > within), widths.filter((width) => width <= within)];
  return [
    ...(wide.length > 0
      ? [`Left for people to settle: ${count(wide.length, "defect")} wider than ${lengthText(within)}.`]
      : []),
    ...(narrow.length > 0
      ? [
          `Left: ${count(narrow.length, "narrower defect")} that only a neighbour's edit, or a change of dates, can close.`,
        ]
      : []),
  ];
}
