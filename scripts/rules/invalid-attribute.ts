import { groupBy } from "../collections.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import type { Config } from "../repository/files/config.js";
import { predecessorFinder } from "../repository/predecessors.js";
import { parseInstant } from "../standards/dates.js";
import type { Layer } from "../standards/profile.js";
import { releaseProblem } from "../standards/release-limits.js";
import { coincide } from "../standards/time-span.js";
import { nguidParts } from "../standards/upgrade.js";
import type { Problem } from "../standards/validator.js";
import { DOMAIN_FIELDS, isEmpty, keyOf, type Properties, reservedDomainIn, serviceOf } from "../standards/values.js";
import { nearest, quote } from "../words.js";
import { about, type Rule, recordFingerprint } from "./engine/rule.js";

type Complaint = Omit<Problem, "missing">;

/** A steward's clock may run a little ahead of the one that checks. */
const CLOCK_SLACK = 5 * 60_000;

export const invalidAttribute: Rule = {
  name: "invalid-attribute",
  severity: "error",
  description:
    "A value against the profile's JSON Schema or beyond what a release can hold, a DateUpdate in the future, an Expire not after its Effective, or a misspelled Effective or Expire. Unless the data is preliminary: a reserved domain such as `.example`.",
  check({ dataset, at, base, changes }) {
    // Checking as of a past date does not make the edits made since then lie in the future.
    const latest = Math.max(at, Date.now()) + CLOCK_SLACK;
    const predecessorsOf = base && predecessorFinder(base, changes);
    const clashes = nguidClashes(dataset.records, at);
    return dataset.records.flatMap((record) => {
      const problems = attributeProblems(record, dataset.config, latest);
      const clash = clashes.get(record);
      if (clash && !problems.some(({ key }) => key === clash.key)) problems.push(clash);
      const predecessors = (problems.length > 0 && predecessorsOf?.(record)) || [];
      return problems.map(({ key, message, help }) => ({
        fingerprint: [recordFingerprint(record), key],
        marks: [message],
        inheritsFrom: predecessors.map((old) => [recordFingerprint(old), key]),
        ...about([record]),
        field: key,
        message,
        help,
      }));
    });
  },
};

/** The records whose NGUID differs from another's, but not once a release has put both in NENA's form. */
function nguidClashes(records: readonly BoundaryRecord[], at: number): Map<BoundaryRecord, Complaint> {
  const clashes = new Map<BoundaryRecord, Complaint>();
  // Two NGUIDs that are in that form already are released as they are.
  const isUrn = ({ nguid = "" }: BoundaryRecord): boolean => /^urn:/i.test(nguid);
  const named = records.filter(({ nguid }) => nguid);
  for (const alike of groupBy(named, (record) => `${record.layer.id} ${localIdAndDomain(record)}`).values()) {
    if (alike.every(({ nguid }) => keyOf(nguid) === keyOf(alike[0].nguid))) continue;
    for (const [i, record] of alike.entries()) {
      const rival = alike.find(
        (other, k) =>
          k < i &&
          keyOf(other.nguid) !== keyOf(record.nguid) &&
          !(isUrn(other) && isUrn(record)) &&
          coincide(other.span, record.span, at),
      );
      if (!rival) continue;
      const key = record.layer.idField;
      clashes.set(record, {
        key,
        message: `${key} ${quote(record.nguid)} and ${quote(rival.nguid)} in ${rival.file} are one NGUID in NENA's form`,
        help: "A release has every record in that form too. Give one of them another NGUID.",
      });
    }
  }
  return clashes;
}

/** What tells NGUIDs of one layer apart in NENA's form. */
function localIdAndDomain({ nguid = "", provider }: BoundaryRecord): string {
  if (/^urn:/i.test(nguid)) return nguid.toLowerCase().replace(/^urn:emergency:uid:gis:[a-z]+:/, "");
  return nguidParts(nguid, provider.details?.domain ?? provider.id)
    .join(":")
    .toLowerCase();
}

