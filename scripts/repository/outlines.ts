// Where the providers' provisioning boundaries meet at one instant, and whether that is as they attested.

import { groupBy } from "../collections.js";
import { NOBODY } from "../geometry/borders/facing.js";
import { joined, runAlike } from "../geometry/borders/lines.js";
import { FACING, Sides } from "../geometry/borders/sides.js";
import { lengthOf } from "../geometry/measure.js";
import type { Line } from "../geometry/shape.js";
import { inForce } from "../standards/time-span.js";
import type { BoundaryRecord, Dataset } from "./dataset.js";
import { packLine, unpackLine } from "./files/attestation.js";
import type { Provider } from "./files/provider.js";
import { isProvisioning } from "./provisioning.js";

/** In meters: contact shorter than this is a corner. */
export const CORNER = 2;

export interface Outlines {
  /** `sides` knows a provider by its place here. */
  providers: Provider[];
  /** The record of each ring of `sides`. */
  records: BoundaryRecord[];
  sides: Sides;
}

export function outlinesOf(dataset: Dataset, at: number): Outlines {
  const providers = [...dataset.providers.values()];
  const rings = dataset.records
    .filter((record) => isProvisioning(record) && inForce(record.span, at))
    .flatMap((record) => {
      const owner = providers.indexOf(record.provider);
      return record.shape.flat().map((line) => ({ line, owner, record }));
    });
  return { providers, records: rings.map(({ record }) => record), sides: new Sides(rings) };
}

/**
 * The parts of a provider's own outline that meet a neighbor's or face it across a sliver, by the neighbor's ID. This
 * is what it attests.
 */
export function sharedLines({ providers, records, sides }: Outlines, provider: Provider): Map<string, Line[]> {
  const shared = sides.stretches
    .filter((_, ring) => records[ring].provider === provider)
    .flat()
    .filter(({ faces }) => faces !== NOBODY && providers[faces] !== provider);
  const byNeighbor = [...groupBy(shared, ({ faces }) => providers[faces].id)].map(([id, own]): [string, Line[]] => {
    const meeting = own.filter(({ meets }) => meets).map(({ line }) => line);
    const apart = joined(own.filter(({ meets }) => !meets).map(({ line }) => line));
    // Near a corner, a short stretch may face one neighbor or another as a different border moves.
    return [id, joined([...meeting, ...apart.filter((line) => lengthOf([line]) > 2 * FACING)])];
  });
  return new Map(byNeighbor.filter(([, lines]) => lengthOf(lines) >= CORNER));
}

export function runsAsAttested(lines: readonly Line[] | undefined, packed: readonly string[] | undefined): boolean {
  if (!lines || !packed) return false;
  if (lines.length === packed.length && lines.every((line, i) => packLine(line) === packed[i])) return true;
  const attested = packed.flatMap((text) => unpackLine(text) ?? []);
  return attested.length === packed.length && runAlike(lines, attested);
}
