// Which layer does each incoming feature belong in, and which of a file's layers is meant?

import { groupBy } from "../collections.js";
import { InputError } from "../errors.js";
import { fieldKey, fieldNamed, findField } from "../formats/fields.js";
import type { Source, SourceFeature } from "../formats/source.js";
import { type Layer, PROVISIONING, type Profile } from "../standards/profile.js";
import { layerOfUrn } from "../standards/upgrade.js";
import { textOf } from "../standards/values.js";
import { count, list, quote } from "../words.js";
import type { MappingOptions } from "./field-mapping.js";

/** `--layer all`: every service that a combined layer holds. */
export const ALL_SERVICES = "all";

const USUAL_WORDS: Record<string, RegExp> = {
  provisioning: /provision/i,
  psap: /psap/i,
  police: /police|(?<![a-z])law|Law/i,
  fire: /fire/i,
  ems: /(?<![a-z])ems|medical/i,
};
const STANDARD_NAMES =
  /^(VA_.*|ESB_.*|(Psap|Police|Fire|Ems|Provisioning)Polygon|(PSAP|LawEnforcement|Fire|EmergencyMedicalServices|Provisioning)Boundary)$/;

/** Patterns for the source layer that is meant, the surest first. */
export function usualNames(layer: Layer | undefined, lastTime: string | undefined): RegExp[] {
  const exactly = (name: string): RegExp => new RegExp(`^${name.replace(/\W/g, "\\$&")}$`, "i");
  const words = layer && USUAL_WORDS[layer.id];
  return [
    ...[lastTime, layer?.name, layer?.id].flatMap((name) => (name ? exactly(name) : [])),
    ...(words ? [new RegExp(`(?=.*(?:${words.source}))${STANDARD_NAMES.source}`, "i"), words] : []),
    ...(layer?.id === PROVISIONING ? [] : [/^(emergency_?)?service_?boundar(y|ies)(polygon)?$/i]),
  ];
}

/** The features for each layer. With no `wanted` layer, for every one that their ServiceURNs name. */
export function byService(
  source: Source,
  profile: Profile,
  wanted: Layer | undefined,
  { map = {}, set = {} }: MappingOptions,
): { layers: Map<Layer, SourceFeature[]>; notes: string[] } {
  const given = (pairs: Record<string, string>): string | undefined =>
    Object.entries(pairs).find(([name]) => fieldKey(name) === "serviceurn")?.[1];
  const mapped = given(map);
  const column =
    mapped === undefined ? findField(source, ["ServiceURN"]) : fieldNamed(source, mapped, "--map ServiceURN");
  if (wanted && (!wanted.serviceUrn || column === undefined || given(set) !== undefined))
    return { layers: new Map([[wanted, source.features]]), notes: [] };
  if (column === undefined)
    throw new InputError(
      `${source.path} has no ServiceURN to split it by`,
      "Name one --layer, or add --map ServiceURN=FIELD.",
    );

  const urnOf = ({ properties }: SourceFeature): string => textOf(properties[column]) ?? "";
  const groups = groupBy(source.features, (feature) => layerOfUrn(urnOf(feature), profile));
  const unplaced = groups.get(undefined) ?? [];
  groups.delete(undefined);
  const others = [...groups.keys()].filter((layer) => layer !== wanted).map((layer) => layer?.id ?? "");
  const foreign = unplaced.filter((feature) =>
    /^urn:(nena|emergency):service:responder\.(?!police|fire|ems)\w+/.test(urnOf(feature)),
  );
  const unknown = unplaced.filter((feature) => !foreign.includes(feature));
  // In a layer of one service, a blank or mistyped URN is for filling in or for `check`. Among several it is a guess.
  if (unknown.length > 0 && (!wanted || others.length > 0)) {
    throw new InputError(
      `${source.path}: feature ${unknown[0].row} has the ServiceURN ${quote(urnOf(unknown[0]))}`,
      "In a combined layer, each needs the URN of its service.",
    );
  }
  const layers = wanted
    ? new Map([[wanted, [...(groups.get(wanted) ?? []), ...unknown].sort((a, b) => a.row - b.row)]])
    : (groups as Map<Layer, SourceFeature[]>);
  if (![...layers.values()].some((features) => features.length > 0)) {
    throw new InputError(
      `${source.path} has no feature whose ServiceURN is for ${wanted?.id ?? "any layer"}`,
      "Choose another --layer. To use its polygons anyway, add --set ServiceURN=",
    );
  }
  const notes = [
    ...(wanted && others.length > 0
      ? [`Left out its ${list(others)} features. To take every service at once, use --layer ${ALL_SERVICES}.`]
      : []),
    ...(foreign.length > 0
      ? [
          `Left out ${count(foreign.length, "feature")} of services that have no layer here, such as ${urnOf(foreign[0])}.`,
        ]
      : []),
  ];
  return { layers, notes };
}
