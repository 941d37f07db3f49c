import type { SyncReport } from "../../civic/sync.js";
import { readinessMarkdown, readinessText } from "../../report/readiness.js";
import { type Dataset, providerNamed } from "../../repository/dataset.js";
import { now } from "../../standards/dates.js";
import { type RenderOptions, renderReport } from "./render-report.js";

export interface RenderSyncOptions extends Omit<RenderOptions, "format"> {
  /** The provider that `sync` was run for. */
  provider: string;
  /** The default is `text`. */
  format?: RenderOptions["format"] | "html";
}

/** A readiness report, as `ng911 sync` prints it. */
export async function renderSync(
  report: SyncReport,
  dataset: Dataset,
  { provider, format = "text", all, at = now() }: RenderSyncOptions,
): Promise<string> {
  if (format === "text") return readinessText(report, all);
  if (format === "markdown") return readinessMarkdown(report);
  if (format !== "html") return renderReport(report, dataset, { format, at });
  const title = `NG9-1-1 readiness of ${providerNamed(dataset, provider).name}`;
  return (await import("../../map/page.js")).mapPage(dataset, report, at, { title });
}
