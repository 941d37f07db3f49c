// The polygon layers at an ArcGIS address, in the form in which a file offers its own.

import { InputError } from "../../../errors.js";
import { count, list, quote } from "../../../words.js";
import type { ListedLayer } from "../../gis/members.js";
import type { RawLayer } from "../../gis/raw-layer.js";
import { ContentError } from "../../json.js";
import { esriLayer } from "../feature-set.js";
import { objectsIn } from "../fields.js";
import type { Address } from "./address.js";
import { Client, type ClientOptions, isRejection, type Reply } from "./client.js";
import { countFeatures, downloadLayer } from "./download.js";

const POLYGON = "esriGeometryPolygon";
/** Each takes a request to count. */
const MAX_LAYERS = 300;

/** There is at least one. */
export async function listServiceLayers(address: Address, options: ClientOptions): Promise<ListedLayer[]> {
  const client = new Client(address, options);
  const { layerId } = address;
  const resource = await client.get(layerId === undefined ? "" : `/${layerId}`);
  const entries = layerId === undefined ? objectsIn(resource.layers) : [{ ...resource, id: layerId }];
  if (entries.length > MAX_LAYERS)
    throw client.error(`the service has more than ${MAX_LAYERS} layers`, "Give the URL of one of them.");

  const layers: ListedLayer[] = [];
  for (const entry of entries) {
    const [id, shortName] = [Number(entry.id), nameOf(entry)];
    const hasNamesake = entries.some((other) => other !== entry && nameOf(other) === shortName);
    const name = hasNamesake ? `${id}/${shortName}` : shortName;
    const layer = { name, shortName, kinds: ["polygon" as const] };
    try {
      // An older server's list does not give the kind of geometry.
      const isDescribed = layerId !== undefined || entry.geometryType || Array.isArray(entry.subLayerIds);
      const { geometryType } = isDescribed ? entry : await client.get(`/${id}`);
      if (geometryType === POLYGON)
        layers.push({ ...layer, count: await countFeatures(client, id), load: () => load(client, id, name) });
    } catch (error) {
      if (!isRejection(error) || entries.length === 1) throw error;
      layers.push({ ...layer, load: () => Promise.reject(error) });
    }
  }
  if (layers.length > 0) return layers;
  throw new InputError(
    `${address.url} has no polygon layer`,
    layerId === undefined
      ? `It holds ${list(entries.map(nameOf), 10) || "no layer"}. Give a service with a layer of polygons.`
      : `To choose among the service's layers, give ${address.service}`,
  );
}

function nameOf({ id, name }: Reply): string {
  return (typeof name === "string" && name.trim()) || String(id);
}

async function load(client: Client, id: number, name: string): Promise<RawLayer> {
  const set = await downloadLayer(client, id);
  if (!objectsIn(set.features).some(({ geometry }) => geometry))
    throw client.error(
      "the server sent the features without their shapes",
      "Publish the layer with its Shape field visible, or import an exported file.",
    );
  try {
    const layer = esriLayer(set);
    const note = `Read the layer ${quote(name)}: ${count(layer.features.length, "feature")}.`;
    return { ...layer, notes: [note, ...(layer.notes ?? [])] };
  } catch (error) {
    throw error instanceof ContentError
      ? client.error(error.message, "Repair the layer, and publish it again.")
      : error;
  }
}
