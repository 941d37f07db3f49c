// Which records, on three branches and at all dates, are one district?
//
//     ancestor   PSAP1 ——————————————————————————>        A lineage is a record with its successors. Each side
//     ours       PSAP1 —————————| PSAP2 —————————>        numbers its successors for itself, so the two PSAP2
//     theirs     PSAP1 ——| PSAP2 ————————————————>        here are different records.

import { isDeepStrictEqual } from "node:util";
import { sameAgency } from "../../area/nesting.js";
import { groupBy, remember } from "../../collections.js";
import { mostlyOverlap } from "../../geometry/compare.js";
import { identical } from "../../geometry/shape.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { coincide } from "../../standards/time-span.js";
import { keyOf } from "../../standards/values.js";
import type { Versions } from "./three-way.js";

/** On each side, no two of its records are in force together. */
export type Lineage = Versions<BoundaryRecord[]>;

/** For a record of ours or theirs, the ancestor's record that it is. */
export type Origins = Map<BoundaryRecord, BoundaryRecord>;

export function traceLineages(records: Versions<readonly BoundaryRecord[]>): { lineages: Lineage[]; origins: Origins } {
  const origins: Origins = new Map([
    ...originsOf(records.ours, records.ancestor),
    ...originsOf(records.theirs, records.ancestor),
  ]);
  const byFolder = new Map<string, Lineage[]>();
  const ofAncestor = new Map<BoundaryRecord | undefined, Lineage>();
  for (const side of ["ancestor", "theirs", "ours"] as const) {
    const isFree = (lineage: Lineage, { span }: BoundaryRecord): boolean =>
      !lineage[side].some((other) => coincide(other.span, span, -Infinity));
    const unplaced = records[side].filter((record) => {
      const lineage = side === "ancestor" ? undefined : ofAncestor.get(origins.get(record));
      return !(lineage && isFree(lineage, record) && lineage[side].push(record));
    });
    for (const record of unplaced.sort((a, b) => a.span.from - b.span.from || 0)) {
      const folder = remember(byFolder, `${record.provider.id} ${record.layer.id}`, () => []);
      const free = folder.filter((lineage) => isFree(lineage, record));
      const before = free.flatMap((lineage) =>
        lineage[side].filter(({ span }) => span.until === record.span.from).map((other) => ({ lineage, other })),
      );
      const twins = free.flatMap((lineage) =>
        side === "ours" && lineage.ancestor.length === 0 ? lineage.theirs.map((other) => ({ lineage, other })) : [],
      );
      const overlaps = ({ other }: { other: BoundaryRecord }): boolean => mostlyOverlap(other.shape, record.shape, 0.5);
      const alike = before.filter(({ other }) => sameAgency(other, record));
      const found =
        (alike.length === 1 ? alike[0] : (alike.find(overlaps) ?? before.find(overlaps) ?? alike[0])) ??
        twins.filter(({ other }) => sameAgency(other, record)).find(overlaps);
      const lineage = found?.lineage ?? { ancestor: [], ours: [], theirs: [] };
      if (!found) folder.push(lineage);
      lineage[side].push(record);
      if (side === "ancestor") ofAncestor.set(record, lineage);
    }
  }
  return { lineages: [...byFolder.values()].flat(), origins };
}

/** A record is known by its NGUID, or else by its file. */
function originsOf(records: readonly BoundaryRecord[], ancestors: readonly BoundaryRecord[]): Origins {
  const origins: Origins = new Map();
  const unclaimed = new Set(ancestors);
  const keys: ((record: BoundaryRecord) => string | undefined)[] = [
    ({ file, nguid }) => `${file} ${keyOf(nguid)}`,
    ({ layer, nguid }) => nguid && `${layer.id} ${keyOf(nguid)}`,
    ({ file }) => file,
  ];
  for (const key of keys) {
    const candidates = groupBy(unclaimed, key);
    candidates.delete(undefined);
    for (const record of records) {
      const origin = origins.has(record) ? undefined : candidates.get(key(record))?.shift();
      if (!origin) continue;
      origins.set(record, origin);
      unclaimed.delete(origin);
    }
  }
  return origins;
}

/** Whether two lists of records have the same shapes at the same dates. */
export function sameOutlines(a: readonly BoundaryRecord[], b: readonly BoundaryRecord[]): boolean {
  return matches(a, b, (one, other) => isDeepStrictEqual(one.span, other.span) && identical(one.shape, other.shape));
}

export function sameRecords(a: readonly BoundaryRecord[], b: readonly BoundaryRecord[]): boolean {
  const content = ({ file, properties, shape, fault, verbatim }: BoundaryRecord) => [
    file,
    properties,
    shape,
    fault,
    verbatim,
  ];
  return matches(a, b, (one, other) => isDeepStrictEqual(content(one), content(other)));
}

function matches<T>(a: readonly T[], b: readonly T[], same: (one: T, other: T) => boolean): boolean {
  return a.length === b.length && a.every((one) => b.some((other) => same(one, other)));
}
