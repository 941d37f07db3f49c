import { statusMarkdown, statusText } from "../../report/status/documents.js";
import { bordersGeojson, statusCsv } from "../../report/status/rows.js";
import { progressLines, tablesOf } from "../../report/status/sentences.js";
import { toDoList } from "../../report/status/to-do.js";
import { type Dataset, providerNamed } from "../../repository/dataset.js";
import type { Report } from "../../rules/engine/finding.js";
import type { Status } from "../../status/model.js";
import { providersOf } from "../../status/providers.js";
import { jsonLine, unknownFormat } from "./formats.js";

export interface RenderStatusOptions {
  /** The default is `text`. */
  format?: "text" | "json" | "csv" | "markdown" | "geojson";
  /** Only this provider and its borders, with its to-do list. */
  provider?: string;
}

/** A status, as `ng911 status` prints it. `report` is the one that it was made from. */
export function renderStatus(
  status: Status,
  dataset: Dataset,
  report: Report,
  { format = "text", provider }: RenderStatusOptions = {},
): string {
  const { config } = dataset;
  const id = provider === undefined ? undefined : providerNamed(dataset, provider).id;
  const { at, replaced } = status.summary;
  const isReplaced = id !== undefined && replaced.includes(id);
  const candidates = isReplaced ? providersOf(dataset, report, Date.parse(at)) : status.providers;
  const own = candidates.find((each) => each.provider === id);
  const shown = own
    ? {
        ...status,
        providers: [own],
        borders: status.borders.filter(({ providers }) => providers.includes(own.provider)),
      }
    : status;
  const tasks = own && toDoList(status, report, own, config);
  switch (format) {
    case "json":
      return jsonLine({ ...shown, borders: shown.borders.map(({ lines: _, ...border }) => border), toDo: tasks });
    case "csv":
      return statusCsv(shown, own ? [] : replaced);
    case "geojson":
      return bordersGeojson(shown);
    case "text":
    case "markdown":
      return (format === "text" ? statusText : statusMarkdown)({
        lead: progressLines(status, config),
        toDo: tasks && { title: tasks.length > 0 ? `To do for ${own.name}` : `${own.name} has nothing to do.`, tasks },
        tables: tablesOf(shown, config, own !== undefined),
      });
    default:
      throw unknownFormat(format, "text, json, csv, markdown or geojson");
  }
}
