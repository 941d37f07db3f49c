// Validates one civic address, as a location validation function would, and routes it.

import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import { along } from "../geometry/points/along.js";
import type { Position } from "../geometry/shape.js";
import type { Answer, Router } from "../routing/router.js";
import type { Part } from "../rules/engine/finding.js";
import { STATES } from "../standards/states.js";
import { quote } from "../words.js";
import { AddressIndex } from "./match/address-index.js";
import { explainMiss } from "./match/explain-miss.js";
import { parseHouseNumber, splitAddress, unitKey } from "./parse/house-number.js";
import { isDirection, isType, parseCommunity, parseStreet } from "./parse/street.js";
import { type AddressRecord, type ParsedFile, recordText } from "./read/address-record.js";
import { type AddressPoint, addressText, fullAddressKey, readAddresses } from "./read/addresses.js";
import type { CivicFiles } from "./read/file-kinds.js";
import type { Moment } from "./read/layer.js";
import { type RoadSide, readRoads } from "./read/roads.js";

export interface Candidate {
  address: string;
  source: "addresses" | "roads";
  row: number;
  point?: Position;
}

export interface Validation {
  text: string;
  status: "found" | "ambiguous" | "not-found";
  message: string;
  /** Where it was routed from. */
  point?: Position;
  differs?: Part[];
  /** What was found or, if nothing was, the nearest. */
  candidates: Candidate[];
}

/** This is the JSON output. Only an address that is found once has routes. */
export interface AddressAnswer extends Answer {
  address: Validation;
}

export interface AddressOptions extends Pick<CivicFiles, "addresses" | "roads">, Moment {
  /** The caller's uncertainty, in meters. */
  radius?: number;
  /** Is told which layers were read, and what had to be assumed of them. */
  onNote?: (note: string) => void;
}

/** In meters. A house stands back from its road, and the road itself may be the boundary. */
const SETBACK = 10;

export async function routeAddress(router: Router, text: string, options: AddressOptions): Promise<AddressAnswer> {
  const written = splitAddress(text);
  const house = parseHouseNumber(written.number);
  if (!house || !written.street)
    throw new InputError(
      `${quote(text)} is not a house number and a street`,
      'Write it as --address "123 N Main St, Ada".',
    );
  const addresses = options.addresses && (await readAddresses(options.addresses, options));
  const roads = options.roads && (await readRoads(options.roads, options));
  const files = [addresses, roads].filter((file) => file !== undefined);
  for (const note of files.flatMap(({ notes }) => notes)) options.onNote?.(note);
  const { number, prefix, suffix } = house;
  const wanted: AddressRecord = {
    row: 0,
    low: number,
    high: number,
    parity: "B",
    prefix,
    esn: "",
    ...placeIn(written, files),
  };

  const matchesIn = <T extends AddressRecord>({ records, has }: ParsedFile<T>): T[] => {
    const { key } = wanted.community;
    const { matches } = new AddressIndex(records, { community: false, esn: false }).find(wanted);
    return matches.filter(
      ({ community, postal }) => !has.community || !key || [community.key, postal?.key].includes(key),
    );
  };

  const unit = unitKey(written.unit);
  const points = likeliest(addresses ? matchesIn(addresses) : [], suffix, unit);
  const sides = roads && points.length === 0 ? matchesIn(roads) : [];
  const candidates = [...points.map(pointCandidate), ...sides.map((side) => sideCandidate(side, number))];
  const unrouted = (address: Omit<Validation, "text">): AddressAnswer => ({
    address: { text, ...address },
    routes: [],
    problems: [],
  });
  if (candidates.length === 0) return unrouted(notFound(wanted, files));
  const answers = candidates.map(({ point }) => point && router.route(point[1], point[0], options.radius));

  // The apartments of one building are one address, so long as they all get the same agencies.
  const oneBuilding =
    unique(points.map(({ community }) => community.key)).length === 1 &&
    unique(points.map(fullAddressKey)).length === points.length;
  const onePlace = unique(candidates.map(({ point }) => String(point))).length === 1;
  if (!(oneBuilding || onePlace) || unique(answers.map((answer) => JSON.stringify(answer))).length > 1) {
    const message = `It is in ${candidates.length} places. Add the community or the unit, or correct the data.`;
    return unrouted({ status: "ambiguous", message, candidates });
  }
  const [{ address, source, point }] = candidates;
  if (!answers[0])
    return unrouted({ status: "not-found", message: `${address} is listed, but has no usable geometry.`, candidates });
  const message =
    source === "roads"
      ? `It has no address point, and was placed along ${address}.`
      : pointsMessage(points, suffix, unit);
  return { address: { text, status: "found", message, point, candidates }, ...answers[0] };
}

