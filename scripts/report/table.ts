import type { Finding } from "../rules/finding.js";

/** A finding as a row of a table, or of a GIS layer: no lists, and the same columns every time. */
export const FINDING_COLUMNS = [
  ...["id", "rule", "severity", "status", "layer", "providers", "files", "line", "field", "message", "help"],
  ...["lat", "lon", "areaM2", "widthM", "from", "until"],
];

export function findingRow(finding: Finding): unknown[] {
  const { providers, files, point } = finding;
  const flat: Record<string, unknown> = {
    ...finding,
    providers: providers.join(", "),
    files: files.join(", "),
    lat: point?.[1],
    lon: point?.[0],
  };
  return FINDING_COLUMNS.map((column) => flat[column] ?? null);
}
