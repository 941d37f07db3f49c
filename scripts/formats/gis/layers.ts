// Finds the layers in a file, a folder or an archive, and reads the one that is wanted.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { unique } from "../../collections.js";
import { causeOf, InputError } from "../../errors.js";
import { list, quote } from "../../words.js";
import { type Expose, gdalLayers } from "../gdal/layers.js";
import { geodatabaseLayers } from "../geodatabase/layers.js";
import { ContentError, parseJson } from "../json.js";
import { decodeText, readInput } from "../text.js";
import { openArchive } from "../zip.js";
import { jsonLayers } from "./json-layers.js";
import type { AvailableLayer, GeometryKind, RawLayer } from "./raw-layer.js";

export interface LayerChoice {
  /** The layer to take, when the file has several. */
  layer?: string;
  /** Otherwise the first of these that exactly one layer's name matches. */
  usualNames?: RegExp[];
}

/** Files that lie together, on the disk or in an archive. */
interface Bundle {
  names: string[];
  read(name: string): Uint8Array;
  /** For a dataset made of these files. */
  expose(dataset: string, files: string[]): Expose;
}

const FORMATS =
  "a File Geodatabase, shapefile, GeoPackage, KML, KMZ, GeoJSON, Esri JSON or TopoJSON file, or a zip or folder of one";
const JSON_FILE = /\.(geo|topo|esri)?json$/i;
const DATASET = /\.(shp|gpkg|kml|(geo|topo|esri)?json)$/i;
/** Every geodatabase has this table, whatever its folder is called. */
const CATALOG = /(^|\/)a00000001\.gdbtable$/i;

export async function readLayer(
  path: string,
  kind: GeometryKind,
  choice: LayerChoice,
): Promise<RawLayer & { name: string }> {
  const layer = chooseLayer(path, await listLayers(path, kind), kind, choice);
  return { ...(await layer.load()), name: layer.name };
}

/** The file's layers of one kind of geometry. There is at least one. */
export async function listLayers(path: string, kind: GeometryKind): Promise<AvailableLayer[]> {
  if (!existsSync(path)) throw new InputError(`${path} does not exist`, `Give the path of ${FORMATS}.`);
  const layers = await withInputErrors(path, () => layersAt(path));
  const fitting = layers.filter(({ kinds }) => kinds.includes(kind));
  if (fitting.length > 0) return fitting.map((layer) => ({ ...layer, load: () => withInputErrors(path, layer.load) }));
  const found = unique(
    layers.map(({ name, kinds }) => `${name} (${kinds.length > 0 ? `${kinds.join("s, ")}s` : "a table"})`),
  );
  throw new InputError(
    `${path} has no ${kind} layer`,
    layers.length > 0 ? `It holds ${list(found, 10)}. Give a layer of ${kind}s.` : `It must be ${FORMATS}.`,
  );
}

