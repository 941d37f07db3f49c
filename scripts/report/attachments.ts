import { type Contents, fileName } from "../release/contents.js";
import type { File } from "../release/gis-editions.js";
import type { Report } from "../rules/finding.js";
import { geojsonReport } from "./geojson.js";

/** The files of a release that are reports on it, each with what it is for. */
export async function attachments(contents: Contents, report: Report): Promise<[File, string][]> {
  if (!contents.caution) return [];
  return [
    [[fileName(contents, "FINDINGS", "geojson"), await geojsonReport(report)], "what the check found in this data"],
  ];
}
