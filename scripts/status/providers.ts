import { withBackdrop } from "../area/backdrop/backdrop.js";
import { groupBy, unique } from "../collections.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { isPlaceholder, isReal } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import { isGuest } from "../repository/speakers.js";
import type { Report } from "../rules/engine/finding.js";
import { formatInstant, now, parseInstant } from "../standards/dates.js";
import { PROVISIONING } from "../standards/profile.js";
import { DAY, inForce } from "../standards/time-span.js";
import { attestationAt } from "./attest.js";
import type { LapsingException, ProviderState, ProviderStatus, ScheduledChange } from "./model.js";

const DEFAULT_ATTEST_EVERY_DAYS = 365;
/** An exception is about to lapse for this long before it does. */
const NOTICE = 60 * DAY;

/** Whether a record is its provider's own real data: no placeholder, and no agency that a neighbor brought in. */
export function isSubmitted(record: BoundaryRecord, dataset: Dataset, at: number): boolean {
  return !isPlaceholder(record) && !isGuest(record, dataset, at);
}

/** One for every folder. */
export function providersOf(
  opened: Dataset,
  report: Report,
  at: number,
  firstUpdates?: ReadonlyMap<string, number>,
): ProviderStatus[] {
  const dataset = withBackdrop(opened, at);
  const { config } = dataset;
  const errors = report.findings.filter(({ severity, status }) => severity === "error" && status !== "excepted");
  const byProvider = groupBy(dataset.records, ({ provider }) => provider);
  const layersOf = (records: readonly BoundaryRecord[]): string[] =>
    [...config.profile.layers.keys()].filter((id) => records.some(({ layer }) => layer.id === id));

  return [...dataset.providers.values()].map((provider) => {
    const records = byProvider.get(provider) ?? [];
    const current = records.filter(({ span }) => span.until > at);
    const real = current.filter(isReal);
    const updates = real.flatMap(({ properties }) => parseInstant(properties.DateUpdate) ?? []).sort((a, b) => a - b);
    const attested = attestationAt(provider, at)?.date;
    const hasSubmitted = real.some((record) => isSubmitted(record, dataset, at));
    const entered = hasSubmitted ? (firstUpdates?.get(provider.id) ?? now()) : undefined;
    const since = attested ?? entered;
    const due = since === undefined ? undefined : since + (config.attestEveryDays ?? DEFAULT_ATTEST_EVERY_DAYS) * DAY;
    const findings = errors.filter(({ providers }) => providers.includes(provider.id)).map(({ id }) => id);
    const facts = {
      placeholders: layersOf(current.filter(isPlaceholder)),
      real: layersOf(real),
      missing: missingLayers(dataset, provider.id, current, at),
      errors: findings.length,
      findings,
      lapsing: lapsingOf(dataset, provider.id, at),
      lastUpdate: timeOrNull(updates.at(-1)),
      attested: timeOrNull(attested),
      due: timeOrNull(due),
      overdue: due !== undefined && due < at,
      scheduled: scheduledOf(records, at, layersOf),
      sync: provider.syncRates ?? null,
    };
    return { provider: provider.id, name: provider.name, state: stateOf(facts), ...facts };
  });
}

/**
 * The required layers with no record in force at `at` or, if its boundary is yet to take effect, when that does. A file
 * that cannot be read is an error, and its layer is not also missing.
 */
function missingLayers(dataset: Dataset, id: string, current: readonly BoundaryRecord[], at: number): string[] {
  const starts = current.filter(isProvisioning).map(({ span }) => span.from);
  const start = starts.length > 0 ? Math.max(at, Math.min(...starts)) : at;
  const present = new Set([
    ...current.filter(({ span }) => inForce(span, start)).map(({ layer }) => layer.id),
    ...dataset.unreadable.filter(({ provider }) => provider === id).map(({ layer }) => layer),
  ]);
  return unique([PROVISIONING, ...dataset.config.requiredLayers]).filter((layer) => !present.has(layer));
}

function timeOrNull(instant: number | undefined): string | null {
  return instant === undefined ? null : formatInstant(instant);
}

function stateOf(facts: Omit<ProviderStatus, "provider" | "name" | "state">): ProviderState {
  if (facts.placeholders.length > 0) return "placeholder";
  if (facts.errors > 0) return "errors";
  // One with no data at all is no further along than one with placeholders.
  if (facts.real.length === 0 && !facts.attested) return "placeholder";
  if (facts.overdue) return "overdue";
  return facts.attested ? "attested" : "unattested";
}

/** When an exception lapses, each provider that it names has an error, whichever of them keeps the file. */
function lapsingOf({ exceptions }: Dataset, id: string, at: number): LapsingException[] {
  return exceptions
    .filter(({ provider, entry }) => provider === id || entry.providers.includes(id))
    .filter(({ lapses }) => lapses > at && lapses <= at + NOTICE)
    .sort((a, b) => a.lapses - b.lapses)
    .map(({ entry, lapses }) => ({ id: entry.id, until: formatInstant(lapses), reason: entry.reason }));
}

/** Only dates that its files have count. The others are the backdrop's, where a placeholder gives way to real data. */
function scheduledOf(
  records: readonly BoundaryRecord[],
  at: number,
  layersOf: (records: readonly BoundaryRecord[]) => string[],
): ScheduledChange[] {
  const dated = (end: "from" | "until"): BoundaryRecord[] =>
    records.filter(({ span, stored }) => !stored || stored.span[end] === span[end]);
  const [starts, ends] = [dated("from"), dated("until")];
  return unique([...starts.map(({ span }) => span.from), ...ends.map(({ span }) => span.until)])
    .filter((instant) => instant > at && instant < Infinity)
    .sort((a, b) => a - b)
    .map((instant) => {
      const starting = starts.filter(({ span }) => span.from === instant);
      const ending = ends.filter(({ span }) => span.until === instant);
      const layers = layersOf([...starting, ...ending]);
      return { at: formatInstant(instant), layers, starting: starting.length, ending: ending.length };
    });
}
