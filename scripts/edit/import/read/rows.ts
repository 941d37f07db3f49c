// From a source's features to rows with sound shapes and the profile's fields.

import { remember } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { descriptionOf, fieldNamed, findField } from "../../../formats/gis/fields.js";
import { withKnownEdges } from "../../../formats/gis/long-edges.js";
import type { SourceFeature } from "../../../formats/gis/source.js";
import { bboxOf, expand, intersects } from "../../../geometry/bbox.js";
import { ringsOf } from "../../../geometry/shape.js";
import { makeValid } from "../../../geometry/validity/make-valid.js";
import type { BoundaryRecord, Dataset } from "../../../repository/dataset.js";
import { now, parseInstant } from "../../../standards/dates.js";
import type { Layer } from "../../../standards/profile.js";
import { upgradedNguid, upgradedUrn } from "../../../standards/upgrade.js";
import { type Properties, textOf } from "../../../standards/values.js";
import { list } from "../../../words.js";
import { repairFeature } from "../../repair-text.js";
import { type Incoming, sameValues, type Target } from "../merge-records.js";
import type { ImportNotes } from "../notes.js";
import type { ImportSettings } from "../saved-options.js";
import { ownValues } from "./borrowed-polygons.js";
import { dissolved } from "./dissolve.js";
import { columnFor, type MappingOptions, mapFields } from "./field-mapping.js";
import type { NguidIndex } from "./nguids.js";
import { requiredValue } from "./providers.js";
import type { Selection } from "./sources.js";

export type FullSettings = ImportSettings & Required<MappingOptions>;

export interface RowContext {
  dataset: Dataset;
  nguids: NguidIndex;
  notes: ImportNotes;
  /** The layers that each feature goes into. */
  layersOf: ReadonlyMap<SourceFeature, Layer[]>;
}

/** The selection without its features that have no area. It must have some that do. */
export function withArea(selection: Selection, notes: ImportNotes): Selection {
  const { source } = selection;
  const empty = new Set(selection.features.filter(({ shape }) => makeValid(shape).shape.length === 0));
  if (empty.size === selection.features.length)
    throw new InputError(`${source.path} holds no polygon with any area`, "Check the layer in your GIS.");
  for (const { row } of empty) remember(notes.dropped, source, () => new Set()).add(row);
  return { ...selection, features: selection.features.filter((feature) => !empty.has(feature)) };
}

/**
 * The flags that apply to these features. The remembered ones are for a steward's own layer: features that are only
 * copies of their records, as a release's are, have been through them already.
 */
export function settingsFor(
  selection: Selection,
  flags: { remembered: ImportSettings; given: FullSettings; combined: FullSettings },
  { dataset, nguids }: RowContext,
): FullSettings {
  const { source, layer, features } = selection;
  const plain = mapFields(source, layer, dataset.config.timeZone, { map: {}, set: {} });
  const isCopy = ({ properties }: SourceFeature): boolean => {
    const values = plain.apply(properties);
    const record = nguids.find(values[layer.idField], layer);
    if (!record || !values.DateUpdate) return false;
    return (
      sameValues(
        record.properties,
        { ...record.properties, ...nguids.inOwnForm(values, record, source.name) },
        layer,
      ) && parseInstant(values.DateUpdate) === parseInstant(record.properties.DateUpdate)
    );
  };
  return features.every(isCopy) ? flags.given : applicable(flags.combined, flags.remembered, selection);
}

/** A file in the standard's own fields, such as a release, does without a remembered flag whose field it lacks. */
export function applicable(
  settings: FullSettings,
  remembered: ImportSettings,
  { source, layer }: Selection,
): FullSettings {
  const standard = (name: string): boolean =>
    layer.fields.some((field) => field.name === name && columnFor(source, field));
  const needless = (column: string | undefined, lastTime: string | undefined, target: string): boolean =>
    column !== undefined &&
    column === lastTime &&
    !findField(source, [column]) &&
    (standard(target) || (standard(layer.idField) && standard("DateUpdate") && standard("Effective")));
  return {
    ...settings,
    map: Object.fromEntries(
      Object.entries(settings.map).filter(([name, column]) => !needless(column, remembered.map?.[name], name)),
    ),
    dissolve: needless(settings.dissolve, remembered.dissolve, layer.idField) ? undefined : settings.dissolve,
  };
}

