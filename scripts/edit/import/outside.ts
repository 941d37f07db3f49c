// `--outside`: what becomes of the parts of imported polygons that lie outside their provider's boundary, or across
// the state line.

import type { Allotment } from "../../area/allotment.js";
import { withBackdrop } from "../../area/backdrop/backdrop.js";
import { homeFor, sameAgency, takeIntoExtent } from "../../area/nesting.js";
import { partToOverlay } from "../../area/part-to-overlay.js";
import { reassign } from "../../area/reassign.js";
import { groupBy, remember } from "../../collections.js";
import { InputError } from "../../errors.js";
import { otherState } from "../../formats/state-at.js";
import { bboxAround } from "../../geometry/bbox.js";
import { SLIVER_WIDTH } from "../../geometry/compare.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { isPlaceholder } from "../../repository/placeholder.js";
import { isProvisioning, provisioningOf } from "../../repository/provisioning.js";
import { now } from "../../standards/dates.js";
import { layerWord, PROVISIONING } from "../../standards/profile.js";
import { areaText, list } from "../../words.js";
import { refuseUnreadable } from "../defaults.js";
import { recordsThat, write } from "../fit/apply.js";
import type { RecordWriter } from "../record-writer.js";
import type { ImportSettings } from "./saved-options.js";

/** What happened to the parts, as the names of those concerned and the faces, by the words that tell it. */
type Tally = Map<string, { names: Set<string>; faces: number[] }>;

/** `files` are the imported records, all of one layer, and `before` is the data without them. */
export function cutOutside(
  writer: RecordWriter,
  before: Dataset,
  files: ReadonlySet<string>,
  mode: ImportSettings["outside"],
): string[] {
  const [dataset, today] = [writer.edited(), now()];
  const imported = dataset.records.filter(({ file, span }) => files.has(file) && span.until > today);
  const layer = imported[0]?.layer.id;
  if (!layer || (layer === PROVISIONING && mode === "trim")) return [];
  const homeless = imported.find(({ provider }) => mode === "trim" && provisioningOf(dataset, [provider]).length === 0);
  if (homeless) {
    throw new InputError(
      `${homeless.provider.name} has no provisioning boundary for --outside trim to cut to`,
      `Import it first: ng911 import FILE --layer provisioning --provider ${homeless.provider.id}`,
    );
  }
  // The cuts follow the boundaries as people saw them. A placeholder of the layer gives way without being edited.
  const seen = withBackdrop(before);
  const own = dataset.records.filter((record) => record.layer.id === layer && !isPlaceholder(record));
  const boundaries = layer === PROVISIONING ? [] : seen.records.filter(isProvisioning);
  const around = { ...dataset, extent: seen.extent, records: [...boundaries, ...own] };
  const nearby = partToOverlay(around, bboxAround(imported.map(({ box }) => box)));
  const { records } = nearby;
  refuseUnreadable(
    dataset,
    records.map(({ provider }) => provider),
  );
  const tallies = new Map<Allotment, Tally>();
  const outcome = reassign({
    dataset: nearby,
    start: today,
    mayEdit: recordsThat(
      (record) =>
        files.has(record.file) ||
        (mode === "split" &&
          record.layer.id === layer &&
          (layer !== PROVISIONING || imported.some(({ provider }) => provider === record.provider))),
    ),
    policy(allotment) {
      const tally = remember(tallies, allotment, () => new Map());
      const records = allotment.records(layer).filter(({ file }) => files.has(file));
      if (mode === "split" && layer !== PROVISIONING) noteLeftBehind(allotment, records, tally);
      for (const record of records) {
        if (layer !== PROVISIONING) cutAtBoundary(allotment, record, mode, tally);
        if (mode === "split") cutAtStateLine(allotment, record, tally);
      }
    },
  });
  write(writer, outcome, today);
  const [first] = outcome.allotments.filter((allotment) => tallies.get(allotment)?.size);
  return [...(tallies.get(first) ?? [])].map(([words, { names, faces }]) => {
    const area = areaText(areaOf(first.overlay.shape(new Set(faces))), dataset.config.units);
    return `${layerWord(layer)}: ${area} ${words.replace("…", () => list([...names].sort(), 6))}`;
  });
}

function note(tally: Tally, words: string, name: string, faces: number[]): void {
  const entry = remember(tally, words, () => ({ names: new Set<string>(), faces: [] as number[] }));
  entry.names.add(name);
  for (const face of faces) entry.faces.push(face);
}

