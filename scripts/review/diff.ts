import { asStored } from "../area/backdrop/backdrop.js";
import { withBackdrops } from "../area/open.js";
import { compareText } from "../collections.js";
import { recordName } from "../repository/dataset.js";
import type { Comparison } from "../repository/git/comparison.js";
import { type FieldChange, latest, type RecordChange } from "../repository/record-changes.js";
import { now } from "../standards/dates.js";
import { callChangesOf, type Reroute, reroutesOf } from "./call-changes.js";
import { changedAreasIn, changedLayers } from "./changed-areas.js";
import { changeBetween } from "./giving-way.js";
import { type Notice, noticesOf } from "./notices.js";
import { type Party, partiesOf } from "./parties.js";
import { givingWayNotices } from "./placeholder-parties.js";
import { type Transfer, transfersOf } from "./transfers.js";

export interface ChangedRecord {
  change: "added" | "removed" | "modified";
  layer: string;
  nguid: string | null;
  file: string;
  name: string;
  provider: string;
  /** The rest is for a modified record. */
  fields?: FieldChange[];
  reshaped?: boolean;
  /** Only when it moved to another provider's folder. */
  oldProvider?: string;
}

/** What a change does, and who must agree to it. This is the JSON output. */
export interface Diff {
  records: ChangedRecord[];
  transfers: Transfer[];
  reroutes: Reroute[];
  parties: Party[];
  notices: Notice[];
}

/** `at` is the instant from which area is compared, in milliseconds since 1970. */
export function diff(given: Comparison, { at = now() }: { at?: number } = {}): Diff {
  const comparison = withBackdrops(given, at);
  const [base, head] = [comparison.base, comparison.head].map((fitted) => ({ fitted, stored: asStored(fitted) }));
  const change = changeBetween(base, head, at);
  const transfers = transfersOf(change);
  const calls = callChangesOf(change);
  const shifts = changedLayers(change).map((layer) => changedAreasIn(change, layer, ({ provider }) => provider.id));
  const parties = partiesOf(comparison, change, transfers, calls, shifts);
  const givingWay = givingWayNotices(shifts, change);
  for (const { party } of parties) givingWay.delete(party);
  return {
    records: describeRecords(change.edits),
    transfers,
    reroutes: reroutesOf(calls, change),
    parties,
    notices: noticesOf(comparison, givingWay),
  };
}

export function describeRecords(changes: readonly RecordChange[]): ChangedRecord[] {
  const described = changes.map((change): ChangedRecord => {
    const { before, after, fields, reshaped } = change;
    const record = latest(change);
    return {
      change: !before ? "added" : after ? "modified" : "removed",
      layer: record.layer.id,
      nguid: record.nguid ?? null,
      file: record.file,
      name: recordName(record),
      provider: record.provider.id,
      ...(before && after && { fields, reshaped }),
      ...(before && before.provider.id !== record.provider.id && { oldProvider: before.provider.id }),
    };
  });
  return described.sort((a, b) => compareText(a.file, b.file));
}
