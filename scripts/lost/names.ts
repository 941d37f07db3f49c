// The names that LoST's documents are written in.

export const LOST = "urn:ietf:params:xml:ns:lost1";
export const GML = "http://www.opengis.net/gml";
export const CIVIC_ADDRESS = "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr";
/** Where the IETF's draft on planned changes defines `asOf`. */
export const PLANNED_CHANGE = "urn:ietf:params:xml:ns:lostPlannedChange1";
/** For what the RFC's schema has no element for. */
export const EXTENSION = "urn:x-ng911-boundaries:lost";

export const GEODETIC_PROFILE = "geodetic-2d";
export const CIVIC_PROFILE = "civic";

/** Whether it can name a LoST server: the schema asks for a domain name with a dot. */
export function isServerName(name: string): boolean {
  return /^([a-z0-9-]+\.)+[a-z0-9]+$/i.test(name);
}
