import { type Dataset, providerNamed } from "../repository/dataset.js";
import { syncRatesFile } from "../repository/files/layout.js";
import { jsonText } from "../repository/files/provider.js";
import type { SyncRates } from "../repository/files/sync-rates.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now } from "../standards/dates.js";
import type { SyncReport } from "./sync.js";

/** Keeps a report's figures for `status`. Each is named here, so that no address or file name can come along. */
export function planSyncRates(dataset: Dataset, report: SyncReport, { provider }: { provider: string }): Changes {
  const figures: SyncRates = {
    date: formatInstant(now()),
    errors: report.summary.errors,
    warnings: report.summary.warnings,
    rates: report.rates.map(({ from, to, compared, matched, excepted, rate }) => ({
      from,
      to,
      compared,
      matched,
      excepted,
      rate,
    })),
  };
  return new Map([[syncRatesFile(providerNamed(dataset, provider).id), jsonText(figures)]]);
}
