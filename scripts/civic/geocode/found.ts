// The answer for an address that is in the files.

import { unique } from "../../collections.js";
import { along } from "../../geometry/points/along.js";
import { list } from "../../words.js";
import { recordText } from "../read/address-record.js";
import { type AddressPoint, addressText, fullAddressKey } from "../read/addresses.js";
import type { RoadSide } from "../read/roads.js";
import { type PlaceValidity, partsThatAre } from "./places.js";
import type { CivicPart, Query } from "./query.js";
import { ambiguous, type Candidate, type Geocode, PART_WORDS } from "./result.js";
import { hasPart, innerPartsOf } from "./subaddress.js";

/** A record that agrees with one reading of the address. */
export interface Match {
  query: Query;
  record: AddressPoint | RoadSide;
  places: PlaceValidity;
}

/** In meters. A house stands back from its road, and the road itself may be the boundary. */
const SETBACK = 10;

export function found(matches: Match[]): Geocode {
  const [{ query, record, places }] = matches;
  const candidates = matches.map(candidateOf);
  const parts: Geocode["parts"] = {};
  for (const part of Object.keys(query.parts) as CivicPart[]) parts[part] = "valid";
  for (const part of innerPartsOf(query))
    parts[part] = "road" in record ? "unchecked" : hasPart(record, query, part) ? "valid" : "invalid";
  Object.assign(parts, places);

  const points = matches.flatMap((match) => ("road" in match.record ? [] : [match.record]));
  const oneBuilding =
    unique(points.map(({ street, community, prefix, low }) => [street.key, community.key, prefix, low].join()))
      .length === 1 && unique(points.map(fullAddressKey)).length === matches.length;
  if (!oneBuilding && unique(candidates.map(({ point }) => String(point))).length > 1)
    return ambiguous({ candidates, parts });
  const [{ address, point }] = candidates;
  if (!point)
    return { status: "not-found", message: `${address} is listed, but has no usable geometry.`, candidates, parts };
  return { status: "found", message: messageOf(matches, address, parts), point, candidates, parts };
}

/** Whatever was asked for and not borne out must be said. */
function messageOf(matches: Match[], address: string, parts: Geocode["parts"]): string {
  const [{ query, record }] = matches;
  const named = (part: CivicPart): string =>
    `${PART_WORDS[part] ?? part} ${part === "numberSuffix" ? query.house?.suffix : query.parts[part]}`;
  const [lacking, unchecked] = [partsThatAre("invalid", parts), partsThatAre("unchecked", parts)];
  const others = matches.length > 1 ? `, one of ${matches.length} there` : "";
  const place =
    "road" in record
      ? `It has no address point, and was placed along ${address}.`
      : lacking.length > 0
        ? `No point has the ${list(lacking.map(named), Infinity, "or")}. It was routed by its house number, from ${address}${others}.`
        : `It is the address point ${address}${others}.`;
  return unchecked.length > 0 ? `${place} Not checked, as the record has none: ${list(unchecked.map(named))}.` : place;
}

function candidateOf({ query, record }: Match): Candidate {
  if (!("road" in record))
    return { address: addressText(record), source: "addresses", row: record.row, point: record.point };
  const { road, side, from, to, row } = record;
  // Kept off the very ends, which are often on a boundary.
  const fraction = from === to ? 0.5 : 0.02 + (0.96 * ((query.house?.number ?? from) - from)) / (to - from);
  const point = road.parts.length > 0 ? along(road.parts, fraction, side === "left" ? SETBACK : -SETBACK) : undefined;
  return { address: recordText(record), source: "roads", row, point };
}
