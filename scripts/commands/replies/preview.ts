// An upload's layers and fields, with a few values where those are safe to show.

import { escapeMarkdown } from "../../formats/markdown.js";
import { count, list } from "../../words.js";
import { blocks, errorMarkdown, type Job } from "./answer.js";
import type { Reading } from "./guess.js";
import { mayShow } from "./private-values.js";
import { type LayerContents, labelsOf } from "./uploads.js";

const [MAX_FIELDS, MAX_VALUES, MAX_VALUE_LENGTH] = [40, 3, 50];

/** Layers are left out once about `room` characters are used. */
export function previewMarkdown({ upload, layers, matches }: Reading, job: Job, room: number): string {
  const shown: string[] = [];
  for (const contents of layers) {
    const { name, count: features = 0 } = contents.offer;
    const title = `**${escapeMarkdown(name)}** in ${escapeMarkdown(upload.name)}: ${count(features, "feature")}`;
    const body = contents.error ? errorMarkdown(contents.error, job) : fieldsTable(contents);
    const isMatched = matches.some((match) => match.contents === contents);
    const text = blocks(title, isMatched ? body : blocks("<details><summary>Fields</summary>", body, "</details>"));
    if (blocks(...shown, text).length > room) break;
    shown.push(text);
  }
  const rest = layers.slice(shown.length).map(({ offer }) => offer.name);
  return blocks(...shown, rest.length > 0 && escapeMarkdown(`${upload.name} also has ${list(rest, 20)}.`));
}

function fieldsTable(contents: LayerContents): string {
  const { fields, values } = contents;
  if (fields.length === 0) return "It has no fields.";
  const rows = fields.slice(0, MAX_FIELDS).map((field) => {
    const [labels, all] = [labelsOf(contents, field), values.get(field) ?? []];
    const some = all.slice(0, MAX_VALUES).map((value) => escapeMarkdown(value.slice(0, MAX_VALUE_LENGTH)));
    const sample =
      all.length === 0
        ? "*empty*"
        : mayShow(labels, all)
          ? `${some.join(", ")}${all.length > MAX_VALUES ? ", …" : ""}`
          : "*not shown*";
    return `| ${escapeMarkdown(labels[1] === field ? field : `${field} (${labels[1]})`)} | ${sample} |`;
  });
  const more = fields.length > MAX_FIELDS ? [`| …and ${fields.length - MAX_FIELDS} more | |`] : [];
  return ["| Field | Values |", "|---|---|", ...rows, ...more].join("\n");
}
