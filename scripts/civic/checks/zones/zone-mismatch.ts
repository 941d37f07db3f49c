// An emergency service zone has one agency in each service layer, so no service boundary should run through it.

import { groupBy, unique } from "../../../collections.js";
import { intersects } from "../../../geometry/bbox.js";
import { intersection } from "../../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../../geometry/measure.js";
import { pointOnSurface } from "../../../geometry/points/point-on-surface.js";
import { rewind } from "../../../geometry/shape.js";
import { makeValid } from "../../../geometry/validity/make-valid.js";
import { type BoundaryRecord, recordName } from "../../../repository/dataset.js";
import { layerWord } from "../../../standards/profile.js";
import { areaText, quote } from "../../../words.js";
import type { Zone } from "../../references/zones.js";
import type { CivicObservation, CivicRule } from "../rule.js";
import { agencyKey, recordsNamed, serviceLayers } from "./agencies.js";

export const zoneMismatch: CivicRule = {
  name: "zone-mismatch",
  severity: "warning",
  description:
    "An emergency service zone that a service boundary divides, or that names another agency than the layer does.",
  check({ zones, boundaries, dataset, toleranceMeters }) {
    if (!zones) return [];
    const layers = serviceLayers(boundaries).map(([id, records]) => ({
      id,
      records: records.map((record) => ({ record, valid: makeValid(record.shape).shape })),
      named: recordsNamed(dataset.records, id),
    }));
    return [...groupBy(zones.zones, ({ esn }) => esn)].flatMap(([esn, parts]): CivicObservation[] => {
      const valid = parts.map((zone) => ({ ...zone, shape: makeValid(zone.shape).shape }));
      const faults = layers.flatMap(({ id, records, named }) => {
        const shares = sharesOf(valid, records, 2 * toleranceMeters);
        const name = parts[0].agencies[id];
        const expected = name ? named(name).map(agencyKey) : [];
        const own =
          expected.length > 0
            ? `though it names ${quote(name)}`
            : shares[0] && `and most in ${recordName(shares[0].record)}`;
        return shares
          .filter(({ key }, i) => (expected.length > 0 ? !expected.includes(key) : i > 0))
          .map((share) => ({
            ...share,
            mark: `${id} ${share.key}`,
            text: `${areaText(share.area, dataset.config.units)} in the ${layerWord(id)} boundary of ${recordName(share.record)}, ${own}`,
          }));
      });
      if (faults.length === 0) return [];
      return [
        {
          fingerprint: [`zones ${esn}`],
          layer: "zones",
          providers: [],
          files: [zones.path],
          inputs: ["zones"],
          line: parts[0].row,
          point: pointOnSurface(faults[0].largest),
          marks: unique(faults.map(({ mark }) => mark)),
          message: `the zone of ESN ${esn} has ${faults.map(({ text }) => text).join("; and ")}`,
          help: "A call from there gets one agency by its ESN and another by the boundaries. Correct the line that is wrong, or give that area an ESN of its own.",
        },
      ];
    });
  },
};

/** Each agency's part of a zone, the largest first, without the slivers of two lines that were drawn apart. */
function sharesOf(parts: Zone[], layer: { record: BoundaryRecord; valid: Zone["shape"] }[], sliverMeters: number) {
  const pieces = layer.flatMap(({ record, valid }) =>
    parts
      .filter(({ box }) => intersects(box, record.box))
      .flatMap(({ shape }) => intersection(shape, valid).map(rewind))
      .filter((polygon) => widthOver(polygon, sliverMeters))
      .map((polygon) => ({ record, polygon, area: areaOf([polygon]) })),
  );
  pieces.sort((a, b) => b.area - a.area);
  return [...groupBy(pieces, ({ record }) => agencyKey(record))]
    .map(([key, some]) => ({
      key,
      record: some[0].record,
      largest: some[0].polygon,
      area: some.reduce((sum, { area }) => sum + area, 0),
    }))
    .sort((a, b) => b.area - a.area);
}
