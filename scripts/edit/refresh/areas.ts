// The policy of a refresh. Every version of the changed records marks faces of one overlay, and in each layer and
// period a face goes to whoever has it on the side that changed it:
//
//     ancestor  | A A A | B |      ours  | A A B | B |      theirs  | C A A | B |      merged  | C A B | B |

import type { Allotment, Member } from "../../area/allotment.js";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { type Outcome, reassign } from "../../area/reassign.js";
import { groupBy, remember, unique } from "../../collections.js";
import { bboxAround, intersects } from "../../geometry/bbox.js";
import { ROUNDING } from "../../geometry/compare.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { identical } from "../../geometry/shape.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { localDateText, now } from "../../standards/dates.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { areaText, list, placeText } from "../../words.js";
import { type Lineage, sameOutlines } from "./lineages.js";
import { allOf, mapVersions, prevailing, type Versions } from "./three-way.js";

export interface AreaMerge {
  /** Has the drafts as its records. */
  dataset: Dataset;
  /** Each lineage's merged records, which still have one side's shapes. */
  drafts: ReadonlyMap<Lineage, readonly BoundaryRecord[]>;
  extents: Versions<BoundaryFile | undefined>;
}

/** One version of one record. */
interface Mark extends Member {
  side: keyof Lineage;
  lineage: Lineage;
  record: BoundaryRecord;
}

type Holders = readonly Lineage[];
type Dispute = { layer: string; faces: number[]; holders: Versions<Holders>; allotment: Allotment };

const sameHolders = (a: Holders, b: Holders): boolean => a.length === b.length && a.every((each) => b.includes(each));
const isReshaped = (lineage: Lineage, side: keyof Lineage): boolean => !sameOutlines(lineage.ancestor, lineage[side]);

/** The new shapes of the drafts that need them. */
export function mergeAreas(merge: AreaMerge, conflicts: string[]): Outcome["stages"] {
  const { dataset, drafts, extents } = merge;
  const lineages = [...drafts.keys()];
  const ours = lineages.filter((lineage) => isReshaped(lineage, "ours"));
  const outlines = mapVersions(extents, (extent) => ({ shape: extent?.shape ?? [] }));
  const mergesExtent = !prevailing(outlines, (a, b) => identical(a.shape, b.shape));
  if (!mergesExtent && (ours.length === 0 || !lineages.some((lineage) => isReshaped(lineage, "theirs"))))
    return new Map();

  const boxes = ours.flatMap((lineage) => allOf(lineage).flatMap((records) => records.map(({ box }) => box)));
  const reach = bboxAround(boxes);
  const part = partToOverlay(dataset, mergesExtent ? undefined : reach);
  const nearby = new Set(part.records);
  const concerned = lineages.filter(
    (lineage) =>
      ours.includes(lineage) ||
      lineage.ancestor.some(({ box }) => intersects(box, reach)) ||
      drafts.get(lineage)?.some((draft) => nearby.has(draft)),
  );
  const marks = concerned.flatMap((lineage) =>
    allOf(
      mapVersions(lineage, (records, side) =>
        records.map((record): Mark => ({ shape: record.shape, side, lineage, record })),
      ),
    ).flat(),
  );
  const draftsOf = (some: Lineage[]): BoundaryRecord[] => some.flatMap((lineage) => drafts.get(lineage) ?? []);
  const blended = draftsOf(ours.filter((lineage) => isReshaped(lineage, "theirs")));
  const editable = new Set<Member | undefined>([...blended, mergesExtent ? dataset.extent : undefined]);
  const ourLines = new Set<Member>(draftsOf(ours).filter((draft) => !editable.has(draft)));
  const today = now();
  const disputes: Dispute[] = [];
  const { stages } = reassign({
    dataset: partToOverlay({ ...dataset, records: draftsOf(concerned) }),
    // A record may have expired while the branch waited.
    start: Math.min(today, ...blended.map(({ span }) => span.until - 1)),
    areas: [...marks, ...(mergesExtent ? allOf(outlines) : [])],
    mayEdit: (file) => editable.has(file),
    matches: (owners) => owners.some((owner) => ourLines.has(owner)),
    policy(allotment) {
      for (const layer of [PROVISIONING, ...allotment.serviceLayers]) {
        const found = mergeLayer(allotment, layer, merge);
        if (allotment.span.until > today) disputes.push(...found);
      }
      if (mergesExtent) mergeExtent(allotment, outlines);
    },
  });
  conflicts.push(...disputeTexts(disputes, today));
  return stages;
}

