import { asStored } from "../area/backdrop/backdrop.js";
import { groupBy, unique } from "../collections.js";
import { SLIVER_WIDTH } from "../geometry/compare.js";
import { recordName } from "../repository/dataset.js";
import { followsPlaceholder, isPlaceholder, isReal } from "../repository/placeholder.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { list } from "../words.js";
import { about, type Context, type Observation, type Rule, recordFingerprint } from "./engine/rule.js";
import { type Defect, defectsOf, described, holdsThroughout, scheduleHelp } from "./topology/defects.js";
import type { CoveredCell } from "./topology/overlay.js";

export const outsideProvisioning: Rule = {
  name: "outside-provisioning",
  severity: "error",
  description: "The part of a polygon that lies outside its own provider's provisioning boundary.",
  check: (context) =>
    [...context.dataset.config.profile.layers.keys()]
      .filter((layer) => layer !== PROVISIONING)
      .flatMap((layer) => overhangs(layer, context)),
};

function overhangs(layer: string, context: Context): Observation[] {
  const { overlay } = context;
  const provisioned = new Set(overlay.records(PROVISIONING).map(({ provider }) => provider));
  const patches = overlay
    .cells(layer)
    .flatMap((cell) =>
      cell.records
        .filter(({ provider }) => !cell.provisioning.some((frame) => frame.provider === provider))
        .map((record) => ({ ...cell, record })),
    );
  return [...groupBy(patches, ({ record }) => record)].flatMap(([record, ofRecord]) => {
    const { provider } = record;
    const claim = `of the ${layerWord(layer)} boundary of ${recordName(record)} is outside the provisioning boundary of ${provider.name}`;
    const advice = provisioned.has(provider)
      ? "If the agency does serve that area, import the layer again with --outside split, which puts the piece in the right folder."
      : `${provider.name} has no provisioning boundary in force. Add one: ng911 import FILE --layer provisioning --provider ${provider.id}`;
    const isCutToPlaceholder = followsPlaceholder(record.stored ?? record, asStored(context.dataset), context.at);
    return defectsOf(ofRecord, context).map((defect) => {
      const standingIn = provisioned.has(provider) ? placeholdersUnder(defect, layer, context) : [];
      const where = standingIn.length > 0 ? `, on the placeholder of ${list(standingIn, 3)}` : "";
      return {
        ...described(defect, claim + where, [recordFingerprint(record)], context),
        ...about([record]),
        help: `A provider may supply data only for its own area.${scheduleHelp(defect, context)} ${advice}`,
        // Trimming would hand a real agency's calls to a placeholder.
        remedy: provisioned.has(provider) && standingIn.length === 0 ? { does: "trim it off" } : undefined,
        isFromPlaceholders: isCutToPlaceholder || holdsThroughout(defect, isOverlap),
      };
    });
  });
}

/** The providers that have only a placeholder where a polygon overhangs by more than a sliver. */
function placeholdersUnder({ patches, widthM }: Defect<CoveredCell>, layer: string, { dataset }: Context): string[] {
  if (widthM <= SLIVER_WIDTH) return [];
  const alone = patches.filter(({ records }) => records.length === 1 && !isPlaceholder(records[0]));
  const hosts = unique(alone.flatMap(({ provisioning }) => provisioning.map(({ provider }) => provider)));
  // The placeholder has given way, and perhaps nothing is left of it.
  const placeholders = asStored(dataset).records.filter((record) => record.layer.id === layer && isPlaceholder(record));
  return hosts.filter((host) => placeholders.some(({ provider }) => provider === host)).map(({ name }) => name);
}

/** Where real polygons overlap, a placeholder boundary takes one side. The overlap is the fault, and not the overhang. */
function isOverlap({ records, provisioning }: CoveredCell): boolean {
  const real = records.filter(isReal);
  return real.length > 1 && provisioning.length > 0 && provisioning.every(isPlaceholder);
}
