// The five shapes of the geodetic-2d profile, as RFC 5491 writes them: latitude first. What real clients get wrong is
// taken where the meaning is plain: a comma between coordinates, a shape in GML's namespace, a ring left open.

import { MAX_RADIUS } from "../../formats/tables/places.js";
import { type Line, type Position, toLine } from "../../geometry/shape.js";
import { antimeridianJump, cutAtAntimeridian, unwrapped } from "../../geometry/validity/antimeridian.js";
import { makeValid, validityError } from "../../geometry/validity/make-valid.js";
import { arcBand, circle, ellipse, type Location, polygon } from "../../routing/location.js";
import { FOOT, grouped, list, quote } from "../../words.js";
import { LostError } from "../lost-error.js";
import { GEODETIC_PROFILE, GML } from "../names.js";
import { attributeOf, childOf, type XmlElement } from "./xml.js";

export const MAX_VERTICES = 1000;
/** Repair takes time by the square of the vertices. RFC 5491 asks for no more than 15. */
const MAX_REPAIRED_VERTICES = 32;

const NAMESPACES = [
  GML,
  `${GML}/3.2`,
  "http://www.opengis.net/pidflo/1.0",
  "urn:ietf:params:xml:ns:pidf:geopriv10:geoShape",
];
const SHAPES = new Map<string, (shape: XmlElement) => Location>([
  ["Point", (shape) => ({ center: centerOf(shape) })],
  ["Circle", (shape) => circle(centerOf(shape), lengthOf(shape, "radius"))],
  ["Ellipse", readEllipse],
  ["ArcBand", readArcBand],
  ["Polygon", readPolygon],
]);

/** By EPSG code. */
const DIMENSIONS = new Map([
  ["4326", 2],
  ["4979", 3],
]);
const METERS = new Map([
  ["9001", 1],
  ["9002", FOOT],
  ["9003", 1200 / 3937],
  ["9036", 1000],
]);
// 9002 is the foot, which no angle can be in. Clients write it for 9102.
const DEGREES = new Map([
  ["9102", 1],
  ["9122", 1],
  ["9002", 1],
  ["9101", 180 / Math.PI],
]);

const invalid = (message: string): LostError => new LostError("locationInvalid", message);

export function isShape({ name, namespace }: XmlElement): boolean {
  return SHAPES.has(name) && NAMESPACES.includes(namespace);
}

export function readShape(shape: XmlElement | undefined): Location {
  const read = shape && SHAPES.get(shape.name);
  if (read) return read(shape);
  throw invalid(`A ${GEODETIC_PROFILE} location needs a ${list([...SHAPES.keys()], Infinity, "or")}, as in RFC 5491.`);
}

function readEllipse(shape: XmlElement): Location {
  const center = centerOf(shape);
  return ellipse(
    center,
    lengthOf(shape, "semiMajorAxis"),
    lengthOf(shape, "semiMinorAxis"),
    angleOf(shape, "orientation"),
  );
}

function readArcBand(shape: XmlElement): Location {
  const origin = centerOf(shape);
  const [inner, outer] = [lengthOf(shape, "innerRadius"), lengthOf(shape, "outerRadius")];
  if (inner > outer) throw invalid("The innerRadius is more than the outerRadius.");
  const opening = angleOf(shape, "openingAngle");
  if (opening < 0) throw invalid("The openingAngle cannot be negative.");
  return arcBand(origin, inner, outer, angleOf(shape, "startAngle"), opening);
}

function readPolygon(element: XmlElement): Location {
  const dimension = dimensionOf(element);
  const sides = [required(element, "exterior"), ...element.children.filter(({ name }) => name === "interior")];
  const rings = sides.map((side) => ringOf(required(side, "LinearRing"), dimension));
  const vertices = rings.reduce((sum, ring) => sum + ring.length / 2 - 1, 0);
  if (vertices > MAX_VERTICES)
    throw invalid(`The polygon has ${grouped(vertices)} vertices, and the limit is ${grouped(MAX_VERTICES)}.`);
  const crosses180 = antimeridianJump([rings]) !== undefined;
  const fault = vertices > MAX_REPAIRED_VERTICES && validityError(crosses180 ? unwrapped([rings]) : [rings]);
  if (fault) throw invalid(`The polygon is not valid: ${fault.reason}.`);
  const shape = crosses180 ? cutAtAntimeridian([rings]) : makeValid([rings]).shape;
  if (shape.length === 0) throw invalid("The polygon has no area.");
  return polygon(shape);
}

