// From a dataset, its findings and a change to what the page carries.

import type { Geometry } from "geojson";
import { withBackdrop } from "../area/backdrop/backdrop.js";
import { compareText, groupBy, remember } from "../collections.js";
import { fromGeoJson, identical, type Position, type Shape, toLine } from "../geometry/shape.js";
import { recordSection } from "../report/change.js";
import { type MergedFinding, mergeFindings } from "../report/merge-findings.js";
import { replyTo } from "../report/replies.js";
import { verdict } from "../report/summary.js";
import { type BoundaryRecord, type Dataset, recordName } from "../repository/dataset.js";
import { canonicalProperties } from "../repository/files/canonical-text.js";
import { isPlaceholder, withoutMark } from "../repository/placeholder.js";
import { agencyKey } from "../repository/speakers.js";
import type { Diff } from "../review/diff.js";
import { movesOf } from "../review/moves.js";
import type { Report } from "../rules/engine/finding.js";
import { parseInstant } from "../standards/dates.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { domainKey } from "../standards/service-uri.js";
import type { Status } from "../status/model.js";
import { coloring } from "./coloring.js";
import type { MapChange, MapContent, MapFinding, MapOverlay, MapRecord, Side } from "./model.js";
import { labelOf, type Overlay } from "./overlay/features.js";
import { pack, rounded } from "./packing.js";
import { type Outline, statusContent } from "./status-content.js";

/** As much of a dataset as a map needs. */
export type Mapped = Pick<Dataset, "config" | "providers" | "records" | "extent" | "unreadable">;

export interface Change {
  base: Mapped;
  diff: Diff;
}

/** Keeps each text once. Most providers have the same outline in several layers. */
class StringTable {
  private readonly places = new Map<string, number>();

  add(text: string): number {
    return remember(this.places, text, () => this.places.size);
  }

  addShape(shape: Shape): number {
    return this.add(Buffer.from(pack(shape)).toString("base64"));
  }

  get texts(): string[] {
    return [...this.places.keys()];
  }
}

/** What a page may show besides the boundaries and the findings. */
export interface MapExtras {
  /** The data before a change, and what the change does. The page then opens on it. */
  change?: Change;
  /** Files of the user's, from `readOverlay`. */
  overlays?: Overlay[];
  /** From `statusOf`, at the page's instant. The page then has a Status view. */
  status?: Status;
  /** Files to link to, each with its path from the page's folder. */
  downloads?: { name: string; path: string }[];
}

export function contentOf(opened: Mapped, report: Report, at: number, extras: MapExtras = {}): MapContent {
  const { change, overlays = [], status, downloads } = extras;
  const dataset = refitted(opened, at);
  const { config, extent } = dataset;
  const base = change && refitted(change.base, at);
  const [shapes, helps] = [new StringTable(), new StringTable()];
  const records = recordsOf(dataset, base, shapes);
  const drawn = new Set(records.map(({ layer }) => layer));
  const unreadable = (side: Side, source?: Mapped): MapContent["unreadable"] =>
    (source?.unreadable ?? []).map(({ file, layer }) => ({ file, layer, side }));
  const findings = largestFirst(mergeFindings(report.findings)).map((finding) => findingOf(finding, shapes, helps));
  const outlines = (): Outline[] =>
    dataset.records
      .filter(({ layer, shape }) => layer.id === PROVISIONING && shape.length > 0)
      .map(({ provider, shape }) => ({ provider: provider.id, index: shapes.addShape(shape), shape }));
  return {
    at,
    timeZone: config.timeZone,
    units: config.units,
    tolerance: { before: (base ?? dataset).config.tolerance.widthMeters, after: config.tolerance.widthMeters },
    layers: [...config.profile.layers.keys()]
      .map((id) => ({ id, name: capitalized(layerWord(id)), required: config.requiredLayers.includes(id) }))
      .filter(({ id, required }) => required || drawn.has(id)),
    providers: [...new Map([...(base?.providers ?? []), ...dataset.providers]).values()].map(
      ({ id, name, details }) => ({
        id,
        name,
        domain: details?.domain,
        stewards: details?.stewards ?? [],
        maintainers: details?.maintainers,
      }),
    ),
    records,
    extent: extent && extent.shape.length > 0 ? shapes.addShape(extent.shape) : undefined,
    placeholderExtent: (extent && isPlaceholder(extent)) || undefined,
    unreadable: [...unreadable("after", dataset), ...unreadable("before", base)],
    verdict: verdict(report),
    findings,
    change: change && changeOf(change.diff, records, shapes),
    overlays: overlays.map((overlay) => overlayOf(overlay, shapes)),
    status: status && statusContent(status, outlines(), findings, config),
    downloads: downloads?.map(({ name, path }) => ({ name: capitalized(name), path })),
    helps: helps.texts,
    shapes: shapes.texts,
  };
}

/** Data that was opened with the backdrop of another instant gets that of `at`. A release's own copy is left as it is. */
function refitted(mapped: Mapped, at: number): Mapped {
  return isDataset(mapped) ? withBackdrop(mapped, at) : mapped;
}

