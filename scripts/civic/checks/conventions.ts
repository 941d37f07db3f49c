// A fault that runs through a whole file is one decision of whoever made the file, and so one finding.

import { unique } from "../../collections.js";
import { grouped } from "../../words.js";
import type { ParsedFile } from "../read/address-record.js";
import { type CivicObservation, observation } from "./rule.js";

export interface Convention {
  /** Names it in the finding's ID, which stays the same as records come and go. */
  key: string;
  /** How many records could have followed it. */
  among: number;
  /** Follows "120 of 200". */
  what: string;
  help: string;
}

/** Most of a few records, or a quarter of many: where ranges follow their lines, fewer than half descend. */
function isConvention(cases: number, among: number): boolean {
  return (cases >= 5 && cases >= 0.75 * among) || (cases >= 10 && cases >= 0.25 * among);
}

/** The cases as they are or, if they are the file's convention, one observation for them all. */
export function orConvention(
  file: ParsedFile,
  cases: CivicObservation[],
  { key, among, what, help }: Convention,
): CivicObservation[] {
  if (!isConvention(cases.length, among)) return cases;
  const [{ line, point, field, fixedSeverity, message }] = cases;
  const share = `${grouped(cases.length)} of ${grouped(Math.max(among, cases.length))}`;
  return [
    observation([file], `convention ${key}`, {
      line,
      point,
      field,
      fixedSeverity,
      lines: unique(cases.flatMap((each) => each.line ?? [])).sort((a, b) => a - b),
      message: `${share} ${what}. For example, ${message}`,
      help,
    }),
  ];
}
