// What a routing system must do to the previous release to have this one.

import type { Feature } from "geojson";
import { asStored, withBackdrop } from "../area/backdrop/backdrop.js";
import { seamless } from "../area/backdrop/seamless.js";
import { groupBy, unique } from "../collections.js";
import { fromGeoJson, identical } from "../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { changeBetween, type Side } from "../review/giving-way.js";
import { type Transfer, transfersOf } from "../review/transfers.js";
import { ALWAYS } from "../standards/time-span.js";
import { byNguid, inForceAt, releasedProperties } from "./contents.js";
import { type Extract, earlierExtract, overlaps } from "./extract.js";
import { featureOf } from "./geojson-editions.js";
import type { Previous } from "./history.js";

export interface ReleasedChange {
  change: "added" | "modified" | "removed";
  layer: string;
  nguid: string | null;
  /** For a modified record: the fields that differ, and `geometry` if its vertices do. */
  differences?: string[];
  /** The whole record as it now is. */
  feature?: Feature;
}

export interface ReleaseChanges {
  records: ReleasedChange[];
  transfers: Transfer[];
}

/** `whole` is the dataset made `seamless`. With no previous release, every record is added and no area has moved. */
export function changesSince(
  previous: Previous | undefined,
  dataset: Dataset,
  whole: Dataset,
  at: number,
  extract?: Extract,
): ReleaseChanges {
  const transfers = previous ? transfersSince(previous, dataset, at) : [];
  const released = previous && { ...previous, dataset: seamless(previous.dataset, previous.at) };
  if (!extract) return { records: recordsSince(released, whole, at), transfers };
  const held = released && { ...released, dataset: earlierExtract(released.dataset, extract, released.at) };
  return {
    records: recordsSince(held, extract.dataset, at),
    // Between the two extracts, a margin that has moved would seem to be area that changed hands.
    transfers: transfers.filter(({ geometry }) => overlaps(extract.area, fromGeoJson(geometry))),
  };
}

function recordsSince(previous: Previous | undefined, dataset: Dataset, at: number): ReleasedChange[] {
  const [before, after] = [previous ? inForceAt(previous.dataset, previous.at) : [], inForceAt(dataset, at)];
  // A consumer matches NGUIDs to the letter, and wants every vertex, so this is stricter than `diff`.
  const [old, current] = [before, after].map((records) =>
    groupBy(records.toSorted(byNguid), ({ layer, nguid }) => JSON.stringify([layer.id, nguid])),
  );
  return unique([...old.keys(), ...current.keys()])
    .sort()
    .flatMap((key) => changesTo(old.get(key) ?? [], current.get(key) ?? []));
}

function transfersSince(previous: Previous, dataset: Dataset, at: number): Transfer[] {
  const sideOf = (opened: Dataset, instant: number): Side => {
    const [fitted, stored] = [withBackdrop(opened, instant), asStored(opened)].map((each) => ({
      ...each,
      config: dataset.config,
      records: inForceAt(each, instant).map((record) => ({ ...record, span: ALWAYS })),
    }));
    return { fitted, stored };
  };
  return transfersOf(changeBetween(sideOf(previous.dataset, previous.at), sideOf(dataset, at), at));
}

/** The lists have one record each at most, unless the release allows errors. Then all that share the NGUID are replaced. */
function changesTo(before: BoundaryRecord[], after: BoundaryRecord[]): ReleasedChange[] {
  const entry = (change: ReleasedChange["change"], record: BoundaryRecord, differences?: string[]): ReleasedChange => ({
    change,
    layer: record.layer.id,
    nguid: record.nguid ?? null,
    differences,
    feature: change === "removed" ? undefined : featureOf(releasedProperties(record), record.shape),
  });
  const differences =
    before.length === after.length ? before.flatMap((record, i) => differencesOf(record, after[i])) : undefined;
  if (differences?.length === 0) return [];
  if (differences && after.length === 1) return [entry("modified", after[0], differences)];
  return [
    ...before.slice(0, 1).map((record) => entry("removed", record)),
    ...after.map((record) => entry("added", record)),
  ];
}

function differencesOf(before: BoundaryRecord, after: BoundaryRecord): string[] {
  const [old, next] = [before, after].map(releasedProperties);
  const fields = unique([...Object.keys(old), ...Object.keys(next)]).filter((name) => old[name] !== next[name]);
  return identical(before.shape, after.shape) ? fields : [...fields, "geometry"];
}
