// Plans the writing of records, with NGUIDs and file names that nothing else has. One plan may edit a record several
// times, each step working on the data as the last left it.

import { compareText } from "../collections.js";
import { featuresIn, readFeature } from "../formats/gis/geojson.js";
import { parseJson } from "../formats/json.js";
import { bboxOf } from "../geometry/bbox.js";
import { identical, type Shape } from "../geometry/shape.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, spanOf } from "../repository/dataset.js";
import { canonicalProperties, canonicalText } from "../repository/files/canonical-text.js";
import { recordFile, slug } from "../repository/files/layout.js";
import type { Provider } from "../repository/files/provider.js";
import { withoutId } from "../repository/files/verbatim.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now, parseInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import { keyOf, newNguid, type Properties, textOf } from "../standards/values.js";
import type { KnownProvider } from "./defaults.js";
import { repairText } from "./repair-text.js";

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
  /** The files other than records and the extent. */
  readonly changes: Changes = new Map();
  /** The dataset's providers, and any that the plan adds. */
  readonly providers: Map<string, Provider>;
  private readonly originals: Map<string, BoundaryRecord>;
  /** By file: the record as it is to be, which may be the original, or null if it is to be deleted. */
  private readonly planned = new Map<string, BoundaryRecord | null>();
  private extent?: BoundaryFile;
  private readonly nguids: Set<string | undefined>;
  private readonly paths: Set<string>;
  private readonly lastNumbers = new Map<string, number>();
  private readonly lastIds = new Map<string, number>();

  constructor(readonly dataset: Dataset) {
    const { records, unreadable } = dataset;
    this.providers = new Map(dataset.providers);
    this.originals = new Map(records.map((record) => [record.file, record]));
    this.extent = dataset.extent;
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

  /** `title` becomes the name of the file, whose path it gives. `model` is the record that it is a copy of. */
  add(
    provider: Provider,
    layer: Layer,
    title: string,
    properties: Properties,
    shape: Shape,
    model?: BoundaryRecord,
  ): string {
    const path = (name: string): string => recordFile(provider.id, layer.id, name);
    // Thousands of records may have one name, so the numbering goes on from where it was.
    const name = slug(title, "record");
    let number = this.lastNumbers.get(path(name)) ?? 0;
    let file: string;
    do file = path(++number > 1 ? `${name}-${number}` : name);
    while (this.paths.has(file.toLowerCase()));
    this.lastNumbers.set(path(name), number);
    this.paths.add(file.toLowerCase());
    this.replace({ file, provider, layer, verbatim: model?.verbatim && withoutId(model.verbatim) }, properties, shape);
    return file;
  }

  replace(
    { file, provider, layer, verbatim: copied }: Pick<BoundaryRecord, "file" | "provider" | "layer" | "verbatim">,
    properties: Properties,
    shape: Shape,
  ): void {
    const [box, span, nguid] = [bboxOf(shape.flat()), spanOf(properties), textOf(properties[layer.idField])];
    const verbatim = (this.planned.get(file) ?? this.originals.get(file))?.verbatim ?? copied;
    this.planned.set(file, { file, provider, layer, properties, shape, box, span, nguid, verbatim });
  }

  /** A new shape and any new values, with a new DateUpdate. An edit that undoes the earlier ones leaves no change. */
  revise(record: BoundaryRecord, shape: Shape, values: Properties = {}): void {
    const original = this.originals.get(record.file);
    const properties = { ...record.properties, ...values };
    const undated = (of: Properties): string =>
      JSON.stringify(canonicalProperties({ ...of, DateUpdate: null }, record.layer.fields));
    if (record === original) this.replace(record, { ...properties, DateUpdate: nextDateUpdate(properties) }, shape);
    else if (
      original &&
      !original.fault &&
      identical(original.shape, shape) &&
      undated(original.properties) === undated(properties)
    )
      this.keep(original);
    else this.replace(record, properties, shape);
  }

  reviseExtent(shape: Shape, properties = this.extent?.properties ?? {}): void {
    if (!this.extent) return;
    const { file, span, verbatim } = this.extent;
    this.extent = { file, span, verbatim, properties, shape, box: bboxOf(shape.flat()) };
  }

  keep(record: BoundaryRecord): void {
    this.planned.set(record.file, record);
  }

  remove({ file }: BoundaryRecord): void {
    if (this.originals.has(file)) this.planned.set(file, null);
    else this.planned.delete(file);
  }

  /** The data as the plan so far would leave it. Its `tree` is still the old one. */
  edited(): Dataset {
    const records = [...new Map<string, BoundaryRecord | null>([...this.originals, ...this.planned]).values()]
      .filter((record) => record !== null)
      .sort((a, b) => compareText(a.file, b.file));
    return { ...this.dataset, providers: this.providers, records, extent: this.extent };
  }

  /** A sentence for each invalid polygon that the plan writes in its repaired form. */
  repairs(): string[] {
    const { tree, config } = this.dataset;
    return [...this.planned].flatMap(([file, record]) => {
      const original = this.originals.get(file);
      if (!record || record.fault || !original?.fault) return [];
      const { shape } = readFeature(featuresIn(parseJson(tree.read(file)))[0]);
      return `Repaired the invalid polygon in ${file}. ${repairText(shape, original.shape, config.units)}`;
    });
  }

  plan(): { changes: Changes; records: RecordEdit[] } {
    const changes: Changes = new Map(this.changes);
    const records = [...this.planned].map(([file, record]): RecordEdit => {
      const original = this.originals.get(file);
      if (record === original) return { file, change: "unchanged" };
      changes.set(file, record && canonicalText(record, record.layer.fields));
      return { file, change: !record ? "removed" : original ? "modified" : "added" };
    });
    if (this.extent && this.extent !== this.dataset.extent)
      changes.set(this.extent.file, canonicalText(this.extent, []));
    return { changes, records };
  }
}
