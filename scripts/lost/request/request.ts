// The four queries of RFC 5222. Elements may come in any order, and extensions are ignored.

import { unique } from "../../collections.js";
import type { Location } from "../../routing/location.js";
import { parseInstant } from "../../standards/dates.js";
import { list, quote } from "../../words.js";
import { LostError } from "../lost-error.js";
import { CIVIC_ADDRESS, CIVIC_PROFILE, GEODETIC_PROFILE, isServerName, LOST } from "../names.js";
import { isShape, readShape } from "./shapes.js";
import { attributeOf, childOf, parseXml, type XmlElement } from "./xml.js";

const QUERIES = ["findService", "listServices", "listServicesByLocation", "getServiceBoundary"] as const;

export interface Request {
  query: (typeof QUERIES)[number];
  /** The element that was sent, for what only some queries have. */
  root: XmlElement;
  service?: string;
  /** The servers that it has been through. */
  path: string[];
  asOf?: number;
}

export type RequestLocation = { id?: string } & ({ geodetic: Location } | { civic: XmlElement });

const isLost = ({ namespace }: XmlElement): boolean => namespace === LOST;

export function readRequest(bytes: Uint8Array): Request {
  const root = parseXml(bytes);
  const query = QUERIES.find((name) => name === root.name);
  if (!query) throw new LostError("badRequest", `${quote(root.name)} is not ${list(QUERIES, Infinity, "or")}.`);
  if (!isLost(root)) throw new LostError("badRequest", `${query} must be in the namespace ${LOST}.`);
  const service = childOf(root, "service", isLost)?.text.trim() || undefined;
  // Even a query that has no use for the answer is refused if it cannot be read.
  choiceOf(root, "recursive", BOOLEANS);
  return { query, root, service, path: pathOf(root), asOf: asOfIn(root) };
}

const BOOLEANS = ["true", "false", "1", "0"];

export function wantsValidation({ root }: Request): boolean {
  const choice = choiceOf(root, "validateLocation", BOOLEANS);
  return choice === "true" || choice === "1";
}

export function wantsBoundaryByValue({ root }: Request): boolean {
  return choiceOf(root, "serviceBoundary", ["value", "reference"]) === "value";
}

function choiceOf(root: XmlElement, name: string, choices: string[]): string | undefined {
  const choice = attributeOf(root, name)?.toLowerCase();
  if (choice === undefined || choices.includes(choice)) return choice;
  throw new LostError("badRequest", `${name} cannot be ${quote(choice)}. Give ${choices[0]} or ${choices[1]}.`);
}

function pathOf(root: XmlElement): string[] {
  const vias = childOf(root, "path", isLost)?.children.filter((child) => child.name === "via" && isLost(child)) ?? [];
  return vias.map((via) => {
    const source = attributeOf(via, "source") ?? "";
    if (isServerName(source)) return source;
    throw new LostError("badRequest", `The source of a via must be a domain name, not ${quote(source)}.`);
  });
}

/** Clients put it in several namespaces, LoST's own among them. */
function asOfIn(root: XmlElement): number | undefined {
  const text = childOf(root, "asOf")?.text.trim() ?? attributeOf(root, "asOf");
  const instant = parseInstant(text);
  if (text === undefined || (instant !== undefined && instant < YEAR_10000)) return instant;
  throw new LostError("badRequest", `asOf cannot be ${quote(text)}. Give a time with its zone: 2035-07-01T04:00:00Z.`);
}

const YEAR_10000 = Date.UTC(10_000, 0);

/** The first location in a profile that the server knows. One that names no profile is known by what it holds. */
export function locationOf({ root, query }: Request, knowsCivic: boolean): RequestLocation {
  const locations = root.children.filter((child) => child.name === "location" && isLost(child));
  if (locations.length === 0) throw new LostError("badRequest", `${query} needs a location.`);
  const unsupported: string[] = [];
  for (const location of locations) {
    const id = attributeOf(location, "id");
    const shape = location.children.find(isShape);
    const civic = location.children.find(
      ({ name, namespace }) => name === "civicAddress" && namespace === CIVIC_ADDRESS,
    );
    const profile = attributeOf(location, "profile") || (shape ? GEODETIC_PROFILE : civic ? CIVIC_PROFILE : "unknown");
    if (profile.toLowerCase() === GEODETIC_PROFILE) return { id, geodetic: readShape(shape) };
    if (profile.toLowerCase() === CIVIC_PROFILE && knowsCivic) {
      if (civic) return { id, civic };
      throw new LostError(
        "locationInvalid",
        `A civic location needs a civicAddress in the namespace ${CIVIC_ADDRESS}.`,
      );
    }
    unsupported.push(profile);
  }
  const message = knowsCivic
    ? `Give a location in the profile ${GEODETIC_PROFILE} or ${CIVIC_PROFILE}.`
    : `Give a location in the profile ${GEODETIC_PROFILE}. For ${CIVIC_PROFILE} ones, start the server with --addresses or --roads.`;
  throw new LostError("locationProfileUnrecognized", message, { unsupportedProfiles: unique(unsupported) });
}
