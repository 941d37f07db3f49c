import { groupBy, remember, unique } from "../collections.js";
import { InputError } from "../errors.js";
import { fieldNamed, findField } from "../formats/fields.js";
import { readSource, type Source, type SourceFeature } from "../formats/source.js";
import { mostlyTheSame } from "../geometry/likeness.js";
import { ringsOf } from "../geometry/shape.js";
import { settle } from "../geometry/validity.js";
import { DEFAULT_TOLERANCE } from "../repository/config.js";
import { type Dataset, layerNamed, spanOf } from "../repository/dataset.js";
import { providerFile } from "../repository/layout.js";
import { jsonText } from "../repository/provider.js";
import type { Changes } from "../repository/write.js";
import { attributeProblems } from "../rules/invalid-attribute.js";
import { now } from "../standards/dates.js";
import { PROVISIONING } from "../standards/profile.js";
import { upgradedNguid, upgradedUrn } from "../standards/upgrade.js";
import { keyOf, type Properties, textOf } from "../standards/values.js";
import { count, grouped, list, placeText } from "../words.js";
import type { KnownProvider } from "./defaults.js";
import { dissolved } from "./dissolve.js";
import { columnFor, type MappingOptions, mapFields, withLayerNames } from "./field-mapping.js";
import { planCodeowners } from "./format.js";
import { providerByField, providerById, requiredValue } from "./import-providers.js";
import { ALL_SERVICES, byService, usualNames } from "./import-services.js";
import { type Incoming, matchRecords, mergeRow, type Target } from "./merge.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";
import { combined, flagsOf, planRecipe, type Recipe, readRecipes } from "./remembered.js";
import { checkWhereabouts } from "./whereabouts.js";

export interface ImportOptions extends Recipe {
  /** A layer, or `all` to split a combined service layer by its URNs. */
  layer: string;
  /** The folder of the provider that all records go to. Give this or `providerField`. */
  provider?: string;
  /** The source field that names each record's provider. Providers that are missing are created. */
  providerField?: string;
  /** Delete the records of the same providers and layer that the source does not have. */
  replace?: boolean;
  /** Do not use the flags remembered from the last import. */
  forget?: boolean;
  onProgress?: (step: string) => void;
}

export interface ImportPlan {
  changes: Changes;
  records: RecordEdit[];
  /** What was filled in, dropped, repaired or left to do, a sentence each. */
  notes: string[];
}

/** What the steward is told afterwards. */
class Tally {
  readonly notes: string[] = [];
  readonly filled: string[] = [];
  readonly upgraded: string[] = [];
  readonly columns = new Set<string | undefined>();
  readonly kept: string[] = [];
  readonly problems: { key: string; message: string }[] = [];
}

