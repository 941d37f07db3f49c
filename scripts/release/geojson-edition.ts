import type { Feature, FeatureCollection } from "geojson";
import { toGeoJson } from "../geometry/shape.js";
import { type Contents, headline, type ReleasedLayer } from "./contents.js";

/** An RFC 7946 file for each layer, a feature to a line. */
export async function geojsonEdition(contents: Contents): Promise<Map<string, string>> {
  const { bbox } = await import("@turf/turf");
  const files = new Map<string, string>();
  for (const layer of contents.layers) {
    const collection: FeatureCollection = { type: "FeatureCollection", features: featuresOf(layer) };
    const head = {
      type: collection.type,
      name: layer.name,
      description: headline(contents),
      bbox: layer.rows.length > 0 ? bbox(collection) : undefined,
    };
    const lines = collection.features.map((feature) => JSON.stringify(feature)).join(",\n");
    files.set(
      `${layer.name}_${contents.tag}.geojson`,
      `${JSON.stringify(head).slice(0, -1)},"features":[\n${lines}\n]}\n`,
    );
  }
  return files;
}

function featuresOf({ fields, rows }: ReleasedLayer): Feature[] {
  return rows.map(({ values, shape }) => {
    const geometry = toGeoJson(shape);
    return {
      type: "Feature",
      properties: Object.fromEntries(fields.map(({ name }, i) => [name, values[i]])),
      // One type throughout, or GIS programs see a layer of mixed geometry.
      geometry: geometry.type === "Polygon" ? { type: "MultiPolygon", coordinates: [geometry.coordinates] } : geometry,
    };
  });
}
