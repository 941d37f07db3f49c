// One polygon layer from somebody's GIS file, in longitude and latitude.

import { existsSync } from "node:fs";
import { basename, extname } from "node:path";
import { isObject, unique } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import { cutAtAntimeridian } from "../geometry/antimeridian.js";
import { count, list, quote } from "../words.js";
import { type GdalLayer, GdalSession } from "./gdal.js";
import { featuresIn, foreignCrs, type PolygonFeature, rangeFault, readFeature } from "./geojson.js";
import { ContentError, parseJsonFile } from "./json.js";
import { readInput } from "./text.js";

export interface SourceOptions {
  /** The layer to take, when the file has several. */
  layer?: string;
  /** Names that settle the choice when `layer` is not given. */
  usualNames?: string[];
  /** The file's coordinate system, when it states none or a wrong one. */
  crs?: string;
}

export interface SourceFeature extends PolygonFeature {
  /** Its place in the layer, from 1. */
  row: number;
}

export interface Source {
  path: string;
  fields: string[];
  /** A row with no geometry has an empty shape. */
  features: SourceFeature[];
}

const FORMATS = "GeoJSON, a shapefile (.shp), a GeoPackage (.gpkg) or a File Geodatabase (.gdb)";
const NAME_THE_CRS = "Name its coordinate system with --crs, such as --crs EPSG:2283.";

export async function readSource(path: string, options: SourceOptions = {}): Promise<Source> {
  if (!existsSync(path)) throw new InputError(`${path} does not exist`, `Give the path of ${FORMATS}.`);
  const isJson = /^\.(geo)?json$/i.test(extname(path));
  let content = isJson ? parseJsonFile(path, readInput(path)) : undefined;
  if (!isJson || options.crs || foreignCrs(content)) content = await throughGdal(path, content, options);

  const features = inFile(path, "", () => featuresIn(content)).map((value, i) => ({
    ...inFile(path, `feature ${i + 1}: `, () => readRow(value)),
    row: i + 1,
  }));
  if (!features.some(({ shape }) => shape.length > 0)) {
    throw new InputError(
      `${path} holds no polygon`,
      "Check that the right layer was exported, with no selection or filter.",
    );
  }
  return { path, fields: unique(features.flatMap(({ properties }) => Object.keys(properties))), features };
}

function inFile<T>(path: string, where: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ContentError ? new InputError(`${path}: ${where}${error.message}`, error.cure) : error;
  }
}

function readRow(value: unknown): PolygonFeature {
  const none = { type: "MultiPolygon", coordinates: [] };
  const { properties, shape } = readFeature(
    isObject(value) ? { ...value, properties: value.properties ?? null, geometry: value.geometry ?? none } : value,
  );
  const fault = rangeFault(shape);
  if (fault === "projected") throw new ContentError("its coordinates are not longitude and latitude", NAME_THE_CRS);
  if (fault === "swapped") {
    throw new ContentError(
      "its latitudes and longitudes seem to be swapped",
      "Export it again with longitude (X) first.",
    );
  }
  const beyondPole = shape.flat().some((ring) => ring.some((value, i) => i % 2 === 1 && Math.abs(value) > 90));
  if (beyondPole) throw new ContentError("it has a latitude beyond 90°", NAME_THE_CRS);
  return { properties, shape: cutAtAntimeridian(shape) };
}

/** `json` is the file's content where it is JSON, which GDAL could not read in every encoding. */
function throughGdal(path: string, json: unknown, options: SourceOptions): Promise<unknown> {
  return GdalSession.run(async (gdal) => {
    try {
      const file = json === undefined ? gdal.mount(path) : gdal.put("source.json", JSON.stringify(json));
      const dataset = await gdal.open(file, json === undefined ? [] : ["DATE_AS_STRING=YES"], /\.zip$/i.test(path));
      const layer = chooseLayer(path, dataset.info?.layers ?? [], json === undefined ? options : {});
      if (!options.crs && !layer.geometryFields[0].coordinateSystem) {
        const prj = /\.shp$/i.test(path) ? `Put ${basename(path).slice(0, -3)}prj beside it. Or: ` : "";
        throw new InputError(`${path} does not say what coordinate system it is in`, prj + NAME_THE_CRS);
      }
      const from = options.crs ? ["-s_srs", /^\d+$/.test(options.crs) ? `EPSG:${options.crs}` : options.crs] : [];
      const flat = ["-dim", "XY", "-nlt", "CONVERT_TO_LINEAR"];
      await gdal.translate(dataset, ["-f", "GeoJSON", ...from, "-t_srs", "EPSG:4326", ...flat, layer.name], "layer");
      const [bytes] = gdal.outputs().values();
      const content = JSON.parse(Buffer.from(bytes).toString());
      if (content.features.length < layer.featureCount) {
        throw new Error(`only ${content.features.length} of its ${count(layer.featureCount, "feature")} could be read`);
      }
      return content;
    } catch (error) {
      if (error instanceof InputError) throw error;
      const crs = options.crs ? `Check --crs ${options.crs}. ` : "";
      throw new InputError(
        `${path} cannot be read: ${causeOf(error)}`,
        `${crs}It must be ${FORMATS}, whole: export or copy it again.`,
      );
    }
  });
}

function chooseLayer(path: string, layers: GdalLayer[], { layer: wanted, usualNames = [] }: SourceOptions): GdalLayer {
  const polygonal = layers.filter(({ geometryFields: [field] }) => field && !/point|line/i.test(field.type));
  const named = (names: string[]): GdalLayer[] =>
    polygonal.filter(({ name }) => names.some((other) => other.toLowerCase() === name.toLowerCase()));
  const [chosen] = wanted ? named([wanted]) : polygonal.length === 1 ? polygonal : named(usualNames);
  if (chosen) return chosen;
  if (polygonal.length === 0) {
    const found = layers.map(({ name, geometryFields: [field] }) => `${name} (${field?.type ?? "a table"})`);
    throw new InputError(
      `${path} has no polygon layer`,
      `A boundary is an area. It holds ${list(found, 10) || "nothing"}.`,
    );
  }
  throw new InputError(
    wanted ? `${path} has no polygon layer named ${quote(wanted)}` : `${path} has ${polygonal.length} polygon layers`,
    `Choose one with --source-layer: ${polygonal.map(({ name, featureCount }) => `${name} (${featureCount})`).join(", ")}.`,
  );
}

/** The source's own spelling of a field, which the user named with `flag`. */
export function fieldNamed(source: Source, name: string, flag: string): string {
  const field = findField(source, [name]);
  if (field) return field;
  throw new InputError(
    `${source.path} has no field ${quote(name)} for ${flag}`,
    source.fields.length > 0 ? `Its fields are: ${source.fields.join(", ")}.` : "It has no fields at all.",
  );
}

/** The first of the names that the source has, in any letter case. */
export function findField({ fields }: Source, names: readonly string[]): string | undefined {
  return names
    .map(
      (name) =>
        fields.find((field) => field === name) ?? fields.find((field) => field.toLowerCase() === name.toLowerCase()),
    )
    .find((field) => field !== undefined);
}
