// `--fit`: makes an import and the real lines around it meet, by moving one or the other.

import { type Allotment, isRecord, type Member } from "../../area/allotment.js";
import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { followProvisioning } from "../../area/nesting.js";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { unique } from "../../collections.js";
import { bboxAround, expand, intersects, SHORTEST_DEGREE } from "../../geometry/bbox.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { widthOver } from "../../geometry/measure.js";
import { containingPolygons } from "../../geometry/points/point-in-polygon.js";
import type { Line } from "../../geometry/shape.js";
import { bridges } from "../../geometry/split/bridges.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Provider } from "../../repository/files/provider.js";
import { isPlaceholder, outlinedProviders } from "../../repository/placeholder.js";
import { isProvisioning } from "../../repository/provisioning.js";
import { now } from "../../standards/dates.js";
import { PROVISIONING } from "../../standards/profile.js";
import { inForce } from "../../standards/time-span.js";
import { lengthText, list } from "../../words.js";
import { refuseUnreadable } from "../defaults.js";
import { recordsThat, repeatUntilStable } from "../fit/apply.js";

import { closeSlivers, DEFAULT_WITHIN } from "../fit/slivers.js";
import { RecordWriter } from "../record-writer.js";
import type { ImportSettings } from "./saved-options.js";

/**
 * `files` are the imported records, all of one layer. `formers` are their providers' real boundaries before the import,
 * and `pinned` are other records that must not move either.
 */
export function fitImport(
  writer: RecordWriter,
  files: ReadonlySet<string>,
  { fit, within = fit === "self" ? DEFAULT_WITHIN : Infinity }: Pick<ImportSettings, "fit" | "within">,
  formers: readonly BoundaryRecord[],
  pinned: ReadonlySet<string> = new Set(),
): string[] {
  const start = withServicesFitted(writer.result());
  const imported = start.records.filter(({ file }) => files.has(file));
  if (imported.length === 0) return [];
  const layer = imported[0].layer.id;
  const providers = new Set(imported.map(({ provider }) => provider));
  const box = bboxAround(start.records.flatMap((record) => (providers.has(record.provider) ? [record.box] : [])));
  const outlined = outlinedProviders(start, now());
  const isLine = ({ provider, file }: BoundaryRecord): boolean =>
    files.has(file) || (outlined.has(provider.id) && !providers.has(provider));
  const standIns = start.records.filter((record) => isProvisioning(record) && isPlaceholder(record) && !isLine(record));
  const fake = new Set(standIns.map(({ provider }) => provider));

  // Placeholders are no lines to fit to, as they give way. Those that follow a real boundary move with it in the draft.
  // The provider's own are there to frame its service layer, or to serve what its neighbors give up.
  const isOwnNeeded = (record: BoundaryRecord): boolean =>
    layer === PROVISIONING ? fit === "neighbors" && !isProvisioning(record) : isProvisioning(record);
  const realPart = (dataset: Dataset): Dataset => {
    const { extent, records } = partToOverlay(dataset, box);
    const counts = (record: BoundaryRecord): boolean =>
      !isPlaceholder(record) ||
      files.has(record.file) ||
      (providers.has(record.provider) ? isOwnNeeded(record) : !fake.has(record.provider));
    return {
      ...dataset,
      records: records.filter(counts),
      extent: extent && !isPlaceholder(extent) ? extent : undefined,
    };
  };
  const around = realPart(start);
  refuseUnreadable(start, [...providers, ...around.records.map(({ provider }) => provider)]);
  const mayEdit = recordsThat((record) => {
    const isOwn = providers.has(record.provider);
    if (pinned.has(record.file) || (layer !== PROVISIONING && record.layer.id !== layer)) return false;
    if (isPlaceholder(record) && !isProvisioning(record)) return true;
    return fit === "self" ? isOwn : !files.has(record.file) && !(isOwn && record.layer.id === layer);
  });
  const isImported = ({ file }: BoundaryFile): boolean => files.has(file);
  const concerns = (allotment: Allotment, of: string, piece: number[]): boolean => {
    const { overlay } = allotment;
    const near = [...piece, ...overlay.border(piece).map((half) => overlay.across(half))];
    if (of !== layer || !near.some((face) => allotment.holders(layer, face).some(isImported))) return false;
    if (layer !== PROVISIONING || allotment.holders(layer, piece[0]).length > 0) return true;
    // A hole among the real lines may be a provider that has only a placeholder so far.
    const width = widthOver(overlay.polygon(piece), SLIVER_WIDTH);
    return !width || containingPolygons(standIns, [width.point])[0].length === 0;
  };
  const lines = [...around.records.filter(isProvisioning), ...(around.extent ? [around.extent] : [])];
  const cuts = layer === PROVISIONING ? bridgesAlong(imported, lines, within < Infinity ? within : SLIVER_WIDTH) : [];
  const real = formers.filter(({ span }) => inForce(span, now())).map(({ shape, provider }) => ({ shape, provider }));

  const draft = new RecordWriter(start);
  const moved = repeatUntilStable(draft, (dataset, pass) => ({
    dataset: realPart(dataset),
    areas: real,
    cuts: pass === 0 ? cuts : [],
    mayEdit,
    matches: (owners) => owners.filter(isRecord).some(isImported),
    keepsRecords: true,
    keepsDates: true,
    policy(allotment) {
      closeSlivers(allotment, { within, concerns, byParts: pass === 0 });
      followProvisioning(allotment, redrawn(allotment, real));
    },
  }));
  const stored = new Map(writer.edited().records.map((record) => [record.file, record]));
  const unchanged = new Set(start.records);
  const edited = draft
    .edited()
    .records.filter(
      (record) => !unchanged.has(record) && (!isPlaceholder(record) || (isProvisioning(record) && isLine(record))),
    );
  for (const { file, shape } of edited) writer.revise(stored.get(file) as BoundaryRecord, shape);
  moved.keepOnly((file) => edited.some((record) => record.file === file));
  const neighbors = unique(edited.map(({ provider }) => provider)).filter((provider) => !providers.has(provider));
  const limit = within < Infinity ? ` within ${lengthText(within, start.config.units)}` : "";
  const lead =
    fit === "self"
      ? `Fitted the import to the lines${limit} of it.`
      : `Fitted the neighbors${limit} to the import.${neighbors.length > 0 ? ` ${list(neighbors.map(({ name }) => name))} must agree.` : ""}`;
  return moved.notes(start.config.units).length > 0 ? [lead, ...moved.notes(start.config.units)] : [];
}