async function withInputErrors<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof ContentError) throw error.in(path);
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} cannot be read: ${causeOf(error)}`,
      `It must be ${FORMATS}, and whole. Export or copy it again.`,
    );
  }
}

async function layersAt(path: string): Promise<AvailableLayer[]> {
  const isFolder = statSync(path).isDirectory();
  // Any of a shapefile's files stands for all of them.
  const named = basename(path).replace(/\.(dbf|shx|prj)$/i, ".shp");
  if (/\.(zip|kmz)$/i.test(path) && !isFolder) return layersInBundle(inArchive(path, readInput(path)));
  return isFolder ? layersInBundle(onDisk(path, true)) : layersInFile(onDisk(dirname(path), false), named);
}

/** The layers of a file that has not been written to the disk. */
export function layersInMemory(name: string, bytes: Uint8Array): Promise<AvailableLayer[]> {
  if (name.endsWith(".zip")) return layersInBundle(inArchive(name, bytes));
  return layersInFile(
    { names: [name], read: () => bytes, expose: () => inMemory(name, new Map([[name, bytes]])) },
    name,
  );
}

async function layersInBundle(bundle: Bundle): Promise<AvailableLayer[]> {
  const datasets = bundle.names.filter((name) => DATASET.test(name) || CATALOG.test(name));
  // JSON beside other data is more likely to be notes about it.
  const others = datasets.filter((name) => !/\.json$/i.test(name));
  const layers: AvailableLayer[] = [];
  for (const name of others.length > 0 ? others : datasets) {
    for (const layer of await layersInFile(bundle, name)) {
      const taken = layers.some((other) => other.name === layer.name);
      layers.push(
        taken ? { ...layer, name: `${CATALOG.test(name) ? posix.dirname(name) : name}/${layer.name}` } : layer,
      );
    }
  }
  return layers;
}

async function layersInFile(bundle: Bundle, name: string): Promise<AvailableLayer[]> {
  const stem = name.replace(/\.[^./]*$/, "");
  if (CATALOG.test(name)) return geodatabaseLayers(bundle, posix.dirname(name));
  if (/\.gpkg$/i.test(name)) return gdalLayers(bundle.expose(name, [name]));
  if (/\.shp$/i.test(name)) return shapefileLayers(bundle, stem);
  const bytes = bundle.read(name);
  if (/\.kml$/i.test(name)) return (await import("./kml.js")).kmlLayers(posix.basename(stem), bytes);
  if (!JSON_FILE.test(name) && !decodeText(bytes.subarray(0, 64)).trimStart().startsWith("{"))
    throw new Error("its format is not known");
  return jsonLayers(posix.basename(stem), parseJson(bytes));
}

function shapefileLayers(bundle: Bundle, stem: string): Promise<AvailableLayer[]> {
  const part = (extension: string): string | undefined =>
    bundle.names.find((name) => name.toLowerCase() === `${stem}.${extension}`.toLowerCase());
  const [shp, shx, dbf, prj, cpg] = ["shp", "shx", "dbf", "prj", "cpg"].map(part);
  if (!shp || !shx || !dbf) {
    const missing = !shp ? "shp" : shx ? "dbf" : "shx";
    throw new ContentError(
      `${posix.basename(stem)}.${missing} is missing`,
      "A shapefile is several files. Keep them all together.",
      0,
    );
  }
  const codePage = { cpg: cpg && decodeText(bundle.read(cpg)), language: bundle.read(dbf)[29] };
  return gdalLayers(bundle.expose(shp, [shp, shx, dbf, ...(prj ? [prj] : [])]), codePage);
}

function onDisk(folder: string, deep: boolean): Bundle {
  const names = readdirSync(folder, { recursive: deep, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  const read = (name: string): Uint8Array => readInput(join(folder, name));
  return {
    names: names.sort(),
    read,
    // GDAL knows a geodatabase by the name of its folder.
    expose: (dataset, files) =>
      files.some((name) => CATALOG.test(name)) && !/\.gdb$/i.test(resolve(folder, dataset))
        ? inMemory(dataset, new Map(files.map((name) => [name, read(name)])))
        : (gdal) => gdal.mount(join(folder, dataset)),
  };
}

function inArchive(path: string, bytes: Uint8Array): Bundle {
  const { names, unpack } = openArchive(path, bytes);
  return {
    names,
    read: (name) => unpack([name]).get(name) as Uint8Array,
    expose: (dataset, files) => inMemory(dataset, unpack(files)),
  };
}

function inMemory(dataset: string, files: Map<string, Uint8Array>): Expose {
  const folder = files.has(dataset) ? "" : "data.gdb/";
  return (gdal) => {
    const paths = [...files].map(([name, content]) => [name, gdal.put(folder + posix.basename(name), content)]);
    return folder ? posix.dirname(paths[0][1]) : (paths.find(([name]) => name === dataset) as string[])[1];
  };
}

/** The layer with features that is the only one to match a pattern, trying the patterns in order. */
export function layerMatching(
  layers: readonly AvailableLayer[],
  patterns: readonly RegExp[],
): AvailableLayer | undefined {
  return patterns
    .map((pattern) => layers.filter(({ name, count }) => count !== 0 && pattern.test(name)))
    .find((matches) => matches.length === 1)?.[0];
}

export function chooseLayer(
  path: string,
  layers: readonly AvailableLayer[],
  kind: GeometryKind,
  { layer: wanted, usualNames = [] }: LayerChoice,
): AvailableLayer {
  const chosen = wanted
    ? layers.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
    : layers.length === 1
      ? layers[0]
      : layerMatching(layers, usualNames);
  if (chosen) return chosen;
  throw new InputError(
    wanted ? `${path} has no ${kind} layer named ${quote(wanted)}` : `${path} has ${layers.length} ${kind} layers`,
    `Choose one with --source-layer: ${layers.map(({ name, count }) => `${name} (${count ?? "cannot be read"})`).join(", ")}.`,
  );
}
