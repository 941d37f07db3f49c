// Chooses among the points that have one house number, by the number's suffix and the unit.

import { groupBy } from "../../collections.js";
import type { AddressPoint } from "../read/addresses.js";
import { type Query, UNIT_PARTS, type UnitPart, unitValue } from "./query.js";

export type InnerPart = "numberSuffix" | UnitPart;

export function innerPartsOf({ house, parts }: Query): InnerPart[] {
  return [...(house?.suffix ? ["numberSuffix" as const] : []), ...UNIT_PARTS.filter((part) => parts[part])];
}

export function hasPart(point: AddressPoint, { house, parts, guessed }: Query, part: InnerPart): boolean {
  // One file's 14B is another's 14 Apt B.
  if (part === "numberSuffix") return (point.suffix || (guessed.includes(part) ? "" : point.unit)) === house?.suffix;
  const value = unitValue(parts[part] ?? "");
  if (value === unitValue(point.unit)) return true;
  if (part === "unit") return !point.unit && !house?.suffix && value === point.suffix;
  return point.subaddress.split("|").some((text) => text && unitValue(text) === value);
}

/** In each community, the points with the suffix and the units that were asked for, or else those that may stand in. */
export function likeliest(points: AddressPoint[], query: Query): AddressPoint[] {
  const asked = innerPartsOf(query);
  return [...groupBy(points, ({ community }) => community.key).values()].flatMap((local) => {
    let left = local;
    for (const part of asked) {
      const having = left.filter((point) => hasPart(point, query, part));
      if (having.length > 0 || query.guessed.includes(part)) left = having;
      // 14 may stand in for 14B, but 14A is another house.
      else if (part === "numberSuffix") left = left.filter(({ suffix }) => !suffix);
      // LAKE LOOP #14 may be another road than LAKE LOOP #12.
      else if (query.parts[part]?.startsWith("#") && left.length === 1 && left[0].unit) left = [];
    }
    // And 12 1/2 is another house than 12.
    if (!asked.includes("numberSuffix"))
      left = left.filter(({ suffix }) => !suffix || suffix === unitValue(query.parts.unit ?? ""));
    const withoutUnit = left.filter(({ unit }) => !unit);
    return withoutUnit.length > 0 ? withoutUnit : left;
  });
}
