// One provider's part of a release: its own records whole, and its neighbors' cut off at a margin around them.
//
//     +———————+———————+          All layers are overlaid with the outline of the margin, and a record that crosses it
//     |   B ..|.. C   |          is traced from its faces inside. Both sides of a border come from the same edges,
//     +———:—+—+—+—:———+          so the cut opens no gap, and it is the same line in every layer.
//         : | A | :

import { InputError } from "../errors.js";
import { bboxOf, intersects } from "../geometry/bbox.js";
import { canonical } from "../geometry/canonical.js";
import { Arrangement } from "../geometry/coverage/arrangement.js";
import { buffer, intersection, union } from "../geometry/geos/operations.js";
import { widthOver } from "../geometry/measure.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import { fromGeoJson, mapRings, type Position, type Shape, toLine, toPositions } from "../geometry/shape.js";
import { makeValid } from "../geometry/validity/make-valid.js";
import { type BoundaryRecord, type Dataset, providerNamed } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { isProvisioning } from "../repository/provisioning.js";
import type { Finding, Report } from "../rules/engine/finding.js";
import { unreadableFile } from "../rules/unreadable-file.js";
import { formatInstant } from "../standards/dates.js";
import { lengthText } from "../words.js";
import { byNguid, type Contents } from "./contents.js";
import { withFindings } from "./overdue.js";

export const DEFAULT_MARGIN_METERS = 1000;
/** Wider than any state. Far beyond it, the margin's outline would leave the globe. */
const MAX_MARGIN_METERS = 1_000_000;
/** With this many to a quarter circle, a rounded corner of the margin falls short by half a percent. */
const CORNER_SEGMENTS = 8;

export interface Extract {
  provider: Provider;
  marginMeters: number;
  /** The provider's area, now and as scheduled, with the margin and what that encloses. */
  area: Shape;
  /** What lies in that area. */
  dataset: Dataset;
}

export function extractOf(dataset: Dataset, id: string, marginMeters: number, at: number): Extract {
  const provider = providerNamed(dataset, id);
  if (!(marginMeters >= 0 && marginMeters <= MAX_MARGIN_METERS))
    throw new InputError(`the margin cannot be ${marginMeters} meters`, "Give a distance from 0 to 1000km.");
  const area = areaAround(dataset, provider.id, marginMeters, at);
  if (area.length === 0)
    throw new InputError(
      `${provider.name} has no record in force at ${formatInstant(at)} or later`,
      "Add its boundaries with ng911 import, or choose another --at.",
    );
  const records = recordsWithin(dataset, area, provider.id, at);
  const present = new Set(records.map((record) => record.provider.id));
  const providers = new Map([...dataset.providers].filter(([each]) => present.has(each)));
  const exceptions = dataset.exceptions.filter(({ provider: owner, entry, shape }) =>
    shape ? overlaps(area, shape) : [owner, ...entry.providers].some((each) => present.has(each)),
  );
  return { provider, marginMeters, area, dataset: { ...dataset, providers, records, exceptions, extent: undefined } };
}

/** What the same provider's release of earlier data held. */
export function earlierExtract(dataset: Dataset, { provider, marginMeters }: Extract, at: number): Dataset {
  const area = areaAround(dataset, provider.id, marginMeters, at);
  return { ...dataset, records: area.length > 0 ? recordsWithin(dataset, area, provider.id, at) : [] };
}

/** Every file's name, and every title inside one, says whose part this is. */
export function namedFor({ provider, marginMeters }: Extract, contents: Contents): Contents {
  const { tag, name, title, caution, config } = contents;
  const margin = marginMeters > 0 ? ` and ${lengthText(marginMeters, config.units)} around it` : "";
  const suffix = caution ? ` (${caution})` : "";
  return {
    ...contents,
    // This sos boundary is not the state's, and must not replace it in a system that loads by NGUID.
    config: { ...config, sos: { ...config.sos, domain: provider.details?.domain ?? `${provider.id}.invalid` } },
    tag: `${provider.id}_${tag}`,
    name: `${name}_${provider.id}`,
    title: `${title.slice(0, title.length - suffix.length)}, only ${provider.name}${margin}${suffix}`,
  };
}

