// The layers that GDAL reads: those of a GeoPackage, a shapefile or Esri JSON, and one table of a File Geodatabase.

import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { causeOf } from "../../errors.js";
import { count, quote } from "../../words.js";
import { type AvailableLayer, kindsOf, type RawLayer } from "../gis/raw-layer.js";
import { ContentError } from "../json.js";
import { GeoPackage } from "./geopackage.js";
import { AS_GEOJSON, type Feature, parseFeatures } from "./output.js";
import { GdalSession } from "./session.js";
import type { GdalDataset, GdalLayer } from "./start.js";

/** Makes the dataset's files visible to GDAL, and gives its path there. */
export type Expose = (gdal: GdalSession) => string;

/** What a shapefile says of its text: the content of its `.cpg`, and the language byte of its `.dbf`. */
export interface CodePage {
  cpg?: string;
  language?: number;
}

interface Layer extends RawLayer {
  features: Feature[];
}

/** A shapefile comes with its code page. */
export async function gdalLayers(expose: Expose, codePage?: CodePage): Promise<AvailableLayer[]> {
  return GdalSession.run(async (gdal) => {
    const path = expose(gdal);
    if (/\.gpkg$/i.test(path)) return geoPackageLayers(new GeoPackage(gdal, path), expose);
    const layers = (await gdal.open(path)).info?.layers ?? [];
    return layers.map((layer) =>
      available(layer, () => (codePage ? readShapefile(expose, layer, codePage) : readSingleLayer(expose))),
    );
  });
}

function available({ name, featureCount, geometryFields }: GdalLayer, load: AvailableLayer["load"]): AvailableLayer {
  return { name, count: featureCount, kinds: kindsOf(geometryFields[0]?.type), load };
}

async function geoPackageLayers(file: GeoPackage, expose: Expose): Promise<AvailableLayer[]> {
  const layers: AvailableLayer[] = [];
  for (const { name, geometryType } of await file.tables()) {
    try {
      layers.push(available(onlyLayer(await file.open(name)), () => readGeoPackage(expose, name)));
    } catch (error) {
      const refusal = new ContentError(
        `the layer ${name} cannot be read: ${causeOf(error)}`,
        "Open it in your GIS, and export it to a new GeoPackage.",
        0,
      );
      layers.push({ name, kinds: kindsOf(geometryType), load: () => Promise.reject(refusal) });
    }
  }
  return layers;
}

async function readShapefile(expose: Expose, layer: GdalLayer, codePage: CodePage): Promise<RawLayer> {
  // This build of GDAL knows few code pages. As Latin-1 each byte comes through as it is, to be decoded below.
  const json = await GdalSession.run(async (gdal) =>
    asGeoJson(gdal, await gdal.open(expose(gdal), ["ENCODING=ISO-8859-1"])),
  );
  // Its count includes the rows marked as deleted, and GDAL reports a short file itself.
  const features = parseFeatures(json, layer);
  return { features, crs: crsOf(layer), notes: decodeFields(features, codePage) };
}

async function readGeoPackage(expose: Expose, name: string): Promise<RawLayer> {
  const { layer, display, json } = await GdalSession.run(async (gdal) => {
    const file = new GeoPackage(gdal, expose(gdal));
    const dataset = await file.open(name);
    const layer = onlyLayer(dataset);
    return { layer, display: await file.displayOf(layer), json: await asGeoJson(gdal, dataset) };
  });
  return { ...wholeLayer(layer, json), display };
}

/** For a dataset that has one layer. */
export async function readSingleLayer(expose: Expose): Promise<Layer> {
  const { layer, json } = await GdalSession.run(async (gdal) => {
    const dataset = await gdal.open(expose(gdal));
    const layer = onlyLayer(dataset);
    return { layer, json: await asGeoJson(gdal, dataset) };
  });
  return wholeLayer(layer, json);
}

function onlyLayer({ info }: GdalDataset): GdalLayer {
  if (!info?.layers?.length) throw new Error("it is not a layer of features");
  return info.layers[0];
}

async function asGeoJson(gdal: GdalSession, dataset: GdalDataset): Promise<Uint8Array> {
  const flat = ["-dim", "XY", "-nlt", "CONVERT_TO_LINEAR"];
  await gdal.translate(dataset, [...AS_GEOJSON, ...flat, "-nln", "layer", "-unsetFid"], "layer");
  return gdal.outputs().get("layer.geojson") as Uint8Array;
}

function wholeLayer(layer: GdalLayer, json: Uint8Array): Layer {
  const features = parseFeatures(json, layer);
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
