// `status` for a spreadsheet or a GIS.

import type { Border, ProviderStatus, Status } from "../../status/model.js";
import { csvText } from "../csv.js";
import { collectionText } from "../geojson.js";
import { ratesText } from "./sentences.js";

const COLUMNS = [
  ...["kind", "provider", "neighbor", "name", "state", "placeholders", "errors", "lastUpdate", "attested", "due"],
  ...["overdue", "lapsing", "scheduled", "syncDate", "syncRates", "lengthM", "findings", "attestedBy", "apartM"],
  ...["real", "missing"],
];

/** A row for each provider, then one for each border, then one for each of the `replaced` folders. */
export function statusCsv({ providers, borders }: Status, replaced: readonly string[]): string {
  const rows: Record<string, unknown>[] = [
    ...providers.map(providerRow),
    ...borders.map(borderRow),
    ...replaced.map((provider) => ({ kind: "replaced", provider })),
  ];
  return csvText(
    COLUMNS,
    rows.map((row) => COLUMNS.map((column) => row[column])),
  );
}

function providerRow(status: ProviderStatus): Record<string, unknown> {
  const { findings: _, ...own } = status;
  return {
    ...own,
    kind: "provider",
    placeholders: status.placeholders.join(", "),
    real: status.real.join(", "),
    missing: status.missing.join(", "),
    lapsing: status.lapsing.map(({ id, until }) => `${id} ${until}`).join(", "),
    scheduled: status.scheduled.map(({ at }) => at).join(", "),
    syncDate: status.sync?.date,
    syncRates: ratesText(status),
  };
}

function borderRow(border: Border): Record<string, unknown> {
  const [provider, neighbor] = border.providers;
  return { ...borderProperties(border), kind: "border", provider, neighbor };
}

/** No lists, which a GIS cannot filter on. */
function borderProperties({
  providers,
  state,
  lengthM,
  apartM,
  findings,
  attestedBy,
}: Border): Record<string, unknown> {
  return {
    providers: providers.join(", "),
    state,
    lengthM,
    apartM,
    findings: findings.join(", "),
    attestedBy: attestedBy.join(", "),
  };
}

export function bordersGeojson({ borders }: Status): string {
  return collectionText(
    "borders",
    borders.map((border) => ({
      properties: borderProperties(border),
      geometry: { type: "MultiLineString", coordinates: border.lines },
    })),
  );
}
