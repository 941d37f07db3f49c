// The rules of `sync` are those of rules/engine, with the civic files added to their context.

import type { BoundaryRecord } from "../../repository/dataset.js";
import type { Finding, Severity } from "../../rules/engine/finding.js";
import type { Context, Observation, Rule } from "../../rules/engine/rule.js";
import type { FileMatch } from "../match/match-files.js";
import type { ParsedFile } from "../read/address-record.js";
import type { ParsedFiles } from "../read/all-files.js";
import type { FileKind } from "../read/file-kinds.js";
import { featureKey } from "../read/layer.js";
import { type Road, type Roads, roadName, type WrittenRange } from "../read/roads.js";
import type { ReferenceKind, References } from "../references/files.js";
import type { PsapField } from "../references/psap-fields.js";

export interface CivicContext extends ParsedFiles, References {
  psapFields: { addresses?: PsapField; roads?: PsapField };
  matches: FileMatch[];
  /** The provider's records that are in force. */
  boundaries: BoundaryRecord[];
  /** How far a road may stray over a boundary. */
  toleranceMeters: number;
}

export interface CivicRule extends Omit<Rule, "check"> {
  check(context: Context & CivicContext): CivicObservation[];
}

export interface CivicObservation
  extends Observation,
    Pick<Finding, "differs" | "candidate" | "missing" | "records" | "lines"> {
  /** The rows of the features that it is between, if there are several. */
  rows?: number[];
  /** They have the very same ranges, or the very same place, as they would if one was copied from another. */
  identical?: boolean;
  /** Its severity, whatever that of its rule and whatever the match rate. */
  fixedSeverity?: Severity;
  /** The files that it takes to see it, and so to know that it has been fixed. */
  inputs: (FileKind | ReferenceKind)[];
}

type Details = Omit<CivicObservation, "fingerprint" | "providers" | "files" | "inputs" | "layer">;

/** An observation about the first of the files. `key` should not depend on row numbers, which change with each export. */
export function observation(files: ParsedFile[], key: string, details: Details): CivicObservation {
  return {
    fingerprint: [`${files[0].kind} ${key}`],
    layer: files[0].kind,
    providers: [],
    files: files.map(({ path }) => path),
    inputs: files.map(({ kind }) => kind),
    ...details,
  };
}

/** The same observation, which it took one more file to see. */
export function withReference(found: CivicObservation, kind: ReferenceKind, file: { path: string }): CivicObservation {
  return { ...found, files: [...found.files, file.path], inputs: [...found.inputs, kind] };
}

/** An observation about one side of a road. `field` is without its _L or _R. */
export function sideObservation(
  roads: Roads,
  road: Road,
  { side, suffix, text }: WrittenRange,
  { field, problem, help }: { field: string; problem: string; help: string },
): CivicObservation {
  return observation([roads], `${featureKey(road)} ${field}${suffix} ${text}`, {
    line: road.row,
    point: road.point,
    field: field + suffix,
    message: `the ${side} side of ${roadName(road)}, ${text}, ${problem}`,
    help,
  });
}
