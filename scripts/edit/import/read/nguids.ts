// The record that an incoming NGUID stands for. A release's GeoPackage has every profile's records in NENA version 3's
// form, so an NGUID is looked up in that form too.

import { groupBy, remember } from "../../../collections.js";
import { byNguid } from "../../../release/contents.js";
import type { BoundaryRecord, Dataset } from "../../../repository/dataset.js";
import { isDomain } from "../../../repository/files/provider.js";
import { releasedUrn } from "../../../standards/conventions/own-urn.js";
import { type Layer, loadProfile, type Profile } from "../../../standards/profile.js";
import { upgradedNguid, upgradedUrn } from "../../../standards/upgrade.js";
import { keyOf, type Properties, textOf } from "../../../standards/values.js";

export class NguidIndex {
  private readonly exact: Map<string | undefined, BoundaryRecord[]>;
  private readonly byNenaForm = new Map<Layer, Map<string, BoundaryRecord>>();
  private nena?: Profile;

  constructor(private readonly dataset: Dataset) {
    this.exact = groupBy(dataset.records, ({ nguid }) => keyOf(nguid));
    this.exact.delete(undefined);
  }

  /** The layers that have a record with this NGUID. */
  layersWith(nguid: unknown): Layer[] {
    return (this.exact.get(keyOf(nguid)) ?? []).map(({ layer }) => layer);
  }

  /** The layer's record with this NGUID, unless several have it. */
  find(nguid: unknown, layer: Layer): BoundaryRecord | undefined {
    const key = keyOf(nguid);
    const records = (this.exact.get(key) ?? []).filter((record) => record.layer === layer);
    if (records.length > 0) return records.length === 1 ? records[0] : undefined;
    return key?.startsWith("urn:") ? this.nenaForms(layer).get(key) : undefined;
  }

  /** Where a value is only a release's form of the record's own, gives the record's own. */
  inOwnForm(given: Properties, record: BoundaryRecord, sourceName: string): Properties {
    const { layer, properties, provider } = record;
    const nenaLayer = this.nenaLayer(layer);
    const converted = keyOf(given[layer.idField]) !== keyOf(record.nguid);
    const urn = textOf(properties.ServiceURN);
    const released = urn && releasedUrn(urn, layer);
    const kept = released && given.ServiceURN === released ? { ...given, ServiceURN: urn } : given;
    if (!converted && (sourceName !== nenaLayer.name || this.dataset.config.profile.id === "nena-3")) return kept;
    return {
      ...kept,
      [layer.idField]: record.nguid,
      ...(released && given.ServiceURN === upgradedUrn(released, nenaLayer) && { ServiceURN: urn }),
      // Virginia's Source may be a name in words, for which the provider's domain stood in.
      ...(!isDomain(properties.Source) && given.Source === provider.details?.domain && { Source: properties.Source }),
    };
  }

  private nenaProfile(): Profile {
    const layers = [...this.dataset.config.profile.layers.values()];
    const extras = Object.fromEntries(layers.map(({ id, name, indicator }) => [id, { name, indicator }]));
    this.nena ??= loadProfile("nena-3", () => undefined, extras);
    return this.nena;
  }

  private nenaLayer({ id }: Layer): Layer {
    return this.nenaProfile().layers.get(id) as Layer;
  }

  private nenaForms(layer: Layer): Map<string, BoundaryRecord> {
    return remember(this.byNenaForm, layer, () => {
      const forms = new Map<string, BoundaryRecord>();
      const records = this.dataset.records.filter((record) => record.layer === layer).sort(byNguid);
      for (const record of records) {
        const { nguid, provider } = record;
        if (!nguid) continue;
        // As in a release, the second of two NGUIDs with one form keeps its prefix.
        const domain = provider.details?.domain ?? provider.id;
        const form = [false, true]
          .map((whole) => upgradedNguid(nguid, this.nenaLayer(layer), this.nenaProfile(), domain, whole).toLowerCase())
          .find((each) => !forms.has(each));
        if (form) forms.set(form, record);
      }
      return forms;
    });
  }
}
