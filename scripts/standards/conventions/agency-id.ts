// The Agency_ID of a record that nobody has given one.

import { withoutAccents } from "../../words.js";
import type { Layer, Profile } from "../profile.js";

/** Leaves room in the field for the service and the domain. */
const MAX_PLACE_NAME = 30;

/** `fire.valencia.example` or, by New Mexico's convention, `fire.co-valencia.valencia.example`. */
export function newAgencyId({ agencyId }: Profile, layer: Layer, providerName: string, domain: string): string {
  const id = layer.id.replaceAll("_", "-");
  if (!agencyId || id === "psap") return `${id}.${domain}`;
  const service = new Map(Object.entries(agencyId.services ?? {})).get(id) ?? id;
  const parts: Record<string, string> = { service, domain, ...placeOf(providerName, agencyId.placeTypes ?? {}) };
  return agencyId.form.replace(/\{(service|type|name|domain)\}/g, (_, part: string) => parts[part]);
}

/** "Village of Los Lunas" is `vi` and `loslunas`. A name that tells no type is of the first. */
function placeOf(providerName: string, types: Record<string, string>): { type: string; name: string } {
  const words = withoutAccents(providerName)
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, " ")
    .trim()
    .replace(/^the /, "");
  // "Town of Silver City" is a town, so a leading type comes before a trailing one.
  const readings = [
    ...Object.entries(types).map(([word, type]) => [type, words.replace(new RegExp(`^${word} of `), "")]),
    ...Object.entries(types).map(([word, type]) => [type, words.replace(new RegExp(` ${word}$`), "")]),
  ];
  const [type, name] = readings.find(([, rest]) => rest !== words) ?? readings[0] ?? ["", words];
  return { type, name: name.replaceAll(" ", "").slice(0, MAX_PLACE_NAME) || "unnamed" };
}
