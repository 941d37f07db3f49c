import { groupBy, unique } from "../collections.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import type { Report } from "../rules/engine/finding.js";
import { formatInstant, parseInstant } from "../standards/dates.js";
import { DAY } from "../standards/time-span.js";
import { attestationAt } from "./attest.js";
import type { LapsingException, ProviderState, ProviderStatus, ScheduledChange } from "./model.js";

const DEFAULT_ATTEST_EVERY_DAYS = 365;
/** An exception is about to lapse for this long before it does. */
const NOTICE = 60 * DAY;

export function providersOf(
  dataset: Dataset,
  report: Report,
  at: number,
  firstUpdates?: ReadonlyMap<string, number>,
): ProviderStatus[] {
  const { config } = dataset;
  const errors = report.findings.filter(({ severity, status }) => severity === "error" && status !== "excepted");
  const byProvider = groupBy(dataset.records, ({ provider }) => provider);
  const layersOf = (records: readonly BoundaryRecord[]): string[] =>
    [...config.profile.layers.keys()].filter((id) => records.some(({ layer }) => layer.id === id));

  return [...dataset.providers.values()].map((provider) => {
    const records = byProvider.get(provider) ?? [];
    const current = records.filter(({ span }) => span.until > at);
    const updates = current
      .flatMap((record) => (isPlaceholder(record) ? [] : (parseInstant(record.properties.DateUpdate) ?? [])))
      .sort((a, b) => a - b);
    const attested = attestationAt(provider, at)?.date;
    // Until it first attests, the time runs from its oldest record.
    const since =
      attested ?? (updates.length > 0 ? Math.min(updates[0], firstUpdates?.get(provider.id) ?? Infinity) : undefined);
    const due = since === undefined ? undefined : since + (config.attestEveryDays ?? DEFAULT_ATTEST_EVERY_DAYS) * DAY;
    const findings = errors.filter(({ providers }) => providers.includes(provider.id)).map(({ id }) => id);
    const facts = {
      placeholders: layersOf(current.filter(isPlaceholder)),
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

function timeOrNull(instant: number | undefined): string | null {
  return instant === undefined ? null : formatInstant(instant);
}

function stateOf(facts: Pick<ProviderStatus, "placeholders" | "errors" | "overdue" | "attested">): ProviderState {
  if (facts.placeholders.length > 0) return "placeholder";
  if (facts.errors > 0) return "errors";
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

function scheduledOf(
  records: readonly BoundaryRecord[],
  at: number,
  layersOf: (records: readonly BoundaryRecord[]) => string[],
): ScheduledChange[] {
  return unique(records.flatMap(({ span }) => [span.from, span.until]))
    .filter((instant) => instant > at && instant < Infinity)
    .sort((a, b) => a - b)
    .map((instant) => {
      const starting = records.filter(({ span }) => span.from === instant);
      const ending = records.filter(({ span }) => span.until === instant);
      const layers = layersOf([...starting, ...ending]);
      return { at: formatInstant(instant), layers, starting: starting.length, ending: ending.length };
    });
}