/** The report without the findings that are known to lie elsewhere. `whole` is the data that was checked. */
export function reportOn({ provider, area, dataset }: Extract, report: Report, whole: Dataset): Report {
  if (report.summary.unfinished > 0) return report;
  const released = new Set(dataset.records.map(({ file }) => file));
  const located = new Set(
    whole.records.filter((record) => isProvisioning(record) && record.shape.length > 0).map((each) => each.provider.id),
  );
  const box = bboxOf(area.flat());
  const matters = ({ rule, providers, files, geometry, point }: Finding): boolean => {
    if (providers.includes(provider.id)) return true;
    if (geometry) return overlaps(area, fromGeoJson(geometry));
    if (providers.length === 0 || files.some((file) => released.has(file))) return true;
    // Nobody knows where an unreadable record lies, only where its provider does.
    if (rule === unreadableFile.name) return providers.some((id) => dataset.providers.has(id) || !located.has(id));
    return !!point && containingPolygons([{ shape: area, box }], [point])[0].length > 0;
  };
  const { summary, findings } = withFindings(report, report.findings.filter(matters));
  const { errors, warnings, existing, excepted, unfinished } = summary;
  const [features, providers] = [dataset.records.length, dataset.providers.size];
  return {
    summary: { errors, warnings, existing, excepted, features, providers, underTolerance: 0, unfinished },
    findings,
  };
}

export function overlaps(area: Shape, shape: Shape): boolean {
  return intersects(bboxOf(area.flat()), bboxOf(shape.flat())) && intersection(area, shape).length > 0;
}

function areaAround({ records }: Dataset, id: string, marginMeters: number, at: number): Shape {
  const own = records.filter(({ provider, span }) => provider.id === id && span.until > at).toSorted(byNguid);
  const area = union(own.flatMap(({ shape }) => shape));
  if (area.length === 0 || marginMeters === 0) return makeValid(area).shape;
  // A city inside a county is taken whole: a hole in its middle would be a gap to the dispatch system.
  return makeValid(union(buffer(area, marginMeters, CORNER_SEGMENTS).map(([shell]) => [shell]))).shape;
}

function recordsWithin({ records, config }: Dataset, area: Shape, id: string, at: number): BoundaryRecord[] {
  const bounds = bboxOf(area.flat());
  const near = records.filter(({ span, shape, box }) => span.until > at && shape.length > 0 && intersects(box, bounds));
  const outline = { shape: area };
  const overlay = new Arrangement([outline, ...near.toSorted(byNguid)]);
  const onOutline = verticesOf(overlay.shape(overlay.facesOf(outline)));
  return near.flatMap((record) => {
    if (record.provider.id === id) return record;
    const faces = overlay.facesOf(record);
    const inside = faces.filter((face) => overlay.covering(face).includes(outline));
    if (inside.length === 0) return [];
    if (inside.length === faces.length) return record;

    // Other layers' lines have left vertices in its borders, which an uncut neighbor does not have.
    const own = verticesOf(record.shape);
    const belongs = (vertex: Position): boolean => own.has(String(vertex)) || onOutline.has(String(vertex));
    const thinned = mapRings(overlay.shape(inside), (ring) => toLine(toPositions(ring).filter(belongs)));
    const { shape } = makeValid(canonical(thinned));
    const isHairline = !shape.some((polygon) => widthOver(polygon, config.tolerance.widthMeters));
    return isHairline ? [] : { ...record, shape, box: bboxOf(shape.flat()) };
  });
}

function verticesOf(shape: Shape): Set<string> {
  return new Set(shape.flat().flatMap(toPositions).map(String));
}
