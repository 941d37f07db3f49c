import { withBackdrop } from "../area/backdrop/backdrop.js";
import { InputError } from "../errors.js";
import { MAX_RADIUS } from "../formats/tables/places.js";
import { type BoundaryRecord, type Dataset, distinctNames, layerNamed } from "../repository/dataset.js";
import { canonicalProperties } from "../repository/files/canonical-text.js";
import { now } from "../standards/dates.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import type { Properties } from "../standards/values.js";
import { list } from "../words.js";
import { Coverage } from "./coverage.js";
import { circle } from "./location.js";
import { layerForUrn } from "./services.js";

export interface Route {
  layer: string;
  provider: string;
  properties: Properties;
  /** For a circle: how much of it the agency has, from 0 to 1. */
  share?: number;
}

export interface RouteProblem {
  problem: "outside" | "gap" | "overlap" | "unreadable";
  layer?: string;
  message: string;
}

/** This is the JSON output. In an overlap, `routes` has every record there. */
export interface Answer {
  routes: Route[];
  problems: RouteProblem[];
}

export interface Router {
  /** The layers that it answers for, in order. */
  layers: string[];
  /** With a `radius` in meters, each layer goes to the agency that has most of the circle, as NENA i3 has it. */
  route(lat: number, lon: number, radius?: number): Answer;
}

export interface RouterOptions {
  /** In milliseconds since 1970. The default is now. */
  at?: number;
  /** A layer's name or a service URN. The default is every service layer. */
  layer?: string;
}

export function createRouter(dataset: Dataset, { at = now(), layer: only }: RouterOptions = {}): Router {
  const { config, unreadable } = dataset;
  const coverage = new Coverage(withBackdrop(dataset, at), at);
  const inUse = (id: string): boolean =>
    id !== PROVISIONING && (coverage.byLayer.has(id) || config.requiredLayers.includes(id));
  const layers =
    only === undefined
      ? [...config.profile.layers.keys()].filter(inUse)
      : [/^urn:/i.test(only) ? layerForUrn(coverage, only) : layerNamed(config, only).id];
  const routes = new Map<BoundaryRecord, Route>();
  const routeOf = (record: BoundaryRecord): Route =>
    routes.get(record) ?? (routes.set(record, routeTo(record)).get(record) as Route);
  // Nobody knows what area an unreadable file covers, so no answer is sure.
  const unreadableProblems = unreadable
    .filter(({ layer }) => layer !== undefined && layers.includes(layer))
    .slice(0, 1)
    .map(
      ({ layer, file, cause }): RouteProblem => ({
        problem: "unreadable",
        layer,
        message: `${file} was left out: ${cause}.`,
      }),
    );

  return {
    layers,
    route(lat, lon, radius = 0) {
      if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180))
        throw new InputError(`${lat}, ${lon} is not a place`, "Give latitude, then longitude, in degrees.");
      if (!(radius >= 0 && radius <= MAX_RADIUS))
        throw new InputError(`the radius cannot be ${radius}`, `Give meters, up to ${MAX_RADIUS}.`);
      const location = circle([lon, lat], radius);
      const answer: Answer = { routes: [], problems: unreadableProblems.slice() };
      const empty: string[] = [];
      for (const layer of layers) {
        const { records, largest } = coverage.match(layer, location);
        if (largest) answer.routes.push({ ...routeOf(largest.record), share: largest.share });
        else for (const record of records) answer.routes.push(routeOf(record));
        // A circle's edge may reach an agency although its center, the likeliest place, has none.
        if (records.length === 0) empty.push(layer);
        if (records.length > 1) answer.problems.push(overlap(layer, records));
      }
      if (empty.length > 0 || layers.length === 0) {
        const provisioning = coverage.locator(PROVISIONING).locate(lon, lat);
        answer.problems.push(...uncovered(empty, config.requiredLayers, provisioning, empty.length < layers.length));
      }
      return answer;
    },
  };
}

function routeTo({ layer, provider, properties }: BoundaryRecord): Route {
  return {
    layer: layer.id,
    provider: provider.id,
    properties: Object.fromEntries(canonicalProperties(properties, layer.fields)),
  };
}

export function overlap(layer: string, records: readonly BoundaryRecord[]): RouteProblem {
  return {
    problem: "overlap",
    layer,
    message: `It is in the ${layerWord(layer)} boundaries of ${list(distinctNames(records))}.`,
  };
}

function uncovered(
  empty: string[],
  required: string[],
  [boundary]: readonly BoundaryRecord[],
  partlyRouted: boolean,
): RouteProblem[] {
  if (!boundary && !partlyRouted)
    return [
      { problem: "outside", message: "No boundary covers it: it is outside the data, or in a gap between providers." },
    ];
  const layers = empty.filter((layer) => !partlyRouted || required.includes(layer));
  const where = boundary ? ` in ${boundary.provider.name}` : "";
  if (layers.length === 0 && !partlyRouted)
    return [{ problem: "gap", message: `It is${where}, but there is no service layer.` }];
  return layers.map((layer) => ({
    problem: "gap",
    layer,
    message: `It is in a gap${where}: no ${layerWord(layer)} boundary covers it.`,
  }));
}
