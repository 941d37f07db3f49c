// What an ArcGIS layer's definition says of its fields: aliases, coded values, subtypes and dates.

import { isObject } from "../../collections.js";
import { formatInstant } from "../../standards/dates.js";
import { DAY } from "../../standards/time-span.js";
import type { Properties } from "../../standards/values.js";
import { list } from "../../words.js";
import type { FieldDisplay } from "../gis/raw-layer.js";

/** A feature service's layer resource, a feature collection's `layerDefinition`, or the head of a feature set. */
export type Definition = Record<string, unknown>;

export function objectsIn(value: unknown): Record<string, unknown>[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

/** ArcGIS ignores the case of a field's name. */
function sameName(a: unknown, b: string): boolean {
  return typeof a === "string" && a.toLowerCase() === b.toLowerCase();
}

/** For each of `names`, which are the fields as the features spell them. */
export function displayOf(definition: Definition, names: readonly string[]): Map<string, FieldDisplay> {
  // A layer may have a geodatabase's subtypes, and the types of its editing templates. Each can have its own domains.
  const groupings = [
    {
      by: definition.subtypeField || definition.subtypeFieldName,
      members: objectsIn(definition.subtypes),
      key: "code",
    },
    { by: definition.typeIdField, members: objectsIn(definition.types), key: "id" },
  ].flatMap(({ by, members, key }) => {
    const field = names.find((name) => sameName(by, name));
    return field ? [{ field, byCode: new Map(members.map((member) => [String(member[key]), member])) }] : [];
  });
  return new Map(
    names.map((name) => {
      const field = objectsIn(definition.fields).find((each) => sameName(each.name, name));
      const alias = field?.alias ?? memberNamed(definition.fieldAliases, name);
      const describe = (properties: Properties): string | undefined => {
        const subtypes = groupings.map(({ field, byCode }) => byCode.get(String(properties[field])));
        const domains = [...subtypes.map((subtype) => memberNamed(subtype?.domains, name)), field?.domain];
        const domain = domains.filter(isObject).find(({ type }) => type !== "inherited");
        const coded = objectsIn(domain?.codedValues).find(({ code }) => String(code) === String(properties[name]));
        const description = (coded ?? subtypes.find((subtype, i) => subtype && groupings[i].field === name))?.name;
        return typeof description === "string" ? description : undefined;
      };
      return [name, { alias: typeof alias === "string" ? alias : undefined, describe }];
    }),
  );
}

export function memberNamed(object: unknown, name: string): unknown {
  return isObject(object) ? Object.entries(object).find(([key]) => sameName(key, name))?.[1] : undefined;
}

const EDITOR_TRACKING = /^(created_date|last_edited_date|CreationDate|EditDate)$/i;

/**
 * Turns the rows' dates from epoch milliseconds into text, in place, and gives a note of what was assumed.
 *
 * A server that knows its layer's time zone sends true instants. An export that names no zone writes what the steward
 * typed as if it were UTC, which shows in a time of exactly midnight.
 */
export function decodeDates(definition: Definition, names: readonly string[], rows: readonly Properties[]): string[] {
  const tracking = isObject(definition.editFieldsInfo) ? definition.editFieldsInfo : {};
  const assumed = new Set<string>();
  for (const name of names) {
    const type =
      objectsIn(definition.fields).find((each) => sameName(each.name, name))?.type ?? guessedType(name, rows);
    if (type !== "esriFieldTypeDate" && type !== "esriFieldTypeDateOnly") continue;
    const tracked =
      EDITOR_TRACKING.test(name) ||
      sameName(tracking.creationDateField, name) ||
      sameName(tracking.editDateField, name);
    const local = type === "esriFieldTypeDateOnly" || (!tracked && definition.datesInUnknownTimezone === true);
    const zoned = tracked || isObject(definition.dateFieldsTimeReference);
    for (const row of rows) {
      const value = row[name];
      if (typeof value !== "number" || Number.isNaN(new Date(value).getTime())) continue;
      const typed = !local && !zoned && value % DAY === 0;
      if (typed) assumed.add(name);
      row[name] = local || typed ? formatInstant(value).slice(0, -1) : formatInstant(value);
    }
  }
  return assumed.size > 0
    ? [
        `The source names no time zone, so midnight UTC in ${list([...assumed])} was read as the start of that day in local time.`,
      ]
    : [];
}

/** For a field that the definition does not list. A smaller number is as likely to be a date such as 20300701. */
function guessedType(name: string, rows: readonly Properties[]): string | undefined {
  const isEpoch = (row: Properties): boolean => typeof row[name] !== "number" || Math.abs(row[name]) > 1e11;
  return /date|^effective|^expir/i.test(name) && rows.every(isEpoch) ? "esriFieldTypeDate" : undefined;
}
