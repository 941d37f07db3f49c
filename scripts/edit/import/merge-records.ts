// Lays incoming polygons over one provider's layer. A polygon takes the place of the record with its NGUID or else
// with its shape, so that importing the same data twice changes nothing.

import { groupBy } from "../../collections.js";
import { bboxOf, indexBBoxes } from "../../geometry/bbox.js";
import { equalsWithinRounding, mostlyOverlap } from "../../geometry/compare.js";
import { identical, type Shape } from "../../geometry/shape.js";
import { type BoundaryRecord, spanOf } from "../../repository/dataset.js";
import { canonicalProperties } from "../../repository/files/canonical-text.js";
import type { Config } from "../../repository/files/config.js";
import { isPlaceholder, withoutMark } from "../../repository/placeholder.js";
import { now, parseInstant } from "../../standards/dates.js";
import type { Layer } from "../../standards/profile.js";
import { isEmpty, keyOf, type Properties, reservedDomainIn, textOf } from "../../standards/values.js";
import type { KnownProvider } from "../defaults.js";
import { nextDateUpdate, type RecordWriter } from "../record-writer.js";
import type { Placing } from "./saved-options.js";

export interface Incoming {
  /** Under the layer's field names. A field that the source does not supply is absent. */
  properties: Properties;
  /** Valid and canonical. */
  shape: Shape;
  /** Its polygon was drawn for another layer, or for several, so the file does not say which agency serves it. */
  borrowed?: boolean;
}

export interface Target {
  config: Config;
  provider: KnownProvider;
  layer: Layer;
  writer: RecordWriter;
}

/** What an import brings for one layer of one provider. */
export interface Batch {
  target: Target;
  rows: Incoming[];
  /** How its polygons are to be cut and fitted. */
  placing: Placing;
  /** Whether they are the very polygons that were cut and fitted in that way last time. */
  isAsLastTime: boolean;
}

export interface Merged {
  file: string;
  properties: Properties;
  /** The fields that were empty and have been given a value. */
  filled: string[];
}

/** Each row's record, if it has one among `existing`. */
export function matchRecords(
  rows: readonly Incoming[],
  existing: readonly BoundaryRecord[],
  layer: Layer,
): Map<Incoming, BoundaryRecord> {
  const byNguid = groupBy(existing, ({ nguid }) => keyOf(nguid));
  byNguid.delete(undefined);
  const search = indexBBoxes(existing.map(({ box }) => box));
  const withId = (row: Incoming): BoundaryRecord[] => byNguid.get(keyOf(row.properties[layer.idField])) ?? [];
  const inPlace = (row: Incoming): BoundaryRecord[] => {
    // A scheduled successor must not take the place of the record that it follows, nor of one that is over.
    const { from, until } = spanOf(row.properties);
    const sameTime = ({ span }: BoundaryRecord): boolean =>
      Math.max(span.from, now()) === Math.max(from, now()) && span.until > now() === until > now();
    return search(bboxOf(row.shape.flat()))
      .sort((a, b) => a - b)
      .map((i) => existing[i])
      .filter(sameTime);
  };
  const sameName = (row: Incoming, { properties }: BoundaryRecord): boolean =>
    keyOf(row.properties.DsplayName) === keyOf(properties.DsplayName);

  // The surest matches come first, so that two rows with one NGUID or one shape keep their own files.
  const stages: [(row: Incoming) => BoundaryRecord[], (row: Incoming, record: BoundaryRecord) => boolean][] = [
    [withId, (row, { shape }) => identical(shape, row.shape)],
    [withId, () => true],
    [inPlace, (row, record) => identical(record.shape, row.shape) && sameName(row, record)],
    [inPlace, (row, { shape }) => identical(shape, row.shape)],
    // With another NGUID and another shape, it is another record.
    [inPlace, (row, { shape }) => isEmpty(row.properties[layer.idField]) && mostlyOverlap(shape, row.shape, 0.5)],
  ];
  const free = new Set(existing);
  const matches = new Map<Incoming, BoundaryRecord>();
  for (const [candidates, fits] of stages) {
    for (const row of rows.filter((other) => !matches.has(other))) {
      const record = candidates(row).find((candidate) => free.has(candidate) && fits(row, candidate));
      if (!record) continue;
      free.delete(record);
      matches.set(row, record);
    }
  }
  return matches;
}