/** Only people can say which agency is to serve a part next door that the file no longer has. */
function noteLeftBehind(allotment: Allotment, imported: BoundaryRecord[], tally: Tally): void {
  const { overlay } = allotment;
  const covered = new Set(imported.flatMap((record) => overlay.facesOf(record)));
  const isPart = (other: BoundaryRecord): boolean =>
    imported.some((record) => record.provider !== other.provider && sameAgency(record, other));
  const words =
    "in … is not in the file, and stays with the same agency. If that is wrong, hand it back with ng911 transfer AREA_FILE --layer LAYER --to PROVIDER.";
  for (const other of imported.length > 0 ? allotment.records(imported[0].layer.id).filter(isPart) : []) {
    for (const piece of overlay.pieces(overlay.facesOf(other).filter((face) => !covered.has(face))))
      if (widthOver(overlay.polygon(piece), SLIVER_WIDTH)) note(tally, words, other.provider.name, piece);
  }
}

function cutAtBoundary(
  allotment: Allotment,
  record: BoundaryRecord,
  mode: ImportSettings["outside"],
  tally: Tally,
): void {
  const { overlay } = allotment;
  const layer = record.layer.id;
  const outside = overlay.facesOf(record).filter((face) => !allotment.provisions(record.provider, face));
  allotment.take(record, outside);
  for (const [host, faces] of groupBy(outside, (face) => allotment.holders(PROVISIONING, face)[0]?.provider)) {
    for (const piece of overlay.pieces(faces)) {
      const isCovered = piece.every((face) => allotment.before(layer, face).some(({ provider }) => provider === host));
      if (mode === "trim")
        note(tally, "was trimmed off outside the provisioning boundary of ….", record.provider.name, piece);
      else if (!host) {
        const words =
          "of … lies in no provider's boundary, and was left out. To keep it, first import the provisioning boundary there.";
        note(tally, words, recordName(record), piece);
      } else if (!widthOver(overlay.polygon(piece), SLIVER_WIDTH) && (isCovered || allotment.isRequired(layer)))
        note(tally, "was trimmed off, as only slivers over the border with ….", host.name, piece);
      else {
        const home = homeFor(allotment, host, record);
        for (const face of piece) {
          for (const other of allotment
            .holders(layer, face)
            .filter((each) => each.provider === host && each !== home)) {
            // Two of the import's own polygons that overlap must still be seen to.
            if (!allotment.before(layer, face).includes(other)) continue;
            allotment.take(other, [face]);
            note(tally, "of that was taken from …, whose provider must agree.", recordName(other), [face]);
          }
        }
        allotment.give(home, piece);
        note(tally, "went into the folder of …, under the same agency.", host.name, piece);
      }
    }
  }
}

/** A record has one State, so its part in the next state becomes a record of its own. */
function cutAtStateLine(allotment: Allotment, record: BoundaryRecord, tally: Tally): void {
  const { overlay, setting } = allotment;
  const { config, extent } = setting.dataset;
  const layer = record.layer.id;
  const abroad = allotment
    .recordsOf(PROVISIONING, record.provider)
    .filter(({ shape }) => otherState(config.state, shape));
  const isBeyond = (face: number): boolean =>
    (!!extent && !allotment.inExtent(face)) ||
    allotment.before(PROVISIONING, face).some((frame) => frame !== record && abroad.includes(frame));
  const own = overlay.facesOf(record).filter((face) => allotment.holders(layer, face).includes(record));
  const beyond = own.filter(isBeyond);
  // A county of the next state laps over a placeholder's state line, and is still one record.
  if (
    beyond.length === own.length ||
    (layer === PROVISIONING && extent && isPlaceholder(extent) && abroad.includes(record))
  )
    return;
  for (const piece of overlay.pieces(beyond)) {
    const other = otherState(config.state, [overlay.polygon(piece)]);
    if (!other) continue;
    const earlier = allotment
      .before(layer, piece[0])
      .find((each) => each !== record && each.provider === record.provider && sameAgency(each, record));
    allotment.take(record, piece);
    allotment.give(earlier ?? setting.guest(record.provider, record), piece);
    note(tally, "lies in …, and is a record of its own.", other.state.name, piece);
  }
}

/** The extent is what must be covered, so a real one takes in an imported boundary that lies in the next state. */
export function extendExtent(writer: RecordWriter, files: ReadonlySet<string>): string[] {
  const [dataset, today] = [writer.edited(), now()];
  const { extent, config } = dataset;
  if (!extent || isPlaceholder(extent)) return [];
  const abroad = dataset.records.filter(({ file, shape }) => files.has(file) && otherState(config.state, shape));
  if (abroad.length === 0) return [];
  const outcome = reassign({
    dataset: { ...dataset, records: abroad },
    start: today,
    mayEdit: (file) => file === extent,
    policy: (allotment) =>
      takeIntoExtent(
        allotment,
        abroad.flatMap((record) => allotment.overlay.facesOf(record)),
      ),
  });
  return write(writer, outcome, today) ? ["The extent was moved to fit, so the coordinators must agree."] : [];
}
