// The XML of replies, valid by the schema of RFC 5222. It is joined as text, since a builder would take longer than
// all the rest of a query. Whatever comes from a request or a record goes through `escapeXml`.

import { unique } from "../../collections.js";
import { escapeXml } from "../../formats/xml-text.js";
import { type BoundaryRecord, recordName } from "../../repository/dataset.js";
import { formatInstant, parseInstant } from "../../standards/dates.js";
import { textOf } from "../../standards/values.js";
import { uriOf, type Warning } from "../choose-record.js";
import type { LostError, Validation } from "../lost-error.js";
import { CIVIC_ADDRESS, EXTENSION, LOST, PLANNED_CHANGE } from "../names.js";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const RFC_WARNINGS = ["serviceSubstitution", "defaultMappingReturned"];

export interface Reply {
  /** The elements that only this kind of reply has. */
  body: string;
  warnings: Warning[];
  /** The `id` of the location that was used. */
  locationUsed?: string;
  /** The instant that it answers for, if the request named one. */
  asOf?: number;
}

/** `path` ends with this server. */
export function responseDocument(query: string, { body, warnings, locationUsed, asOf }: Reply, path: string[]): string {
  const vias = path.map((source) => `<via source="${source}"/>`).join("");
  const instant = asOf === undefined ? "" : `  <asOf xmlns="${PLANNED_CHANGE}">${formatInstant(asOf)}</asOf>\n`;
  const used = locationUsed === undefined ? "" : `  <locationUsed id="${escapeXml(locationUsed)}"/>\n`;
  const ending = `${warningsElement(warnings, path[path.length - 1])}  <path>${vias}</path>\n${instant}${used}`;
  return `${DECLARATION}<${query}Response xmlns="${LOST}">\n${body}${ending}</${query}Response>\n`;
}

/** The schema takes each of the RFC's warnings once, and before any others. */
function warningsElement(warnings: Warning[], source: string): string {
  if (warnings.length === 0) return "";
  const messages = new Map(RFC_WARNINGS.map((kind): [string, string] => [kind, ""]));
  for (const { kind, message } of warnings) {
    const earlier = messages.get(kind);
    if (!earlier?.includes(message)) messages.set(kind, earlier ? `${earlier} ${message}` : message);
  }
  let elements = "";
  for (const [kind, message] of messages) {
    const namespace = RFC_WARNINGS.includes(kind) ? "" : ` xmlns="${EXTENSION}"`;
    if (message) elements += `    <${kind}${namespace} ${messageAttributes(message)}/>\n`;
  }
  return `  <warnings source="${source}">\n${elements}  </warnings>\n`;
}

export function errorsDocument({ kind, message, details }: LostError, source: string): string {
  const said = messageAttributes(message);
  const profiles = details.unsupportedProfiles?.map((profile) => profile.replace(/[^\w.:-]/g, "_")).join(" ");
  const elements =
    // The RFC's text has SRSInvalid, but its schema does not.
    kind === "SRSInvalid"
      ? `  <locationInvalid ${said}/>\n  <SRSInvalid xmlns="${EXTENSION}" ${said}/>\n`
      : `  <${kind}${profiles ? ` unsupportedProfiles="${profiles}"` : ""} ${said}/>\n`;
  // Nor has it a place for a validation without a mapping, except inside an extension.
  const validation = details.validation
    ? `  <ng911:validation xmlns:ng911="${EXTENSION}">\n${validationElement(details.validation)}  </ng911:validation>\n`
    : "";
  return `${DECLARATION}<errors xmlns="${LOST}" source="${source}">\n${elements}${validation}</errors>\n`;
}

function messageAttributes(message: string): string {
  return `message="${escapeXml(message)}" xml:lang="en"`;
}

export interface Mapping {
  source: string;
  /** Its boundary's, which identifies a record that has no NGUID. */
  key: string;
  service: string;
  /** Undefined if it may not be cached. */
  expires?: number;
  /** An element, or nothing. */
  boundary: string;
}

export function mappingElement(record: BoundaryRecord, { source, key, service, expires, boundary }: Mapping): string {
  const { identity, displayName, contact } = recordParts.get(record) ?? writeParts(record, key);
  const until = expires === undefined ? "NO-CACHE" : formatInstant(expires);
  const region = `    <service>${escapeXml(service)}</service>\n${boundary && `    ${boundary}\n`}`;
  return `  <mapping expires="${until}" source="${source}" ${identity}>\n${displayName}${region}${contact}  </mapping>\n`;
}

/** What every mapping of one record has. */
interface RecordParts {
  identity: string;
  displayName: string;
  contact: string;
}

const recordParts = new WeakMap<BoundaryRecord, RecordParts>();

function writeParts(record: BoundaryRecord, key: string): RecordParts {
  const { DateUpdate, ServiceNum } = record.properties;
  // The schema requires a time. With the earliest, any dated mapping replaces this one.
  const lastUpdated = formatInstant(Math.max(0, parseInstant(DateUpdate) ?? 0));
  const uri = uriOf(record);
  const number = textOf(ServiceNum)?.replace(/[\s().-]/g, "") ?? "";
  const parts = {
    identity: `sourceId="${escapeXml(record.nguid ?? key)}" lastUpdated="${lastUpdated}"`,
    displayName: `    <displayName xml:lang="en">${escapeXml(recordName(record))}</displayName>\n`,
    contact:
      (uri ? `    <uri>${escapeXml(uri)}</uri>\n` : "") +
      (/^[\d*#]+$/.test(number) ? `    <serviceNumber>${number}</serviceNumber>\n` : ""),
  };
  recordParts.set(record, parts);
  return parts;
}

export function boundaryReferenceElement(source: string, key: string): string {
  return `<serviceBoundaryReference source="${source}" key="${key}"/>`;
}

export function serviceListElement(urns: string[]): string {
  return `  <serviceList>${escapeXml(urns.join(" "))}</serviceList>\n`;
}

/** RFC 5139's parts are named bare, as in the RFC's example, and those of extensions with a prefix (RFC 6848). */
export function validationElement(validation: Validation): string {
  const prefixes = new Map<string, string>();
  const nameOf = ({ namespace, name }: Validation["valid"][number]): string => {
    if (namespace === CIVIC_ADDRESS || namespace === "") return name;
    if (!prefixes.has(namespace)) prefixes.set(namespace, `ext${prefixes.size + 1}`);
    return `${prefixes.get(namespace)}:${name}`;
  };
  const lists = Object.entries(validation).map(([verdict, parts]) => {
    // Parsers differ on which other characters a name may have. A part that is not listed counts as unchecked.
    const listed = parts.filter(({ name, namespace }) => /^[\w.-]+$/.test(name) && !namespace.includes("www.w3.org/"));
    return listed.length > 0 ? `    <${verdict}>${unique(listed.map(nameOf)).join(" ")}</${verdict}>\n` : "";
  });
  const declarations = [...prefixes].map(([namespace, prefix]) => ` xmlns:${prefix}="${escapeXml(namespace)}"`);
  return `  <locationValidation${declarations.join("")}>\n${lists.join("")}  </locationValidation>\n`;
}
