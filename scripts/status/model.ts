// What `status` tells. This is the JSON output, except for each border's `lines`. Times are RFC 3339, in UTC.

import type { Position } from "../geometry/shape.js";
import type { SyncRates } from "../repository/files/sync-rates.js";
import type { BorderState, ProviderState } from "./states.js";

export * from "./states.js";

export interface Border {
  /** In alphabetical order. */
  providers: [string, string];
  lengthM: number;
  /** How much of that length its two sides do not meet along. With no extent, that need not be a finding. */
  apartM: number;
  state: BorderState;
  /** The IDs of the findings that lie on it. */
  findings: string[];
  /** Those of the two that have attested it as it now runs. */
  attestedBy: string[];
  /** Its stretches, in longitude and latitude: the coordinates of a MultiLineString. */
  lines: Position[][];
}

export interface LapsingException {
  /** The finding that it covers. */
  id: string;
  until: string;
  reason: string;
}

/** The records of one provider that take effect or expire at one instant. */
export interface ScheduledChange {
  at: string;
  layers: string[];
  starting: number;
  ending: number;
}

export interface ProviderStatus {
  provider: string;
  name: string;
  state: ProviderState;
  /** The layers in which it still has a placeholder. */
  placeholders: string[];
  /** The layers in which it has a real record, in force or to come. */
  real: string[];
  /** The required layers, provisioning among them, in which it has not even a placeholder. */
  missing: string[];
  /** How many errors it has a part in, less the excepted ones, and their IDs. */
  errors: number;
  findings: string[];
  lapsing: LapsingException[];
  /** The latest DateUpdate of its real records. */
  lastUpdate: string | null;
  attested: string | null;
  /** When its next attestation is due. Null until it has a real record or has attested. */
  due: string | null;
  overdue: boolean;
  scheduled: ScheduledChange[];
  sync: SyncRates | null;
}

export interface StatusSummary {
  /** The instant described. */
  at: string;
  providers: number;
  /** Providers that have every required layer and no placeholder, that have ever attested, and that are overdue. */
  submitted: number;
  attested: number;
  overdue: number;
  errors: number;
  /** The folders whose whole area others' real data has taken. They are in no count, and not among the `providers`. */
  replaced: string[];
  borders: Record<BorderState, { count: number; lengthM: number }>;
  /** Rules that could not finish. While there is one, no border is `matched` or `agreed`. */
  unfinished: number;
}

export interface Status {
  summary: StatusSummary;
  providers: ProviderStatus[];
  borders: Border[];
}
