// From a status to what the page carries of it.

import { groupBy, remember, unique } from "../collections.js";
import type { Shape } from "../geometry/shape.js";
import { progressLines } from "../report/status/sentences.js";
import type { Config } from "../repository/files/config.js";
import type { Status } from "../status/model.js";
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
  config: Config,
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
    progress: progressLines(status, config),
    providers: status.providers.map(({ findings: _ids, name: _name, ...provider }) => provider),
    borders: status.borders.map((border) => ({
      ...border,
      findings: unique(border.findings.flatMap((id) => listedAs.get(id) ?? [])),
      lines: border.lines.map((line) => toRuns(line, border.providers.map(indexOf))),
    })),
  };
}