/** The data as stored, but for the service placeholders, which show what calls a moved boundary would take along. */
function withServicesFitted(stored: Dataset): Dataset {
  const isServicePlaceholder = (record: BoundaryRecord): boolean => isPlaceholder(record) && !isProvisioning(record);
  const fitted = withBackdrop(stored).records.filter(isServicePlaceholder);
  return { ...stored, records: [...stored.records.filter((record) => !isServicePlaceholder(record)), ...fitted] };
}

/** The cuts that close off each crack, up to `reach` meters wide, between some lines and other providers'. */
function bridgesAlong(lines: readonly BoundaryRecord[], others: readonly BoundaryFile[], reach: number): Line[] {
  return lines.flatMap((line) =>
    others
      .filter((other) => !(isRecord(other) && other.provider === line.provider))
      .filter(({ box }) => intersects(box, expand(line.box, reach / SHORTEST_DEGREE)))
      .flatMap((other) => bridges(line.shape.flat(), other.shape.flat(), reach) ?? []),
  );
}

/** A provider's real boundary as it was before the import. */
interface Former extends Member {
  provider: Provider;
}

/** The faces that a provider's boundary has gained or lost since the last import. */
function redrawn(allotment: Allotment, formers: readonly Former[]): number[] {
  const providers = [...new Set(formers.map(({ provider }) => provider))];
  return allotment.facesWhere((face) => {
    const covering = allotment.overlay.covering(face);
    const had = formers.filter((former) => covering.includes(former)).map(({ provider }) => provider);
    return providers.some((provider) => had.includes(provider) !== allotment.provisions(provider, face));
  });
}
