// The files that a provider's own are compared with, but that have no match rate: its zones and its neighbors' files.

import { InputError } from "../../errors.js";
import { count } from "../../words.js";
import { type Addresses, readAddresses } from "../read/addresses.js";
import type { CivicFile } from "../read/file-kinds.js";
import type { Moment } from "../read/layer.js";
import { type Roads, readRoads } from "../read/roads.js";
import { readZones, type Zones } from "./zones.js";

export const REFERENCE_KINDS = ["zones", "neighbor-addresses", "neighbor-roads"] as const;
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

export interface ReferenceFiles {
  /** Emergency service zones: polygons with an ESN. */
  zones?: CivicFile;
  /** The address points and the road centerlines of providers across the border. */
  neighborAddresses?: CivicFile[];
  neighborRoads?: CivicFile[];
}

export interface References {
  zones?: Zones;
  neighborAddresses: Addresses[];
  neighborRoads: Roads[];
}

export async function readReferences(files: ReferenceFiles, moment: Moment): Promise<References> {
  const result: References = { neighborAddresses: [], neighborRoads: [] };
  if (files.zones) result.zones = await readZones(files.zones);
  for (const file of files.neighborAddresses ?? [])
    result.neighborAddresses.push(await asRole("addresses", readAddresses(file, moment)));
  for (const file of files.neighborRoads ?? [])
    result.neighborRoads.push(await asRole("roads", readRoads(file, moment)));
  return result;
}

/** A reader's advice names the flags for the provider's own file, which would not reach the neighbor's. */
function forNeighbor(kind: string, advice: string): string {
  return advice.replace(new RegExp(`(--map|--source-layer|--crs) ${kind}(?=[.=])`, "g"), `$1 neighbor-${kind}`);
}

async function asRole<T>(kind: string, reading: Promise<T>): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(forNeighbor(kind, error.message), forNeighbor(kind, error.help));
  }
}

export function referenceNotes({ zones, neighborAddresses, neighborRoads }: References): string[] {
  return [
    ...(zones?.notes ?? []),
    ...[...neighborAddresses, ...neighborRoads].flatMap(({ path, kind, rowCount, notes }) => [
      `${path}: ${count(rowCount, "record")} of a neighbor, read only to compare with yours.`,
      ...notes.map((note) => forNeighbor(kind, note)),
    ]),
  ];
}
