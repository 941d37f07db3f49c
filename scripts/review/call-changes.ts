// The areas whose calls go somewhere else after a change, at any instant from now on. They are found by overlay and not
// by comparing fields, so an edit in place, a successor, a new date and a record deleted and added again all look alike.

import { groupBy } from "../collections.js";
import { equalsTopologically } from "../geometry/geos/operations.js";
import { areaOf, widthOver } from "../geometry/measure.js";
import type { Shape } from "../geometry/shape.js";
import { type BoundaryRecord, recordName } from "../repository/dataset.js";
import { agencyKey } from "../repository/speakers.js";
import { piecesOf } from "../rules/topology/connected-pieces.js";
import { PROVISIONING } from "../standards/profile.js";
import type { Span } from "../standards/time-span.js";
import { serviceOf, textOf } from "../standards/values.js";
import { areaText, quote } from "../words.js";
import { type Change, changedAreasIn, changedLayers, pairsIn, scheduleOf } from "./changed-areas.js";

/** An area whose agency, ServiceURI or service changes. */
export interface CallChange {
  layer: string;
  /** The records that took its calls, and that take them now. Absent when there is none. */
  giver?: BoundaryRecord;
  taker?: BoundaryRecord;
  /** Those of the two whose ServiceURI loses or gains the calls. */
  rerouted: BoundaryRecord[];
  shape: Shape;
  span: Span;
}

/** An area whose calls are sent elsewhere while its agency stays the same. */
export interface Reroute {
  layer: string;
  agency: string | null;
  /** ServiceURIs. */
  from: string | null;
  to: string | null;
  areaM2: number;
  /** Left out when it takes effect at once. */
  effective?: string;
  until?: string;
  message: string;
}

export function uriOf(record: BoundaryRecord): string | undefined {
  return textOf(record.properties.ServiceURI);
}

function serviceKey({ properties }: BoundaryRecord): string {
  return serviceOf(textOf(properties.ServiceURN) ?? "");
}

/** Any difference in a ServiceURI's text may matter to the network that reads it. */
function routeKey(record: BoundaryRecord): string {
  return JSON.stringify([uriOf(record), serviceKey(record)]);
}

function callKey(record: BoundaryRecord): string {
  return `${agencyKey(record)} ${routeKey(record)}`;
}

export function callChangesOf(change: Change): CallChange[] {
  const layers = changedLayers(change).filter((layer) => layer !== PROVISIONING);
  return layers.flatMap((layer) => {
    const shifts = changedAreasIn(change, layer, callKey).filter(
      ({ givesWay, gained }) => !givesWay || !gained.every(change.isBackdrop),
    );
    const moves = shifts.flatMap((shift) =>
      pairsIn(shift).map(({ giver, taker }) => {
        const differs = (record: BoundaryRecord | undefined, others: BoundaryRecord[]): BoundaryRecord[] =>
          record && ![...others, ...shift.kept].map(routeKey).includes(routeKey(record)) ? [record] : [];
        const rerouted = [...differs(giver, shift.gained), ...differs(taker, shift.lost)];
        return { polygon: shift.polygon, span: shift.span, giver, taker, rerouted };
      }),
    );
    const alike = groupBy(moves, ({ giver, taker, rerouted }) =>
      JSON.stringify([giver && callKey(giver), taker && callKey(taker), rerouted.map(callKey)]),
    );
    return [...alike.values()].flatMap((own) => {
      // Adding a vertex to an edge makes a hairline. A whole record is not one, however narrow.
      const pieces = piecesOf(own, change.at).filter(
        ({ polygon, patches }) =>
          widthOver(polygon, change.head.config.tolerance.widthMeters) ||
          patches.some(({ giver, taker }) => giver && taker && equalsTopologically(giver.shape, taker.shape)),
      );
      return [...groupBy(pieces, ({ span }) => `${span.from} ${span.until}`).values()].map((together) => {
        const [{ span, patches }] = together;
        const [{ giver, taker, rerouted }] = patches;
        return { layer, giver, taker, rerouted, span, shape: together.map(({ polygon }) => polygon) };
      });
    });
  });
}

/** The changes that no transfer shows, because the agency is the same. */
export function reroutesOf(calls: readonly CallChange[], change: Change): Reroute[] {
  return calls.flatMap((call) => {
    const { layer, giver, taker, shape, span } = call;
    if (!giver || !taker || agencyKey(giver) !== agencyKey(taker)) return [];
    return {
      layer,
      agency: textOf(taker.properties.Agency_ID) ?? null,
      from: uriOf(giver) ?? null,
      to: uriOf(taker) ?? null,
      areaM2: Number(areaOf(shape).toFixed(4)),
      ...scheduleOf(span, change).dates,
      message: callSentence(call, change),
    };
  });
}

export function callSentence({ giver, taker, shape, span }: CallChange, change: Change): string {
  const calls = `calls from ${areaText(areaOf(shape), change.head.config.units)} of ${recordName((giver ?? taker) as BoundaryRecord)}`;
  const { when } = scheduleOf(span, change);
  const [from, to] = [giver, taker].map((record) => (record && uriOf(record) ? quote(uriOf(record)) : "no ServiceURI"));
  if (!giver) return `${calls} start going to ${to}${when}`;
  if (!taker) return `${calls} stop going to ${from}${when}`;
  const [oldUrn, newUrn] = [giver, taker].map(({ properties }) => quote(properties.ServiceURN ?? null));
  const service = serviceKey(giver) === serviceKey(taker) ? "" : ` for the service ${newUrn} instead of ${oldUrn}`;
  return `${calls} go to ${to}${uriOf(giver) === uriOf(taker) ? "" : ` instead of ${from}`}${service}${when}`;
}
