// Service boundaries, by value and by key. What is kept here is limited by the records, not by the requests.

import { createHash } from "node:crypto";
import { remember } from "../../collections.js";
import { type Line, type Polygon, toPositions } from "../../geometry/shape.js";
import type { BoundaryRecord } from "../../repository/dataset.js";
import { GEODETIC_PROFILE, GML } from "../names.js";

export class Boundaries {
  private readonly keys = new Map<BoundaryRecord, string>();
  private readonly elements = new Map<string, string>();
  private byKey?: Map<string, BoundaryRecord>;

  constructor(private readonly records: readonly BoundaryRecord[]) {}

  /** 128 bits of a hash of the outline. It changes when the outline does, and outlasts a restart or a new release. */
  keyOf(record: BoundaryRecord): string {
    return remember(this.keys, record, () => {
      const hash = createHash("sha256").update(
        JSON.stringify(record.shape.map((rings) => rings.map(({ length }) => length))),
      );
      for (const ring of record.shape.flat()) hash.update(ring);
      return hash.digest("hex").slice(0, 32).toUpperCase();
    });
  }

  /** Of any date, since `asOf` hands out keys of later boundaries. */
  recordWith(key: string): BoundaryRecord | undefined {
    this.byKey ??= new Map(this.records.map((record) => [this.keyOf(record), record]));
    return this.byKey.get(key.toUpperCase());
  }

  /** The polygons in one `<serviceBoundary>` add up to its area (RFC 5222, section 5.5). */
  elementOf(record: BoundaryRecord): string {
    return remember(this.elements, this.keyOf(record), () => {
      const polygons = record.shape.map(polygonElement).join("");
      return `<serviceBoundary profile="${GEODETIC_PROFILE}" xmlns:gml="${GML}">${polygons}</serviceBoundary>`;
    });
  }
}

function polygonElement(rings: Polygon): string {
  const sides = rings.map((ring, i) => ringElement(i === 0 ? "exterior" : "interior", ring));
  return `<gml:Polygon srsName="urn:ogc:def:crs:EPSG::4326">${sides.join("")}</gml:Polygon>`;
}

function ringElement(side: string, ring: Line): string {
  const positions = toPositions(ring).map(([lon, lat]) => `${lat} ${lon}`);
  return `<gml:${side}><gml:LinearRing><gml:posList>${positions.join(" ")}</gml:posList></gml:LinearRing></gml:${side}>`;
}
