import { groupBy, pairsOf } from "../collections.js";
import type { BBox } from "../geometry/bbox.js";
import { type BoundaryRecord, recordName } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { about, type Context, type Observation, type Rule, recordFingerprint } from "./engine/rule.js";
import { defectsOf, described, giveTo, holdsThroughout, scheduleHelp } from "./topology/defects.js";

export const overlap: Rule = {
  name: "overlap",
  severity: "error",
  description: "Area in two polygons of one layer: a finding for each pair and each connected piece.",
  check: (context) => [...context.dataset.config.profile.layers.keys()].flatMap((layer) => overlaps(layer, context)),
};

function overlaps(layer: string, context: Context): Observation[] {
  const patches = context.overlay
    .cells(layer)
    .flatMap(({ records, ...cell }) => [...pairsOf(records)].map((pair) => ({ ...cell, pair })));
  const byPair = groupBy(patches, ({ pair }) => JSON.stringify(pair.map(({ file }) => file)));
  return [...byPair.values()].flatMap((ofPair) => {
    const [{ pair }] = ofPair;
    // The smaller may lie wholly inside the other, and would be deleted if it lost.
    const [smaller] = pair.toSorted((a, b) => sizeOf(a.box) - sizeOf(b.box));
    const remedy =
      pair[0].provider === pair[1].provider
        ? { does: "split it between them" }
        : layer === PROVISIONING
          ? giveTo(smaller.provider)
          : { does: "follow the provisioning line" };
    return defectsOf(ofPair, context).map((defect) => ({
      ...described(defect, claim(layer, pair), pair.map(recordFingerprint), context),
      ...about(pair),
      help: help(layer, pair) + scheduleHelp(defect, context),
      remedy,
      isFromPlaceholders: holdsThroughout(defect, ({ provisioning }) => followRealOverlap(pair, provisioning)),
    }));
  });
}

/** Placeholders cover their providers' real boundaries, and so only repeat an overlap of those. */
function followRealOverlap([a, b]: BoundaryRecord[], provisioning: BoundaryRecord[]): boolean {
  const follows = (record: BoundaryRecord): boolean =>
    isPlaceholder(record) && provisioning.some((each) => each.provider === record.provider && !isPlaceholder(each));
  return a.provider !== b.provider && follows(a) && follows(b);
}

function sizeOf([west, south, east, north]: BBox): number {
  return (east - west) * (north - south);
}

function claim(layer: string, pair: BoundaryRecord[]): string {
  const alike = recordName(pair[0]) === recordName(pair[1]);
  const [a, b] = pair.map((record) =>
    alike ? `${recordName(record)} (${record.nguid ?? record.file})` : recordName(record),
  );
  return `is in the ${layerWord(layer)} boundaries of both ${a} and ${b}`;
}

function help(layer: string, [a, b]: BoundaryRecord[]): string {
  const harm =
    layer === PROVISIONING
      ? "Two boundaries answer for the data there."
      : "A 911 call from there would have two places to go.";
  const advice =
    a.provider === b.provider
      ? "Trim one polygon to the other's edge."
      : `${a.provider.name} and ${b.provider.name} must agree on the line.`;
  return `${harm} ${advice}`;
}
