import type { Feature } from "geojson";
import type { Finding, Report } from "../rules/finding.js";

const MARKER_RADIUS_METERS = 10;

/**
 * Findings as one layer for a GIS. ArcGIS takes one geometry type a layer and no lists in a field, so every
 * geometry is a polygon, a finding at a point is a small circle, and every record has the same flat fields.
 */
export async function geojsonReport({ findings }: Report): Promise<string> {
  const turf = findings.some(({ point, geometry }) => point && !geometry) ? await import("@turf/turf") : undefined;
  const features = findings.map((finding): Feature<Feature["geometry"] | null> => {
    const marker = (): Feature["geometry"] | undefined =>
      finding.point && turf?.circle(finding.point, MARKER_RADIUS_METERS, { units: "meters", steps: 16 }).geometry;
    return { type: "Feature", properties: flatFields(finding), geometry: finding.geometry ?? marker() ?? null };
  });
  const lines = features.map((feature) => JSON.stringify(feature)).join(",\n");
  return `{"type":"FeatureCollection","name":"findings","features":[\n${lines}\n]}\n`;
}

/** A finding as a row of a table. */
export function flatFields(finding: Finding): Record<string, string | number | null> {
  const {
    id,
    rule,
    severity,
    status,
    layer,
    providers,
    files,
    line,
    field,
    message,
    help,
    point,
    areaM2,
    widthM,
    from,
    until,
  } = finding;
  const fields = {
    ...{ id, rule, severity, status, layer, providers: providers.join(", "), files: files.join(", "), line, field },
    ...{ message, help, lat: point?.[1], lon: point?.[0], areaM2, widthM, from, until },
  };
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));
}
