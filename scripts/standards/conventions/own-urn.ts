// A profile accepts several spellings of a service's URN, and its releases have one.

import { remember } from "../../collections.js";
import type { Layer } from "../profile.js";
import { accepts } from "../upgrade.js";
import { serviceOf } from "../values.js";

const known = new WeakMap<Layer, Map<string, string | undefined>>();

/** The URN as the layer's standard spells it, or undefined if the standard has no name for that service. */
export function ownUrn(urn: string, layer: Layer): string | undefined {
  if (urn === layer.serviceUrn) return urn;
  const spellings = known.get(layer) ?? new Map<string, string | undefined>();
  known.set(layer, spellings);
  return remember(spellings, urn, () => spellingOf(urn, layer));
}

/** A URN with no equivalent is released as it is: a broader one would claim calls that are not the agency's. */
export function releasedUrn(urn: string, layer: Layer): string {
  return ownUrn(urn, layer) ?? urn;
}

/** The layer's `serviceUrn` shows which of NENA's two registries its standard follows. */
function spellingOf(urn: string, layer: Layer): string | undefined {
  const { serviceUrn, otherUrns } = layer;
  if (!serviceUrn || otherUrns?.includes(urn)) return urn;
  const service = serviceOf(urn).replace(/^responder\.psap$/, "sos.psap");
  if (service === serviceOf(serviceUrn)) return serviceUrn;
  const prefix = /^urn:(nena|emergency):service:/.exec(serviceUrn)?.[0];
  if (!prefix) return urn;
  // The older name comes first, because New Mexico keeps it for a sheriff under the newer prefix.
  return [olderName(service), service].map((name) => prefix + name).find((each) => accepts(layer, "ServiceURN", each));
}

/** A service's name in NENA's older registry, `urn:nena:service`. */
export function olderName(service: string): string {
  return service
    .replace(/^responder\.police\.sheriff$/, "responder.sheriff")
    .replace(/^responder\.police\.stateProvincial$/, "responder.stateProvincial_police")
    .replace(/^responder\.police\.federal(?=\.|$)/, "responder.federal_police");
}
