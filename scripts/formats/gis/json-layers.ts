// GeoJSON, TopoJSON and Esri JSON, told apart by their content.

import { feature } from "topojson-client";
import type { Topology } from "topojson-specification";
import { isObject, unique } from "../../collections.js";
import { esriLayer, featureSetsIn } from "../esri/feature-set.js";
import { ContentError } from "../json.js";
import { featuresIn, foreignCrs } from "./geojson.js";
import { type AvailableLayer, kindsOf, type RawLayer, WGS84 } from "./raw-layer.js";

export function availableLayer(name: string, layer: RawLayer): AvailableLayer {
  const types = unique(
    layer.features.map((each) => (isObject(each) && isObject(each.geometry) ? each.geometry.type : undefined)),
  );
  const kinds = unique(types.flatMap(kindsOf));
  return {
    name,
    count: layer.features.length,
    kinds: kinds.length > 0 ? kinds : kindsOf("any"),
    load: async () => layer,
  };
}

export async function jsonLayers(name: string, content: unknown): Promise<AvailableLayer[]> {
  const sets = featureSetsIn(content);
  for (const { definition } of sets) refusePartial(definition);
  if (sets.length > 0) return sets.map((set) => availableLayer(set.name ?? name, esriLayer(set)));
  const crs = foreignCrs(content) ?? WGS84;
  if (isObject(content) && content.type === "Topology") return topoJsonLayers(content as unknown as Topology, crs);
  refusePartial(isObject(content) && isObject(content.properties) ? content.properties : content);
  const bare = isObject(content) && (content.coordinates !== undefined || content.geometries !== undefined);
  if (!bare && !(isObject(content) && /^Feature(Collection)?$/.test(String(content.type))))
    throw new ContentError(
      "it holds no features as GeoJSON, TopoJSON or Esri JSON",
      "Export the layer's features from your GIS, as GeoJSON or a File Geodatabase.",
    );
  return [
    availableLayer(name, { crs, features: bare ? [{ type: "Feature", geometry: content }] : featuresIn(content) }),
  ];
}

function topoJsonLayers(topology: Topology, crs: string): AvailableLayer[] {
  try {
    return Object.entries(topology.objects).map(([name, object]) =>
      availableLayer(name, { crs, features: featuresIn(feature(topology, object)) }),
    );
  } catch {
    throw new ContentError("its TopoJSON objects and arcs do not fit together", "Export it again.");
  }
}

function refusePartial(content: unknown): void {
  if (!isObject(content) || content.exceededTransferLimit !== true) return;
  throw new ContentError(
    "it is only the first page of a server's answer",
    "Export the whole layer from ArcGIS instead.",
  );
}