/** At most one for each field. */
export function attributeProblems(
  { properties, layer }: Pick<BoundaryRecord, "properties" | "layer">,
  config: Config,
  latest: number,
): Complaint[] {
  const filled = Object.fromEntries(Object.entries(properties).filter(([, value]) => !isEmpty(value)));
  const strangers = Object.keys(filled).filter((key) => !layer.fields.some(({ name }) => name === key));
  const all = [
    ...schemaProblems(filled, strangers, layer, config),
    ...dateProblems(filled, strangers, layer, latest),
    ...serviceProblems(filled, layer),
    ...releaseProblems(filled, layer),
    ...(config.preliminary ? [] : reservedDomains(filled, layer)),
  ];
  return all.filter(({ key }, i) => all.findIndex((other) => other.key === key) === i);
}

function schemaProblems(filled: Properties, strangers: string[], layer: Layer, config: Config): Complaint[] {
  return layer.validate(filled).flatMap((problem) => {
    if (!problem.missing) return [problem];
    const awaited = config.profile.preliminaryFields?.includes(problem.key);
    if (awaited && config.preliminary) return [];
    const stranger = nearest(problem.key, strangers);
    if (stranger) return [{ ...problem, help: `The record has ${quote(stranger)}: rename that to ${problem.key}.` }];
    return [
      awaited
        ? { ...problem, help: `${problem.help} It may be empty only while the config says "preliminary": true.` }
        : problem,
    ];
  });
}

function* dateProblems(filled: Properties, strangers: string[], layer: Layer, latest: number): Iterable<Complaint> {
  for (const { name, type } of layer.fields) {
    if (type !== "date" || filled[name] === undefined || parseInstant(filled[name]) !== undefined) continue;
    yield {
      key: name,
      message: `${name} cannot be ${quote(filled[name])}: there is no such date and time`,
      help: "Write year, month and day, then the time and its zone: 2027-07-01T04:00:00Z.",
    };
  }
  if ((parseInstant(filled.DateUpdate) ?? -Infinity) > latest) {
    yield {
      key: "DateUpdate",
      message: `DateUpdate ${filled.DateUpdate} is in the future`,
      help: "Give the time of the last edit. To schedule a change, use Effective.",
    };
  }
  if ((parseInstant(filled.Expire) ?? Infinity) <= (parseInstant(filled.Effective) ?? -Infinity)) {
    yield {
      key: "Expire",
      message: `Expire ${filled.Expire} is not after Effective ${filled.Effective}`,
      help: "The record would never be in force. Correct one of the dates.",
    };
  }
  // Other fields of a steward's own do no harm, but a schedule under the wrong name would silently never happen.
  for (const [key, spelling] of [
    ["Effective", /^effecti?v/i],
    ["Expire", /^expir/i],
  ] as const) {
    const stranger = strangers.find((name) => spelling.test(name));
    if (!stranger || filled[key] !== undefined) continue;
    yield {
      key,
      message: `${quote(stranger)} is not a field, so its date has no effect`,
      help: `Rename it to ${key}, or remove it.`,
    };
  }
}

/** The schema cannot know which service a layer that the config adds is for. */
function* serviceProblems({ ServiceURN: urn }: Properties, layer: Layer): Iterable<Complaint> {
  if (!layer.extra || !layer.serviceUrn || typeof urn !== "string") return;
  if (`${serviceOf(urn)}.`.startsWith(`${serviceOf(layer.serviceUrn)}.`)) return;
  yield {
    key: "ServiceURN",
    message: `ServiceURN cannot be ${quote(urn)}`,
    help: `In this layer it is ${layer.serviceUrn}.`,
  };
}

function releaseProblems(filled: Properties, layer: Layer): Complaint[] {
  return layer.fields.flatMap((field) => {
    const problem = filled[field.name] === undefined ? undefined : releaseProblem(field, filled[field.name]);
    return problem ? [{ key: field.name, ...problem }] : [];
  });
}

function* reservedDomains(filled: Properties, layer: Layer): Iterable<Complaint> {
  for (const key of [...DOMAIN_FIELDS, layer.idField]) {
    const value = filled[key];
    const domain = typeof value === "string" && reservedDomainIn(value);
    if (!domain) continue;
    yield {
      key,
      message: `${key} uses ${domain}, a placeholder that can never be a real domain`,
      help: 'Use the agency\'s registered domain. Placeholders are allowed only while the config says "preliminary": true.',
    };
  }
}
