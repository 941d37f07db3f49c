// What an import does to the placeholders around it, and what to do about the errors that it leaves.

import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { groupBy, unique } from "../../collections.js";
import { equalsWithinRounding, SLIVER_WIDTH } from "../../geometry/compare.js";
import { areaOf } from "../../geometry/measure.js";
import { type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { hasSuccessor } from "../../repository/predecessors.js";
import { isProvisioning } from "../../repository/provisioning.js";
import type { RuleResult } from "../../rules/engine/run-rules.js";
import { localDateText, now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { isFarFuture } from "../../standards/time-span.js";
import { areaText, count, list, placeText } from "../../words.js";
import type { RecordWriter } from "../record-writer.js";

/** `importers` are the IDs of the providers that the import has records for. */
export function backdropNotes(writer: RecordWriter, importers: readonly string[]): string[] {
  const [before, after] = [withBackdrop(writer.dataset), withBackdrop(writer.result())];
  const placeholdersOf = ({ records }: Dataset): Map<string, BoundaryRecord[]> =>
    groupBy(
      records.filter((record) => isProvisioning(record) && isPlaceholder(record) && record.span.until > now()),
      ({ provider }) => provider.id,
    );
  const remaining = placeholdersOf(after);
  const [moved, covered]: string[][] = [[], []];
  for (const [id, old] of placeholdersOf(before)) {
    if (importers.includes(id)) continue;
    const own = remaining.get(id) ?? [];
    const isSame = own.length === old.length && own.every(({ shape }, i) => equalsWithinRounding(shape, old[i].shape));
    if (!isSame) (own.length > 0 ? moved : covered).push(old[0].provider.name);
  }
  const notes: string[] = [];
  if (moved.length > 0) notes.push(`Placeholders gave way in ${list(moved.sort(), 6)}, whose files stay as they are.`);
  if (covered.length > 0)
    notes.push(`Nothing is left of the placeholders of ${list(covered.sort(), 6)}, which can still be imported.`);
  if (!before.extent || !after.extent || !isPlaceholder(after.extent)) return notes;
  if (!equalsWithinRounding(before.extent.shape, after.extent.shape)) {
    const growth = areaOf(after.extent.shape) - areaOf(before.extent.shape);
    const size = `${areaText(Math.abs(growth), after.config.units)} ${growth < 0 ? "smaller" : "larger"}`;
    notes.push(`The placeholder extent now follows the real line along the edge of the state, and is ${size}.`);
  }
  if (remaining.size === 0 && placeholdersOf(before).size > 0)
    notes.push(
      "Every provisioning boundary is now real. Once this is merged, a coordinator runs ng911 confirm-extent.",
    );
  return notes;
}

/** An Expire that no record follows is more likely a habit or an oversight than a plan. */
export function expiryNotes(writer: RecordWriter): string[] {
  const { records, config } = writer.result();
  const today = now();
  const old = new Set(writer.dataset.records);
  const ending = records.filter(
    (record) => !old.has(record) && record.span.until < Infinity && !hasSuccessor(record, records),
  );
  const say = (some: BoundaryRecord[], what: string, advice: string): string[] => {
    if (some.length === 0) return [];
    const example = `${recordName(some[0])}, on ${localDateText(some[0].span.until, config.timeZone)}`;
    return [`${count(some.length, "record")} ${what}${some.length > 1 ? ", such as" : ":"} ${example}. ${advice}`];
  };
  return [
    ...say(
      ending.filter(({ span }) => span.until <= today),
      "with an Expire that has already passed",
      "No call is routed by such a record. If it is still in force, correct the date, or import again with --set Expire=",
    ),
    ...say(
      ending.filter(({ span }) => isFarFuture(span.until, today)),
      "with an Expire in the far future",
      'If that means "never", import again with --set Expire=',
    ),
  ];
}

/** `findings` are the errors of the result. */
export function adviceOn(findings: readonly RuleResult[], wasFitted: boolean, { units }: Dataset["config"]): string[] {
  const fresh = findings.filter(({ status }) => status === "new");
  const isWide = ({ widthM = 0 }: RuleResult): boolean => widthM > SLIVER_WIDTH;
  const totalOf = (some: RuleResult[]): string =>
    areaText(
      some.reduce((sum, { areaM2 = 0 }) => sum + areaM2, 0),
      units,
    );
  const advice: string[] = [];
  const gaps = fresh.filter((each) => each.rule === "gap" && each.layer === PROVISIONING && isWide(each));
  if (gaps[0]?.point) {
    const where = `${gaps.length > 1 ? "the largest part " : ""}at ${placeText(gaps[0].point)}`;
    advice.push(
      `${totalOf(gaps)} belongs to no provider yet, ${where}. If it is a city or county that has no folder, import that too. If the lines should meet, import again with --fit self --within DISTANCE.`,
    );
  }
  const overhangs = fresh.filter((each) => each.rule === "outside-provisioning" && isWide(each));
  if (overhangs.length > 0) {
    const providers = list(unique(overhangs.flatMap((each) => each.providers)), 4);
    advice.push(
      `${totalOf(overhangs)} lies outside the provisioning boundary of ${providers}. If its agencies do serve that area, import again with --outside split.`,
    );
  }
  if (!wasFitted && fresh.some(({ widthM = Infinity }) => widthM <= SLIVER_WIDTH))
    advice.push(`To close the slivers, now and at each later import, add --fit self --within ${SLIVER_WIDTH}.`);
  return advice;
}
