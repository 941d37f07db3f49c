// Lays incoming polygons over one provider's layer. A polygon takes the place of the record with its NGUID or,
// having none, with its shape, so that importing the same data twice changes nothing.

import { groupBy, remember } from "../collections.js";
import { boxOf } from "../geometry/box.js";
import { identical, type Shape } from "../geometry/shape.js";
import { canonicalProperties, canonicalText } from "../repository/canonical-text.js";
import { type BoundaryRecord, type Dataset, spanOf } from "../repository/dataset.js";
import { freeName, recordFile, slug } from "../repository/layout.js";
import type { Changes } from "../repository/write.js";
import { formatInstant, now, parseInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import { isEmpty, keyOf, newNguid, type Properties, textOf } from "../standards/values.js";
import { derivedValues, type KnownProvider } from "./defaults.js";

export interface Incoming {
  /** Under the layer's field names. */
  properties: Properties;
  /** Valid and canonical. */
  shape: Shape;
}

export interface Merged {
  file: string;
  change: "added" | "modified" | "unchanged";
  properties: Properties;
  /** The fields that were empty and have been given a value. */
  filled: string[];
}

export class LayerMerge {
  private readonly nguids: Set<string | undefined>;
  private readonly paths: Set<string>;
  private readonly lastId = new Map<string, number>();

  /** `rows` are all that will be merged: their own NGUIDs must not be handed out to others first. */
  constructor(
    private readonly dataset: Dataset,
    private readonly layer: Layer,
    private readonly changes: Changes,
    rows: readonly Incoming[],
  ) {
    const { records, unreadable } = dataset;
    this.nguids = new Set(
      [...records.map(({ nguid }) => nguid), ...rows.map((row) => row.properties[layer.idField])].map(keyOf),
    );
    this.paths = new Set([...records, ...unreadable].map(({ file }) => file.toLowerCase()));
  }

  /** `others` are the provider's records in this layer that no row matched. */
  merge(provider: KnownProvider, rows: readonly Incoming[]): { merged: Merged[]; others: BoundaryRecord[] } {
    const waiting = new Set(
      this.dataset.records.filter((record) => record.provider.id === provider.id && record.layer === this.layer),
    );
    const named = rows.map((row) => this.withNguid(row, provider));
    const byNguid = groupBy(waiting, ({ nguid }) => keyOf(nguid));
    const byBox = groupBy(waiting, ({ box }) => box.join());
    const idOf = ({ properties }: Incoming): string | undefined => keyOf(properties[this.layer.idField]);
    const sameId = (row: Incoming): BoundaryRecord[] => (idOf(row) && byNguid.get(idOf(row))) || [];
    const sameShape = (row: Incoming): BoundaryRecord[] =>
      (byBox.get(boxOf(row.shape.flat()).join()) ?? []).filter(({ shape }) => identical(shape, row.shape));
    const sameStart = (row: Incoming) => (record: BoundaryRecord) => record.span.from === spanOf(row.properties).from;

    // Surest matches first, so that a record and its successor, or two rows with one NGUID, keep their own files.
    const matchers: ((row: Incoming) => BoundaryRecord[])[] = [
      (row) => sameId(row).filter(({ shape }) => identical(shape, row.shape)),
      sameId,
      (row) => (idOf(row) ? [] : sameShape(row).filter(sameStart(row))),
      (row) => (idOf(row) || !isEmpty(row.properties.Effective) ? [] : sameShape(row)),
    ];
    const matches = new Map<Incoming, BoundaryRecord>();
    for (const candidates of matchers) {
      for (const row of named.filter((other) => !matches.has(other))) {
        const record = candidates(row).find((candidate) => waiting.delete(candidate));
        if (record) matches.set(row, record);
      }
    }
    return { merged: named.map((row) => this.write(row, matches.get(row), provider)), others: [...waiting] };
  }

  /** Makes an NGUID of a local ID, which has neither an @ nor a URN's colons. */
  private withNguid(row: Incoming, { details }: KnownProvider): Incoming {
    const { idField } = this.layer;
    const id = textOf(row.properties[idField]) ?? textOf(row.properties.Loc_UID);
    if (id === undefined || /@|^urn:/i.test(id)) return row;
    const nguid = newNguid(this.dataset.config.profile, this.layer, id, details.domain);
    this.nguids.add(keyOf(nguid));
    return { ...row, properties: { ...row.properties, [idField]: nguid } };
  }

  private write(
    { properties: given, shape }: Incoming,
    old: BoundaryRecord | undefined,
    provider: KnownProvider,
  ): Merged {
    const { layer } = this;
    const properties = { ...old?.properties, ...given };
    const filled: string[] = [];
    const fill = (name: string, value: unknown): void => {
      if (!isEmpty(properties[name]) || !layer.fields.some((field) => field.name === name)) return;
      const kept = old?.properties[name];
      properties[name] = isEmpty(kept) ? value : kept;
      if (isEmpty(kept)) filled.push(name);
    };
    for (const [name, value] of Object.entries(derivedValues(this.dataset.config, layer, provider.details)))
      fill(name, value);
    const id = (old?.nguid ?? textOf(properties[layer.idField])) ? undefined : this.freeId(provider);
    fill(layer.idField, id && newNguid(this.dataset.config.profile, layer, id, provider.details.domain));
    if (id ?? old?.properties.Loc_UID) fill("Loc_UID", id);

    if (old && !old.fault && identical(old.shape, shape) && this.sameValues(old.properties, properties)) {
      return { file: old.file, change: "unchanged", properties: old.properties, filled: [] };
    }
    const before = parseInstant(old?.properties.DateUpdate);
    if (isEmpty(given.DateUpdate) || (parseInstant(given.DateUpdate) ?? Infinity) <= (before ?? -Infinity)) {
      // Two edits within one second must still be told apart.
      properties.DateUpdate = formatInstant(before === now() ? before + 1000 : now());
      filled.push("DateUpdate");
    }
    const file = old?.file ?? this.freeFile(provider, textOf(properties.DsplayName));
    this.changes.set(file, canonicalText({ properties, shape }, layer.fields));
    return { file, change: old ? "modified" : "added", properties, filled };
  }

  /** A new date alone is no change, unless the record lacked a sound one. */
  private sameValues(old: Properties, next: Properties): boolean {
    const text = (properties: Properties): string =>
      JSON.stringify(canonicalProperties({ ...properties, DateUpdate: null }, this.layer.fields));
    const dated = (parseInstant(old.DateUpdate) ?? Infinity) <= now() + 1000 || old.DateUpdate === next.DateUpdate;
    return dated && !isEmpty(old.DateUpdate) && text(old) === text(next);
  }

  private freeId({ details: { domain } }: KnownProvider): number {
    let id = remember(this.lastId, domain, () => 0) + 1;
    const nguid = (): string | undefined => keyOf(newNguid(this.dataset.config.profile, this.layer, id, domain));
    while (this.nguids.has(nguid())) id++;
    this.nguids.add(nguid());
    this.lastId.set(domain, id);
    return id;
  }

  private freeFile(provider: KnownProvider, title = provider.id): string {
    const path = (name: string): string => recordFile(provider.id, this.layer.id, name);
    const file = path(freeName(slug(title, "record"), (name) => this.paths.has(path(name).toLowerCase())));
    this.paths.add(file.toLowerCase());
    return file;
  }
}