function isDataset(mapped: Mapped): mapped is Dataset {
  return "tree" in mapped;
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Records with the same key share a color. It is what a transfer calls its receiver, as a `domainKey`. */
function colorKey(record: BoundaryRecord): string {
  const { layer, provider, nguid } = record;
  if (layer.id === PROVISIONING) return domainKey(provider.details?.domain ?? provider.id);
  return agencyKey(record) ?? domainKey(nguid ?? provider.id);
}

/** A file that has not changed is read only once, so both sides have its very properties. Each fits its own placeholders. */
function isUnchanged(record: BoundaryRecord, other: BoundaryRecord | undefined): boolean {
  return (
    !!other &&
    (record.stored ?? record).properties === (other.stored ?? other).properties &&
    record.span.until === other.span.until &&
    identical(record.shape, other.shape)
  );
}

function recordsOf(dataset: Mapped, base: Mapped | undefined, shapes: StringTable): MapRecord[] {
  const sided = (source: Mapped | undefined, other: Mapped | undefined, side: Side) => {
    const others = new Map(other?.records.map((record) => [record.file, record]));
    return (source?.records ?? []).map((record) => ({
      ...record,
      agency: colorKey(record),
      only: other && !isUnchanged(record, others.get(record.file)) ? side : undefined,
    }));
  };
  const all = [...sided(dataset, base, "after"), ...sided(base, dataset, "before").filter(({ only }) => only)]
    .filter(({ shape }) => shape.length > 0)
    .sort((a, b) => compareText(a.nguid ?? "", b.nguid ?? "") || compareText(a.file, b.file));
  // Both sides and all dates are colored at once, so that only the area that changes hands changes color.
  const colors = new Map(
    [...groupBy(all, ({ layer }) => layer.id)].map(([id, ofLayer]) => [
      id,
      coloring(ofLayer.toSorted((a, b) => compareText(a.provider.id, b.provider.id))),
    ]),
  );
  const finite = (instant: number): number | undefined => (Number.isFinite(instant) ? instant : undefined);
  return all.map((record) => {
    const { layer, provider, file, agency, only, span } = record;
    const placeholder = isPlaceholder(record) || undefined;
    return {
      layer: layer.id,
      provider: provider.id,
      file,
      name: recordName(record),
      agency,
      only,
      from: finite(span.from),
      until: finite(span.until),
      color: colors.get(layer.id)?.get(agency) ?? 0,
      properties: Object.fromEntries(
        canonicalProperties(placeholder ? withoutMark(record.properties) : record.properties, layer.fields),
      ),
      placeholder,
      shape: shapes.addShape(record.shape),
    };
  });
}

/** What a change brings in must not be lost among old findings, however small it is. */
function largestFirst(findings: readonly MergedFinding[]): MergedFinding[] {
  const old = ({ status }: MergedFinding): number => Number(status !== "new");
  return findings.toSorted((a, b) => old(a) - old(b) || (b.areaM2 ?? 0) - (a.areaM2 ?? 0));
}

function findingOf(finding: MergedFinding, shapes: StringTable, helps: StringTable): MapFinding {
  const { id, rule, severity, status, layer, providers, files, line, message, widthM } = finding;
  const { shape, open, point } = figureOf(finding.geometry);
  return {
    id,
    rule,
    severity,
    status,
    layer,
    providers,
    files,
    line,
    message,
    widthM,
    open,
    from: parseInstant(finding.from),
    until: parseInstant(finding.until),
    merged: finding.merged?.map((each) => ({ id: each.id, layer: each.layer })),
    help: helps.add(finding.help),
    reply: replyTo(finding)?.text,
    point: finding.point ?? point,
    shape: shape && shapes.addShape(shape),
  };
}

/** The findings about addresses and roads have points and lines. */
function figureOf(geometry: Geometry | undefined): { shape?: Shape; open?: true; point?: Position } {
  const placeOf = (position: number[] | undefined): Position | undefined => position && [position[0], position[1]];
  const ofLines = (lines: number[][][]): ReturnType<typeof figureOf> => {
    const point = placeOf(lines[0]?.[lines[0].length >> 1]);
    return point ? { shape: [lines.map(toLine)], open: true, point } : {};
  };
  switch (geometry?.type) {
    case "Polygon":
    case "MultiPolygon":
      return { shape: fromGeoJson(geometry) };
    case "LineString":
      return ofLines([geometry.coordinates]);
    case "MultiLineString":
      return ofLines(geometry.coordinates);
    case "Point":
      return { point: placeOf(geometry.coordinates) };
    default:
      return {};
  }
}

function overlayOf({ name, label, features }: Overlay, shapes: StringTable): MapOverlay {
  return {
    name,
    label,
    features: features.map((feature) => [feature.kind, labelOf(feature, label)]),
    shape: shapes.addShape(features.map(({ parts }) => parts.map(rounded))),
  };
}

function changeOf(diff: Diff, records: readonly MapRecord[], shapes: StringTable): MapChange {
  const colors = new Map(records.map(({ layer, agency, color }) => [`${layer} ${agency}`, color]));
  const indexes = new Map(diff.transfers.map((transfer, i) => [transfer, i]));
  return {
    transfers: diff.transfers.map(({ layer, to, toName, effective, until, geometry }) => ({
      layer,
      receiver: toName,
      from: parseInstant(effective),
      until: parseInstant(until),
      color: to === null ? undefined : colors.get(`${layer} ${domainKey(to)}`),
      shape: shapes.addShape(fromGeoJson(geometry)),
    })),
    moves: movesOf(diff.transfers).map(({ transfers, agencies }) => ({
      transfers: transfers.flatMap((transfer) => indexes.get(transfer) ?? []),
      message: transfers[0].message,
      agencies,
    })),
    parties: diff.parties.map(({ name, approvers, reasons }) => ({ name, approvers, reasons })),
    records: recordSection(diff).items,
  };
}
