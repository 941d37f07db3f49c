// Starts gdal3.js. This and session.ts rely on its insides, so package.json holds it at one version.

import { readFile, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import { ARC_STEP_DEGREES } from "../gis/raw-layer.js";

/** A file of Emscripten's file system in memory. */
interface MemoryFile {
  usedBytes: number;
  contents: Uint8Array | Int8Array | null;
  stream_ops: { read(stream: unknown, into: Int8Array, offset: number, length: number, position: number): number };
}

interface FileSystem {
  mkdirTree(path: string): void;
  rmdir(path: string): void;
  unlink(path: string): void;
  readdir(path: string): string[];
  stat(path: string): { mode: number };
  isDir(mode: number): boolean;
  readFile(path: string): Uint8Array;
  writeFile(path: string, content: string | Uint8Array): void;
  lookupPath(path: string): { node: MemoryFile };
  filesystems: { MEMFS: { expandFileStorage(file: MemoryFile, bytes: number): void } };
}

export interface GdalLayer {
  name: string;
  featureCount: number;
  fields: { name: string }[];
  geometryFields: { type: string; coordinateSystem?: { wkt: string } | null }[];
}

export interface GdalDataset {
  pointer: number;
  info?: { layers?: GdalLayer[] };
}

/** The part of gdal3.js that is used here. Its own types leave out the file system. */
export interface Gdal {
  open(path: string, options: string[], handlers: string[]): Promise<{ datasets: GdalDataset[] }>;
  close(dataset: GdalDataset): Promise<void>;
  ogr2ogr(dataset: GdalDataset, options: string[], output: string): Promise<unknown>;
  ogrinfo(dataset: GdalDataset, options: string[]): Promise<unknown>;
  Module: {
    FS: FileSystem;
    HEAPU8: Uint8Array;
    HEAPU32: Uint32Array;
    HEAPF64: Float64Array;
    _malloc(bytes: number): number;
    _free(pointer: number): void;
    ccall(name: string, result: "number", types: string[], args: (number | string)[]): number;
  };
}

/**
 * gdal3.js reads its own files by a path from the working folder, and on Windows there is none from one drive to
 * another. So it is loaded with an `fs` that finds them by name, and can do nothing else.
 */
export async function startGdal(errorHandler: (line: string) => void): Promise<Gdal> {
  // Left to itself, V8 spends more time optimizing GDAL's thousands of lukewarm functions than it takes to run them.
  setFlagsFromString("--wasm-tiering-budget=100000000");
  const require = createRequire(import.meta.url);
  const filename = require.resolve("gdal3.js/dist/package/gdal3.node.js");
  const folder = dirname(filename);
  const own = (path: string): string => join(folder, basename(path));
  const files = {
    readFileSync: (path: string) => readFileSync(own(path)),
    readFile: (path: string, ...rest: unknown[]) => readFile(own(path), rest.at(-1) as () => void),
  };
  const module = { exports: {} };
  const load = compileFunction(readFileSync(filename, "utf8"), ["module", "exports", "require", "__dirname"], {
    filename,
  });
  load(module, module.exports, (id: string) => (id === "fs" ? files : require(id)), folder);
  const gdal = await (module.exports as (config: object) => Promise<Gdal>)({
    env: { OGR_ARC_STEPSIZE: String(ARC_STEP_DEGREES) },
    logHandler: () => {},
    errorHandler,
  });
  growByDoubling(gdal.Module.FS);
  return gdal;
}

/** Emscripten grows a file by an eighth at a time, which copies a large one dozens of times. */
function growByDoubling({ filesystems: { MEMFS } }: FileSystem): void {
  const expand = MEMFS.expandFileStorage;
  MEMFS.expandFileStorage = (file, bytes) => {
    const capacity = file.contents?.length ?? 0;
    if (bytes > capacity) expand(file, Math.max(bytes, 2 * capacity));
  };
}
