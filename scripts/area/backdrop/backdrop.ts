// Placeholders are a backdrop. Their files keep the outlines that they were given, and this fits them around the real
// records each time that a repository is opened. The result depends on the files alone, and not on the order in which
// they came, so an import need not touch a neighbor's folder.

import { remember } from "../../collections.js";
import { bboxOf } from "../../geometry/bbox.js";
import { identical } from "../../geometry/shape.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../../repository/dataset.js";
import { hasPlaceholders, isPlaceholder } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { formatInstant, now } from "../../standards/dates.js";
import { keyOf, newNguid, type Properties } from "../../standards/values.js";
import type { Outcome } from "../reassign.js";
import { joined, type Stage } from "../stages.js";
import { fitProvisioning } from "./provisioning.js";
import { fitServices } from "./services.js";
import { Terms } from "./terms.js";

const sources = new WeakMap<Dataset, Dataset>();
/** By the start of the period that they were fitted from. */
const fittings = new WeakMap<Dataset, Map<number, Dataset>>();

/** The data as its files have it. */
export function asStored(dataset: Dataset): Dataset {
  return sources.get(dataset) ?? dataset;
}

/**
 * The data with its placeholders fitted from `at` on. A placeholder with nothing left is absent, and one whose shape
 * changes on a date has a successor that no file holds. Asking again costs nothing.
 */
export function withBackdrop(dataset: Dataset, at = now()): Dataset {
  const stored = asStored(dataset);
  const { records } = stored;
  // A release, or a part cut from fitted data, has no files to go back to.
  if (stored.isFitted || !hasPlaceholders(stored) || records.every(isPlaceholder)) return stored;
  // Each instant of one period has the same backdrop.
  const start = records
    .flatMap(({ span }) => [span.from, span.until])
    .reduce((latest, instant) => (instant <= at && instant > latest ? instant : latest), -Infinity);
  const known = fittings.get(stored) ?? new Map<number, Dataset>();
  fittings.set(stored, known);
  return remember(known, start, () => {
    const result = fitted(stored, start);
    sources.set(result, stored);
    return result;
  });
}

/** The shapes that some real service records would have if they followed their provider's boundary as placeholders do. */
export function followingStages(stored: Dataset, records: readonly BoundaryRecord[], start: number): Outcome["stages"] {
  const boundaries = withBackdrop(stored, start).records.filter(isProvisioning);
  return fitServices(new Terms(stored, start, records), boundaries);
}

function fitted(stored: Dataset, start: number): Dataset {
  const terms = new Terms(stored, start);
  const nguids = new Set(stored.records.map(({ nguid }) => keyOf(nguid)));
  const reshaped = (records: readonly BoundaryRecord[], stages: Outcome["stages"]): BoundaryRecord[] =>
    records.flatMap((record) => {
      const own = stages.get(record);
      return own ? chainOf(record, own, stored, nguids) : record;
    });
  const { stages: firstStep, strips } = fitProvisioning(terms);
  const boundaries = reshaped(stored.records.filter(isProvisioning), firstStep);
  const services = reshaped(
    stored.records.filter((record) => !isProvisioning(record)),
    fitServices(terms, boundaries),
  );
  const order = new Map(stored.records.map((record, i) => [record, i]));
  const placeOf = (record: BoundaryRecord): number => order.get(record.stored ?? record) ?? 0;
  return {
    ...stored,
    isFitted: true,
    strips,
    records: [...boundaries, ...services].sort((a, b) => placeOf(a) - placeOf(b)),
    extent: stored.extent && fittedExtent(stored.extent, firstStep.get(stored.extent)),
  };
}

function fittedExtent(extent: BoundaryFile, stages: Stage[] | undefined): BoundaryFile {
  const shape = stages?.at(-1)?.shape;
  return shape ? { ...extent, shape, box: bboxOf(shape.flat()) } : extent;
}

/** A record for each of the stages that has a shape. The first has the stored record's identity. */
function chainOf(
  stored: BoundaryRecord,
  stages: Stage[],
  dataset: Dataset,
  nguids: Set<string | undefined>,
): BoundaryRecord[] {
  const chain = joined(stages);
  if (chain.length === 1 && identical(chain[0].shape, stored.shape)) return [stored];
  chain[0].span.from = stored.span.from;
  return chain
    .filter(({ shape }) => shape.length > 0)
    .map(({ span, shape }, i) => {
      const dates = {
        ...(span.from !== stored.span.from && { Effective: formatInstant(span.from) }),
        ...(span.until !== stored.span.until && { Expire: formatInstant(span.until) }),
      };
      const properties = Object.keys(dates).length > 0 ? { ...stored.properties, ...dates } : stored.properties;
      const record = { ...stored, stored, properties, span, shape, box: bboxOf(shape.flat()) };
      return i === 0 ? record : asSuccessor(record, dataset, nguids);
    });
}

/** Its local ID and its name are made from its date, so that they are the same each time. */
function asSuccessor(record: BoundaryRecord, { config }: Dataset, nguids: Set<string | undefined>): BoundaryRecord {
  const { layer, provider, span } = record;
  const domain = provider.details?.domain ?? provider.id;
  let id = Number(formatInstant(span.from).slice(0, 10).replaceAll("-", ""));
  while (nguids.has(keyOf(newNguid(config.profile, layer, id, domain)))) id++;
  const nguid = newNguid(config.profile, layer, id, domain);
  nguids.add(keyOf(nguid));
  const identity: Properties = { [layer.idField]: nguid, ...("Loc_UID" in record.properties && { Loc_UID: id }) };
  return {
    ...record,
    file: record.file.replace(/\.geojson$/, `-${id}.geojson`),
    nguid,
    properties: { ...record.properties, ...identity },
  };
}
