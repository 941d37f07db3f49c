// Merges the dates and fields of a lineage that both sides changed. Its life is cut wherever a record starts or ends
// on any side, and each period is merged by itself, so an edit to a record carries on into the other side's successor.

import { isDeepStrictEqual } from "node:util";
import { unique } from "../../collections.js";
import { identical } from "../../geometry/shape.js";
import { type BoundaryRecord, recordName } from "../../repository/dataset.js";
import { canonicalProperties } from "../../repository/files/canonical-text.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { formatInstant } from "../../standards/dates.js";
import { type Field, type Layer, layerWord } from "../../standards/profile.js";
import { inForce, periodsOf } from "../../standards/time-span.js";
import type { Properties } from "../../standards/values.js";
import { quote } from "../../words.js";
import type { Lineage, Origins } from "./lineages.js";
import { allOf, mapVersions, prevailing, type Versions } from "./three-way.js";

/** The fields that tell a record from its successor. */
export const identityFields = ({ idField }: Layer): string[] => [idField, "Loc_UID"];
const ownFields = (layer: Layer): string[] => [...identityFields(layer), "DateUpdate", "Effective", "Expire"];

export function labelOf(record: BoundaryRecord): string {
  return `the ${layerWord(record.layer.id)} record of ${recordName(record)} (${record.file})`;
}

/** The fields that a successor inherits. */
export function inheritedValues({ properties, layer }: BoundaryRecord): Properties {
  const own = ownFields(layer);
  return Object.fromEntries(canonicalProperties(properties, layer.fields).filter(([name]) => !own.includes(name)));
}

/** A record for each period, with merged fields and one side's shape. */
export function mergePeriods(lineage: Lineage, origins: Origins, conflicts: string[]): BoundaryRecord[] {
  refuseRedated(lineage, origins, conflicts);
  const spans = allOf(lineage).flatMap((records) => records.map(({ span }) => span));
  return periodsOf(spans, -Infinity).flatMap((span) => {
    const records = mapVersions(lineage, (own) => own.find((record) => inForce(record.span, span.from)));
    const { ancestor, ours, theirs } = records;
    const model = theirs ?? ours;
    if (!model) return [];
    if (!ours || !theirs) {
      if (!ancestor) return { ...model, span };
      const isDeleted = !lineage[ours ? "theirs" : "ours"].some((record) => origins.get(record) === ancestor);
      const isEdited =
        !identical(model.shape, ancestor.shape) ||
        !isDeepStrictEqual(inheritedValues(model), inheritedValues(ancestor));
      if (isDeleted && isEdited) conflicts.push(`one deleted ${labelOf(ancestor)}, and the other edited it`);
      return [];
    }
    const shapeSide = prevailing(
      { ancestor: ancestor?.shape ?? [], ours: ours.shape, theirs: theirs.shape },
      identical,
    );
    // An outline that replaces a placeholder is no edit of it, and so has no part that could be merged.
    if (!shapeSide && ancestor && isPlaceholder(ancestor) && !(isPlaceholder(ours) && isPlaceholder(theirs)))
      conflicts.push(`one replaced the placeholder ${ancestor.file}, and the other gave it a different outline`);
    if (!shapeSide && lineage.ancestor.length === 0)
      conflicts.push(`both added ${labelOf(theirs)}, with different outlines`);
    const values = mapVersions(records, (record) => (record ? inheritedValues(record) : {}));
    const properties = { ...theirs.properties };
    for (const name of Object.keys(values.theirs)) delete properties[name];
    Object.assign(properties, mergeValues(values, [], labelOf(theirs), conflicts));
    const { shape, box, fault } = shapeSide === "ours" ? ours : theirs;
    const verbatim = records[prevailing(mapVersions(records, (record) => record?.verbatim)) ?? "theirs"]?.verbatim;
    return { ...theirs, properties, shape, box, fault, verbatim, span };
  });
}

export function mergeValues(
  versions: Versions<Properties>,
  fields: readonly Field[],
  label: string,
  conflicts: string[],
): Properties {
  const maps = mapVersions(versions, (properties) => new Map(canonicalProperties(properties, fields)));
  const entries = unique([...maps.theirs.keys(), ...maps.ours.keys()]).flatMap((name) => {
    const values = mapVersions(maps, (map) => map.get(name) ?? null);
    const side = prevailing(values);
    if (!side) conflicts.push(`both changed ${name} in ${label}, to ${quote(values.ours)} and ${quote(values.theirs)}`);
    return maps[side ?? "theirs"].has(name) ? [[name, values[side ?? "theirs"]]] : [];
  });
  return Object.fromEntries(entries);
}

/** Both sides may end a record for a successor. They may not give different dates to its start, or to the last end. */
function refuseRedated(lineage: Lineage, origins: Origins, conflicts: string[]): void {
  const refuseIfBoth = (field: string, record: BoundaryRecord, instants: Versions<number>): void => {
    if (prevailing(instants)) return;
    const { ours, theirs } = mapVersions(instants, (each) => (Number.isFinite(each) ? formatInstant(each) : "none"));
    conflicts.push(`both changed ${field} in ${labelOf(record)}, to ${ours} and ${theirs}`);
  };
  for (const ancestor of lineage.ancestor) {
    const { ours, theirs } = mapVersions(lineage, (own) => own.find((record) => origins.get(record) === ancestor));
    if (!ours || !theirs) continue;
    const records = { ancestor, ours, theirs };
    refuseIfBoth(
      "Effective",
      theirs,
      mapVersions(records, ({ span }) => span.from),
    );
  }
  if (allOf(lineage).some((records) => records.length === 0)) return;
  const ends = mapVersions(lineage, (records) => Math.max(...records.map(({ span }) => span.until)));
  refuseIfBoth("Expire", lineage.theirs[0], ends);
}