/** A point with another unit or suffix stands in for the one that was asked for, and that must be said. */
function pointsMessage(points: AddressPoint[], suffix: string, unit: string): string {
  const [first] = points;
  const unmet = [
    suffix && first.suffix !== suffix && `suffix ${suffix}`,
    unit && first.unit !== unit && `unit ${unit}`,
  ];
  const lacking = unmet.filter(Boolean).join(" or ");
  const others = points.length > 1 ? `, one of ${points.length} there with the same agencies` : "";
  return lacking
    ? `No point has the ${lacking}. It was routed by its house number, from ${addressText(first)}${others}.`
    : `It is the address point ${addressText(first)}${others}.`;
}

/** The street and the community, which may follow it with no comma. A state and a ZIP code are dropped. */
function placeIn(
  { street, rest }: { street: string; rest: string[] },
  files: ParsedFile[],
): Pick<AddressRecord, "street" | "community"> {
  const records = files.flatMap((file) => file.records);
  const streets = new Set(records.flatMap((each) => [each.street.key, each.legacy?.key]));
  const communities = new Set(records.flatMap(({ community, postal }) => [community.key, postal?.key]));
  const states = [...STATES].flatMap(([code, { name }]) => [code, name]).join("|");
  const postal = new RegExp(`(^| )((${states})\\.?( \\d{5}(-\\d{4})?)?|\\d{5}(-\\d{4})?)$`, "i");
  const known = (place: string): boolean => communities.has(parseCommunity(place).key);
  const split = (name: string, place: string): Pick<AddressRecord, "street" | "community"> => ({
    street: parseStreet(name),
    community: parseCommunity(place && known(place) ? place : place.replace(postal, "")),
  });
  const whole = split(street, rest[0] ?? "");
  if (whole.community.key || streets.has(whole.street.key)) return whole;
  const words = street.split(" ");
  const ways = words.slice(1).map((_, i) => split(words.slice(0, -1 - i).join(" "), words.slice(-1 - i).join(" ")));
  const inCommunity = ways.filter(({ community }) => community.key && communities.has(community.key));
  // A word such as NE or EXT after the type is part of the street, and must not be dropped as a place.
  const onStreet = ways.filter((way, i) => {
    const next = words[words.length - 1 - i];
    return streets.has(way.street.key) && way.street.type !== "" && !isDirection(next) && !isType(next);
  });
  return inCommunity.find((way) => streets.has(way.street.key)) ?? inCommunity.at(-1) ?? onStreet[0] ?? whole;
}

/** Those with the very suffix and unit that were asked for, if there are any. */
function likeliest(points: AddressPoint[], suffix: string, unit: string): AddressPoint[] {
  const narrowed = (some: AddressPoint[], keep: (point: AddressPoint) => boolean): AddressPoint[] =>
    some.some(keep) ? some.filter(keep) : some;
  return unique(points.map(({ community }) => community.key)).flatMap((key) => {
    const local = points.filter(({ community }) => community.key === key);
    return narrowed(
      narrowed(local, (point) => point.suffix === suffix),
      (point) => point.unit === unit,
    );
  });
}

function pointCandidate(point: AddressPoint): Candidate {
  return { address: addressText(point), source: "addresses", row: point.row, point: point.point };
}

function sideCandidate(record: RoadSide, number: number): Candidate {
  const { road, side, from, to, row } = record;
  // Kept off the very ends, which are often on a boundary.
  const fraction = from === to ? 0.5 : 0.02 + (0.96 * (number - from)) / (to - from);
  const point = road.parts.length > 0 ? along(road.parts, fraction, side === "left" ? SETBACK : -SETBACK) : undefined;
  return { address: recordText(record), source: "roads", row, point };
}

function notFound(wanted: AddressRecord, files: ParsedFile[]): Omit<Validation, "text"> {
  const indexOf = ({ records, has }: ParsedFile): AddressIndex<AddressRecord> =>
    new AddressIndex(records, { community: has.community && wanted.community.key !== "", esn: false });
  const [{ kind, ...diagnosis }] = files
    .map((file) => ({ kind: file.kind, ...indexOf(file).diagnose(wanted, [[wanted.low, wanted.low]]) }))
    .sort((a, b) => Number(!a.candidate) - Number(!b.candidate) || a.differs.length - b.differs.length);
  const source = kind === "roads" ? "roads" : "addresses";
  return {
    status: "not-found",
    message: `There is no such address: ${explainMiss(wanted, diagnosis)}.`,
    differs: diagnosis.differs,
    candidates: [diagnosis.candidate, diagnosis.alternative]
      .filter((each) => each !== undefined)
      .map((each) => ({ address: recordText(each), source, row: each.row, point: each.point })),
  };
}
