// The providers that must agree because of where calls go, wherever the records are kept.

import { isDeepStrictEqual } from "node:util";
import { groupBy, unique } from "../collections.js";
import type { Dataset } from "../repository/dataset.js";
import type { Comparison } from "../repository/git/comparison.js";
import { agencyKey, Stakeholders } from "../repository/speakers.js";
import { compareLayers } from "../standards/layer-order.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { list, quote } from "../words.js";
import { type CallChange, callSentence, uriOf } from "./call-changes.js";
import type { Change } from "./changed-areas.js";
import type { Transfer } from "./transfers.js";

export type Reason = [party: string, reason: string];

export function* forCalls(
  { authority, base, head }: Comparison,
  change: Change,
  transfers: readonly Transfer[],
  calls: readonly CallChange[],
): Iterable<Reason> {
  // A change can give a provider a say, but cannot take it from one that has it.
  const sides = [{ providers: authority.providers, records: base.records }, head].map(
    (source) => new Stakeholders(source, change.at),
  );
  const ofAgency = (agency?: string | null): string[] => (agency ? sides.flatMap((side) => side.ofAgency(agency)) : []);

  const isOnlyBackdrop = (agency: string | null): boolean =>
    head.records
      .filter((record) => agencyKey(record) === agencyKey({ properties: { Agency_ID: agency } }))
      .every(change.isBackdrop);

  const inServices = transfers.filter(({ layer }) => layer !== PROVISIONING);
  for (const [side, verb] of [
    ["from", "lose"],
    ["to", "gain"],
  ] as const) {
    const stakes = inServices
      .filter((transfer) => side === "from" || !isOnlyBackdrop(transfer.to))
      .flatMap((transfer) => ofAgency(transfer[side]).map((id) => ({ id, transfer })));
    for (const [id, own] of groupBy(stakes, ({ id }) => id)) {
      const moved = own.map(({ transfer }) => transfer).sort((a, b) => compareLayers(a.layer, b.layer));
      const agencies = unique(moved.flatMap((transfer) => transfer[side] ?? []));
      const layers = list(unique(moved.map(({ layer }) => layerWord(layer))));
      yield [id, `it speaks for ${list(agencies, 8)}, which ${verb}${agencies.length === 1 ? "s" : ""} ${layers} area`];
    }
  }
  for (const call of calls) {
    const sentence = callSentence(call, change);
    for (const record of [call.giver, call.taker]) {
      if (!record || change.isBackdrop(record)) continue;
      const [agency, uri] = [agencyKey(record), uriOf(record)];
      const speakers = ofAgency(agency);
      const transferred = transfers.some(
        ({ layer, from, to }) => layer === call.layer && [from, to].some((each) => each?.toLowerCase() === agency),
      );
      const sameAgency = call.giver && call.taker && agencyKey(call.giver) === agencyKey(call.taker);
      if (sameAgency || !transferred) for (const id of speakers) yield [id, `it speaks for ${agency}, and ${sentence}`];
      if (!uri || !call.rerouted.includes(record)) continue;
      for (const id of sides.flatMap((side) => side.ofUri(uri)))
        if (!speakers.includes(id)) yield [id, `it answers for ${quote(uri)}, and ${sentence}`];
    }
  }
}

/** Otherwise one change could take a provider's say over its agency, and the next could take the agency's calls. */
export function* forClaims({ base, head }: Comparison, at: number): Iterable<Reason> {
  const claims = ({ providers }: Dataset): unknown[] =>
    [...providers.values()].map(({ id, details }) => [id, details?.domain, details?.agencies]);
  if (isDeepStrictEqual(claims(base), claims(head))) return;
  const { records } = base;
  const [before, after] = [base, head].map(({ providers }) => new Stakeholders({ providers, records }, at));
  const current = records.filter(({ span }) => span.until > at);
  const differ = (old: string[], next: string[]): boolean => !isDeepStrictEqual(old.toSorted(), next.toSorted());
  const asked = new Set<string>();
  for (const agency of unique(current.flatMap((record) => agencyKey(record) ?? []))) {
    if (!differ(before.ofAgency(agency), after.ofAgency(agency))) continue;
    for (const id of before.ofAgency(agency)) {
      asked.add(id);
      yield [id, `it speaks for ${agency}, and who speaks for that agency changes`];
    }
  }
  for (const uri of unique(current.flatMap((record) => uriOf(record) ?? []))) {
    for (const id of before.ofUri(uri))
      if (!asked.has(id) && !after.ofUri(uri).includes(id)) yield [id, `it would no longer answer for ${quote(uri)}`];
  }
}
