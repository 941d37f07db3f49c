// Finds the layers in a file, a folder or an archive, and reads the one that is wanted.

import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { unique } from "../../collections.js";
import { CLOSE_IT, causeOf, InputError, mayBeOpen } from "../../errors.js";
import { count, list, quote } from "../../words.js";
import { isUrl } from "../esri/service/address.js";
import { ContentError } from "../json.js";
import { readInput } from "../text.js";
import { inArchive, inMemory, onDisk } from "./bundle.js";
import { ARCHIVE, type ListedLayer, layersInBundle, layersInFile, OTHER_ARCHIVE, stemOf } from "./members.js";
import type { AvailableLayer, GeometryKind, RawLayer } from "./raw-layer.js";

export interface LayerChoice {
  /** The layer to take, when the file has several. */
  layer?: string;
  /** Otherwise the first of these that exactly one layer's name matches. */
  usualNames?: RegExp[];
}

/** The file could be read, and has no layer with that kind of geometry. */
export class NoLayerError extends InputError {}

const FORMATS =
  "a File Geodatabase, shapefile, GeoPackage, KML, KMZ, GeoJSON, Esri JSON or TopoJSON file, or a zip or folder of one";

export async function readLayer(
  path: string,
  kind: GeometryKind | undefined,
  choice: LayerChoice,
): Promise<RawLayer & { name: string }> {
  const layer = chooseLayer(path, await listLayers(path, kind), kind, choice);
  return { ...(await layer.load()), name: layer.name };
}

/** The file's layers of one kind of geometry, or of any. There is at least one. Once loaded, each has a note that names it. */
export async function listLayers(path: string, kind?: GeometryKind): Promise<ListedLayer[]> {
  // A URL is not repeated, as it may hold a token.
  if (!existsSync(path) && isUrl(path))
    throw new InputError(
      "a web address was given in place of a file",
      "Only import reads an ArcGIS service. Export the layer, and give the file.",
    );
  if (!existsSync(path)) throw new InputError(`${path} does not exist`, `Give the path of ${FORMATS}.`);
  const layers = await withInputErrors(path, () => layersAt(path));
  const fitting = layers.filter(({ kinds }) => (kind ? kinds.includes(kind) : kinds.length > 0));
  const unreadable = fitting.filter((layer) => layer.count === undefined).map(({ name }) => name);
  const load = async (layer: ListedLayer): Promise<RawLayer> => {
    const raw = await withInputErrors(path, layer.load);
    const notes = [`Read the layer ${quote(layer.name)}: ${count(raw.features.length, "feature")}.`];
    if (unreadable.length > 0) notes.push(`Passed over what could not be read: ${list(unreadable, 10)}.`);
    return { ...raw, notes: [...notes, ...(raw.notes ?? [])] };
  };
  if (fitting.length > 0) return fitting.map((layer) => ({ ...layer, load: () => load(layer) }));
  const found = unique(
    layers.map(({ name, kinds }) => `${name} (${kinds.length > 0 ? `${kinds.join("s, ")}s` : "a table"})`),
  );
  throw new NoLayerError(
    `${path} has no ${kind ?? "GIS"} layer`,
    layers.length > 0
      ? `It holds ${list(found, 10)}. Give a layer of ${kind ? `${kind}s` : "points, lines or polygons"}.`
      : `It must be ${FORMATS}.`,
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
      mayBeOpen(error) ? CLOSE_IT : `It must be ${FORMATS}, and whole. Export or copy it again.`,
    );
  }
}

async function layersAt(path: string): Promise<ListedLayer[]> {
  if (statSync(path).isDirectory()) return layersInBundle(onDisk(path, true));
  if (ARCHIVE.test(path)) {
    const layers = await layersInBundle(await inArchive(path, readInput(path)));
    // The KML in a KMZ is doc.kml, whatever the file is called.
    return /\.kmz$/i.test(path) ? markedIfWhole(layers, "doc") : layers;
  }
  if (OTHER_ARCHIVE.test(path))
    throw new ContentError("only zip archives are read", "Unpack it, and give the path of what it holds.", 0);
  // A file picker cannot choose a geodatabase's folder, only a file in it.
  if (/^(gdb|.*\.gdbtable)$/i.test(basename(path))) return layersInBundle(onDisk(dirname(path), false));
  // Any of a shapefile's files stands for all of them.
  const name = basename(path).replace(/\.(dbf|shx|prj)$/i, ".shp");
  return markedIfWhole(await layersInFile(onDisk(dirname(path), false), name), stemOf(name));
}

function markedIfWhole(layers: ListedLayer[], stem: string): ListedLayer[] {
  const isWhole = layers.length === 1 && layers[0].name.toLowerCase() === stem.toLowerCase();
  return isWhole ? [{ ...layers[0], wholeFile: true }] : layers;
}

/** The layers of a file that has not been written to the disk. */
export async function layersInMemory(name: string, bytes: Uint8Array): Promise<AvailableLayer[]> {
  return ARCHIVE.test(name) ? layersInBundle(await inArchive(name, bytes)) : layersInFile(inMemory(name, bytes), name);
}

/** The layers with features that match the first pattern that any matches, less those that later ones rule out. */
export function layersMatching(layers: readonly ListedLayer[], patterns: readonly RegExp[]): ListedLayer[] {
  const among = (candidates: readonly ListedLayer[]): ListedLayer[] =>
    patterns.reduce<ListedLayer[]>((best, pattern) => {
      const matches = (best.length > 0 ? best : candidates).filter(
        (layer) => layer.count !== 0 && pattern.test(layer.shortName ?? layer.name),
      );
      return matches.length > 0 ? matches : best;
    }, []);
  const opened = among(layers.filter(({ unopened }) => !unopened));
  return opened.length > 0 ? opened : among(layers);
}

export function layerNamed(layers: readonly ListedLayer[], wanted: string): ListedLayer | undefined {
  const folded = (name: string): string => name.normalize().toLowerCase();
  return layers.find(({ name }) => name === wanted) ?? layers.find(({ name }) => folded(name) === folded(wanted));
}

export function chooseLayer(
  path: string,
  layers: readonly ListedLayer[],
  kind: GeometryKind | undefined,
  { layer: wanted, usualNames = [] }: LayerChoice,
): ListedLayer {
  const opened = layers.filter(({ unopened }) => !unopened);
  const likely = [layersMatching(layers, usualNames), opened, layers].find((some) => some.length > 0) ?? [];
  // A member that was not opened is no rival to the only layer, unless its name is.
  const chosen = wanted
    ? layerNamed(layers, wanted)
    : likely.length === 1 || opened.length === 0
      ? likely[0]
      : undefined;
  if (chosen) return chosen;
  const noun = kind ? `${kind} layer` : "layer";
  throw new InputError(
    wanted ? `${path} has no ${noun} named ${quote(wanted)}` : `${path} has ${layers.length} ${noun}s`,
    `Choose one with --source-layer: ${choices(layers)}.`,
  );
}

/** The layers as a message lists them. */
export function choices(layers: readonly ListedLayer[]): string {
  return layers.map((layer) => `${layer.name} (${layer.count ?? "cannot be read"})`).join(", ");
}
