// The peer in JavaScript: Turf's pairwise intersection, for overlaps alone.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { bbox, featureCollection, intersect } from "@turf/turf";

const folder = join(process.argv[2], "boundaries");
const layers = {};
for (const name of readdirSync(folder, { recursive: true }).filter((each) => /[/\\].*\.geojson$/.test(each))) {
  const feature = JSON.parse(readFileSync(join(folder, name), "utf8"));
  const layer = name.split(/[/\\]/)[1];
  layers[layer] = [...(layers[layer] ?? []), { feature, box: bbox(feature) }];
}
for (const features of Object.values(layers)) {
  for (const [i, a] of features.entries()) {
    const near = features
      .slice(i + 1)
      .filter(({ box }) => box[0] <= a.box[2] && a.box[0] <= box[2] && box[1] <= a.box[3] && a.box[1] <= box[3]);
    for (const b of near) intersect(featureCollection([a.feature, b.feature]));
  }
}
