// Closes narrow gaps, overlaps and overhangs: one provider's, by editing its records alone, or everyone's at once.

import { isFile, isRecord, type Member } from "../area/allotment.js";
import { partToOverlay } from "../area/part-to-overlay.js";
import type { Job } from "../area/reassign.js";
import { InputError } from "../errors.js";
import { bboxAround } from "../geometry/bbox.js";
import { ROUNDING } from "../geometry/compare.js";
import { widthOver } from "../geometry/measure.js";
import { type BoundaryRecord, type Dataset, providerNamed } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import type { Changes } from "../repository/write.js";
import type { RuleResult } from "../rules/engine/run-rules.js";
import { now } from "../standards/dates.js";
import { count, lengthText } from "../words.js";
import { checkEdit } from "./check-edit.js";
import { refuseUnreadable } from "./defaults.js";
import { leaveToBackdrop, recordsThat, repeatUntilStable } from "./fit/apply.js";
import { closeSlivers, DEFAULT_WITHIN, type SliverTerms } from "./fit/slivers.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";

export interface SnapOptions {
  /** The provider whose records may be edited. Give this or `all`. */
  provider?: string;
  /** Edit every provider's records. */
  all?: boolean;
  /** The widest defect to close, in meters. The default is 1. */
  within?: number;
  onProgress?: (step: string) => void;
}

export interface SnapPlan {
  changes: Changes;
  records: RecordEdit[];
  /** The area moved and what is left, a sentence each. */
  notes: string[];
}

export async function planSnap(dataset: Dataset, options: SnapOptions): Promise<SnapPlan> {
  const { all = false, within = DEFAULT_WITHIN, onProgress } = options;
  if (all === (options.provider !== undefined)) {
    throw new InputError(
      "snap needs one of --provider and --all",
      "Give --provider ID to edit one provider's records, or --all to edit everyone's.",
    );
  }
  refuseBadDistance(within);
  const provider = options.provider === undefined ? undefined : providerNamed(dataset, options.provider);
  const box =
    provider && bboxAround(dataset.records.flatMap((record) => (record.provider === provider ? [record.box] : [])));
  const nearby = partToOverlay(dataset, box).records.map((record) => record.provider);
  refuseUnreadable(dataset, provider ? [provider, ...nearby] : [...dataset.providers.values()]);

  onProgress?.("Snapping");
  const writer = new RecordWriter(dataset);
  // The backdrop leaves a hairline where two placeholders meet on a real line, which is no reason to edit that line.
  const isFitted = (member: Member): boolean =>
    !!dataset.isFitted && isFile(member) && isPlaceholder(member) && (!isRecord(member) || isProvisioning(member));
  const concerns: SliverTerms["concerns"] = ({ overlay }, _, piece) =>
    !overlay.border(piece).some((half) => overlay.owners(half).some(isFitted)) ||
    !!widthOver(overlay.polygon(piece), ROUNDING);
  const job = (edited: Dataset): Omit<Job, "start"> => ({
    dataset: partToOverlay(edited, box),
    mayEdit: provider ? recordsThat((record) => record.provider === provider) : () => true,
    matches: (owners) => all && !owners.some(isFitted),
    keepsRecords: true,
    policy: (allotment) => closeSlivers(allotment, { within, concerns }),
  });
  const moved = repeatUntilStable(writer, (edited) => ({ ...job(edited), keepsDates: true }));
  // What is left now needs one line before some date and another after it.
  const isScheduled = ({ span }: BoundaryRecord): boolean =>
    span.from > now() || (span.until > now() && span.until < Infinity);
  if (all && dataset.records.some(isScheduled)) repeatUntilStable(writer, job, moved);

  leaveToBackdrop(writer, moved);

  onProgress?.("Checking the result");
  const { findings, notes } = await checkEdit(writer);
  const left = findings.filter(
    ({ status, providers }) => status !== "excepted" && (!provider || providers.includes(provider.id)),
  );
  return {
    ...writer.plan(),
    notes: [
      ...moved.notes(dataset.config.units),
      ...writer.repairs(),
      ...whatIsLeft(left, within, all, dataset.config),
      ...notes,
    ],
  };
}

export function refuseBadDistance(within: number): void {
  if (!(within > 0 && within < Infinity))
    throw new InputError("--within must be a distance above 0", "Give one such as --within 2.5 or --within 10ft");
}

function whatIsLeft(findings: RuleResult[], within: number, all: boolean, { units }: Dataset["config"]): string[] {
  const widths = findings.flatMap(({ widthM }) => widthM ?? []);
  const wide = widths.filter((width) => width > within).length;
  const narrow = widths.length - wide;
  const obstacle = all ? "deleting a record" : "a neighbor's edit, or a change of dates,";
  return [
    ...(wide > 0
      ? [`Left for people to decide: ${count(wide, "defect")} wider than ${lengthText(within, units)}.`]
      : []),
    ...(narrow > 0 ? [`Left: ${count(narrow, "narrower defect")} that only ${obstacle} can close.`] : []),
    ...(widths.length > 0 ? ["ng911 check gives the ng911 resolve command for each."] : []),
  ];
}
