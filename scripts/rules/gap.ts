import { unique } from "../collections.js";
import { bboxOf } from "../geometry/bbox.js";
import { areaOf } from "../geometry/measure.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import { EXTENT_FILE } from "../repository/files/layout.js";
import { isPlaceholder, isReal } from "../repository/placeholder.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { isFarFuture } from "../standards/time-span.js";
import { list } from "../words.js";
import { about, type Context, type Observation, type Rule } from "./engine/rule.js";
import { type Piece, piecesOf } from "./topology/connected-pieces.js";
import {
  byTolerance,
  type Defect,
  defectsOf,
  described,
  giveTo,
  measured,
  scheduleHelp,
  withNeighbors,
} from "./topology/defects.js";
import type { CoveredCell } from "./topology/overlay.js";

export const gap: Rule = {
  name: "gap",
  severity: "error",
  description:
    "Provisioned area that a required layer leaves uncovered. For `provisioning`: uncovered area in the extent or, with no extent file, an enclosed hole.",
  check: (context) => [
    ...provisioningGaps(context),
    ...context.dataset.config.requiredLayers.flatMap((layer) => serviceGaps(layer, context)),
  ],
};

function provisioningGaps(context: Context): Observation[] {
  const { dataset, overlay } = context;
  const defects = dataset.extent
    ? defectsOf(
        overlay.cells(PROVISIONING).filter(({ inExtent, records }) => inExtent && records.length === 0),
        context,
      )
    : measured(lastingHoles(context), context);
  return withNeighbors(defects, overlay.records(PROVISIONING)).map(({ defect, neighbors }) => {
    const names = unique(neighbors.map(({ provider }) => provider.name));
    const where = names.length === 0 ? "of the extent" : `${names.length > 1 ? "between" : "beside"} ${list(names, 4)}`;
    const advice = dataset.extent
      ? `Agree on which provider takes it, or take it out of ${EXTENT_FILE}.`
      : `Agree on which provider takes it. If none should, add ${EXTENT_FILE} with a hole there.`;
    return {
      ...described(defect, `${where} is in no provisioning boundary`, [PROVISIONING], context),
      ...(neighbors.length > 0 ? about(neighbors) : { providers: [], files: [EXTENT_FILE] }),
      layer: PROVISIONING,
      help: `Nobody answers for the data there, so a 911 call would have nowhere to go. ${advice}${scheduleHelp(defect, context)}`,
      remedy: neighbors.length > 0 ? giveTo((neighbors.find(isReal) ?? neighbors[0]).provider) : undefined,
      isFromPlaceholders: !!dataset.extent && isPlaceholder(dataset.extent) && followsNever(defect, context),
    };
  });
}

/** Whether a gap begins only at an Expire that stands for "never". A placeholder does not say what is to be covered then. */
function followsNever({ span }: Defect<unknown>, { dataset, at }: Context): boolean {
  return isFarFuture(span.from, at) && !dataset.records.some((record) => record.span.from === span.from);
}

/** Each change of provisioning overlays the holes afresh. One that it leaves as it was is still the same piece. */
function lastingHoles({ overlay }: Context): Piece<never>[] {
  const holes = overlay.enclosedHoles();
  if (holes.every(({ span }) => span === holes[0].span)) return holes.map((hole) => ({ ...hole, patches: [] }));
  const pieces: Piece<never>[] = [];
  const latest = new Map<string, Piece<never>>();
  for (const { polygon, span } of holes) {
    const key = `${bboxOf(polygon)} ${areaOf([polygon]).toFixed(3)}`;
    const earlier = latest.get(key);
    const piece = earlier?.span.until === span.from ? earlier : { polygon, span: { ...span }, patches: [] };
    piece.span.until = span.until;
    if (piece !== earlier) pieces.push(piece);
    latest.set(key, piece);
  }
  return pieces;
}

/**
 * A hairline in a service layer can lie beside one in provisioning, and that beside another. Each is under the
 * tolerance, but a call from the middle of them all is too far from any polygon to be routed.
 */
function uncoveredIn(layer: string, context: Context): Defect<CoveredCell>[] {
  const { overlay, at } = context;
  const empty = overlay.cells(layer).filter(({ records }) => records.length === 0);
  const provisioned = empty.filter(({ provisioning }) => provisioning.length > 0);
  const { defects, hairlines } = byTolerance(piecesOf(provisioned, at), context);
  overlay.underTolerance += hairlines.length;
  const between = empty.filter(({ provisioning, inExtent }) => inExtent && provisioning.length === 0);
  if (hairlines.length === 0 || between.length === 0) return defects;

  const stacked = [...hairlines, ...byTolerance(piecesOf(between, at), context).hairlines].flatMap(
    ({ patches, span }) => patches.map((patch) => ({ ...patch, span })),
  );
  return [...defects, ...byTolerance(piecesOf(stacked, at), context).defects].filter(({ patches }) =>
    patches.some(({ provisioning }) => provisioning.length > 0),
  );
}

function serviceGaps(layer: string, context: Context): Observation[] {
  const { overlay } = context;
  const word = layerWord(layer);
  return withNeighbors(uncoveredIn(layer, context), overlay.records(layer)).map(({ defect, neighbors }) => {
    const frames = unique(defect.patches.flatMap(({ provisioning }) => provisioning));
    const owners = unique(frames.map(({ provider }) => provider));
    const own = overlay.records(layer).filter(({ provider }) => owners.includes(provider));
    const near = neighbors.filter(({ provider }) => owners.includes(provider));
    // With no record of the provider's own beside it, no line is in dispute: a polygon is missing.
    const records = near.length > 0 ? unique([...near, ...neighbors]) : [];
    const names = unique([...owners, ...records.map(({ provider }) => provider)]).map(({ name }) => name);
    const expired = context.dataset.records.find(
      (record) =>
        record.layer.id === layer &&
        owners.includes(record.provider) &&
        record.span.until <= context.at &&
        containingPolygons([record], [defect.point])[0].length > 0,
    );
    const advice = expired
      ? `It was covered by ${expired.file}, which expired at ${expired.properties.Expire}. Correct that, or add its successor.`
      : own.length === 0
        ? `Add the layer: ng911 import FILE --layer ${layer} --provider ${owners[0].id}`
        : names.length > 1 && near.length > 0
          ? `Agree on the line with ${list(names.slice(1), 3)}.`
          : `Extend a ${word} polygon over it, or add one.`;
    const claim = `${names.length > 1 && near.length > 0 ? "between" : "in"} ${list(names, 4)} has no ${word}`;
    const harm =
      layer === "psap" ? "A 911 call from there would have nowhere to go." : `No ${word} agency would be sent there.`;
    return {
      ...described(defect, layer === "psap" ? claim : `${claim} agency`, [layer], context),
      layer,
      providers: [...frames, ...records].map(({ provider }) => provider.id),
      files: (records.length > 0 ? records : frames).map(({ file }) => file),
      help: `${harm}${scheduleHelp(defect, context)} ${advice}`,
      remedy:
        own.length === 0 ? undefined : owners.length === 1 ? giveTo(owners[0]) : { does: "extend each to the border" },
      isFromPlaceholders: frames.every(isPlaceholder) && followsNever(defect, context),
    };
  });
}
