// The editions that GDAL writes. Each is read back before it is accepted.

import { InputError } from "../errors.js";
import { type FeatureClass, type Value, writeFeatureClasses } from "../formats/gdal/feature-classes.js";
import { MAX_EDGE_LENGTH, transformed } from "../formats/gdal/projection.js";
import { GdalSession } from "../formats/gdal/session.js";
import { spatialReferenceOf } from "../formats/gdal/spatial-reference.js";
import { WGS84 } from "../formats/gis/raw-layer.js";
import { zipInBackground, zipOf } from "../formats/zip.js";
import { GRID } from "../geometry/canonical.js";
import { withJunctions } from "../geometry/coverage/t-junctions.js";
import { densified } from "../geometry/densify.js";
import type { Shape } from "../geometry/shape.js";
import { validityError } from "../geometry/validity/make-valid.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { isDomain, type Provider } from "../repository/files/provider.js";
import { domainsOf } from "../standards/conventions/domains.js";
import { type Field, type Layer, loadProfile, type Profile } from "../standards/profile.js";
import { MAX_TEXT_BYTES } from "../standards/release-limits.js";
import { upgradedNguid, upgradedUrn } from "../standards/upgrade.js";
import { keyOf, type Properties, textOf } from "../standards/values.js";
import {
  type Contents,
  fileName,
  inOwnForm,
  type ReleasedLayer,
  type Row,
  released,
  withoutNulls,
} from "./contents.js";
import { esriMetadata, fgdcMetadata } from "./metadata.js";
import { verify } from "./read-back.js";

export type File = [name: string, content: string | Uint8Array];

const LON_LAT = "EPSG:4326";
const LARGE_FILE_BYTES = 10e6;
const METERS_PER_DEGREE = 111_000;

/** The profile's File Geodatabase, zipped. */
export async function geodatabaseEdition(contents: Contents): Promise<File> {
  const { layers, files } = await writeGeodatabase(contents);
  return checked([`${contents.name}_${contents.tag}.gdb.zip`, await zipInBackground(files)], layers);
}

/** Also gives the layers that it was written from, in longitude and latitude. */
async function writeGeodatabase(
  contents: Contents,
): Promise<{ layers: ReleasedLayer[]; files: Map<string, Uint8Array> }> {
  const { name, at, config } = contents;
  const { crs } = config.profile.release;
  const [layers, projected] = await GdalSession.run(async (gdal) => {
    if (crs === LON_LAT) return [contents.layers, contents.layers];
    const ready = withShapes(contents.layers, contents.layers.flatMap(readyToProject));
    const shapes = ready.flatMap(({ rows }) => rows.map(({ shape }) => shape));
    return [ready, withShapes(ready, transformed(gdal, shapes, WGS84, crs))];
  });
  const domains = domainsOf(config.profile, ({ id, fields }, field) =>
    layers.flatMap((layer) => (layer.id === id ? layer.rows.map(({ values }) => values[fields.indexOf(field)]) : [])),
  );
  const classes = projected.map((layer, i) => ({
    ...layer,
    domains: domains.get(layer.id),
    options: [`DOCUMENTATION=${esriMetadata(contents, layers[i])}`],
  }));
  return { layers, files: await writeFeatureClasses({ driver: "OpenFileGDB", name, crs, at }, classes) };
}

/** `shapes` has one for each row of each layer, in order. */
function withShapes(layers: readonly ReleasedLayer[], shapes: Shape[]): ReleasedLayer[] {
  let next = 0;
  return layers.map((layer) => ({ ...layer, rows: layer.rows.map((row) => ({ ...row, shape: shapes[next++] })) }));
}

/** Edges bend when they are projected. With these vertices, both sides of a border bend alike and by millimeters. */
function readyToProject({ rows }: ReleasedLayer): Shape[] {
  const shapes = rows.map(({ shape }) => shape);
  return withJunctions(shapes, 0.71 / GRID).map((noded, i) =>
    densified(validityError(noded) ? shapes[i] : noded, MAX_EDGE_LENGTH / METERS_PER_DEGREE),
  );
}

/** Any profile's data as NENA-STA-006.3 has it, in a GeoPackage. */
export async function nenaEdition(contents: Contents): Promise<File> {
  const { profile } = contents.config;
  const extras = [...profile.layers.values()].map(({ id, name, indicator }) => [id, { name, indicator }]);
  const nena = loadProfile("nena-3", () => undefined, Object.fromEntries(extras));
  const layers = contents.layers.map((layer) => {
    const target = nena.layers.get(layer.id) as Layer;
    const records = layer.rows.map(({ record }) => record);
    const nguids = nenaNguids(records, target, nena, contents.allowErrors);
    const converted = withoutNulls(
      released(target, records, (record) => asNena(record, target, nguids.get(record))),
      target,
    );
    // The template has no aliases, and GDAL would add a table to hold them.
    const fields = converted.fields.map((field) => ({ ...field, alias: field.name }));
    return { ...converted, fields, options: [`DESCRIPTION=${contents.title}`] };
  });
  const name = fileName(contents, "NENA_V3", "gpkg");
  const [bytes] = (
    await writeFeatureClasses({ driver: "GPKG", name: "nena", crs: LON_LAT, at: contents.at }, layers)
  ).values();
  return checked([name, bytes], layers);
}