function ringOf(ring: XmlElement, dimension: number): Line {
  const posList = childOf(ring, "posList");
  const positions = posList
    ? positionsIn(posList, Number(attributeOf(posList, "srsDimension") ?? dimension))
    : ring.children.filter(({ name }) => name === "pos").map(positionOf);
  if (positions.length < 3) throw invalid("A ring needs three or more positions, in a posList or each in a pos.");
  const isClosed = String(positions[0]) === String(positions.at(-1));
  return toLine(isClosed ? positions : [...positions, positions[0]]);
}

function positionsIn(posList: XmlElement, dimension: number): Position[] {
  const numbers = numbersIn(posList);
  if ((dimension !== 2 && dimension !== 3) || numbers.length % dimension !== 0)
    throw invalid("A posList needs two numbers for each position, or three in EPSG::4979.");
  return Array.from({ length: numbers.length / dimension }, (_, i) =>
    place(numbers[i * dimension], numbers[i * dimension + 1]),
  );
}

function centerOf(shape: XmlElement): Position {
  dimensionOf(shape);
  return positionOf(required(shape, "pos"));
}

/** An altitude is ignored, as RFC 5222 allows. */
function positionOf(pos: XmlElement): Position {
  const numbers = numbersIn(pos);
  if (numbers.length === 2 || numbers.length === 3) return place(numbers[0], numbers[1]);
  throw invalid(`${quote(pos.text.trim())} is not a position. Give latitude, then longitude.`);
}

function place(lat: number, lon: number): Position {
  if (Math.abs(lat) <= 90 && Math.abs(lon) <= 180) return [lon, lat];
  throw invalid(`${lat} ${lon} is not a place. Give latitude, then longitude, in degrees.`);
}

/** Refuses any SRS but WGS 84, which is also taken to be meant when none is named. */
function dimensionOf(shape: XmlElement): number {
  const name = attributeOf(shape, "srsName");
  const dimension = name === undefined ? 2 : DIMENSIONS.get(epsgCode(name));
  if (dimension) return dimension;
  throw new LostError("SRSInvalid", `The SRS ${quote(name)} is not known. Use urn:ogc:def:crs:EPSG::4326.`);
}

/** From a URN, with or without a version, a URL, or `EPSG:4326`. */
function epsgCode(name: string): string {
  return /\bEPSG[:/](?:[\d.]*[:/])?(\d+)$/i.exec(name)?.[1] ?? "";
}

function lengthOf(shape: XmlElement, name: string): number {
  const meters = measureOf(required(shape, name), METERS, "9001, meters");
  if (meters >= 0 && meters <= MAX_RADIUS) return meters;
  throw invalid(`The ${name} must be from 0 to ${grouped(MAX_RADIUS)} meters.`);
}

function angleOf(shape: XmlElement, name: string): number {
  const degrees = measureOf(required(shape, name), DEGREES, "9102, degrees");
  // A full turn in radians may have been rounded up.
  if (Math.abs(degrees) <= 360.5) return degrees;
  throw invalid(`The ${name} cannot be more than 360 degrees.`);
}

function measureOf(element: XmlElement, units: ReadonlyMap<string, number>, usual: string): number {
  const uom = attributeOf(element, "uom");
  const unit = uom === undefined ? 1 : units.get(epsgCode(uom));
  if (!unit) throw invalid(`The ${element.name} cannot be in ${quote(uom)}. Use urn:ogc:def:uom:EPSG::${usual}.`);
  const numbers = numbersIn(element);
  if (numbers.length !== 1) throw invalid(`The ${element.name} must be one number.`);
  return numbers[0] * unit;
}

function numbersIn({ name, text }: XmlElement): number[] {
  const words = text.match(/[^\s,]+/g) ?? [];
  // In "37,5 -80,1" the commas are decimal marks, and so may one in "37,5" be.
  const hasDecimalComma = text.includes(",") && !text.includes(".") && /\d,\d/.test(text);
  if (!hasDecimalComma && words.every((word) => /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(word)))
    return words.map(Number);
  throw invalid(`The ${name} cannot be ${quote(text.trim())}. Give decimal numbers, with spaces between them.`);
}

function required(parent: XmlElement, name: string): XmlElement {
  const child = childOf(parent, name);
  if (child) return child;
  throw invalid(`The ${parent.name} has no ${name}.`);
}
