// The floor: read every boundary file and parse it, and nothing else.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const folder = join(process.argv[2], "boundaries");
for (const name of readdirSync(folder, { recursive: true })) {
  if (name.endsWith(".geojson")) JSON.parse(readFileSync(join(folder, name), "utf8"));
}
