// Validates one civic address, as a location validation function would, and routes it.

import { unique } from "../collections.js";
import type { Answer, Router } from "../routing/router.js";
import { type GeocoderOptions, openGeocoder } from "./geocode/geocoder.js";
import { ambiguous, type Geocode } from "./geocode/result.js";

export interface Validation extends Geocode {
  text: string;
}

/** This is the JSON output. Only an address that is found once has routes. */
export interface AddressAnswer extends Answer {
  address: Validation;
}

export interface AddressOptions extends GeocoderOptions {
  /** The caller's uncertainty, in meters. */
  radius?: number;
}

export async function routeAddress(router: Router, text: string, options: AddressOptions): Promise<AddressAnswer> {
  const geocoder = await openGeocoder(options);
  const { address, ...answer } = routeGeocode(router, geocoder.locateText(text), options.radius);
  return { address: { text, ...address }, ...answer };
}

/** The apartments of one building are one address only so long as they all get the same agencies. */
export function routeGeocode(router: Router, address: Geocode, radius?: number): Answer & { address: Geocode } {
  if (address.status !== "found") return { address, routes: [], problems: [] };
  const answers = address.candidates.map(({ point }) => point && router.route(point[1], point[0], radius));
  if (answers[0] && unique(answers.map((answer) => JSON.stringify(answer))).length === 1)
    return { address, ...answers[0] };
  return { address: ambiguous(address), routes: [], problems: [] };
}
