// The layers that GDAL reads: a GeoPackage's, a shapefile, and one table of a File Geodatabase.

import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { count, quote } from "../../words.js";
import { type AvailableLayer, kindsOf, type RawLayer } from "../gis/raw-layer.js";
import { ContentError } from "../json.js";
import { displayOf, midnightNotes } from "./geopackage.js";
import { type GdalDataset, type GdalLayer, GdalSession } from "./session.js";

/** Makes the dataset's files visible to GDAL, and gives its path there. */
export type Expose = (gdal: GdalSession) => string;

/** What a shapefile says of its text: the content of its `.cpg`, and the language byte of its `.dbf`. */
export interface CodePage {
  cpg?: string;
  language?: number;
}

interface Feature {
  properties: Record<string, unknown>;
}

interface Layer extends RawLayer {
  features: Feature[];
}

/** Of a shapefile if there is a code page, and otherwise of a GeoPackage. */
export async function gdalLayers(expose: Expose, codePage?: CodePage): Promise<AvailableLayer[]> {
  const layers = await GdalSession.run(async (gdal) => (await gdal.open(expose(gdal))).info?.layers ?? []);
  return layers.map((layer) => ({
    name: layer.name,
    count: layer.featureCount,
    kinds: kindsOf(layer.geometryFields[0]?.type),
    load: () => (codePage ? readShapefile(expose, layer, codePage) : readGeoPackage(expose, layer)),
  }));
}

async function readShapefile(expose: Expose, layer: GdalLayer, codePage: CodePage): Promise<RawLayer> {
  // This build of GDAL knows few code pages. As Latin-1 each byte comes through as it is, to be decoded below.
  const json = await GdalSession.run(async (gdal) =>
    asGeoJson(gdal, await gdal.open(expose(gdal), ["ENCODING=ISO-8859-1"]), layer),
  );
  // Its count includes the rows marked as deleted, and GDAL reports a short file itself.
  const features = featuresIn(json);
  return { features, crs: crsOf(layer), notes: decodeFields(features, codePage) };
}

async function readGeoPackage(expose: Expose, layer: GdalLayer): Promise<RawLayer> {
  const { display, json } = await GdalSession.run(async (gdal) => {
    const dataset = await gdal.open(expose(gdal));
    const query = async (sql: string): Promise<Record<string, unknown>[]> => {
      await gdal.translate(dataset, ["-f", "GeoJSON", "-sql", sql], "rows");
      return featuresIn(gdal.outputs().get("rows.geojson") as Uint8Array).map(({ properties }) => properties);
    };
    return { display: await displayOf(layer, query), json: await asGeoJson(gdal, dataset, layer) };
  });
  const whole = wholeLayer(layer, json);
  return { ...whole, display, notes: midnightNotes(layer, whole.features) };
}

/** The one layer of a geodatabase's table. */
export async function readFeatureClass(expose: Expose): Promise<Layer> {
  const { layer, json } = await GdalSession.run(async (gdal) => {
    const dataset = await gdal.open(expose(gdal));
    const [layer] = dataset.info?.layers ?? [];
    if (!layer) throw new Error("it is not a feature class");
    return { layer, json: await asGeoJson(gdal, dataset, layer) };
  });
  return wholeLayer(layer, json);
}

async function asGeoJson(gdal: GdalSession, dataset: GdalDataset, { name }: GdalLayer): Promise<Uint8Array> {
  const flat = ["-dim", "XY", "-nlt", "CONVERT_TO_LINEAR"];
  await gdal.translate(dataset, ["-f", "GeoJSON", ...flat, "-nln", "layer", "-unsetFid", name], "layer");
  return gdal.outputs().get("layer.geojson") as Uint8Array;
}

const BATCH_BYTES = 2 ** 20;
const FEATURE_START = '\n{ "type": "Feature"';

/** GDAL starts a line for each feature. They are parsed in batches, so that a county's are never one string. */
function featuresIn(json: Uint8Array): Feature[] {
  const bytes = Buffer.from(json.buffer, json.byteOffset, json.length);
  const batches: Feature[][] = [];
  for (let start = bytes.indexOf(FEATURE_START); start >= 0; ) {
    const next = bytes.indexOf(FEATURE_START, start + BATCH_BYTES);
    const end = bytes.lastIndexOf(next < 0 ? "]" : ",", next);
    batches.push(JSON.parse(`[${bytes.toString("utf8", start, end)}]`));
    start = next;
  }
  return batches.flat();
}

function wholeLayer(layer: GdalLayer, json: Uint8Array): Layer {
  const features = featuresIn(json);
  if (features.length < layer.featureCount)
    throw new Error(`only ${features.length} of its ${count(layer.featureCount, "feature")} could be read`);
  return { features, crs: crsOf(layer) };
}

function crsOf(layer: GdalLayer): string | undefined {
  const wkt = layer.geometryFields[0]?.coordinateSystem?.wkt;
  return wkt && !/^\w+\["(Undefined|unknown SRS)/i.test(wkt) ? wkt : undefined;
}

/** The language bytes of dBASE that are not Windows-1252 and are met in the Americas. */
const LANGUAGES: Record<number, string> = {
  1: "cp437",
  2: "cp850",
  4: "macintosh",
  20: "cp850",
  27: "cp437",
  55: "cp850",
};

/** Decodes in place, and gives a note if the code page had to be assumed. */
function decodeFields(features: Feature[], { cpg, language = 0 }: CodePage): string[] {
  const foreign = (value: unknown): value is string => typeof value === "string" && /[^\p{ASCII}]/u.test(value);
  const texts = features.flatMap(({ properties }) => Object.entries(properties).flat().filter(foreign));
  if (texts.length === 0) return [];

  const stated =
    cpg
      ?.trim()
      .replace(/^(ANSI|OEM)\s*/i, "")
      .replace(/^8859-?/, "iso-8859-")
      .replace(/^65001$/, "utf-8") || undefined;
  if (stated && !iconv.encodingExists(stated)) {
    throw new ContentError(
      `its .cpg names the unknown code page ${quote(stated)}`,
      "Write UTF-8 or 1252 there, whichever it is.",
    );
  }
  const utf8 = texts.every((text) => isUtf8(Buffer.from(text, "latin1")));
  if (!utf8 && /^utf-?8$/i.test(stated ?? "")) {
    throw new ContentError("its .cpg says UTF-8, but its text is not", "Write the true code page there, such as 1252.");
  }
  const encoding = stated ?? (utf8 ? "utf-8" : (LANGUAGES[language] ?? "windows-1252"));
  const decode = <T>(value: T): T | string =>
    foreign(value) ? iconv.decode(Buffer.from(value, "latin1"), encoding) : value;
  for (const feature of features) {
    feature.properties = Object.fromEntries(
      Object.entries(feature.properties).map(([name, value]) => [decode(name), decode(value)]),
    );
  }
  return stated || utf8
    ? []
    : [`It has no .cpg, so its text was read as ${encoding}. Check that ${quote(decode(texts[0]))} is right.`];
}