/** Works out what importing a layer would write. Nothing is written here. */
export async function planImport(dataset: Dataset, path: string, options: ImportOptions): Promise<ImportPlan> {
  if ((options.provider === undefined) === (options.providerField === undefined)) {
    throw new InputError(
      "import needs one of --provider and --provider-field",
      "Give --provider ID when all the records are one provider's, or --provider-field FIELD when a field says whose each is.",
    );
  }
  const { config, tree } = dataset;
  const wanted = options.layer === ALL_SERVICES ? undefined : layerNamed(config, options.layer);
  const providers = new Map(dataset.providers);
  const only =
    options.provider === undefined ? undefined : providerById(providers, options.provider, wanted?.id === PROVISIONING);
  const recipes = new Map<string, Record<string, Recipe>>();
  const recipesOf = ({ id }: KnownProvider): Record<string, Recipe> =>
    remember(recipes, id, () => readRecipes(tree, id));
  const lastTime = (provider: KnownProvider | undefined, layer: string): Recipe =>
    (provider && !options.forget && recipesOf(provider)[layer]) || {};

  options.onProgress?.(`Reading ${path}`);
  const earlier = lastTime(only, wanted?.id ?? "fire");
  const choice = { layer: options.sourceLayer, usualNames: usualNames(wanted, earlier.sourceLayer) };
  const raw = await readSource(path, {
    ...choice,
    crs: options.crs,
    fallbackCrs: earlier.crs,
    known: ringsOf(dataset.records),
    tolerance: Math.min(config.tolerance.widthMeters, DEFAULT_TOLERANCE.widthMeters),
  });
  options.onProgress?.(`Checking ${count(raw.features.length, "polygon")}`);
  const tally = new Tally();
  const source = withSoundShapes(raw, tally);
  tally.notes.push(
    ...checkWhereabouts(
      path,
      source.features.map(({ shape }) => shape),
      dataset,
    ),
  );
  const providerOf = only ? () => only : providerByField(providers, source, options.providerField as string);
  tally.columns.add(options.providerField && findField(source, [options.providerField]));

  const services = byService(source, config.profile, wanted, {
    map: { ...earlier.map, ...options.map },
    set: { ...earlier.set, ...options.set },
  });
  tally.notes.push(...services.notes);
  const writer = new RecordWriter(dataset);
  const batches = [...services.layers].flatMap(([layer, features]) =>
    [...groupBy(features, providerOf)].map(([provider, own]) => {
      const target = { config, provider, layer, writer };
      const remembered = lastTime(provider, layer.id);
      const recipe = combined(
        { ...remembered, ...withLayerNames(remembered, layer) },
        { ...options, ...withLayerNames(options, layer) },
      );
      const recalled = flagsOf(recipe).filter(
        (flag) => !flagsOf({ ...options, ...withLayerNames(options, layer) }).includes(flag),
      );
      if (recalled.length > 0)
        tally.notes.push(`Used from the last import: ${recalled.join(" ")}. To start afresh, add --forget.`);
      planRecipe(writer.changes, provider.id, recipesOf(provider), layer, recipe);
      return { target, rows: rowsOf(source, own, applicable(recipe, remembered, source, target), target, tally) };
    }),
  );

  options.onProgress?.("Matching records");
  // Every incoming NGUID is set aside before any new one is handed out.
  for (const { target, rows } of batches)
    for (const { properties } of rows) writer.reserve(properties[target.layer.idField]);
  for (const { target, rows } of batches) mergeBatch(rows, target, dataset, !!options.replace, tally);

  const created = [...providers.values()].filter(({ id }) => !dataset.providers.has(id)) as KnownProvider[];
  for (const { id, details } of created) writer.changes.set(providerFile(id), jsonText(details));
  if (created.length > 0) planCodeowners({ ...dataset, providers }, writer.changes);
  return { changes: writer.changes, records: writer.edits, notes: notesOf(tally, source, created) };
}

function withSoundShapes(source: Source, { notes }: Tally): Source {
  const settled = source.features.map((feature) => ({ ...feature, ...settle(feature.shape) }));
  const features = settled.filter(({ shape }) => shape.length > 0);
  if (features.length === 0)
    throw new InputError(`${source.path} holds no polygon with any area`, "Check the layer in your GIS.");
  const dropped = settled.filter(({ shape }) => shape.length === 0).map(({ row }) => String(row));
  notes.push(...source.notes);
  for (const { row, fault } of features)
    if (fault) notes.push(`Repaired feature ${row}: ${fault.reason}, at ${placeText(fault.place)}.`);
  if (dropped.length > 0)
    notes.push(`Dropped ${count(dropped.length, "feature")} with no area: number ${list(dropped, 20)}.`);
  return { ...source, features };
}

type FullRecipe = Recipe & Required<MappingOptions>;

/** A file in the standard's own fields, such as a release, does without a remembered flag whose field it lacks. */
function applicable(recipe: FullRecipe, remembered: Recipe, source: Source, { layer }: Target): FullRecipe {
  const standard = (name: string): boolean =>
    layer.fields.some((field) => field.name === name && columnFor(source, field));
  const needless = (column: string | undefined, lastTime: string | undefined, target: string): boolean =>
    column !== undefined && column === lastTime && !findField(source, [column]) && standard(target);
  return {
    ...recipe,
    map: Object.fromEntries(
      Object.entries(recipe.map).filter(([name, column]) => !needless(column, remembered.map?.[name], name)),
    ),
    dissolve: needless(recipe.dissolve, remembered.dissolve, layer.idField) ? undefined : recipe.dissolve,
  };
}

function rowsOf(
  source: Source,
  features: SourceFeature[],
  recipe: FullRecipe,
  target: Target,
  tally: Tally,
): Incoming[] {
  const { config, layer } = target;
  const mapping = mapFields(source, layer, config.timeZone, recipe);
  const overridden = layer.fields
    .filter((field) => recipe.set[field.name] && columnFor(source, field))
    .map(({ name }) => name);
  if (overridden.length > 0) tally.notes.push(`--set overrides the file's own ${list(overridden)}.`);
  const by = recipe.dissolve ? fieldNamed(source, recipe.dissolve, "--dissolve") : undefined;
  for (const column of [...mapping.columns, by]) tally.columns.add(column);
  const zones = features.map((feature) => ({
    properties: mapping.apply(feature.properties),
    shape: feature.shape,
    value: by ? requiredValue(source, feature, by, "it says which zones are joined") : "",
  }));
  const { rows, mixed } = by ? dissolved(zones, layer) : { rows: zones, mixed: [] };
  if (mixed.length > 0) tally.notes.push(`Left ${list(mixed)} empty where the zones that were joined disagree.`);
  return rows.map(({ properties, shape }) => ({ properties: upgraded(properties, target, tally), shape }));
}

