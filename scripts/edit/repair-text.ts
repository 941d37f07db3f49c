import type { SourceFeature } from "../formats/gis/source.js";
import type { Shape } from "../geometry/shape.js";
import { makeValid } from "../geometry/validity/make-valid.js";
import { repairEffect } from "../geometry/validity/repair-effect.js";
import { areaText, list, placeText, type Units } from "../words.js";

/** A feature's valid shape, with a note if it had to be repaired. `layer` is the name that it has in its file. */
export function repairFeature(
  { shape: written, uncut, row }: SourceFeature,
  layer: string,
  units: Units | undefined,
): { shape: Shape; notes: string[] } {
  const valid = makeValid(written);
  const { shape: repaired, fault } = uncut ? makeValid(uncut) : valid;
  if (!fault) return { shape: valid.shape, notes: [] };
  const [lon, lat] = fault.place;
  const cause = `${fault.reason}, at ${placeText([lon > 180 ? lon - 360 : lon, lat])}`;
  const effect = repairText(uncut ?? written, repaired, units);
  return { shape: valid.shape, notes: [`Repaired feature ${row} of ${layer}: ${cause}. ${effect}`] };
}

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
    added > 0 ? " If the added area was meant as a hole, correct the polygon in your GIS and try again." : "";
  return `The repair ${list(changes)}, which makes ${total}.${advice}`;
}
