// LoST requests for shapes that are drawn in meters, and replies as plain values.

import { XMLParser } from "fast-xml-parser";
import { openDataset } from "../../scripts/area/open.js";
import { openAddressPeriods } from "../../scripts/lost/periods.js";
import { createResponder } from "../../scripts/lost/responder.js";
import { collection, type Folder } from "../fixtures/repository.js";
import { at } from "../fixtures/shapes/drawing.js";

export const SOURCE = "lost.example";
export const SOS = "urn:service:sos";
export const RESPONDER = "urn:emergency:service:responder";
/** Settings for a repository whose answers carry no warning. */
export const FINAL = { preliminary: false };

const WGS84 = 'srsName="urn:ogc:def:crs:EPSG::4326"';
const meters = (name: string, value: number) => `<gs:${name} uom="urn:ogc:def:uom:EPSG::9001">${value}</gs:${name}>`;
const degrees = (name: string, value: number) => `<gs:${name} uom="urn:ogc:def:uom:EPSG::9102">${value}</gs:${name}>`;
const pos = (x: number, y: number) => `<gml:pos>${at(x, y).toReversed().join(" ")}</gml:pos>`;
const geodetic = (shape: string, content: string) =>
  `<location id="here" profile="geodetic-2d"><${shape} ${WGS84}>${content}</${shape}></location>`;

export const position = (text: string) => geodetic("gml:Point", `<gml:pos>${text}</gml:pos>`);
export const point = (x: number, y: number) => geodetic("gml:Point", pos(x, y));
export const circle = (x: number, y: number, radius: number) =>
  geodetic("gs:Circle", pos(x, y) + meters("radius", radius));
export const ellipse = (x: number, y: number, major: number, minor: number, orientation: number) =>
  geodetic(
    "gs:Ellipse",
    pos(x, y) + meters("semiMajorAxis", major) + meters("semiMinorAxis", minor) + degrees("orientation", orientation),
  );
export const arcBand = (x: number, y: number, inner: number, outer: number, start: number, opening: number) =>
  geodetic(
    "gs:ArcBand",
    pos(x, y) +
      meters("innerRadius", inner) +
      meters("outerRadius", outer) +
      degrees("startAngle", start) +
      degrees("openingAngle", opening),
  );

export function polygon(...rings: number[][][]) {
  const sides = rings.map((ring, i) => {
    const [side, list] = [i === 0 ? "exterior" : "interior", ring.flatMap(([lon, lat]) => [lat, lon]).join(" ")];
    return `<gml:${side}><gml:LinearRing><gml:posList>${list}</gml:posList></gml:LinearRing></gml:${side}>`;
  });
  return geodetic("gml:Polygon", sides.join(""));
}

export function civic(parts: Record<string, string>) {
  const elements = Object.entries(parts).map(([name, text]) => `<${name}>${text}</${name}>`);
  const namespace = "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr";
  return `<location id="home" profile="civic"><civicAddress xmlns="${namespace}" xmlns:cae="${namespace}:ext">${elements.join("")}</civicAddress></location>`;
}

export const query = (name: string, content: string, attributes = "") =>
  `<${name} xmlns="urn:ietf:params:xml:ns:lost1" xmlns:gml="http://www.opengis.net/gml" xmlns:gs="http://www.opengis.net/pidflo/1.0" ${attributes}>${content}</${name}>`;
export const service = (urn: string) => `<service>${urn}</service>`;
export const find = (content: string, urn = SOS, attributes = "") =>
  query("findService", content + service(urn), attributes);

const parser = new XMLParser({
  ignoreAttributes: false,
  ignoreDeclaration: true,
  attributeNamePrefix: "",
  removeNSPrefix: true,
  parseTagValue: false,
  htmlEntities: true,
});

/** `gist` is the first word of the agency's name, or the errors, and then the warnings: "a placeholder". */
export function read(xml: string) {
  const [[name, root]] = Object.entries<ReturnType<XMLParser["parse"]>>(parser.parse(xml));
  const kinds = Object.keys((name === "errors" ? root : root.warnings) ?? {}).filter((key) => key !== "source");
  const agency = root.mapping?.displayName["#text"].split(" ")[0];
  return { ...root, xml, name, gist: [agency ?? [], kinds].flat().join(" ") };
}

/** `files` has the features of the address points and of the roads. */
export async function serving(folder: Folder, files?: Record<string, unknown[]>) {
  const paths = Object.entries(files ?? {}).map(([role, features]) => [
    role,
    { path: folder.write(`${role}.geojson`, collection(...features)) },
  ]);
  const addresses =
    files && (await openAddressPeriods({ ...Object.fromEntries(paths), state: "VA", at: Date.now(), timeZone: "UTC" }));
  const responder = createResponder(await openDataset(folder.root), { source: SOURCE, addresses });
  return (request: string | Uint8Array) =>
    read(responder.respond(typeof request === "string" ? Buffer.from(request) : request));
}