function upgraded(given: Properties, { config, layer, provider }: Target, tally: Tally): Properties {
  const [urn, nguid] = [textOf(given.ServiceURN), textOf(given[layer.idField]) ?? textOf(given.Loc_UID)];
  const values = {
    ...(urn && { ServiceURN: upgradedUrn(urn, layer) }),
    ...(nguid && { [layer.idField]: upgradedNguid(nguid, layer, config.profile, provider.details.domain) }),
  };
  tally.upgraded.push(
    ...Object.entries(values)
      .filter(([name, value]) => value !== given[name])
      .map(([name]) => name),
  );
  return { ...given, ...values };
}

function mergeBatch(
  rows: Incoming[],
  target: Target,
  { records, config }: Dataset,
  replace: boolean,
  tally: Tally,
): void {
  const { provider, layer, writer } = target;
  const existing = records.filter((record) => record.provider.id === provider.id && record.layer === layer);
  const matches = matchRecords(rows, existing, layer);
  // A steward's own layer seldom knows of a transfer that was scheduled here, and must not undo half of it.
  const scheduled = existing.filter(({ span }) => span.from > now());
  const unaware = rows.every(({ properties }) => spanOf(properties).from <= now());
  for (const row of rows) {
    const old = matches.get(row);
    const handsOver =
      old && unaware && scheduled.some(({ span }) => span.from === old.span.until) && !textOf(row.properties.Expire);
    const { properties, filled } = mergeRow(
      handsOver ? { ...row, properties: { ...row.properties, Expire: old.properties.Expire } } : row,
      old,
      target,
    );
    const inherited = ["Agency_ID", "ServiceURI", "FCCID_PSAP"].filter(
      (name) => !(name in row.properties) && textOf(properties[name]),
    );
    const renamed = keyOf(properties.DsplayName) !== keyOf(old?.properties.DsplayName);
    if (old && inherited.length > 0 && (renamed || !mostlyTheSame(old.shape, row.shape, 0.5))) {
      tally.notes.push(
        `${old.file} has ${renamed ? "another name" : "quite another shape"}, and keeps its ${list(inherited)}. Check that it is the same record.`,
      );
    }
    tally.filled.push(...filled);
    tally.problems.push(...attributeProblems({ properties, layer }, config, Infinity));
  }
  const matched = new Set(matches.values());
  for (const record of existing.filter((other) => !matched.has(other))) {
    if (unaware && scheduled.includes(record))
      tally.notes.push(`Kept the scheduled ${record.file}. Check that it has your latest edits too.`);
    else if (replace) writer.remove(record);
    else tally.kept.push(record.file);
  }
}

function notesOf(
  { notes, filled, upgraded, columns, kept, problems }: Tally,
  source: Source,
  created: KnownProvider[],
): string[] {
  const counted = (names: string[]): string =>
    list([...groupBy(names, String)].map(([name, all]) => `${name} (${grouped(all.length)})`));
  const say = (items: unknown[], sentence: string): string[] => (items.length > 0 ? [sentence] : []);
  const ids = created.map(({ id }) => id);
  const unused = source.fields.filter((name) => !columns.has(name));
  return [
    ...say(
      ids,
      `New ${ids.length === 1 ? "provider" : "providers"}: ${list(ids, 8)}. Check the name and domain, and name the stewards, in each provider.json.`,
    ),
    ...unique(notes),
    ...say(filled, `Filled in ${counted(filled)}.`),
    ...say(upgraded, `Put into the profile's form: ${counted(upgraded)}.`),
    ...say(unused, `Left out the fields ${list(unused, 12)}. To use one: --map Target=${unused[0]}`),
    ...say(
      kept,
      `Kept ${count(kept.length, "record")} that the file does not have: ${list(kept, 3)}. To delete such records, add --replace.`,
    ),
    // What `check` will say of the attributes, while the flags that would cure it are at hand.
    ...[...groupBy(problems, ({ key }) => key)].map(([key, all]) => {
      const example = unique(all.map(({ message }) => message)).length > 1 ? ", for one" : "";
      return `To do in ${count(all.length, "record")}${example}: ${all[0].message}. Import again with --map ${key}=FIELD or --set ${key}=VALUE.`;
    }),
  ];
}
