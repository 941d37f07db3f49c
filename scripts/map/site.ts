// The GeoJSON files that are published beside the map. Stewards' GIS projects keep these addresses: never change one.

import type { Feature } from "geojson";
import { byNguid, inForceAt, releasedProperties } from "../release/contents.js";
import { featureOf } from "../release/geojson-editions.js";
import { bordersGeojson } from "../report/status/rows.js";
import type { Dataset } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { layerWord } from "../standards/profile.js";
import type { Status } from "../status/model.js";
import { count } from "../words.js";

export interface Download {
  name: string;
  /** From the page's folder. */
  path: string;
  text: string;
}

/** Every layer of the profile has a file, even while it is empty, so that its address never stops working. */
export function downloadsOf(dataset: Dataset, status: Status, at: number): Download[] {
  const records = inForceAt(dataset, at).sort(byNguid);
  const layers = [...dataset.config.profile.layers.keys()].map((id) => {
    const unread = dataset.unreadable.filter(({ layer }) => layer === id).length;
    const features = records
      .filter(({ layer }) => layer.id === id)
      .map((record) =>
        featureOf(
          { ...releasedProperties(record), provider: record.provider.id, placeholder: isPlaceholder(record) },
          record.shape,
        ),
      );
    const caution = unread > 0 ? ` Some area is missing: ${count(unread, "file")} could not be read.` : "";
    return { name: layerWord(id), path: `layers/${id}.geojson`, text: collection(id, features, caution) };
  });
  return [...layers, { name: "borders", path: "borders.geojson", text: bordersGeojson(status) }];
}

function collection(name: string, features: Feature[], caution: string): string {
  const description = `Working data, not for call routing: use a release for that.${caution}`;
  return `${JSON.stringify({ type: "FeatureCollection", name, description, features })}\n`;
}
