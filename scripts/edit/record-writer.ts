// Plans the writing of records, with NGUIDs and file names that nothing else has. One plan may edit a record several
// times, each step working on the data as the last left it. It may start from the data as stored, or with its
// placeholders fitted. A fitted placeholder that is edited is written as fitted, and the others stay as they are.

import { asStored } from "../area/backdrop/backdrop.js";
import { compareText, unique } from "../collections.js";
import { featuresIn, readFeature } from "../formats/gis/geojson.js";
import { parseJson } from "../formats/json.js";
import { bboxOf } from "../geometry/bbox.js";
import { identical, type Shape } from "../geometry/shape.js";
import { type BoundaryFile, type BoundaryRecord, type Dataset, spanOf } from "../repository/dataset.js";
import { canonicalProperties, canonicalText } from "../repository/files/canonical-text.js";
import { recordFile, slug } from "../repository/files/layout.js";
import type { Provider } from "../repository/files/provider.js";
import { withoutId } from "../repository/files/verbatim.js";
import { isPlaceholder } from "../repository/placeholder.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now, parseInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import { keyOf, newNguid, type Properties, textOf } from "../standards/values.js";
import type { KnownProvider } from "./defaults.js";
import { repairText } from "./repair-text.js";

export interface RecordEdit {
  file: string;
  change: "added" | "modified" | "unchanged" | "removed";
  /** What is removed is only a placeholder. */
  placeholder?: true;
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
  /** The last result, until the plan changes. Its placeholders are then fitted only once. */
  private lastResult?: Dataset;
  private readonly nguids: Set<string | undefined>;
  private readonly paths: Set<string>;
  private readonly lastNumbers = new Map<string, number>();
  private readonly lastIds = new Map<string, number>();

  constructor(readonly dataset: Dataset) {
    const { records: stored, unreadable } = asStored(dataset);
    const records = [...stored, ...dataset.records];
    this.providers = new Map(dataset.providers);
    this.originals = new Map(dataset.records.map((record) => [record.file, record]));
    this.extent = dataset.extent;
    this.nguids = new Set(records.map(({ nguid }) => keyOf(nguid)));
    this.paths = new Set([...records, ...unreadable].map(({ file }) => file.toLowerCase()));
    for (const { provider, layer, properties } of stored) {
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
    this.set(file, { file, provider, layer, properties, shape, box, span, nguid, verbatim });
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
    this.lastResult = undefined;
  }

  keepExtent(): void {
    this.extent = this.dataset.extent;
    this.lastResult = undefined;
  }

  keep(record: BoundaryRecord): void {
    this.set(record.file, record);
  }

  remove({ file }: BoundaryRecord): void {
    if (this.originals.has(file)) this.set(file, null);
    else this.forget(file);
  }

  /** Drops whatever was planned for a file. */
  forget(file: string): void {
    this.planned.delete(file);
    this.lastResult = undefined;
  }

  private set(file: string, record: BoundaryRecord | null): void {
    this.planned.set(file, record);
    this.lastResult = undefined;
  }

  /** The data that the plan started from, with the edits so far. Its `tree` is still the old one. */
  edited(): Dataset {
    const records = recordsAfter(this.dataset, this.planned);
    return { ...this.dataset, providers: this.providers, records, extent: this.extent };
  }

  /** The data as the files would have it. Until something is planned that is the stored data, which is fitted already. */
  result(): Dataset {
    const stored = asStored(this.dataset);
    const extent = this.extent === this.dataset.extent ? stored.extent : this.extent;
    if (this.planned.size === 0 && extent === stored.extent && this.providers.size === stored.providers.size)
      return stored;
    this.lastResult ??= { ...stored, providers: this.providers, records: recordsAfter(stored, this.writes()), extent };
    return this.lastResult;
  }

  /** By file, each record that is to be written or deleted. */
  private writes(): Map<string, BoundaryRecord | null> {
    const writes = new Map([...this.planned].filter(([file, record]) => record !== this.originals.get(file)));
    // The backdrop may have made a chain of records from one file, and none of them can be stored without the others.
    const sources = new Set([...writes.keys()].flatMap((file) => this.originals.get(file)?.stored ?? []));
    for (const { stored, ...record } of this.originals.values()) {
      if (!stored || !sources.has(stored) || writes.has(record.file)) continue;
      const properties = { ...record.properties, DateUpdate: nextDateUpdate(record.properties) };
      writes.set(record.file, { ...record, properties, fault: undefined, reformatted: undefined });
    }
    return writes;
  }

  /** A sentence for each invalid polygon that the plan writes in its repaired form. */
  repairs(): string[] {
    const { tree, config } = this.dataset;
    return [...this.planned].flatMap(([file, record]) => {
      const original = this.originals.get(file);
      if (!record || record.fault || !original?.fault) return [];
      const { shape } = readFeature(featuresIn(parseJson(tree.read((original.stored ?? original).file)))[0]);
      return `Repaired the invalid polygon in ${file}. ${repairText(shape, original.shape, config.units)}`;
    });
  }

  plan(): { changes: Changes; records: RecordEdit[] } {
    const changes: Changes = new Map(this.changes);
    const writes = this.writes();
    const stored = new Map(asStored(this.dataset).records.map((record) => [record.file, record]));
    const records = unique([...this.planned.keys(), ...writes.keys()]).flatMap((file): RecordEdit[] => {
      const record = writes.get(file);
      if (!record && !stored.has(file)) return [];
      if (record === undefined) return [{ file, change: "unchanged" }];
      changes.set(file, record && canonicalText(record, record.layer.fields));
      const original = stored.get(file);
      if (!record && original && isPlaceholder(original)) return [{ file, change: "removed", placeholder: true }];
      if (!record) return [{ file, change: "removed" }];
      return [{ file, change: original ? "modified" : "added" }];
    });
    if (this.extent && this.extent !== this.dataset.extent)
      changes.set(this.extent.file, canonicalText(this.extent, []));
    return { changes, records };
  }
}

function recordsAfter({ records }: Dataset, edits: ReadonlyMap<string, BoundaryRecord | null>): BoundaryRecord[] {
  const byFile = new Map<string, BoundaryRecord | null>(records.map((record) => [record.file, record]));
  for (const [file, record] of edits) byFile.set(file, record);
  return [...byFile.values()].filter((record) => record !== null).sort((a, b) => compareText(a.file, b.file));
}
