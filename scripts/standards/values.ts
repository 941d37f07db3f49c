// What the standards say of single values, beyond what a JSON Schema can.

import type { Layer, Profile } from "./profile.js";

export type Properties = Record<string, unknown>;

/** GIS programs write a field with no value as null, as "" or as a space. */
export function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "string" && value.trim() === "");
}

/** A value as text, or undefined when it is empty or not a plain value. */
export function textOf(value: unknown): string | undefined {
  return isEmpty(value) || typeof value === "object" ? undefined : String(value).trim();
}

/** Domains and NGUIDs compare without case. */
export function keyOf(value: unknown): string | undefined {
  return textOf(value)?.toLowerCase();
}

export function newNguid(profile: Profile, layer: Layer, id: string | number, domain: string): string {
  const parts: Record<string, string> = { indicator: layer.indicator, id: String(id), domain };
  return profile.nguid.replace(/\{(indicator|id|domain)\}/g, (_, name: string) => parts[name]);
}

/** The fields that hold a domain name or an address with one, besides the NGUID. */
export const DOMAIN_FIELDS = ["DiscrpAgID", "Source", "Agency_ID", "DataAuthID", "ServiceURI", "AVcard_URI"];

/** RFC 2606 keeps these for examples and tests, so no call can be sent to one. */
const RESERVED = /\.(example|test|invalid|localhost)$|(^|\.)example\.(com|net|org)$/i;

/** The reserved domain in a domain name, an NGUID, or a SIP or web address. */
export function reservedDomainIn(value: string): string | undefined {
  const host = /^urn:/i.test(value)
    ? value.slice(value.lastIndexOf(":") + 1)
    : /^(?:[a-z]+:(?:\/\/)?)?(?:[^/]*@)?([^/:;?]*)/i.exec(value)?.[1];
  return host && RESERVED.test(host) ? host : undefined;
}

/** The service that a URN names, the same for its older and current forms. */
export function serviceOf(urn: string): string {
  if (urn === "urn:service:sos") return "sos.psap";
  return urn
    .replace(/^urn:(nena|emergency):service:/, "")
    .replace(/^responder\.sheriff$/, "responder.police.sheriff")
    .replace(/^responder\.stateProvincial_police$/, "responder.police.stateProvincial")
    .replace(/^responder\.federal(_police)?(?=\.|$)/, "responder.police.federal");
}
