// The RFC 7946 files.

import type { Feature, MultiLineString } from "geojson";
import { groupBy, unique } from "../collections.js";
import { jsonList, ShapeGeometry } from "../formats/gis/geojson-bytes.js";
import { bboxOf } from "../geometry/bbox.js";
import { coverOf, dissolve } from "../geometry/coverage/polygonize.js";
import { widthOver } from "../geometry/measure.js";
import { type Shape, toLine } from "../geometry/shape.js";
import { makeValid } from "../geometry/validity/make-valid.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { formatInstant, parseInstant } from "../standards/dates.js";
import { type Layer, PROVISIONING } from "../standards/profile.js";
import { newNguid, type Properties, textOf } from "../standards/values.js";
import { byNguid, type Contents, fileName, inOwnForm, releasedProperties } from "./contents.js";
import { checked, type File } from "./gis-editions.js";

const SOS = "urn:service:sos";

/** Always a MultiPolygon, or GIS programs see a layer of mixed geometry. */
export function featureOf(properties: object, shape: Shape): Feature<ShapeGeometry> {
  return { type: "Feature", properties, geometry: new ShapeGeometry(shape) };
}

/** A feature to a line. */
export function collection(
  contents: Contents,
  name: string,
  features: Feature<ShapeGeometry | MultiLineString>[],
): Buffer {
  const lines = features.flatMap(({ geometry }) =>
    geometry instanceof ShapeGeometry ? geometry.shape.flat() : geometry.coordinates.map(toLine),
  );
  const bbox = lines.length > 0 ? bboxOf(lines) : undefined;
  const head = JSON.stringify({ type: "FeatureCollection", name, description: contents.title, bbox });
  return jsonList(`${head.slice(0, -1)},"features":[\n`, features, ",\n", "\n]}\n");
}

export async function layerEditions(contents: Contents): Promise<File[]> {
  const files: File[] = [];
  for (const layer of contents.layers) {
    const features = layer.rows.map(({ record, shape }) => featureOf(releasedProperties(record), shape));
    files.push(
      await checked([`${layer.name}_${contents.tag}.geojson`, collection(contents, layer.name, features)], [layer]),
    );
  }
  return files;
}

/** The union of some records, without the hairlines between them. */
function footprint(records: readonly BoundaryRecord[], { config }: Contents): Shape {
  if (records.length === 1) return records[0].shape;
  const faces = coverOf(records.map(({ shape }) => shape)).filter(
    ({ depth, polygon }) => depth > 0 || !widthOver(polygon, config.tolerance.widthMeters),
  );
  return makeValid(dissolve(faces.map(({ polygon }) => polygon))).shape;
}

function recordsOf({ layers }: Contents, id?: string): BoundaryRecord[] {
  return layers.filter((layer) => !id || layer.id === id).flatMap(({ rows }) => rows.map(({ record }) => record));
}

/** The whole area from which a 9-1-1 call has a PSAP to go to. */
export function sosEdition(contents: Contents): File {
  const shape = footprint(recordsOf(contents, "psap"), contents);
  const features = shape.length > 0 ? [featureOf(sosProperties(contents), shape)] : [];
  return [fileName(contents, "SOS", "geojson"), collection(contents, "SOS", features)];
}

/** The NGUID follows from the config alone, and the date from the PSAPs, so neither changes just with the release. */
function sosProperties(contents: Contents): Properties {
  const { profile, state, sos } = contents.config;
  const layer = profile.layers.get("psap") as Layer;
  const updated = recordsOf(contents, "psap").reduce(
    (latest, { properties, span }) => Math.max(latest, span.from, parseInstant(properties.DateUpdate) ?? -Infinity),
    -Infinity,
  );
  return {
    ServiceURN: SOS,
    State: state,
    [layer.idField]: newNguid(profile, layer, "SOS", sos?.domain ?? `${state.toLowerCase()}.us`),
    DateUpdate: formatInstant(Number.isFinite(updated) ? updated : contents.at),
    ServiceURI: sos?.serviceUri ?? null,
  };
}

/** What a Forest Guide needs: each provider's area, and the services that it has data for. */
export function coverageEdition(contents: Contents): File {
  const features = [...groupBy(recordsOf(contents), ({ provider }) => provider)].flatMap(
    ([{ id, name, details }, own]) => {
      const shape = footprint(
        own.filter(({ layer }) => layer.id === PROVISIONING),
        contents,
      );
      const urns = own.flatMap((record) =>
        [...(record.layer.id === "psap" ? [SOS] : []), textOf(inOwnForm(record).ServiceURN) ?? []].flat(),
      );
      return shape.length > 0
        ? featureOf(
            { provider: id, name, domain: details?.domain ?? null, services: unique(urns).sort().join(" ") },
            shape,
          )
        : [];
    },
  );
  return [fileName(contents, "COVERAGE", "geojson"), collection(contents, "COVERAGE", features)];
}

export function scheduledRecords({ records }: Dataset, at: number): BoundaryRecord[] {
  return records
    .filter(({ span, shape }) => span.from > at && shape.length > 0)
    .sort((a, b) => a.span.from - b.span.from || byNguid(a, b));
}

/** The records of every layer that are yet to take effect. */
export function scheduledEdition(contents: Contents, records: BoundaryRecord[]): File {
  const features = records.map((record) =>
    featureOf({ layer: record.layer.id, ...releasedProperties(record) }, record.shape),
  );
  return [fileName(contents, "SCHEDULED", "geojson"), collection(contents, "SCHEDULED", features)];
}
