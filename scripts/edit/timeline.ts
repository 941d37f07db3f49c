// A record whose shape is to change at one or more instants becomes a chain of records, each expiring as the next
// takes effect.

import { basename } from "node:path/posix";
import { joined, type Stage } from "../area/stages.js";
import { identical } from "../geometry/shape.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { formatInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import type { Properties } from "../standards/values.js";
import { type KnownProvider, known } from "./defaults.js";
import { nextDateUpdate, type RecordWriter } from "./record-writer.js";

/** `stages` cover the record's life from some instant on. What comes before `today` is not kept apart. */
export function rewrite(writer: RecordWriter, record: BoundaryRecord, stages: readonly Stage[], today: number): void {
  const begins = stages[0].span.from;
  const untouched =
    begins > Math.max(record.span.from, today)
      ? [{ span: { from: record.span.from, until: begins }, shape: record.shape }]
      : [];
  const [first, ...later] = joined([...untouched, ...stages]);
  if (later.length === 0 && identical(first.shape, record.shape)) return;
  if (first.shape.length === 0) writer.remove(record);
  else writer.revise(record, first.shape, later.length > 0 ? { Expire: formatInstant(first.span.until) } : {});
  const title = basename(record.file, ".geojson").replace(/-\d{4}-\d\d-\d\d$/, "");
  begin(writer, known(record.provider), record.layer, title, record.properties, later, today, record);
}

/** New records with new NGUIDs, one for each stage that has a shape. `model` is the record that they copy. */
export function begin(
  writer: RecordWriter,
  provider: KnownProvider,
  layer: Layer,
  title: string,
  values: Properties,
  stages: readonly Stage[],
  today: number,
  model?: BoundaryRecord,
): void {
  for (const { span, shape } of joined(stages).filter((stage) => stage.shape.length > 0)) {
    const Effective = span.from > today ? formatInstant(span.from) : null;
    const Expire = span.until < Infinity ? formatInstant(span.until) : null;
    const properties = {
      ...values,
      ...writer.newIdentity(provider, layer),
      DateUpdate: nextDateUpdate(),
      Effective,
      Expire,
    };
    writer.add(
      provider,
      layer,
      Effective ? `${title.slice(0, 28)} ${Effective.slice(0, 10)}` : title,
      properties,
      shape,
      model,
    );
  }
}
