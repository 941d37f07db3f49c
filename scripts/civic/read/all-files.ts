import { type Addresses, type AddressPoint, addressesIn } from "./addresses.js";
import type { CivicFile, CivicFiles } from "./file-kinds.js";
import { type Moment, openLayer } from "./layer.js";
import { type RoadSide, type Roads, roadsIn } from "./roads.js";
import { readTelephoneTable, type TelephoneTable } from "./telephone-tables.js";
import { duplicatesIn, type Overlap, overlapsIn } from "./unread/conflicts.js";
import { LookAlikes } from "./unread/look-alikes.js";

export interface ParsedFiles {
  addresses?: Addresses & { duplicates: AddressPoint[][] };
  roads?: Roads & { overlaps: Overlap<RoadSide>[] };
  msag?: TelephoneTable;
  ali?: TelephoneTable;
}

/** Reads whichever files were given, one at a time, so that only one is ever in memory in its raw form. */
export async function readAllFiles({ addresses, roads, msag, ali }: CivicFiles, moment: Moment): Promise<ParsedFiles> {
  return {
    addresses: addresses && (await addressesWithDuplicates(addresses, moment)),
    roads: roads && (await roadsWithOverlaps(roads, moment)),
    msag: msag && (await readTelephoneTable("msag", msag)),
    ali: ali && (await readTelephoneTable("ali", ali)),
  };
}

async function addressesWithDuplicates(file: CivicFile, moment: Moment): Promise<ParsedFiles["addresses"]> {
  const layer = await openLayer("addresses", file);
  const addresses = addressesIn(layer, moment);
  const lookAlikes = new LookAlikes(layer, layer.columns, addresses.records, layer.numberOf);
  return { ...addresses, duplicates: duplicatesIn(addresses, lookAlikes) };
}

async function roadsWithOverlaps(file: CivicFile, moment: Moment): Promise<ParsedFiles["roads"]> {
  const layer = await openLayer("roads", file);
  const roads = roadsIn(layer, moment);
  // A side with a mistyped parity would otherwise overlap the other side of the road as well.
  const intended = roads.records.map((side) =>
    side.parity === side.likelyParity ? side : { ...side, parity: side.likelyParity },
  );
  const lookAlikes = new LookAlikes(layer, layer.columns, roads.records, layer.numberOf);
  return { ...roads, overlaps: overlapsIn(roads, intended, lookAlikes) };
}
