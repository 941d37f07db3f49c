import type { MultiPolygon, Polygon } from "geojson";
import { groupBy, unique } from "../collections.js";
import { canonicalOrder } from "../geometry/canonical.js";
import { areaOf } from "../geometry/measure.js";
import { toGeoJson } from "../geometry/shape.js";
import { removeSpikes } from "../geometry/spikes.js";
import { validityError } from "../geometry/validity/make-valid.js";
import { type BoundaryRecord, recordName } from "../repository/dataset.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { keyOf, textOf } from "../standards/values.js";
import { areaText, list } from "../words.js";
import { type Change, changedAreasIn, changedLayers, pairsIn, scheduleOf, widePieces } from "./changed-areas.js";

/** Area that passes from one agency to another in one layer. */
export interface Transfer {
  layer: string;
  /** An Agency_ID or, for provisioning, a provider's domain. Null when nobody loses the area, or nobody gains it. */
  from: string | null;
  to: string | null;
  fromName?: string;
  toName?: string;
  areaM2: number;
  /** Left out when it takes effect at once. */
  effective?: string;
  until?: string;
  message: string;
  geometry: Polygon | MultiPolygon;
}

/** What `from` and `to` call a record's holder. */
function holderId(record: BoundaryRecord): string {
  const { layer, provider, properties, nguid } = record;
  if (layer.id === PROVISIONING) return provider.details?.domain ?? provider.id;
  return textOf(properties.Agency_ID) ?? nguid ?? provider.id;
}

function holderOf(record: BoundaryRecord): string {
  return record.layer.id === PROVISIONING ? record.provider.id : (keyOf(holderId(record)) as string);
}

/** By layer, the largest first. */
export function transfersOf(change: Change): Transfer[] {
  return changedLayers(change).flatMap((layer) => {
    const moves = changedAreasIn(change, layer, holderOf)
      .filter(({ givesWay }) => !givesWay)
      .flatMap((shift) => pairsIn(shift).map((pair) => ({ ...shift, ...pair })));
    const sides = groupBy(moves, ({ giver, taker, kept }) =>
      JSON.stringify([giver && holderOf(giver), taker && holderOf(taker), !(giver && taker) && kept.length > 0]),
    );
    const transfers = [...sides.values()].flatMap((alike) =>
      [...groupBy(widePieces(alike, change), ({ span }) => `${span.from} ${span.until}`).values()].map(
        (pieces): Transfer => {
          const [{ span, patches }] = pieces;
          const [{ giver, taker }] = patches;
          const whole = pieces.map(({ polygon }) => polygon);
          const despiked = removeSpikes(whole);
          const shape = canonicalOrder(validityError(despiked) ? whole : despiked);
          const areaM2 = Number(areaOf(shape).toFixed(4));
          const others = unique(pieces.flatMap((piece) => piece.patches.flatMap(({ kept }) => kept.map(recordName))));
          const { dates, when } = scheduleOf(span, change);
          return {
            layer,
            from: giver ? holderId(giver) : null,
            to: taker ? holderId(taker) : null,
            ...(giver && { fromName: recordName(giver) }),
            ...(taker && { toName: recordName(taker) }),
            areaM2,
            ...dates,
            message: sentence(areaText(areaM2, change.head.config.units), giver, taker, when, others, layerWord(layer)),
            geometry: toGeoJson(shape),
          };
        },
      ),
    );
    return transfers.sort((a, b) => b.areaM2 - a.areaM2);
  });
}

function sentence(
  area: string,
  giver: BoundaryRecord | undefined,
  taker: BoundaryRecord | undefined,
  when: string,
  others: string[],
  layer: string,
): string {
  if (giver && taker) {
    const alike = recordName(giver) === recordName(taker);
    const [from, to] = [giver, taker].map((record) => `${recordName(record)}${alike ? ` (${holderId(record)})` : ""}`);
    return `${area} moves from ${from} to ${to}${when}`;
  }
  const shared = list(others, 3);
  if (taker)
    return `${recordName(taker)} gains ${area}${when}, ${shared ? `overlapping ${shared}` : `which was in no ${layer} boundary`}`;
  return `${recordName(giver as BoundaryRecord)} gives up ${area}${when}, leaving it ${shared ? `to ${shared}` : `in no ${layer} boundary`}`;
}
