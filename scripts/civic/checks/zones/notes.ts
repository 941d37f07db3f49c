// What the comparisons with the PSAP boundaries and the zones read, and what they could not check.

import { unique } from "../../../collections.js";
import type { Dataset } from "../../../repository/dataset.js";
import { list, quote } from "../../../words.js";
import type { CivicContext } from "../rule.js";
import { recordsNamed, serviceLayers } from "./agencies.js";

export function zoneNotes(context: Omit<CivicContext, "matches" | "toleranceMeters">, dataset: Dataset): string[] {
  const { zones, psapFields, boundaries } = context;
  const notes: string[] = [];
  if (zones && serviceLayers(boundaries).length === 0)
    notes.push("The zones were not compared with service layers, because the provider has none in force.");
  for (const kind of ["addresses", "roads"] as const) {
    const [file, field] = [context[kind], psapFields[kind]];
    if (file && zones && !file.has.esn)
      notes.push(
        `${file.path} was not compared with the zones, because it has no ESN. Name the column with --map ${kind}.ESN=COLUMN.`,
      );
    if (!file || !field) continue;
    const read = `${file.path}: the PSAP was read from ${list(unique(field.columns))}`;
    const named = recordsNamed(dataset.records, "psap");
    const codes = unique(file.records.map(field.read)).filter((value) => value && named(value).length === 0);
    if (!boundaries.some(({ layer }) => layer.id === "psap"))
      notes.push(`${read}, but not compared, because the provider has no PSAP boundary in force.`);
    else if (codes.length === 0) notes.push(`${read}.`);
    else
      notes.push(
        `${read}. No PSAP boundary has the name or ID ${list(codes.map(quote), 6, "or")}, so each was taken for the PSAP that most of its records lie in.`,
      );
  }
  return notes;
}
