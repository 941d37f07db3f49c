// Answers the four queries of LoST (RFC 5222) from one dataset. It never asks another server or redirects to one,
// so `recursive` changes nothing.

import { unique } from "../collections.js";
import { causeOf, InputError } from "../errors.js";
import type { Dataset } from "../repository/dataset.js";
import type { Location } from "../routing/location.js";
import { now } from "../standards/dates.js";
import { layerWord } from "../standards/profile.js";
import { DAY } from "../standards/time-span.js";
import { quote } from "../words.js";
import {
  type Choice,
  chooseRecord,
  datasetWarnings,
  isImplemented,
  type Warning,
  warningsOf,
} from "./choose-record.js";
import { locateCivic } from "./civic-location.js";
import { LostError, type Validation } from "./lost-error.js";
import { isServerName } from "./names.js";
import { type AddressPeriod, type BoundaryPeriod, boundaryPeriods, type Periods } from "./periods.js";
import { Boundaries } from "./reply/boundaries.js";
import {
  boundaryReferenceElement,
  errorsDocument,
  mappingElement,
  type Reply,
  responseDocument,
  serviceListElement,
  validationElement,
} from "./reply/elements.js";
import { locationOf, type Request, readRequest, wantsBoundaryByValue, wantsValidation } from "./request/request.js";
import { attributeOf } from "./request/xml.js";

export interface Responder {
  /** Always gives a LoST reply, and never throws. */
  respond(request: Uint8Array): string;
}

export interface ResponderOptions {
  /** The server's LoST name: a domain name with a dot. */
  source: string;
  /** Without them, civic locations are not understood. */
  addresses?: Periods<AddressPeriod>;
  /** The instant of a release. It lacks the records that end before then, so it cannot answer for an earlier one. */
  earliest?: number;
}

/** In milliseconds: the longest that a client may keep a mapping, and so miss a new release. */
const MAX_AGE = DAY;

/** Where the caller is, however the request put it. */
interface Caller {
  id?: string;
  /** Several for the apartments of one building. */
  locations: Location[];
  isCivic: boolean;
  validation?: Validation;
  miss?: string;
  /** When its address may next change. */
  until?: number;
}

interface Times {
  present: number;
  /** The one that is answered for. */
  instant: number;
}

export function createResponder(dataset: Dataset, options: ResponderOptions): Responder {
  const { source, addresses, earliest = -Infinity } = options;
  if (!isServerName(source))
    throw new InputError(`${quote(source)} cannot name a LoST server`, "Give a domain name, such as lost.example.");
  return new DatasetResponder(dataset, source, earliest, addresses);
}

class DatasetResponder implements Responder {
  private readonly periods: Periods<BoundaryPeriod>;
  private readonly boundaries: Boundaries;

  constructor(
    private readonly dataset: Dataset,
    private readonly source: string,
    private readonly earliest: number,
    private readonly addresses?: Periods<AddressPeriod>,
  ) {
    this.periods = boundaryPeriods(dataset);
    this.boundaries = new Boundaries(dataset.records);
  }

  respond(bytes: Uint8Array): string {
    try {
      const request = readRequest(bytes);
      if (request.path.some((via) => via.toLowerCase() === this.source.toLowerCase()))
        throw new LostError("loop", `The request has already been through ${this.source}.`);
      const present = now();
      // The records as they were are in an earlier release, so a time that has passed means the present.
      const instant = Math.max(request.asOf ?? present, present, this.earliest);
      const reply = this[request.query](request, this.periods.at(instant), { present, instant });
      if (request.asOf !== undefined || instant > present) reply.asOf = instant;
      return responseDocument(request.query, reply, [...request.path, this.source]);
    } catch (error) {
      const known = error instanceof LostError ? error : new LostError("internalError", causeOf(error));
      return errorsDocument(known, this.source);
    }
  }

  private findService(request: Request, period: BoundaryPeriod, { present, instant }: Times): Reply {
    const { source, boundaries } = this;
    const { service, asOf = present } = request;
    if (service === undefined)
      throw new LostError("badRequest", "findService needs a service, such as urn:service:sos.");
    const byValue = wantsBoundaryByValue(request);
    const caller = this.callerOf(request, instant, wantsValidation(request));
    const choice = choiceFor(service, caller, period);
    if (!choice) throw this.noAnswer(service, caller, period);
    const { record, offer, doubt } = choice;
    if (!isImplemented(record)) {
      const message = `The location has no ${layerWord(offer.layer)} service.`;
      throw new LostError("serviceNotImplemented", message, { validation: caller.validation });
    }

    const warnings = warningsOf(choice, period.coverage);
    if (offer.substitute)
      warnings.push({ kind: "serviceSubstitution", message: `${offer.substitute} stands in for ${service} there.` });
    const isSettled = !doubt && !warnings.some(({ kind }) => kind === "unreadable");
    const key = boundaries.keyOf(record);
    // A boundary promises the same answer all over it, and must be in the profile of the request.
    const hasBoundary = isSettled && !caller.isCivic;
    const expires = Math.min(present + MAX_AGE, period.span.until, caller.until ?? Infinity);
    const mapping = mappingElement(record, {
      source,
      key,
      service: offer.substitute ?? service,
      // A client that kept the answer for a later day would route today's calls by it.
      expires: isSettled && asOf <= present ? expires : undefined,
      boundary: !hasBoundary ? "" : byValue ? boundaries.elementOf(record) : boundaryReferenceElement(source, key),
    });
    const validation = caller.validation ? validationElement(caller.validation) : "";
    return { body: mapping + validation, warnings, locationUsed: caller.id };
  }