/** When an area passes to another agency, these stay behind with the old one. */
export const AGENCY_FIELDS = /^(Service(URI|Num)|AVcard_URI|DsplayName|FCCID_PSAP|PSAP_.*)$/;

/**
 * The values that a record leaves to the row that takes its place. A placeholder leaves neither its mark nor its dates,
 * nor anything that was made from a domain that its provider no longer has.
 */
export function heritageOf(old: BoundaryRecord | undefined, { details }: KnownProvider): Properties {
  if (!old || !isPlaceholder(old)) return old?.properties ?? {};
  const { Effective: _, Expire: __, ...values } = withoutMark(old.properties);
  const isOutdated = (value: string): boolean => !!reservedDomainIn(value) && !value.includes(details.domain);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => !isOutdated(String(value))));
}

/** `defaults` are for the fields that neither the row nor the old record has a value in. */
export function mergeRow(
  { properties: given, shape }: Incoming,
  old: BoundaryRecord | undefined,
  { provider, layer, writer }: Target,
  defaults: Properties,
): Merged {
  const handedOver =
    !isEmpty(given.Agency_ID) &&
    !isEmpty(old?.properties.Agency_ID) &&
    keyOf(given.Agency_ID) !== keyOf(old?.properties.Agency_ID);
  const inherited = Object.fromEntries(
    Object.entries(heritageOf(old, provider)).filter(([name]) => !handedOver || !AGENCY_FIELDS.test(name)),
  );
  const properties = { ...inherited, ...given };
  const filled: string[] = [];
  const fill = (values: Properties): void => {
    for (const [name, value] of Object.entries(values).filter(([key]) => isEmpty(properties[key]))) {
      const kept = inherited[name];
      properties[name] = isEmpty(kept) ? value : kept;
      if (isEmpty(kept)) filled.push(name);
    }
  };
  fill(defaults);
  if (isEmpty(properties[layer.idField]))
    fill(textOf(inherited[layer.idField]) ? { [layer.idField]: old?.nguid } : writer.newIdentity(provider, layer));
  const localId = /\d+(?=@)/.exec(String(properties[layer.idField]));
  if (localId && layer.fields.some(({ name }) => name === "Loc_UID")) fill({ Loc_UID: Number(localId[0]) });

  // A shape that differs only by rounding, as after a trip through a release, stays as it was.
  const sameShape = old && !old.fault && equalsWithinRounding(old.shape, shape);
  // Nor is a record rewritten only to fill in a field that may be empty.
  const optional = layer.fields.filter(({ name, required }) => !required && filled.includes(name));
  const unfilled = Object.fromEntries(optional.map(({ name }) => [name, null]));
  if (sameShape && !isPlaceholder(old) && sameValues(old.properties, { ...properties, ...unfilled }, layer)) {
    writer.keep(old);
    return { file: old.file, properties: old.properties, filled: [] };
  }
  // With an NGUID of its own, real data is a new record, and need not be dated after the placeholder that it replaces.
  const isNew = !old || (isPlaceholder(old) && keyOf(properties[layer.idField]) !== keyOf(old.nguid));
  const before = (isNew ? undefined : parseInstant(old.properties.DateUpdate)) ?? -Infinity;
  if (
    isEmpty(given.DateUpdate) ||
    (before <= now() + 60_000 && (parseInstant(given.DateUpdate) ?? Infinity) <= before)
  ) {
    properties.DateUpdate = nextDateUpdate(old?.properties);
    filled.push("DateUpdate");
  }
  if (old) writer.replace(old, properties, sameShape && !isPlaceholder(old) ? old.shape : shape);
  const file =
    old?.file ?? writer.add(provider, layer, textOf(properties.DsplayName) ?? provider.id, properties, shape);
  return { file, properties, filled };
}

/** A new date alone is no change, unless the record lacked a sound one. */
export function sameValues(old: Properties, next: Properties, layer: Layer): boolean {
  const text = (properties: Properties): string =>
    JSON.stringify(canonicalProperties({ ...properties, DateUpdate: null }, layer.fields));
  const dated = (parseInstant(old.DateUpdate) ?? Infinity) <= now() + 60_000 || old.DateUpdate === next.DateUpdate;
  return dated && !isEmpty(old.DateUpdate) && text(old) === text(next);
}
