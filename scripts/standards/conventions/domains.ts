// The coded domains of a geodatabase: the lists of values that ArcGIS offers for a field, and validates it against.

import { compareText, remember, unique } from "../../collections.js";
import type { Field, Layer, Profile } from "../profile.js";
import { STATES } from "../states.js";
import { accepts } from "../upgrade.js";

/** Descriptions by code. */
export type Codes = ReadonlyMap<string, string>;

export interface Domain {
  name: string;
  codes: Codes;
}

/** For the fields that a schema limits by a pattern, and not by a list. */
const NAMED_CODES = new Map<string, Codes>([
  ["State", new Map([...STATES].map(([code, { name }]) => [code, name]))],
  ["Country", new Map(Object.entries({ CA: "Canada", MX: "Mexico", US: "United States" }))],
]);

/**
 * By layer, and then by field. A domain has the standard's codes for each field that uses it, and any other value
 * in use that the profile accepts, so that no valid record fails in ArcGIS.
 */
export function domainsOf(
  { layers, release }: Profile,
  valuesInUse: (layer: Layer, field: Field) => unknown[],
): Map<string, Map<string, Domain>> {
  const names = new Map(Object.entries(release.domains ?? {}));
  const codesByName = new Map<string, Map<string, string>>();
  const uses = [...layers.values()].flatMap((layer) =>
    layer.fields.flatMap((field) => {
      const name = names.get(`${layer.id}.${field.name}`) ?? names.get(field.name);
      return name && field.type === "text" ? { layer, field, name } : [];
    }),
  );
  for (const { layer, field, name } of uses) {
    const codes = remember(codesByName, name, () => new Map());
    for (const code of unique([...standardCodes(layer, field), ...valuesInUse(layer, field)]))
      if (typeof code === "string" && code && accepts(layer, field.name, code))
        codes.set(code, NAMED_CODES.get(field.name)?.get(code) ?? code);
  }
  const domains = new Map([...layers.keys()].map((id) => [id, new Map<string, Domain>()]));
  for (const { layer, field, name } of uses) {
    const codes = new Map([...(codesByName.get(name) ?? [])].sort(([a], [b]) => compareText(a, b)));
    // An empty list would allow no value at all.
    if (codes.size > 0) domains.get(layer.id)?.set(field.name, { name, codes });
  }
  return domains;
}

/** A schema accepts the URNs of several versions of the standard, and only the profile's own are offered. */
function standardCodes({ serviceUrn }: Layer, { name, choices }: Field): unknown[] {
  if (name !== "ServiceURN" || !serviceUrn) return choices ?? [...(NAMED_CODES.get(name)?.keys() ?? [])];
  const prefix = serviceUrn.slice(0, serviceUrn.lastIndexOf(":") + 1);
  return [serviceUrn, ...(choices ?? []).filter((urn) => String(urn).startsWith(prefix))];
}
