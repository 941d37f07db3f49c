// The layers in each member of a folder or an archive. One member that cannot be read does not hide the others.

import { posix } from "node:path";
import { groupBy, unique } from "../../collections.js";
import { CLOSE_IT, causeOf, InputError, mayBeOpen } from "../../errors.js";
import { gdalLayers } from "../gdal/layers.js";
import { geodatabaseLayers } from "../geodatabase/layers.js";
import { ContentError } from "../json.js";
import { parseKeepingDigits } from "../json-verbatim.js";
import { decodeText } from "../text.js";
import { type Bundle, inArchive, type OpenFiles, SQLITE_LOGS } from "./bundle.js";
import { jsonLayers } from "./json-layers.js";
import { type AvailableLayer, kindsOf } from "./raw-layer.js";

export interface ListedLayer extends AvailableLayer {
  /** Its own name, if `name` has its path in front to tell it from a namesake. */
  shortName?: string;
  /** It stands for a member that was not looked into, such as another archive. */
  unopened?: boolean;
  /** It is named after the file that the user gave, and is all that the file holds. */
  wholeFile?: boolean;
}

export const ARCHIVE = /\.(zip|kmz)$/i;
export const OTHER_ARCHIVE = /\.(7z|rar|tar|t?gz)$/i;
const JSON_FILE = /\.(geo|topo|esri)?json$/i;
const DATASET = /\.(shp|gpkg|kml|(geo|topo|esri)?json)$/i;
/** Every geodatabase has this table, whatever its folder is called. */
const CATALOG = /(^|\/)a00000001\.gdbtable$/i;
/** What may hold layers, but is not opened: archives, other GIS formats, and folders that could not be listed. */
const UNOPENED = /(\.(zip|kmz|7z|rar|tar|t?gz|mdb|geodatabase|sqlite|[lm]pkx?|gml|fgb|tab|mif|dwg|dxf)|\/)$/i;
/** Tells GIS data from the notes and settings that are also kept as `.json`. */
const GIS_JSON =
  /"(features|coordinates|arcs)"\s*:\s*\[|"geometryType"\s*:|"type"\s*:\s*"(FeatureCollection|Topology)"/;

export const stemOf = (name: string): string => name.replace(/\.[^./]*$/, "");

export async function layersInBundle(bundle: Bundle, nested = false): Promise<ListedLayer[]> {
  const datasets = datasetsIn(bundle.names);
  const unopened = bundle.names.filter((name) => UNOPENED.test(name));
  const isAlone = datasets.length + unopened.length === 1;
  const found: Member[] = [];
  for (const name of datasets) {
    try {
      const sort = isAlone || !/\.json$/i.test(name) ? "data" : await sortOfJson(bundle, name, datasets);
      if (sort === "unknown") unopened.push(name);
      if (sort === "data") found.push({ name, layers: await layersInFile(bundle, name) });
    } catch (error) {
      if (isAlone) throw error;
      found.push({ name, layers: [await unreadable(bundle, name, error)] });
    }
  }
  const [inner] = unopened;
  if (found.length === 0 && unopened.length === 1 && ARCHIVE.test(inner) && !nested)
    return layersInBundle(await inArchive(inner, (await bundle.open([inner])).read(inner)), true);
  return [...toldApart(found), ...unopened.map(unopenedLayer)];
}

interface Member {
  name: string;
  layers: AvailableLayer[];
}

/** The main file of each dataset, even where it is missing and only the dataset's other files are there. */
function datasetsIn(names: string[]): string[] {
  const present = new Set(names.map((name) => name.toLowerCase()));
  const missing = names
    .filter((name) => /\.(shx|gdbtable|gpkg-wal)$/i.test(name))
    .map((name) =>
      name
        .replace(/shx$/i, "shp")
        .replace(/[^/]*\.gdbtable$/i, "a00000001.gdbtable")
        .replace(/-wal$/, ""),
    )
    .filter((name) => !present.has(name.toLowerCase()));
  return [...names.filter((name) => DATASET.test(name) || CATALOG.test(name)), ...unique(missing)];
}

/** What a `.json` among other files is. A copy of a dataset under the same name counts as notes about it. */
async function sortOfJson(bundle: Bundle, name: string, datasets: string[]): Promise<"data" | "notes" | "unknown"> {
  if (datasets.some((other) => other !== name && stemOf(other) === stemOf(name))) return "notes";
  const text = decodeText((await bundle.open([name])).head(name, 2 ** 20)).trim();
  if (GIS_JSON.test(text)) return "data";
  return /^[{[]/.test(text) && /[}\]]$/.test(text) ? "notes" : "unknown";
}

const pathOf = (name: string): string => (CATALOG.test(name) ? posix.dirname(name) : name);

/** Stands for a member's layers, so that no other is taken for them. */
async function unreadable(bundle: Bundle, name: string, error: unknown): Promise<AvailableLayer> {
  let type = "any";
  if (/\.shp$/i.test(name)) {
    // A shapefile's header gives its type of geometry.
    const header = await bundle
      .open([name])
      .then((files) => files.head(name, 36))
      .catch(() => undefined);
    if (header?.[2] === 0x27 && header[3] === 0x0a)
      type = { 1: "point", 3: "line", 5: "polygon", 8: "point" }[header[32] % 10] ?? type;
  }
  return {
    name: posix.basename(stemOf(pathOf(name))),
    kinds: kindsOf(type),
    load: () => Promise.reject(named(pathOf(name), error)),
  };
}

function named(member: string, error: unknown): unknown {
  if (error instanceof ContentError) return new ContentError(error.in(member).message, error.help, 0);
  if (mayBeOpen(error)) return new ContentError(`${member} cannot be read: ${causeOf(error)}`, CLOSE_IT, 0);
  return error instanceof InputError ? error : new Error(`${member}: ${causeOf(error)}`);
}

function unopenedLayer(name: string): ListedLayer {
  const [cause, help] = name.endsWith("/")
    ? ["is a folder that cannot be listed", "Check that you may read it."]
    : ARCHIVE.test(name) || OTHER_ARCHIVE.test(name)
      ? ["is an archive among other files", "Unpack it, and give the path of what it holds."]
      : ["is damaged, or in a format that is not read", "Export it as a File Geodatabase or GeoPackage."];
  return {
    name,
    shortName: stemOf(posix.basename(name)),
    unopened: true,
    kinds: kindsOf("any"),
    load: () => Promise.reject(new ContentError(`${name} ${cause}`, help, 0)),
  };
}

/** Layers with one name get their paths in front, so that neither is taken for the other. */
function toldApart(members: Member[]): ListedLayer[] {
  const all = members.flatMap(({ name, layers }) => layers.map((layer) => ({ path: pathOf(name), layer })));
  const namesakes = groupBy(all, ({ layer }) => layer.name.toLowerCase());
  return all.map(({ path, layer }) => {
    const group = namesakes.get(layer.name.toLowerCase()) ?? [];
    const rivals = group.filter((other) => other.layer.kinds.some((kind) => layer.kinds.includes(kind)));
    if (rivals.length < 2) return layer;
    // One dataset saved in several formats, as a release is: the first keeps the name.
    const copies = rivals.every((other) => stemOf(other.path) === stemOf(path) && other.layer.count === layer.count);
    if (copies && rivals[0].layer === layer) return layer;
    return { ...layer, name: `${path}/${layer.name}`, shortName: copies ? undefined : layer.name };
  });
}

export async function layersInFile(bundle: Bundle, name: string): Promise<AvailableLayer[]> {
  if (/\.shp$/i.test(name)) return shapefileLayers(bundle, stemOf(name));
  if (!bundle.names.some((other) => other.toLowerCase() === name.toLowerCase()))
    throw new ContentError(`${posix.basename(name)} is missing`, "Copy or zip the data again, with all its files.", 0);
  if (CATALOG.test(name)) {
    const folder = posix.dirname(name);
    // Lock files cannot be read while ArcGIS holds them, and indexes are not needed.
    const tables = bundle.names.filter((other) => posix.dirname(other) === folder && !/\.(lock|spx|atx)$/i.test(other));
    return geodatabaseLayers(await bundle.open(tables), folder);
  }
  if (/\.gpkg$/i.test(name)) {
    const logs = SQLITE_LOGS.map((suffix) => name + suffix).filter((log) => bundle.names.includes(log));
    return geoPackageLayers(await bundle.open([name, ...logs]));
  }
  const bytes = (await bundle.open([name])).read(name);
  const stem = posix.basename(stemOf(name));
  if (/\.kml$/i.test(name)) return (await import("./kml.js")).kmlLayers(stem, bytes);
  if (!JSON_FILE.test(name) && !decodeText(bytes.subarray(0, 64)).trimStart().startsWith("{"))
    throw new Error("its format is not known");
  return jsonLayers(stem, parseKeepingDigits(bytes));
}

function geoPackageLayers(files: OpenFiles): Promise<AvailableLayer[]> {
  return gdalLayers((gdal) => {
    const path = files.expose(gdal);
    gdal.rollBack(path);
    return path;
  });
}

async function shapefileLayers(bundle: Bundle, stem: string): Promise<AvailableLayer[]> {
  const part = (extension: string): string | undefined =>
    bundle.names.find((name) => name === `${stem}.${extension}`) ??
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
  const files = await bundle.open([shp, shx, dbf, ...(prj ? [prj] : [])]);
  // GDAL takes a table with no header for no table, and would give features with no fields.
  const header = files.head(dbf, 32);
  if (header.length < 32) throw new ContentError(`${posix.basename(dbf)} is cut short`, "Copy or export it again.", 0);
  const codePage = { cpg: cpg && decodeText((await bundle.open([cpg])).read(cpg)), language: header[29] };
  return gdalLayers(files.expose, codePage);
}
