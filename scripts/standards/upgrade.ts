// URNs and NGUIDs from one version of the standard in the form of another.

import type { Layer, Profile } from "./profile.js";
import { newNguid, serviceOf } from "./values.js";

/** Whether the layer's schema takes this value in this field. */
export function accepts(layer: Layer, field: string, value: unknown): boolean {
  return !layer.validate({ [field]: value }).some(({ key }) => key === field);
}

/** The layer's own spelling of a URN, or the URN as it is if the layer has none. */
export function upgradedUrn(urn: string, layer: Layer): string {
  const current = (service: string): string => `urn:emergency:service:${service}`;
  const service = serviceOf(urn)
    .replace(/\.marshall$/, ".marshal")
    .replace(/^responder\.psap$/, "sos.psap");
  const spellings = [
    urn,
    // New Mexico keeps the older name for a sheriff under the newer prefix.
    urn.replace(/^urn:nena:/, "urn:emergency:"),
    current(service),
    // The older registry had federal agencies that the newer one lacks.
    current(service.replace(/(?<=\.police\.federal)\..*/, "")),
  ];
  return spellings.find((spelling) => accepts(layer, "ServiceURN", spelling)) ?? urn;
}

/** The layer that a URN belongs in. */
export function layerOfUrn(urn: string, { layers }: Profile): Layer | undefined {
  const service = `${serviceOf(urn.trim()).replace(/^(sos\..*|responder\.psap)$/, "sos.psap")}.`;
  const own = (layer: Layer): string => `${serviceOf(layer.serviceUrn ?? "none")}.`;
  return [...layers.values()]
    .filter((layer) => service.startsWith(own(layer)))
    .sort((a, b) => own(b).length - own(a).length)[0];
}

const OLDER_PREFIX = /^(psap|law|police|pol|fire|ems|provisioning|prov|pb)[_-]?(?=[\d{])/i;

/** What the versions of the standard put in an NGUID for each layer. */
const INDICATORS: Record<string, string[]> = {
  provisioning: ["provisioning", "prov", "pb"],
  psap: ["psap"],
  police: ["police", "pol", "law"],
  fire: ["fire"],
  ems: ["ems"],
};

/** The layer that an NGUID's indicator names, if it has one. */
export function layerOfNguid(nguid: string, { layers }: Profile): Layer | undefined {
  const match = /^urn:emergency:uid:gis:([a-z]+):|^([a-z]+)[_-]?[\d{]/.exec(nguid.toLowerCase());
  const indicator = match?.[1] ?? match?.[2] ?? "";
  return [...layers.values()].find(
    (layer) =>
      layer.indicator.toLowerCase() === indicator || (!layer.extra && INDICATORS[layer.id]?.includes(indicator)),
  );
}

/**
 * `PSAP7@domain` in the form that the layer needs, if it does not take it as it is. A value with neither an @ nor
 * a URN's colons is a local ID, and gets `domain`. With `whole`, the local ID keeps its prefix.
 */
export function upgradedNguid(value: string, layer: Layer, profile: Profile, domain: string, whole = false): string {
  if (/^urn:/i.test(value)) return value;
  if (value.includes("@") && accepts(layer, layer.idField, value)) return value;
  const [id, agency] = nguidParts(value, domain);
  return newNguid(profile, layer, whole ? id : id.replace(OLDER_PREFIX, ""), agency);
}

/** The local ID of an NGUID that is no URN, as a URN can hold it, and its domain, which is `domain` if it has none. */
export function nguidParts(value: string, domain: string): [id: string, domain: string] {
  const at = value.lastIndexOf("@");
  // Half of a surrogate pair cannot be encoded.
  const local = (at < 0 ? value : value.slice(0, at)).replace(/\p{Cs}/gu, "\uFFFD");
  return [local.replace(/[^!-~]/gu, encodeURIComponent), at < 0 ? domain : value.slice(at + 1)];
}
