// The layers of a File Geodatabase.

import { posix } from "node:path";
import { gdalLayers } from "../gdal/layers.js";
import type { AvailableLayer } from "../gis/raw-layer.js";

/** Files that lie together, by paths with forward slashes. */
export interface Files {
  names: readonly string[];
  read(name: string): Uint8Array;
  /** The first bytes of a file, where that is quicker than reading all of it. */
  head?(name: string, length: number): Uint8Array;
}

export function geodatabaseLayers(files: Files, folder: string): Promise<AvailableLayer[]> {
  const tables = files.names.filter((name) => posix.dirname(name) === folder && /\.gdbtabl[ex]$/i.test(name));
  return gdalLayers((gdal) =>
    posix.dirname(tables.map((name) => gdal.put(`data.gdb/${posix.basename(name)}`, files.read(name)))[0]),
  );
}
