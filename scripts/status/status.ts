import { withBackdrop } from "../area/backdrop/backdrop.js";
import type { Dataset } from "../repository/dataset.js";
import type { Report } from "../rules/engine/finding.js";
import { formatInstant, now } from "../standards/dates.js";
import { bordersOf } from "./borders.js";
import { BORDER_STATES, type ProviderStatus, type Status, type StatusSummary } from "./model.js";
import { providersOf } from "./providers.js";
import { replacedAmong } from "./replaced.js";

export type * from "./model.js";

export interface StatusOptions {
  /** The instant to describe, in milliseconds since 1970. The default is now. */
  at?: number;
  /** From `firstUpdatesOf`. A provider that has never attested and is not in it is timed from now. */
  firstUpdates?: ReadonlyMap<string, number>;
}

/** How far each provider and each border has come. `report` is a check of every provider, from the same instant. */
export function statusOf(opened: Dataset, report: Report, { at = now(), firstUpdates }: StatusOptions = {}): Status {
  const dataset = withBackdrop(opened, at);
  const folders = providersOf(dataset, report, at, firstUpdates);
  const replaced = replacedAmong(folders, dataset, report, at);
  const providers = folders.filter(({ provider }) => !replaced.includes(provider));
  const borders = bordersOf(dataset, report, at);
  const totals = BORDER_STATES.map((state) => {
    const own = borders.filter((border) => border.state === state);
    return [state, { count: own.length, lengthM: own.reduce((sum, { lengthM }) => sum + lengthM, 0) }];
  });
  const summary: StatusSummary = {
    at: formatInstant(at),
    providers: providers.length,
    submitted: providers.filter(hasSubmittedInFull).length,
    attested: providers.filter(({ attested }) => attested).length,
    overdue: providers.filter(({ overdue }) => overdue).length,
    errors: report.findings.filter(({ severity, status }) => severity === "error" && status !== "excepted").length,
    replaced,
    borders: Object.fromEntries(totals),
    unfinished: report.summary.unfinished,
  };
  return { summary, providers, borders };
}

function hasSubmittedInFull({ placeholders, missing, real }: ProviderStatus): boolean {
  return placeholders.length === 0 && missing.length === 0 && real.length > 0;
}
