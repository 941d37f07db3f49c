// Two neighbors that replace their placeholders at the same time each redraw the other's, and those around them.
// That is no disagreement: what ours did to them is set aside, and they give way again on top of theirs.

import { unique } from "../../collections.js";
import { bboxAround, expand, intersects } from "../../geometry/bbox.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { GIVE_WAY_MARGIN } from "../import/placeholders.js";
import { type Lineage, type Origins, sameOutlines } from "./lineages.js";

const isReal = (record: BoundaryRecord): boolean => !isPlaceholder(record);

/** The providers whose boundary ours redrew, and that have real data there for placeholders to give way to. */
export function arrivingProviders(lineages: readonly Lineage[]): Provider[] {
  const changed = lineages.flatMap(({ ancestor, ours }) =>
    sameOutlines(ancestor, ours) && ancestor.some(isReal) === ours.some(isReal) ? [] : { ancestor, ours },
  );
  const framed = changed.flatMap(({ ours }) => ours.filter(isProvisioning).map(({ provider }) => provider));
  const real = changed.flatMap(({ ours }) => ours.filter(isReal).map(({ provider }) => provider));
  return unique(framed.filter((provider) => real.includes(provider)));
}

/** The lineages as though no placeholder had given way: neither an arriving provider's to theirs, nor another's to ours. */
export function beforeGivingWay(
  lineages: readonly Lineage[],
  arriving: readonly Provider[],
  origins: Origins,
): Lineage[] {
  const lines = lineages
    .flatMap(({ ancestor, ours }) => [...ancestor, ...ours])
    .filter((record) => isProvisioning(record) && arriving.includes(record.provider));
  // A placeholder that is out of their reach was edited for some other reason.
  const reach = expand(bboxAround(lines.map(({ box }) => box)), GIVE_WAY_MARGIN);
  return lineages.map((lineage) =>
    lineage.ancestor.some(({ box }) => intersects(box, reach)) ? withOldOutline(lineage, arriving, origins) : lineage,
  );
}

function withOldOutline(lineage: Lineage, arriving: readonly Provider[], origins: Origins): Lineage {
  const { ancestor } = lineage;
  if (ancestor.some(isReal)) return lineage;
  const side = arriving.includes(ancestor[0].provider) ? "theirs" : "ours";
  if (lineage[side].some(isReal)) return lineage;
  const restored = ancestor.map((origin) => {
    const edited = lineage[side].find((record) => origins.get(record) === origin) ?? origin;
    const { DateUpdate, Effective, Expire } = origin.properties;
    const dates = Object.entries({ DateUpdate, Effective, Expire }).filter(([, value]) => value !== undefined);
    const record = { ...origin, file: edited.file, properties: { ...edited.properties, ...Object.fromEntries(dates) } };
    origins.set(record, origin);
    return record;
  });
  return { ...lineage, [side]: restored };
}
