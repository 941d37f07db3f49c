import type { Dataset } from "../repository/dataset.js";
import type { Report } from "../rules/engine/finding.js";
import { formatInstant, now } from "../standards/dates.js";
import { bordersOf } from "./borders.js";
import { BORDER_STATES, type Status, type StatusSummary } from "./model.js";
import { providersOf } from "./providers.js";

export type * from "./model.js";

export interface StatusOptions {
  /** The instant to describe, in milliseconds since 1970. The default is now. */
  at?: number;
  /** From `firstUpdatesOf`. Without it, a provider that has never attested is timed from its records as they are. */
  firstUpdates?: ReadonlyMap<string, number>;
}

/** How far each provider and each border has come. `report` is a check of every provider, from the same instant. */
export function statusOf(dataset: Dataset, report: Report, { at = now(), firstUpdates }: StatusOptions = {}): Status {
  const providers = providersOf(dataset, report, at, firstUpdates);
  const borders = bordersOf(dataset, report, at);
  const totals = BORDER_STATES.map((state) => {
    const own = borders.filter((border) => border.state === state);
    return [state, { count: own.length, lengthM: own.reduce((sum, { lengthM }) => sum + lengthM, 0) }];
  });
  const summary: StatusSummary = {
    at: formatInstant(at),
    providers: providers.length,
    submitted: providers.filter(({ placeholders, lastUpdate }) => placeholders.length === 0 && lastUpdate).length,
    attested: providers.filter(({ attested }) => attested).length,
    overdue: providers.filter(({ overdue }) => overdue).length,
    errors: report.findings.filter(({ severity, status }) => severity === "error" && status !== "excepted").length,
    borders: Object.fromEntries(totals),
    unfinished: report.summary.unfinished,
  };
  return { summary, providers, borders };
}
