// Service URNs. One service has up to three: the one that a caller dials (`urn:service:sos.fire`, RFC 5031), NENA's
// (`urn:emergency:service:responder.fire`) and NENA's older one (`urn:nena:service:responder.fire`). A "service" here
// is NENA's current name without its prefix, in lowercase: `responder.fire`.

import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { olderName } from "../standards/conventions/own-urn.js";
import { type Layer, PROVISIONING } from "../standards/profile.js";
import { serviceOf, textOf } from "../standards/values.js";
import { list, quote } from "../words.js";
import type { Coverage } from "./coverage.js";

export const PSAP = "sos.psap";
const SOS = "urn:service:sos";
const DIALED = new Map([
  [SOS, PSAP],
  [`${SOS}.police`, "responder.police"],
  [`${SOS}.fire`, "responder.fire"],
  [`${SOS}.ambulance`, "responder.ems"],
  [`${SOS}.marine`, "responder.coast_guard"],
  [`${SOS}.mountain`, "responder.mountain_rescue"],
  [`${SOS}.poison`, "responder.poison_control"],
]);
const URN = /^urn:[\w:-]+(\.[\w-]+)*$/i;
const MAX_URN_LENGTH = 200;
const NENA = /^urn:(nena|emergency):service:/;

/** One way to answer a request for a service. */
export interface Offer {
  layer: string;
  service: string;
  /** The URN of the broader service that stands in for the one that was asked for. */
  substitute?: string;
  /** The layer is for another service, so only those of its records count that name this one. */
  byRecord: boolean;
}

/** The services that the records in force provide. */
export class Services {
  /** Each URN of each service, in its registry's letter case. */
  readonly urns: string[];
  /** By service. */
  private readonly offers = new Map<string, Offer[]>();
  /** Only for `urns`, so that it cannot grow with what is asked. */
  private readonly offersByUrn: ReadonlyMap<string, Offer[]>;

  constructor({ dataset: { config }, byLayer }: Coverage) {
    const layers = [...config.profile.layers.values()].filter(
      ({ id }) => id !== PROVISIONING && (byLayer.has(id) || config.requiredLayers.includes(id)),
    );
    const named = [
      ...layers.map((layer) => ({ layer, urn: layer.serviceUrn })),
      ...layers.flatMap((layer) => unique((byLayer.get(layer.id) ?? []).map(urnOf)).map((urn) => ({ layer, urn }))),
    ].flatMap(({ layer, urn }) => (urn && isUrn(urn) ? [{ layer, urn }] : []));
    for (const { layer, urn } of named) this.add(serviceNamed(urn), layer);
    this.urns = unique(named.flatMap(({ urn }) => spellingsOf(urn)));
    this.offersByUrn = new Map(this.urns.map((urn) => [urn, this.search(urn)]));
  }

  private add(service: string, { id, serviceUrn = "" }: Layer): void {
    const offers = this.offers.get(service) ?? [];
    if (offers.some(({ layer }) => layer === id)) return;
    this.offers.set(service, [...offers, { layer: id, service, byRecord: serviceNamed(serviceUrn) !== service }]);
  }

  /** Best first: the service itself, then each broader one. Whatever a caller dials under `sos` ends at the PSAP. */
  offersFor(urn: string): readonly Offer[] {
    return this.offersByUrn.get(urn) ?? this.search(urn);
  }

  private search(urn: string): Offer[] {
    if (!isUrn(urn)) return [];
    const asked = urn.toLowerCase();
    const service = serviceNamed(asked);
    const offers = [...(this.offers.get(service) ?? [])];
    for (const substitute of broaderThan(asked, service))
      for (const offer of this.offers.get(serviceNamed(substitute)) ?? []) offers.push({ ...offer, substitute });
    return offers;
  }
}

/** Whether a record's own ServiceURN is the service, or a kind of it. */
export function provides(record: BoundaryRecord, service: string): boolean {
  return `${serviceNamed(urnOf(record) ?? "")}.`.startsWith(`${service}.`);
}

/** The layer that the user named with `--layer URN`. */
export function layerForUrn(coverage: Coverage, urn: string): string {
  const services = new Services(coverage);
  const [offer] = services.offersFor(urn);
  if (offer) return offer.layer;
  const examples = list(services.urns, 4, "or");
  throw new InputError(`no layer provides ${quote(urn)}`, `Give a layer's name${examples && `, or ${examples}`}.`);
}

function urnOf({ properties }: BoundaryRecord): string | undefined {
  return textOf(properties.ServiceURN)?.trim();
}

function isUrn(text: string): boolean {
  return text.length <= MAX_URN_LENGTH && URN.test(text);
}

/** URNs compare without case. */
function serviceNamed(urn: string): string {
  const lowercase = urn.toLowerCase();
  const service = DIALED.get(lowercase) ?? serviceOf(lowercase.replace("stateprovincial", "stateProvincial"));
  return service === "sos" || service === "responder.psap" ? PSAP : service.toLowerCase();
}

/** The URNs above one in its own registry, nearest first. */
function broaderThan(urn: string, service: string): string[] {
  const prefix = NENA.exec(urn)?.[0];
  const labels = (prefix ? prefix + service : urn).split(".");
  const broader = labels.slice(1).map((_, i) => labels.slice(0, -1 - i).join("."));
  return broader.filter((each) => serviceNamed(each) !== service);
}

function spellingsOf(urn: string): string[] {
  const service = serviceNamed(urn);
  if (service.startsWith("urn:")) return [urn];
  const dialed = [...DIALED].filter(([, each]) => each === service).map(([each]) => each);
  const name = serviceOf(urn).toLowerCase() === service ? serviceOf(urn) : service;
  return [...dialed, `urn:emergency:service:${name}`, `urn:nena:service:${olderName(name)}`];
}
