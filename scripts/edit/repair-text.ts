import type { Shape } from "../geometry/shape.js";
import { repairEffect } from "../geometry/validity/repair-effect.js";
import { areaText, list, type Units } from "../words.js";

/** Says how much area the repair of an invalid polygon added or removed. */
export function repairText(written: Shape, repaired: Shape, units: Units | undefined): string {
  const { added, removed, area } = repairEffect(written, repaired);
  const total = areaText(area, units);
  const changes = [
    ...(added > 0 ? [`adds ${areaText(added, units)}`] : []),
    ...(removed > 0 ? [`removes ${areaText(removed, units)}`] : []),
  ];
  if (changes.length === 0) return `It covers the same ${total} as before.`;
  const advice =
    added > 0 ? " If the added area was meant as a hole, correct the polygon in your GIS and import it again." : "";
  return `The repair ${list(changes)}, which makes ${total}.${advice}`;
}
