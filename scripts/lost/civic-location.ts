// A civic address (RFC 5139, with the extensions of RFC 6848 and NENA) to its place, and to a verdict on each part.

import type { Geocoder } from "../civic/geocode/geocoder.js";
import type { CivicAddress, CivicPart } from "../civic/geocode/query.js";
import type { Geocode } from "../civic/geocode/result.js";
import type { Position } from "../geometry/shape.js";
import { quote } from "../words.js";
import { LostError, type Validation } from "./lost-error.js";
import { CIVIC_ADDRESS } from "./names.js";
import type { XmlElement } from "./request/xml.js";

export interface CivicLocation {
  /** Several for the apartments of one building. */
  points: Position[];
  /** Only if it was asked for. */
  validation?: Validation;
  /** The address was not found, and the point is only that of the nearest one. */
  miss?: string;
}

const PARTS = new Map<string, CivicPart>([
  ["A1", "state"],
  ["A2", "county"],
  ["A3", "community"],
  ["PCN", "postalCommunity"],
  ["PC", "zip"],
  ["PRM", "preModifier"],
  ["PRD", "preDirectional"],
  ["STP", "preType"],
  ["STPS", "preTypeSeparator"],
  ["RD", "name"],
  ["STS", "type"],
  ["POD", "postDirectional"],
  ["POM", "postModifier"],
  ["HNP", "numberPrefix"],
  ["HNO", "number"],
  ["HNS", "numberSuffix"],
  ["BLD", "building"],
  ["FLR", "floor"],
  ["UNIT", "unit"],
  ["ROOM", "room"],
]);
const NAMESPACES = [
  CIVIC_ADDRESS,
  `${CIVIC_ADDRESS}:ext`,
  "urn:nena:xml:ns:pidf:nenaCivicAddr",
  "urn:nena:xml:ns:pidf:nenaCivicAddr2",
];
/** In characters. Looking for a similar street takes time by its length. */
const MAX_PART_LENGTH = 200;

/**
 * A call is routed only from an address that is found, as with `route`. But LoST can report a validation only beside
 * a mapping, so a query that asks for one is mapped from the nearest address on the same street, if there is one.
 */
export function locateCivic(civicAddress: XmlElement, geocoder: Geocoder, validate: boolean): CivicLocation {
  const elements = elementsOf(civicAddress);
  const isCountry = (element: XmlElement): boolean => element.name === "country" && element.namespace === CIVIC_ADDRESS;
  const hasRoad = elements.some((element) => partOf(element, true) === "name");
  const address: CivicAddress = {};
  for (const element of elements) {
    const part = partOf(element, hasRoad);
    if (part && address[part] !== undefined && address[part] !== element.text)
      throw new LostError("locationInvalid", `The address has more than one ${element.name}.`);
    if (part) address[part] = element.text;
  }
  const abroad = elements.find((element) => isCountry(element) && !/^USA?$/i.test(element.text));
  const { status, message, candidates, parts }: Geocode = abroad
    ? { status: "not-found", message: `The country ${quote(abroad.text)} is not US.`, candidates: [], parts: {} }
    : geocoder.locate(address);

  const verdicts: Validation = { valid: [], invalid: [], unchecked: [] };
  for (const element of elements) {
    const part = partOf(element, hasRoad);
    const verdict = isCountry(element) ? (abroad ? "invalid" : "valid") : part && parts[part];
    verdicts[verdict ?? "unchecked"].push(element);
  }
  // A client that reads only the lists would take an address with no invalid part for a good one.
  const lacking = address.name === undefined ? "RD" : address.number === undefined && "HNO";
  if (lacking && status !== "found") verdicts.invalid.push({ namespace: CIVIC_ADDRESS, name: lacking });
  const validation = validate ? verdicts : undefined;
  const points = candidates.flatMap(({ point }) => (point ? [point] : []));
  if (status === "found") return { points, validation };
  const isOnStreet = status === "not-found" && parts.name === "valid" && parts.state !== "invalid";
  if (validate && isOnStreet && candidates[0]?.point)
    return { points: [candidates[0].point], validation, miss: message };
  throw new LostError("notFound", message, { validation });
}

/** Those that hold text, with it trimmed. */
function elementsOf({ children }: XmlElement): XmlElement[] {
  const elements = children.map((child) => ({ ...child, text: child.text.trim() })).filter(({ text }) => text);
  if (elements.length === 0) throw new LostError("locationInvalid", "The civicAddress is empty.");
  const long = elements.find(({ text }) => text.length > MAX_PART_LENGTH);
  if (long) throw new LostError("locationInvalid", `${quote(long.name)} is longer than ${MAX_PART_LENGTH} characters.`);
  return elements;
}

/** Before RFC 5139 added RD, the street was in A6, and RFC 5222's examples still have it there. */
function partOf({ name, namespace }: XmlElement, hasRoad: boolean): CivicPart | undefined {
  if (!NAMESPACES.includes(namespace)) return undefined;
  return name === "A6" && !hasRoad ? "name" : PARTS.get(name);
}
