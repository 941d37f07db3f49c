// A provider's readiness: what is wrong in its addresses and roads, and how well they match the MSAG and the ALI.

import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import { type Dataset, providerNamed } from "../repository/dataset.js";
import { importFile } from "../repository/files/layout.js";
import { findingMaker, reportOf } from "../rules/engine/check.js";
import type { Finding, Report } from "../rules/engine/finding.js";
import { now } from "../standards/dates.js";
import { PROVISIONING } from "../standards/profile.js";
import { inForce } from "../standards/time-span.js";
import { uncheckedFieldNotes } from "./checks/invalid-attribute.js";
import { MAX_LISTED } from "./checks/limit.js";
import { aliNotInRoads } from "./checks/unmatched/ali-not-in-roads.js";
import { type MissRule, matchFor } from "./checks/unmatched/miss-rule.js";
import { unreadableRow } from "./checks/unreadable-row.js";
import { zoneNotes } from "./checks/zones/notes.js";
import { withoutCrossRepeats } from "./cross-repeats.js";
import { type FileMatch, matchFiles } from "./match/match-files.js";
import type { Spelling } from "./match/match-records.js";
import { DEFAULT_THRESHOLD, type MatchRate, rateOf } from "./match/rates.js";
import { readAllFiles } from "./read/all-files.js";
import { type CivicFiles, FILE_KINDS, type FileKind } from "./read/file-kinds.js";
import { type ReferenceFiles, readReferences, referenceNotes } from "./references/files.js";
import { readPsapField, withoutPsap } from "./references/psap-fields.js";
import { RATED_RULES } from "./registry.js";
import { type CivicResult, runChecks } from "./run-checks.js";

export interface SyncOptions extends CivicFiles, ReferenceFiles {
  provider: string;
  /** Boundaries, addresses and roads are taken as at this instant, in milliseconds since 1970. The default is now. */
  at?: number;
  /** How far, in meters, a road may stray over a boundary that it runs along or ends on. */
  within?: number;
  /** Holds the ALI-to-centerline rate to the threshold too, as Pennsylvania does. */
  requireAliToRoads?: boolean;
}

/** This is the JSON output. A rate below its threshold makes its misses errors, so `summary.errors` says it all. */
export interface SyncReport extends Report {
  rates: MatchRate[];
  inputs: {
    role: FileKind;
    path: string;
    /** Every row or feature in the file. */
    records: number;
    /** Records that are not compared, by the reason. */
    apart: Record<string, number>;
    /** The file's column for each field that it has. */
    fields: Record<string, string>;
  }[];
  spellings: Spelling[];
  /** What was assumed or went unchecked. */
  notes: string[];
}

/** A boundary and a centerline that were drawn apart, or on NAD83 and WGS 84, differ by a meter or two. */
const DEFAULT_TOLERANCE_METERS = 3;

