// The policy of a transfer: who gives up which faces of the area, and which record takes them.

import type { Allotment, Member } from "../../area/allotment.js";
import { homeFor } from "../../area/nesting.js";
import { groupBy, remember, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { type BoundaryRecord, type Dataset, recordName } from "../../repository/dataset.js";
import { isGuest } from "../../repository/speakers.js";
import { touches } from "../../review/neighbors.js";
import { localDateText } from "../../standards/dates.js";
import { type Layer, layerWord, PROVISIONING } from "../../standards/profile.js";
import { keyOf } from "../../standards/values.js";
import { areaText, list } from "../../words.js";
import type { KnownProvider } from "../defaults.js";

export interface Move {
  dataset: Dataset;
  receiver: KnownProvider;
  givers: ReadonlySet<BoundaryRecord>;
  /** Provisioning first, if it is among them. */
  layers: Layer[];
  into: BoundaryRecord[];
  /** Whether provisioning moves, and the area with it into the receiver's folder. */
  whole: boolean;
  today: number;
  area: Member;
  /** What moves, each listed once however many periods it holds for. */
  steps: Map<string, Step>;
}

/** What one record gives up. */
interface Step {
  record: BoundaryRecord;
  taker?: BoundaryRecord;
  /** Whether the receiver has other records in the layer. */
  isChoice: boolean;
  size: string;
  when: string;
  /** The same for the steps that move the same area from the same provider at the same time. */
  place: string;
}

/** A sentence for each area, however many layers it moves in. */
export function movedNotes({ steps, receiver, whole }: Move): string[] {
  return [...groupBy(steps.values(), ({ place, taker }) => `${place} ${!taker}`).values()].map((alike) => {
    const [{ record, taker, size, when }] = alike;
    const layers = list(unique(alike.map((step) => layerWord(step.record.layer.id))), Infinity);
    const names = (records: BoundaryRecord[]): string => list(unique(records.map(recordName)), Infinity);
    const takers = alike.flatMap((step) => step.taker ?? []);
    const isPlain = whole && alike.length > 1;
    const from = isPlain ? record.provider.name : names(alike.map((step) => step.record));
    const goal = isPlain ? receiver.name : names(takers);
    const chosen = alike.flatMap((step) => (isPlain && step.isChoice && step.taker) || []);
    const among = chosen.length > 0 ? ` It goes to ${names(chosen)}.` : "";
    return `${layers}: ${size} moves from ${from} to ${taker ? goal : `the folder of ${receiver.name}, under the same agency`}${when}.${among}`;
  });
}

export function moveArea(allotment: Allotment, move: Move): void {
  const { dataset, receiver, whole, today, steps } = move;
  const { overlay, span } = allotment;
  for (const layer of move.layers) {
    // A giver's polygon that overhangs its boundary would overhang the receiver's too, so that part of it stays.
    const parts = overlay
      .facesOf(move.area)
      .filter((face) => !whole || layer.id === PROVISIONING || allotment.provisions(receiver, face))
      .flatMap((face) => allotment.before(layer.id, face).map((record) => ({ record, face })))
      .filter(({ record }) => move.givers.has(record));
    if (parts.length === 0) continue;
    const taker = chooseTaker(allotment, move, layer, unique(parts.map(({ face }) => face)));
    for (const [record, own] of groupBy(parts, (part) => part.record)) {
      if (!whole && keyOf(record.properties.Agency_ID) === keyOf(taker?.properties.Agency_ID)) continue;
      const faces = own.map(({ face }) => face);
      // With no record to take it, a piece keeps its own agency rather than leave the area uncovered.
      const home = homeFor(allotment, whole ? receiver : record.provider, taker ?? record);
      const isHeld = (face: number): boolean =>
        whole && allotment.holders(layer.id, face).some(({ provider }) => provider === receiver);
      allotment.take(record, faces);
      allotment.give(
        home,
        faces.filter((face) => !isHeld(face)),
      );
      const when = span.from > today ? ` on ${localDateText(span.from, dataset.config.timeZone)}` : "";
      remember(steps, `${record.file} ${taker?.file}`, () => ({
        record,
        taker,
        isChoice: layer.id !== PROVISIONING && allotment.recordsOf(layer.id, receiver).length > 1,
        size: areaText(areaOf(overlay.shape(faces)), dataset.config.units),
        when,
        place: `${record.provider.id} ${when} ${faces.join()}`,
      }));
    }
  }
}

/** How much of the area stays where it is, and why. */
export function unmovedNotes(allotment: Allotment, { dataset, receiver, layers, whole, area }: Move): string[] {
  const { overlay } = allotment;
  const moved = new Set(layers.flatMap(({ id }) => allotment.changed(id)));
  const reasonAt = (face: number): string => {
    const providers = allotment.before(PROVISIONING, face).map(({ provider }) => provider);
    if (providers.includes(receiver)) return `is in ${receiver.name} already`;
    if (providers.length === 0)
      return dataset.extent && !allotment.inExtent(face) ? "is outside the extent" : "is in no provisioning boundary";
    return whole
      ? `is in ${providers[0].name}, which --from leaves out`
      : `is in ${providers[0].name}, and has no other agency's polygon that may be moved`;
  };
  const staying = groupBy(
    overlay.facesOf(area).filter((face) => !moved.has(face)),
    reasonAt,
  );
  const parts = [...staying]
    .map(([reason, faces]) => ({ reason, shape: overlay.shape(faces) }))
    .filter(({ shape }) => shape.some((polygon) => widthOver(polygon, dataset.config.tolerance.widthMeters)));
  if (parts.length === 0) return [];
  const total = areaText(areaOf(parts.flatMap(({ shape }) => shape)), dataset.config.units);
  const reasons = parts.map(
    ({ reason, shape }) => `${parts.length > 1 ? areaText(areaOf(shape), dataset.config.units) : "it"} ${reason}`,
  );
  return [
    `Of the ${areaText(areaOf(area.shape), dataset.config.units)} in the file, ${total} could not move: ${list(reasons)}.`,
  ];
}

/** The record named by `--into`, else the only one, else the only one that borders the area. */
function chooseTaker(
  allotment: Allotment,
  { dataset, receiver, into, whole }: Move,
  layer: Layer,
  faces: number[],
): BoundaryRecord | undefined {
  const own = allotment.recordsOf(layer.id, receiver);
  const named = into.filter((record) => record.layer === layer);
  if (own.filter((record) => named.includes(record)).length > 1) {
    throw new InputError(
      `--into names more than one ${layerWord(layer.id)} record`,
      "Name one. To share the area out, transfer it in parts.",
    );
  }
  const hosts = own.filter((record) => !isGuest(record, dataset, allotment.span.from));
  const successors = hosts.filter(({ properties }) =>
    named.some((record) => keyOf(record.properties.Agency_ID) === keyOf(properties.Agency_ID)),
  );
  const candidates =
    [own.filter((record) => named.includes(record)), successors, hosts].find((some) => some.length > 0) ?? [];
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    if (whole) return undefined;
    throw new InputError(
      `${receiver.name} has no ${layerWord(layer.id)} record to say which agency gains the area`,
      `Import its ${layer.id} layer first.`,
    );
  }
  const bordering = candidates.filter(touches(allotment.overlay.shape(faces)));
  if (bordering.length === 1) return bordering[0];
  // A provisioning boundary in several records is one boundary all the same.
  if (layer.id === PROVISIONING) return bordering[0] ?? candidates[0];
  const choices = (bordering.length > 0 ? bordering : candidates).map(
    (record) => `--into ${record.nguid} (${recordName(record)})`,
  );
  throw new InputError(
    `more than one ${layerWord(layer.id)} record of ${receiver.name} could take the area`,
    `Choose with ${list(choices, 20, "or")}.`,
  );
}