function asNena(record: BoundaryRecord, layer: Layer, nguid: string | undefined): Properties {
  const properties = inOwnForm(record);
  const urn = textOf(properties.ServiceURN);
  return {
    ...properties,
    // Virginia's Source may be a name in words.
    DiscrpAgID: [properties.DiscrpAgID, properties.Source].find(isDomain) ?? domainOf(record.provider),
    NGUID: nguid,
    ServiceURN: urn && upgradedUrn(urn, layer),
  };
}

function domainOf({ details, id }: Provider): string {
  return details?.domain ?? id;
}

/** `PSAP1@a`, `PSAP_1@a` and `1@a` would all have the local ID 1. A prefix is dropped only where they stay distinct. */
function nenaNguids(
  records: readonly BoundaryRecord[],
  layer: Layer,
  nena: Profile,
  allowErrors: boolean,
): Map<BoundaryRecord, string> {
  const formOf = ({ nguid = "", provider }: BoundaryRecord, whole: boolean): string =>
    upgradedNguid(nguid, layer, nena, domainOf(provider), whole);
  const named = records.filter(({ nguid }) => nguid);
  const owners = new Map(named.map((record) => [formOf(record, true).toLowerCase(), record]));
  const nguids = new Map<BoundaryRecord, string>();
  for (const record of named) {
    const forms = [formOf(record, false), formOf(record, true)];
    const rivals = forms.map((form) => owners.get(form.toLowerCase()) ?? record);
    const form = forms.find((_, i) => keyOf(rivals[i].nguid) === keyOf(record.nguid));
    // `check` reports this, so only an exception or --allow-errors leads here.
    if (!form && !allowErrors)
      throw new InputError(
        `${rivals[1].file} and ${record.file} would both be ${forms[1]} in NENA's form`,
        "Give one of them another NGUID.",
      );
    if (form) owners.set(form.toLowerCase(), record);
    nguids.set(record, form ?? forms[1]);
  }
  return nguids;
}

function fitted({ values, record }: Row, fields: readonly Field[], mayCut: boolean): Value[] {
  return values.map((value, i) => {
    if (typeof value !== "string" || Buffer.byteLength(value) <= MAX_TEXT_BYTES) return value;
    if (mayCut) return value.slice(0, new TextEncoder().encodeInto(value, new Uint8Array(MAX_TEXT_BYTES)).read);
    throw new InputError(
      `${record.file}: ${fields[i].name} is too long for a shapefile`,
      `Shorten it to ${MAX_TEXT_BYTES} bytes of UTF-8, where a letter with an accent takes two.`,
    );
  });
}

/** WGS 84 shapefiles, zipped. Dates are text, because the format's own have no time of day. */
export async function shapefileEdition(contents: Contents): Promise<File> {
  const layers = contents.layers.map(({ name, fields, rows }) => ({
    name,
    rows: rows.map((row) => ({ values: fitted(row, fields, contents.allowErrors), shape: row.shape })),
    fields: fields.map((field, i) => ({
      ...field,
      name: field.name.slice(0, 10),
      type: field.type === "date" ? ("text" as const) : field.type,
      // Widths count bytes here.
      width: Math.min(
        MAX_TEXT_BYTES,
        rows.reduce(
          (width, { values }) => Math.max(width, Buffer.byteLength(String(values[i] ?? ""))),
          field.width ?? 24,
        ),
      ),
    })),
  }));
  const files = await writeFeatureClasses(
    { driver: "ESRI Shapefile", name: "", crs: LON_LAT, at: contents.at },
    layers,
  );
  const descriptions = contents.layers.map(
    (layer) => [`${layer.name}.shp.xml`, fgdcMetadata(contents, layer)] as const,
  );
  return checked([fileName(contents, "SHAPEFILES", "zip"), await zipInBackground([...files, ...descriptions])], layers);
}

/** These describe the geodatabase. */
export async function metadataEdition(contents: Contents): Promise<File> {
  const reference = await spatialReferenceOf(contents.config.profile.release.crs);
  return [
    fileName(contents, "METADATA", "zip"),
    zipOf(contents.layers.map((layer) => [`${layer.name}.xml`, fgdcMetadata(contents, layer, reference)])),
  ];
}

/** The rest of a large release needs the memory. After a small one, GDAL stays loaded for whatever comes next. */
export function freeGdalAfter(written: Iterable<string | Uint8Array>): void {
  if ([...written].some(({ length }) => length > LARGE_FILE_BYTES)) GdalSession.unload();
}

export async function checked(file: File, layers: readonly FeatureClass[]): Promise<File> {
  await verify(...file, layers);
  return file;
}
