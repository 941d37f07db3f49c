// KML. The GDAL build here reads only a placemark's name and description, so its fields are read directly:
// from ExtendedData, or from the HTML table in which ArcGIS puts them.

import { decodeHTMLStrict, decodeXML } from "entities";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { groupBy, isObject } from "../../collections.js";
import { toLine } from "../../geometry/shape.js";
import { nestRings } from "../../geometry/validity/nest-rings.js";
import { count } from "../../words.js";
import { ContentError } from "../json.js";
import { decodeText } from "../text.js";
import { availableLayer } from "./json-layers.js";
import { type AvailableLayer, type FieldDisplay, WGS84 } from "./raw-layer.js";

type Element = Record<string, unknown>;

const parser = new XMLParser({
  ignoreAttributes: false,
  removeNSPrefix: true,
  parseTagValue: false,
  htmlEntities: true,
  // A description is HTML, whether it is in CDATA, escaped or written out.
  stopNodes: ["..description"],
});

function children(element: Element, name: string): Element[] {
  return [element[name] ?? []].flat().map((child) => (isObject(child) ? child : { "#text": child }));
}

function textIn(element: Element | undefined, ...path: string[]): string | undefined {
  const text = path.reduce((at: Element | undefined, name) => at && children(at, name)[0], element)?.["#text"];
  return text === undefined ? undefined : String(text);
}

/** Each folder with placemarks is a layer. Where there are several, `all` is one more. */
export function kmlLayers(name: string, bytes: Uint8Array): AvailableLayer[] {
  const text = decodeText(bytes);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true)
    throw new ContentError(
      `it is not valid KML: ${verdict.err.msg.slice(0, 100)}`,
      "Export it again.",
      verdict.err.line,
    );
  const roots = children(parser.parse(text), "kml");
  const placemarks = roots.flatMap((root) => placemarksIn(root, name));
  const display = new Map(roots.flatMap(aliasesIn));
  const folders = [...groupBy(placemarks, ({ folder }) => folder)].map(([folder, own]) =>
    layerOf(folder, own, display),
  );
  return folders.filter(({ kinds }) => kinds.includes("polygon")).length > 1
    ? [...folders, layerOf("all", placemarks, display)]
    : folders;
}

function placemarksIn(container: Element, folder: string): { folder: string; placemark: Element }[] {
  const inner = [...children(container, "Document"), ...children(container, "Folder")];
  return [
    ...children(container, "Placemark").map((placemark) => ({ folder, placemark })),
    ...inner.flatMap((child) => placemarksIn(child, textIn(child, "name") || folder)),
  ];
}

/** The display names that schemas and placemarks give to fields. */
function aliasesIn(element: Element): [string, FieldDisplay][] {
  const alias = textIn(element, "displayName");
  if (alias) return [[String(element["@_name"]), { alias: plainText(alias) }]];
  return ["Document", "Folder", "Schema", "SimpleField", "Placemark", "ExtendedData", "Data"].flatMap((name) =>
    children(element, name).flatMap(aliasesIn),
  );
}

function layerOf(
  name: string,
  placemarks: { placemark: Element }[],
  display: Map<string, FieldDisplay>,
): AvailableLayer {
  const all = placemarks.map(({ placemark }) => ({
    type: "Feature",
    properties: fieldsOf(placemark),
    geometry: geometryOf(placemark),
  }));
  // Among polygons, a point is a label.
  const areas = all.some(({ geometry }) => geometry?.type === "MultiPolygon");
  const features = all.filter(({ geometry }) => !areas || geometry?.type !== "Point");
  const notes =
    features.length < all.length
      ? [`Left out ${count(all.length - features.length, "point")} among its polygons.`]
      : [];
  return availableLayer(name, { features, crs: WGS84, display, notes });
}

