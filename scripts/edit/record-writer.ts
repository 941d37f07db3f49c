// Plans the writing of records, with NGUIDs and file names that nothing else has.

import type { Shape } from "../geometry/shape.js";
import { canonicalText } from "../repository/canonical-text.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { recordFile, slug } from "../repository/layout.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now, parseInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import { keyOf, newNguid, type Properties } from "../standards/values.js";
import type { KnownProvider } from "./defaults.js";

export interface RecordEdit {
  file: string;
  change: "added" | "modified" | "unchanged" | "removed";
}

/** Now, or just after a record's last edit if that is as recent, so that two edits can always be told apart. */
export function nextDateUpdate(old?: Properties): string {
  const before = parseInstant(old?.DateUpdate) ?? -Infinity;
  // A date far in the future is a mistake, and no edit should follow it there.
  return formatInstant(before >= now() && before < now() + 60_000 ? before + 1000 : now());
}

export class RecordWriter {
  readonly changes: Changes = new Map();
  readonly edits: RecordEdit[] = [];
  private readonly nguids: Set<string | undefined>;
  private readonly paths: Set<string>;
  private readonly lastNumbers = new Map<string, number>();
  private readonly lastIds = new Map<string, number>();

  constructor(private readonly dataset: Dataset) {
    const { records, unreadable } = dataset;
    this.nguids = new Set(records.map(({ nguid }) => keyOf(nguid)));
    this.paths = new Set([...records, ...unreadable].map(({ file }) => file.toLowerCase()));
    for (const { provider, layer, properties } of records) {
      // Counting on from the highest keeps a deleted record's NGUID from being given to another.
      const number = Number(
        properties.Loc_UID ?? /(?:[A-Z:])(\d{1,9})[@:]/i.exec(String(properties[layer.idField]))?.[1],
      );
      const key = `${provider.id} ${layer.id}`;
      if (number > (this.lastIds.get(key) ?? 0) && number < 1e9) this.lastIds.set(key, Math.floor(number));
    }
  }

  /** Keeps an NGUID that is about to arrive from being handed out. */
  reserve(nguid: unknown): void {
    this.nguids.add(keyOf(nguid));
  }

  /** A new NGUID, and the local ID that it is made from where the layer has a field for that. */
  newIdentity({ id: provider, details: { domain } }: KnownProvider, layer: Layer): Properties {
    const key = `${provider} ${layer.id}`;
    let id = (this.lastIds.get(key) ?? 0) + 1;
    const nguid = (): string => newNguid(this.dataset.config.profile, layer, id, domain);
    while (this.nguids.has(keyOf(nguid()))) id++;
    this.reserve(nguid());
    this.lastIds.set(key, id);
    return { [layer.idField]: nguid(), ...(layer.fields.some(({ name }) => name === "Loc_UID") && { Loc_UID: id }) };
  }

  /** `title` becomes the file's name. */
  add(provider: string, layer: Layer, title: string, properties: Properties, shape: Shape): void {
    const path = (name: string): string => recordFile(provider, layer.id, name);
    // Thousands of records may have one name, so the numbering goes on from where it was.
    const name = slug(title, "record");
    let number = this.lastNumbers.get(path(name)) ?? 0;
    let file: string;
    do file = path(++number > 1 ? `${name}-${number}` : name);
    while (this.paths.has(file.toLowerCase()));
    this.lastNumbers.set(path(name), number);
    this.paths.add(file.toLowerCase());
    this.changes.set(file, canonicalText({ properties, shape }, layer.fields));
    this.edits.push({ file, change: "added" });
  }

  replace({ file, layer }: BoundaryRecord, properties: Properties, shape: Shape): void {
    this.changes.set(file, canonicalText({ properties, shape }, layer.fields));
    this.edits.push({ file, change: "modified" });
  }

  /** A new shape and any new values, with a new DateUpdate. */
  revise(record: BoundaryRecord, shape: Shape, values: Properties = {}): void {
    this.replace(record, { ...record.properties, ...values, DateUpdate: nextDateUpdate(record.properties) }, shape);
  }

  keep({ file }: BoundaryRecord): void {
    this.edits.push({ file, change: "unchanged" });
  }

  remove({ file }: BoundaryRecord): void {
    this.changes.set(file, null);
    this.edits.push({ file, change: "removed" });
  }
}