  private listServices({ service }: Request, { services }: BoundaryPeriod): Reply {
    const children = childrenOf(service, services.urns);
    if (
      service !== undefined &&
      children.length === 0 &&
      services.offersFor(service).every(({ substitute }) => substitute)
    )
      throw notImplemented(service);
    return { body: serviceListElement(children), warnings: datasetWarnings(this.dataset) };
  }

  private listServicesByLocation(request: Request, period: BoundaryPeriod, { instant }: Times): Reply {
    const { service } = request;
    const { warnings } = this.listServices(request, period);
    const caller = this.callerOf(request, instant, false);
    const served = period.services.urns.flatMap((urn) => {
      const choice = choiceFor(urn, caller, period);
      return choice && !choice.offer.substitute ? [{ urn, choice }] : [];
    });
    if (served.length === 0 && !period.coverage.encloses(caller.locations[0].center)) throw outside(caller);
    const listed = served.filter(
      ({ urn, choice }) => isImplemented(choice.record) && childrenOf(service, [urn]).length > 0,
    );
    return {
      body: serviceListElement(
        childrenOf(
          service,
          listed.map(({ urn }) => urn),
        ),
      ),
      warnings: [...listed.flatMap(({ choice }): Warning[] => warningsOf(choice, period.coverage)), ...warnings],
      locationUsed: caller.id,
    };
  }

  private getServiceBoundary({ root }: Request): Reply {
    const key = attributeOf(root, "key");
    if (!key) throw new LostError("badRequest", "getServiceBoundary needs a key.");
    const record = this.boundaries.recordWith(key);
    if (!record)
      throw new LostError("notFound", `No boundary has the key ${quote(key)}. Ask findService for a new one.`);
    return { body: `  ${this.boundaries.elementOf(record)}\n`, warnings: datasetWarnings(this.dataset) };
  }

  private callerOf(request: Request, instant: number, validate: boolean): Caller {
    const location = locationOf(request, this.addresses !== undefined);
    const { id } = location;
    if ("geodetic" in location) return { id, locations: [location.geodetic], isCivic: false };
    const { geocoder, span } = (this.addresses as Periods<AddressPeriod>).at(instant);
    const { points, validation, miss } = locateCivic(location.civic, geocoder, validate);
    return { id, locations: points.map((center) => ({ center })), isCivic: true, validation, miss, until: span.until };
  }

  private noAnswer(service: string, caller: Caller, { coverage, services }: BoundaryPeriod): LostError {
    const { validation } = caller;
    const offers = services.offersFor(service);
    if (offers.length === 0) return notImplemented(service);
    const unreadable = this.dataset.unreadable.find(({ layer }) => offers.some((offer) => offer.layer === layer));
    if (unreadable) return new LostError("internalError", `${unreadable.file} was left out: ${unreadable.cause}.`);
    if (!coverage.encloses(caller.locations[0].center)) return outside(caller);
    return new LostError("serviceNotImplemented", `Nobody provides ${service} at the location.`, { validation });
  }
}

/** The apartments of one building are one address only so long as they all get the same record. */
function choiceFor(
  urn: string,
  { locations, validation, miss }: Caller,
  { coverage, services }: BoundaryPeriod,
): Choice | undefined {
  const offers = services.offersFor(urn);
  const [choice, ...others] = locations.map((location) => chooseRecord(coverage, offers, location));
  if (others.some((other) => other?.record !== choice?.record))
    throw new LostError("notFound", "The address is in more than one boundary. Add its unit.", { validation });
  return choice && miss ? { ...choice, doubt: `${miss} ${choice.doubt ?? ""}`.trim() } : choice;
}

/** The services one level below `parent`, or the top-level ones, that lead to any of the URNs. */
function childrenOf(parent: string | undefined, urns: string[]): string[] {
  const prefix = parent === undefined ? "" : `${parent.toLowerCase()}.`;
  const depth = prefix.split(".").length;
  const below = urns.filter((urn) => urn.toLowerCase().startsWith(prefix));
  return unique(below.map((urn) => urn.split(".").slice(0, depth).join("."))).sort();
}

function notImplemented(service: string): LostError {
  return new LostError(
    "serviceNotImplemented",
    `No layer provides ${quote(service)}. listServices says what there is.`,
  );
}

function outside({ validation }: Caller): LostError {
  return new LostError("notFound", "The location is outside the data. Latitude comes first.", { validation });
}