export async function sync(dataset: Dataset, options: SyncOptions): Promise<SyncReport> {
  const { at = now(), within = DEFAULT_TOLERANCE_METERS } = options;
  const provider = providerNamed(dataset, options.provider);
  requireFiles(options);
  const broken = dataset.unreadable.find(
    (each) => each.provider === provider.id && each.file !== importFile(provider.id),
  );
  if (broken) throw new InputError(`${broken.file}:${broken.line}: ${broken.cause}`, broken.cure);
  const boundaries = dataset.records.filter(
    (record) => record.provider === provider && inForce(record.span, at) && record.shape.length > 0,
  );
  if (
    (options.addresses || options.roads || options.zones) &&
    !boundaries.some(({ layer }) => layer.id === PROVISIONING)
  ) {
    throw new InputError(
      `${provider.name} has no provisioning boundary in force to check addresses and roads against`,
      `Bring one in: ng911 import FILE --layer provisioning --provider ${provider.id}`,
    );
  }

  const moment = { at, timeZone: dataset.config.timeZone };
  const own = { ...options, addresses: withoutPsap(options.addresses), roads: withoutPsap(options.roads) };
  const parsed = await readAllFiles(own, moment);
  const references = await readReferences(options, moment);
  const psapFields = {
    addresses: await readPsapField("addresses", options.addresses, parsed.addresses),
    roads: await readPsapField("roads", options.roads, parsed.roads),
  };
  const { matches, notes } = matchFiles(parsed, MAX_LISTED);
  const results = await runChecks(
    dataset,
    provider.id,
    { ...parsed, ...references, psapFields, matches, boundaries, toleranceMeters: within },
    at,
  );
  const threshold = dataset.config.matchThreshold ?? DEFAULT_THRESHOLD;
  const rates = RATED_RULES.flatMap((rule) => {
    const match = matchFor(rule, matches);
    const isHeld = rule === aliNotInRoads ? options.requireAliToRoads : rule.from === "ali" || rule.from === "msag";
    return match ? applyThreshold(rule, match, results, isHeld ? threshold : undefined) : [];
  });

  if (
    rates.some(
      ({ from, to, rate, passes }) => from === "ali" && to === "roads" && passes === undefined && rate < threshold,
    )
  )
    notes.push(
      `The ALI matches the road centerlines at less than ${threshold}%, which some states require. To make that an error, add --require-ali-to-roads.`,
    );
  const files = FILE_KINDS.flatMap((kind) => parsed[kind] ?? []);
  const size = { features: files.reduce((sum, { rowCount }) => sum + rowCount, 0), providers: 1, underTolerance: 0 };
  const toFinding = findingMaker(dataset.tree, at);
  const { summary, findings } = reportOf(withoutCrossRepeats(results, matches), size, (each: CivicResult) =>
    withDetails(toFinding(each), each),
  );
  return {
    summary,
    rates,
    inputs: files.map(({ kind, path, rowCount, apart, fields }) => ({
      role: kind,
      path,
      records: rowCount,
      apart,
      fields,
    })),
    notes: unique([
      ...files.flatMap((file) => [...file.notes, ...("headings" in file ? uncheckedFieldNotes(file) : [])]),
      ...notes,
      ...referenceNotes(references),
      ...zoneNotes({ ...parsed, ...references, psapFields, boundaries }, dataset),
    ]),
    spellings: matches
      .filter(({ to }) => to.kind === "addresses" || to.kind === "roads")
      .flatMap(({ spellings }) => spellings),
    findings,
  };
}

function requireFiles(options: SyncOptions): void {
  if (!options.zones && !FILE_KINDS.some((kind) => options[kind]))
    throw new InputError("sync has no file to read", "Give one or more of --addresses, --roads, --msag and --ali.");
  const needs = [
    ["--neighbor-addresses", options.neighborAddresses?.length, "addresses"],
    ["--neighbor-roads", options.neighborRoads?.length, "roads"],
    ["--require-ali-to-roads", options.requireAliToRoads, "ali"],
    ["--require-ali-to-roads", options.requireAliToRoads, "roads"],
  ] as const;
  for (const [flag, isGiven, kind] of needs)
    if (isGiven && !options[kind])
      throw new InputError(`${flag} has nothing to compare`, `Give your own --${kind} too.`);
}

/** Computes a rule's match rate, and makes its misses errors if the rate is below the threshold. */
function applyThreshold(
  { name, from, to }: MissRule,
  { compared, matched }: FileMatch,
  results: CivicResult[],
  threshold: number | undefined,
): MatchRate {
  const misses = results.filter(
    ({ rule, layer, unfinished }) => !unfinished && (rule === name || (rule === unreadableRow.name && layer === from)),
  );
  const excepted = misses.reduce((sum, { status, records = 0 }) => sum + (status === "excepted" ? records : 0), 0);
  const rate = rateOf({ from, to, compared, matched, excepted }, threshold);
  // A row that cannot be read is counted in the rate, and so is no worse than any other miss.
  // The ALI's second rate must not pardon the rows that its first has made errors.
  if (rate.passes === false || (rate.passes && name !== aliNotInRoads.name))
    for (const miss of misses) miss.severity = miss.fixedSeverity ?? (rate.passes ? "warning" : "error");
  return rate;
}

function withDetails(finding: Finding, result: CivicResult): Finding {
  for (const key of ["differs", "candidate", "missing", "records", "lines", "inputs", "marks"] as const)
    if (result[key] !== undefined) Object.assign(finding, { [key]: result[key] });
  return finding;
}