function geometryOf(placemark: Element): { type: string; coordinates: unknown } | null {
  const within = (element: Element, name: string): Element[] => [
    ...children(element, name),
    ...children(element, "MultiGeometry").flatMap((multi) => within(multi, name)),
  ];
  const positions = (element: Element): number[][] =>
    (
      textIn(element, "coordinates")
        ?.replace(/\s*,\s*/g, ",")
        .match(/\S+/g) ?? []
    ).map((tuple) => tuple.split(",").map(Number.parseFloat));
  const partsOf = (polygon: Element): number[][][][] => {
    // Some programs leave out the LinearRing, and some give a polygon several outlines.
    const [shells, holes] = ["outerBoundaryIs", "innerBoundaryIs"].map((side) =>
      children(polygon, side)
        .flatMap((boundary) => [boundary, ...children(boundary, "LinearRing"), ...children(boundary, "LineString")])
        .map(positions)
        .filter((ring) => ring.length > 0),
    );
    if (shells.length < 2) return [[shells[0] ?? [], ...holes]];
    const rings = [...shells, ...holes];
    const parts = nestRings(rings.map(toLine));
    // A hole that lies in no outline goes with the first, for the repair to report.
    const [outlined, stray] = [true, false].map((wanted) =>
      parts.filter(([first]) => first < shells.length === wanted),
    );
    return [[...(outlined[0] ?? []), ...stray.flat()], ...outlined.slice(1)].map((part) => part.map((i) => rings[i]));
  };

  const [polygons, lines, points] = ["Polygon", "LineString", "Point"].map((name) => within(placemark, name));
  const areas = [...polygons.flatMap(partsOf), ...within(placemark, "LinearRing").map((ring) => [positions(ring)])];
  if (areas.length > 0) return { type: "MultiPolygon", coordinates: areas };
  if (lines.length > 0) return { type: "MultiLineString", coordinates: lines.map(positions) };
  return points.length > 0 ? { type: "Point", coordinates: positions(points[0])[0] } : null;
}

// HTML may leave out the end tags of cells and rows.
const CELL = "<t[dh]\\b[^>]*>((?:(?!</?(?:t[dhr]|table|tbody)\\b)[^])*)(?:</t[dh]>\\s*)?";
/** A table's row of two cells, with no table inside them. */
const ROW = new RegExp(`<tr\\b[^>]*>\\s*${CELL}${CELL}(?=</?tr\\b|</t(?:able|body)>)`, "gi");

function plainText(html: string): string {
  const text = html.replace(/<(br|\/p|\/div)\b[^<>]*>/gi, " ").replace(/<\/?[a-z][^<>]*>/gi, "");
  return decodeHTMLStrict(text).replaceAll("\u00a0", " ").trim();
}

/** The cell's text. A field for a URI gets the target of a link whose text is only a label. */
function cellValue(name: string, html: string): string {
  const text = plainText(html);
  const target = /<a\b[^<>]*\bhref\s*=\s*(["'])(.*?)\1/i.exec(html)?.[2];
  return target && /ur[il]$/i.test(name) && !/^[a-z]+:\S+$/i.test(text) ? decodeHTMLStrict(target) : text;
}

function descriptionIn(placemark: Element): string {
  const raw = textIn(placemark, "description") ?? "";
  return (raw.includes("<") ? raw.replace(/<!\[CDATA\[(.*?)\]\]>/gs, "$1") : decodeXML(raw)).trim();
}

function fieldsOf(placemark: Element): Record<string, unknown> {
  const description = descriptionIn(placemark);
  const cells = [...description.matchAll(ROW)]
    // A row of headings is no field.
    .filter(([row]) => /<td\b/i.test(row))
    .map(([, heading, html]) => [plainText(heading).replace(/\s*:$/, ""), html])
    .filter(([name]) => name);
  const extended = children(placemark, "ExtendedData").flatMap((data) => [
    ...children(data, "Data").map((each) => [each["@_name"], textIn(each, "value")]),
    ...children(data, "SchemaData").flatMap((schema) =>
      children(schema, "SimpleData").map((each) => [each["@_name"], textIn(each)]),
    ),
  ]);
  return Object.fromEntries([
    ["Name", textIn(placemark, "name") ?? null],
    ...(cells.length > 0
      ? cells.map(([name, html]) => [name, cellValue(name, html)])
      : description
        ? [["Description", description]]
        : []),
    ...extended.map(([name, value]) => [name, value ?? null]),
  ]);
}