/** The selection's features must all be the target provider's. */
export function rowsOf(selection: Selection, settings: FullSettings, target: Target, context: RowContext): Incoming[] {
  const { source, features } = selection;
  const { config, layer } = target;
  const { dataset, nguids, notes, layersOf } = context;
  const mapping = mapFields(source, layer, config.timeZone, settings);
  const overridden = layer.fields
    .filter((field) => settings.set[field.name] && columnFor(source, field))
    .map(({ name }) => name);
  if (overridden.length > 0) notes.add(`--set overrides the file's own ${list(overridden)}.`);
  const by = settings.dissolve ? fieldNamed(source, settings.dissolve, "--dissolve") : undefined;
  notes.use(source, [...mapping.columns.values(), by], [...mapping.columns.keys(), ...Object.keys(settings.set)]);

  const sharedWith = (feature: SourceFeature): Layer[] =>
    (layersOf.get(feature) ?? []).filter((each) => each !== layer);
  const own = ownValues(selection, settings, { profile: config.profile, nguids, notes, sharedWith });
  const zones = soundFeatures(selection, target, dataset, notes).map(({ shape }, i) => {
    const { properties, borrowed } = own(features[i], mapping.apply(features[i].properties));
    const record = nguids.find(properties[layer.idField], layer);
    return {
      properties: record ? nguids.inOwnForm(properties, record, source.name) : properties,
      shape,
      borrowed,
      value: by
        ? (descriptionOf(source, by, features[i].properties) ??
          requiredValue(source, features[i], by, "it says which zones are joined"))
        : "",
    };
  });
  notes.add(...mapping.notes);
  const { rows, mixed } = by ? dissolved(zones, layer) : { rows: zones, mixed: [] };
  if (mixed.length > 0) notes.add(`Left ${list(mixed)} empty where the zones that were joined disagree.`);
  return rows.map(({ properties, shape, borrowed }) => ({
    properties: upgraded(properties, target, notes),
    shape,
    borrowed,
  }));
}

/**
 * The features with valid shapes. A long edge follows the records that it is about to update before any others, so
 * that nothing imported since can change an unchanged record.
 */
function soundFeatures(
  { source, features }: Selection,
  { config, provider, layer }: Target,
  { records }: Dataset,
  notes: ImportNotes,
): SourceFeature[] {
  const box = expand(bboxOf(ringsOf(features)), 1e-6);
  const rank = (record: BoundaryRecord): number =>
    (record.provider.id === provider.id ? 0 : 4) +
    (record.layer === layer ? 0 : 2) +
    (record.span.until > now() ? 0 : 1);
  const nearby = records.filter((record) => intersects(record.box, box)).sort((a, b) => rank(a) - rank(b));
  return withKnownEdges(features, source.added, ringsOf(nearby)).map((feature) => {
    const { shape, notes: repairs } = repairFeature(feature, source.name, config.units);
    notes.add(...repairs);
    return { ...feature, shape };
  });
}

function upgraded(given: Properties, { config, layer, provider }: Target, notes: ImportNotes): Properties {
  const [urn, nguid] = [textOf(given.ServiceURN), textOf(given[layer.idField]) ?? textOf(given.Loc_UID)];
  const values = {
    ...(urn && { ServiceURN: upgradedUrn(urn, layer) }),
    ...(nguid && { [layer.idField]: upgradedNguid(nguid, layer, config.profile, provider.details.domain) }),
  };
  notes.upgraded.push(
    ...Object.entries(values)
      .filter(([name, value]) => value !== given[name])
      .map(([name]) => name),
  );
  return { ...given, ...values };
}