/** Where both sides gave a face away it stays as theirs has it, and is a dispute unless it is within the tolerance. */
function mergeLayer(allotment: Allotment, layer: string, { dataset, drafts }: AreaMerge): Dispute[] {
  const { overlay, span } = allotment;
  const byCover = new Map<number, Versions<Holders>>();
  const versionsAt = (face: number): Versions<Holders> =>
    remember(byCover, overlay.coverOf[face], () => {
      const marks = overlay
        .covering(face)
        .filter((member): member is Mark => "lineage" in member)
        .filter(({ record }) => record.layer.id === layer && inForce(record.span, span.from));
      const on = (side: keyof Lineage) => marks.flatMap((mark) => (mark.side === side ? mark.lineage : []));
      return { ancestor: on("ancestor"), ours: on("ours"), theirs: on("theirs") };
    });
  const draftOf = (lineage: Lineage) => drafts.get(lineage)?.find((draft) => inForce(draft.span, span.from));

  const merged = new Map<number, Holders>();
  const disputed: number[] = [];
  for (const face of allotment.facesWhere((each) => !sameHolders(versionsAt(each).ours, versionsAt(each).theirs))) {
    const versions = versionsAt(face);
    const side = prevailing(versions, sameHolders);
    const holders = side && versions[side];
    // One side may have given area to a record that the other has ended.
    if (!holders?.every(draftOf)) disputed.push(face);
    merged.set(face, holders ?? versions.theirs);
  }
  dropHairlines(allotment, layer, merged, versionsAt);
  for (const [face, holders] of merged) {
    const records = holders.flatMap((lineage) => draftOf(lineage) ?? []);
    for (const record of allotment.holders(layer, face)) if (!records.includes(record)) allotment.take(record, [face]);
    for (const record of records) allotment.give(record, [face]);
  }
  return overlay
    .pieces(disputed)
    .filter((faces) => widthOver(overlay.polygon(faces), dataset.config.tolerance.widthMeters))
    .map((faces) => {
      const holders = mapVersions(versionsAt(faces[0]), (_, side) =>
        unique(faces.flatMap((face) => versionsAt(face)[side])),
      );
      return { layer, faces, holders, allotment };
    });
}

/**
 * A new corner on an old edge is rounded, which bends the edge and moves a hairline along it. Where the other side has
 * moved the area beside that hairline, it would be left as a spike or an island, so it goes with what surrounds it.
 */
function dropHairlines(
  allotment: Allotment,
  layer: string,
  merged: Map<number, Holders>,
  versionsAt: (face: number) => Versions<Holders>,
): void {
  const { overlay } = allotment;
  const isNested = (face: number, holders: Holders): boolean =>
    layer === PROVISIONING ||
    holders.every((lineage) =>
      allOf(lineage)
        .flat()
        .some(({ provider }) => allotment.provisions(provider, face)),
    );
  const holdersAt = (face: number): Holders => merged.get(face) ?? versionsAt(face).theirs;
  const changedBy = (face: number, side: keyof Lineage): boolean =>
    !sameHolders(versionsAt(face).ancestor, versionsAt(face)[side]);
  const thin = new Map<number, boolean>();
  const isThin = (face: number): boolean =>
    merged.has(face) && remember(thin, face, () => !widthOver(overlay.polygon([face]), ROUNDING));
  for (const face of merged.keys()) {
    const border = overlay.border([face]);
    const near = [face, ...border.map((half) => overlay.across(half))];
    const isContested = near.some((each) => changedBy(each, "ours")) && near.some((each) => changedBy(each, "theirs"));
    if (!isContested || !isThin(face)) continue;
    const beside = border
      .filter((half) => !isThin(overlay.across(half)) && isNested(face, holdersAt(overlay.across(half))))
      .map((half) => ({ holders: holdersAt(overlay.across(half)), length: overlay.lengthOf(half) }));
    const lengthAlong = (holders: Holders): number =>
      beside.reduce((sum, side) => sum + (sameHolders(side.holders, holders) ? side.length : 0), 0);
    const [most] = beside.map(({ holders }) => holders).sort((a, b) => lengthAlong(b) - lengthAlong(a));
    if (most && lengthAlong(holdersAt(face)) < lengthAlong(most) - ROUNDING) merged.set(face, most);
  }
}

function mergeExtent(allotment: Allotment, outlines: Versions<Member>): void {
  for (const face of allotment.facesWhere(() => true)) {
    const inside = mapVersions(outlines, (outline) => allotment.overlay.covering(face).includes(outline));
    if (prevailing(inside) === "ours") allotment.setInExtent([face], inside.ours);
  }
}

/** A sentence for each area, however many layers and periods it is disputed in. */
function disputeTexts(disputes: readonly Dispute[], today: number): string[] {
  return [...groupBy(disputes, ({ faces }) => faces.toSorted().join()).values()].map((alike) => {
    const [{ faces, holders, allotment }] = alike;
    const { units, timeZone } = allotment.setting.dataset.config;
    const polygon = allotment.overlay.polygon(faces);
    const place = placeText(widthOver(polygon, 0)?.point ?? [...polygon[0]]);
    const names = mapVersions(holders, (lineages, side) =>
      list(unique(lineages.map((lineage) => `${recordName(lineage[side][0])} (${lineage[side][0].file})`)), 3),
    );
    const layers = list(unique(alike.map(({ layer }) => layerWord(layer))));
    const when = allotment.span.from > today ? ` from ${localDateText(allotment.span.from, timeZone)}` : "";
    return `both changed ${areaText(areaOf([polygon]), units)} at ${place} in ${layers}${when}, which was in ${names.ancestor || "no record"}: this branch has it in ${names.ours || "no record"}, and the base branch in ${names.theirs || "no record"}`;
  });
}
