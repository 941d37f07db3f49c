// Compares a label on points or roads, such as an ESN or a PSAP's code, with the agencies of one layer.

import { remember } from "../../../collections.js";
import type { BoundaryRecord } from "../../../repository/dataset.js";
import type { Tolerance } from "../../../repository/files/config.js";
import { locatorOf } from "../../../repository/locate.js";
import { agencyKey } from "./agencies.js";
import { type Located, placeOf, placesAround } from "./located.js";

export interface Stray {
  record: Located;
  label: string;
  found: BoundaryRecord;
  /** Where most records with the label are. Undefined if the label itself names another agency. */
  usual?: BoundaryRecord;
}

interface Options {
  tolerance: Tolerance;
  toleranceMeters: number;
  labelOf(record: Located): string;
  /** The boundaries that a label names. One that names none stands for the agency that has most of its records. */
  named?(label: string): BoundaryRecord[];
}

export function straysIn(layer: BoundaryRecord[], records: readonly Located[], options: Options): Stray[] {
  const locator = locatorOf(layer, options.tolerance);
  const keys = new Map(layer.map((boundary) => [boundary, agencyKey(boundary)]));
  const byLabel = new Map<string, Map<string | undefined, { found: BoundaryRecord; records: Located[] }>>();
  for (const record of records) {
    const label = options.labelOf(record);
    const place = label ? placeOf(record) : undefined;
    const here = place ? locator.locate(place[0], place[1]) : [];
    if (here.length !== 1) continue;
    const agencies = remember(byLabel, label, () => new Map());
    remember(agencies, keys.get(here[0]), () => ({ found: here[0], records: [] })).records.push(record);
  }
  return [...byLabel].flatMap(([label, agencies]) => {
    const groups = [...agencies.values()].sort((a, b) => b.records.length - a.records.length);
    const named = options.named?.(label) ?? [];
    const usual = named.length > 0 ? undefined : groups[0].found;
    const expected = new Set((usual ? [usual] : named).map(agencyKey));
    // Off the layer is a neighbor's area, which a label may name.
    const isExpected = (here: readonly BoundaryRecord[]): boolean =>
      here.length === 0 || here.some((boundary) => expected.has(keys.get(boundary) ?? ""));
    return groups
      .filter(({ found }) => !isExpected([found]))
      .flatMap(({ found, records }) =>
        records
          .filter(
            (each) => !placesAround(each, options.toleranceMeters).some(([x, y]) => isExpected(locator.locate(x, y))),
          )
          .map((record) => ({ record, label, found, usual })),
      );
  });
}
