// `attestation.json`: when a provider last reviewed its data, and how each of its borders then ran. It holds the
// lines themselves: no hash could tell a line that has moved from one with a vertex added along it.

import { ContentError, parseJson } from "../../formats/json.js";
import { GRID } from "../../geometry/canonical.js";
import type { Line } from "../../geometry/shape.js";
import { parseInstant } from "../../standards/dates.js";
import { bundledValidator } from "../../standards/validator.js";

export interface Attestation {
  /** In milliseconds since 1970. */
  date: number;
  /** Packed lines, by neighbor. */
  borders: ReadonlyMap<string, readonly string[]>;
}

const validate = bundledValidator("attestation.schema.json");
const REDO = "To write it anew, run ng911 attest --provider with this folder's name.";

export function parseAttestation(bytes: Buffer): Attestation {
  const content = parseJson(bytes);
  const [problem] = validate(content);
  if (problem) throw new ContentError(problem.message, REDO);
  const file = content as { date: string; borders: Record<string, string[]> };
  const date = parseInstant(file.date);
  if (date === undefined) throw new ContentError("its date is not a date and time", REDO);
  return { date, borders: new Map(Object.entries(file.borders)) };
}

/** Whole steps of the grid, each vertex counted from the one before, as in TopoJSON. */
export function packLine(line: Line): string {
  const steps = (i: number): number => (i < 0 ? 0 : Math.round(line[i] * GRID));
  return Array.from(line, (_, i) => steps(i) - steps(i - 2)).join(" ");
}

/** Undefined for text that `packLine` could not have written. */
export function unpackLine(text: string): Line | undefined {
  const steps = Float64Array.from(text.split(" "), Number);
  if (steps.length < 4 || steps.length % 2 > 0 || !steps.every(Number.isSafeInteger)) return undefined;
  for (let i = 2; i < steps.length; i++) steps[i] += steps[i - 2];
  return steps.map((value) => value / GRID);
}
