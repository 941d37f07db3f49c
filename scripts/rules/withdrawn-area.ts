import { asStored } from "../area/backdrop/backdrop.js";
import { groupBy } from "../collections.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { isPlaceholder, isReal, PLACEHOLDER_ERROR } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import { layerWord } from "../standards/profile.js";
import { about, type Context, type Observation, type Rule } from "./engine/rule.js";
import { piecesOf } from "./topology/connected-pieces.js";
import { coverageMismatches } from "./topology/coverage-mismatches.js";
import { byTolerance, described, onceForAllLayers } from "./topology/defects.js";
import { overTime } from "./topology/overlay.js";

export const withdrawnArea: Rule = {
  name: "withdrawn-area",
  severity: "warning",
  unsuppressible: true,
  description:
    "With `--base`: area that real data draws back from, and that is no gap only because a placeholder takes it, or a placeholder extent lets it go.",
  check: (context) =>
    context.dataset === asStored(context.dataset)
      ? []
      : onceForAllLayers(context, (layer) => withdrawnIn(layer, context)),
};

function withdrawnIn(layer: string, context: Context): Observation[] {
  const { changes, dataset, overlay, at } = context;
  const isCurrent = (record: BoundaryRecord | undefined): record is BoundaryRecord =>
    record?.layer.id === layer && record.span.until > at && record.shape.length > 0;
  const edited = changes.map(({ after }) => after).filter(isCurrent);
  const real = edited.filter(isReal);
  const isReplaced = (placeholder: BoundaryRecord): boolean =>
    isProvisioning(placeholder) && real.some(({ provider }) => provider.id === placeholder.provider.id);
  const old = changes
    .map(({ before }) => before)
    .filter(isCurrent)
    .filter((record) => !isPlaceholder(record) || isReplaced(record));
  if (old.length === 0) return [];

  const suspects = coverageMismatches(real, old, at).flatMap(({ polygon, depth }) => (depth < 0 ? [polygon] : []));
  const { extent } = dataset;
  const standing = overlay.records(layer);
  // A placeholder that the change itself edits was given the area on purpose.
  const isBackdrop = (record: BoundaryRecord): boolean =>
    isPlaceholder(record) && !edited.includes(record.stored ?? record);
  const cells = overTime([...old, ...standing, ...(extent ? [extent] : [])], suspects, at);
  const patches = cells.flatMap(({ polygon, span, present }) => {
    const giver = old.find((record) => present.includes(record));
    const takers = standing.filter((record) => present.includes(record));
    const isLetGo = !!extent && isPlaceholder(extent) && !present.includes(extent);
    const isHidden = takers.length > 0 ? takers.every(isBackdrop) : isLetGo;
    return giver && isHidden ? { polygon, span, giver, taker: takers.at(0) } : [];
  });

  const alike = groupBy(patches, ({ giver, taker }) => `${giver.provider.id} ${taker?.provider.id}`);
  return [...alike.values()].flatMap((own) => {
    const [{ giver, taker }] = own;
    const fate = taker ? `to the placeholder of ${taker.provider.name}` : "outside the state";
    const claim = `that the ${layerWord(layer)} data of ${giver.provider.name} draws back from is left ${fate}`;
    const files = edited.filter(({ provider }) => provider.id === giver.provider.id).map(({ file }) => file);
    // A first real line is expected to differ from its placeholder.
    const least = isPlaceholder(giver) ? PLACEHOLDER_ERROR : 0;
    return byTolerance(piecesOf(own, at), context)
      .defects.filter(({ widthM }) => widthM > least)
      .map((defect) => ({
        ...described(defect, claim, [layer], context),
        ...about([giver]),
        files,
        help: "No real data answers for calls from there. If that is not meant, move the line back out.",
      }));
  });
}
