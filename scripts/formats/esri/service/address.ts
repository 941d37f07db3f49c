// The URL of an ArcGIS service or layer, as a steward pastes it.

import { list } from "../../../words.js";
import { ContentError } from "../../json.js";

export interface Address {
  /** What is remembered and shown: the service or layer, with its filter and no secret. */
  url: string;
  /** Ends in FeatureServer or MapServer. */
  service: string;
  layerId?: number;
  /** The SQL filter of a pasted query. */
  where?: string;
  /** A token that was pasted with it. */
  token?: string;
  /** Whether it came with a token or a password. */
  hadSecret: boolean;
  /** What was left out of it, a sentence each. */
  notes: string[];
}

export const TOKEN_VARIABLE = "NG911_ARCGIS_TOKEN";

const EXAMPLE = "https://gis.county.example/arcgis/rest/services/Fire/FeatureServer/0";
const SERVICE_PATH = /^(.*\/(?:Feature|Map)Server)(?:\/(\d{1,9})(?:\/query)?|\/layers)?\/*$/i;
const PORTAL_PAGE = /\/home\/|\/apps\/|\/(datasets|maps)\/|\/content\/items\//i;
const OTHER_FILTERS = ["objectids", "geometry", "time", "text", "gdbversion", "historicmoment"];

/** Also true of a service's URL that has lost its https://, so that it gets the right advice. */
export function isUrl(text: string): boolean {
  return /^\s*[a-z][a-z0-9+.-]+:\/\/|\/(Feature|Map)Server(\/\d+(\/query)?)?\/?(\?|$)/i.test(text);
}

/** Its errors never repeat the text, which may hold a secret. */
export function parseAddress(text: string): Address {
  const given = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!given || !/^https?:$/.test(given.protocol))
    throw new ContentError("the URL is not a web address", `Give a layer's whole URL, such as ${EXAMPLE}`);
  const [, path, id] = SERVICE_PATH.exec(given.pathname) ?? [];
  if (!path) throw notAService(given);

  const parameters = new Map([...given.searchParams].map(([name, value]) => [name.toLowerCase(), value.trim()]));
  const service = given.origin + path;
  const layerId = id === undefined ? undefined : Number(id);
  const filter = parameters.get("where");
  const where = layerId === undefined || !filter || /^1\s*=\s*1$/.test(filter) ? undefined : filter;
  const token = parameters.get("token") || parameters.get("apikey") || undefined;
  const hasLogin = given.username !== "" || given.password !== "";
  const ignored = OTHER_FILTERS.filter((name) => parameters.get(name));
  const notes: string[] = [];
  if (where) notes.push(`Took only the features where ${where}.`);
  if (ignored.length > 0) notes.push(`Ignored ${list(ignored)} in the URL. Only its where chooses features.`);
  if (token) notes.push(`The token in the URL is not remembered. For pull, set ${TOKEN_VARIABLE}=${given.host}=TOKEN.`);
  if (hasLogin) notes.push("The user name and password in the URL were neither sent nor remembered.");
  const layer = layerId === undefined ? service : `${service}/${layerId}`;
  const url = where ? `${layer}/query?${new URLSearchParams({ where })}` : layer;
  return { url, service, layerId, where, token, hadSecret: hasLogin || token !== undefined, notes };
}

function notAService({ host, pathname }: URL): ContentError {
  if (PORTAL_PAGE.test(pathname))
    return new ContentError(
      `the URL is a web page on ${host}, not the service behind it`,
      `On the layer's item page, copy the URL at the bottom right. On a Hub page, it is under "View API Resources". It looks like ${EXAMPLE}`,
    );
  return new ContentError(
    `the URL on ${host} is not that of an ArcGIS FeatureServer or MapServer, or of one of its layers`,
    `Give one such as ${EXAMPLE}. If it is a file, download it and import that.`,
  );
}
