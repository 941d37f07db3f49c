// From a status to what the page carries of it.

import { groupBy, remember, unique } from "../collections.js";
import type { Shape } from "../geometry/shape.js";
import type { Status } from "../status/model.js";
import { count, lengthText, type Units } from "../words.js";
import { toRuns, VertexIndex } from "./border-runs.js";
import type { MapFinding, MapStatus } from "./model.js";

/** A provisioning boundary, and the index under which the page has its shape. */
export interface Outline {
  provider: string;
  index: number;
  shape: Shape;
}

export function statusContent(
  status: Status,
  outlines: readonly Outline[],
  findings: readonly MapFinding[],
  units: Units | undefined,
): MapStatus {
  const listedAs = new Map(findings.flatMap((listed) => (listed.merged ?? [listed]).map(({ id }) => [id, listed.id])));
  const byProvider = groupBy(outlines, ({ provider }) => provider);
  const indexes = new Map<string, VertexIndex>();
  const indexOf = (provider: string): VertexIndex =>
    remember(
      indexes,
      provider,
      () => new VertexIndex((byProvider.get(provider) ?? []).map(({ index, shape }) => [index, shape])),
    );
  return {
    progress: progressLines(status.summary, units),
    providers: status.providers.map(({ findings: _ids, name: _name, ...provider }) => provider),
    borders: status.borders.map((border) => ({
      ...border,
      findings: unique(border.findings.flatMap((id) => listedAs.get(id) ?? [])),
      lines: border.lines.map((line) => toRuns(line, border.providers.map(indexOf))),
    })),
  };
}

function progressLines(
  { providers, submitted, attested, overdue, borders }: Status["summary"],
  units: Units | undefined,
): string[] {
  const all = Object.values(borders).reduce((sum, each) => sum + each.count, 0);
  return [
    `${submitted} of ${count(providers, "provider")} submitted, ${attested} attested, ${overdue} overdue.`,
    `${borders.agreed.count} of ${count(all, "border")} agreed (${lengthText(borders.agreed.lengthM, units)}), ${borders.disputed.count} disputed.`,
  ];
}
