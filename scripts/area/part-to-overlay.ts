import { compareText, groupBy } from "../collections.js";
import { type BBox, expand, intersects } from "../geometry/bbox.js";
import { signedArea } from "../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../repository/dataset.js";
import { isPlaceholder } from "../repository/placeholder.js";
import { now } from "../standards/dates.js";
import { PROVISIONING } from "../standards/profile.js";

/** In degrees, about a kilometer. */
const MARGIN = 0.01;

/**
 * The records near a box, or all of them, in order of authority: provisioning before the layers that follow it, real
 * lines before placeholders, a record that will last before one that is to be replaced, and small before large.
 */
export function partToOverlay(dataset: Dataset, box?: BBox): Dataset {
  const today = now();
  const reach = box && expand(box, MARGIN);
  const nearby = dataset.records.filter((record) => !reach || intersects(record.box, reach));
  const sizeOf = ({ shape }: BoundaryRecord): number => shape.flat().reduce((sum, ring) => sum + signedArea(ring), 0);
  // A boundary and its successor rank alike, so that a border is snapped the same way before and after the date.
  const frames = groupBy(
    nearby.filter(({ layer }) => layer.id === PROVISIONING),
    ({ provider }) => provider,
  );
  const sizes = new Map([...frames].map(([provider, own]) => [provider, Math.max(...own.map(sizeOf))]));
  const ranked = nearby
    .map((record) => {
      const { layer, span, provider } = record;
      const isService = layer.id !== PROVISIONING;
      const dates = Number(span.from > today || span.until < Infinity);
      return {
        record,
        keys: [Number(isService), Number(isPlaceholder(record)), dates, sizes.get(provider) ?? 0, sizeOf(record)],
      };
    })
    .sort((a, b) => a.keys.map((key, i) => key - b.keys[i]).find(Boolean) ?? compareText(a.record.file, b.record.file));
  return { ...dataset, records: ranked.map(({ record }) => record) };
}
