// Moves an area to another provider. The points where its outline crosses any record are found first and given to
// both, so every cut and join after that is along shared vertices, and the two sides end up with the very same ones.

import { groupBy, remember, unique } from "../collections.js";
import { InputError } from "../errors.js";
import { readSource } from "../formats/source.js";
import { boxOf, meet } from "../geometry/box.js";
import { GRID } from "../geometry/canonical.js";
import { gridDifference, gridIntersection, gridUnion } from "../geometry/grid-overlay.js";
import { vertexInserter } from "../geometry/junctions.js";
import { areaOf, widthOver } from "../geometry/measure.js";
import { union } from "../geometry/overlay.js";
import { ringsOf, type Shape, toPositions } from "../geometry/shape.js";
import { inForce, periodsOf } from "../geometry/span.js";
import { settle } from "../geometry/validity.js";
import { type BoundaryRecord, type Dataset, layerNamed, providerNamed, recordName } from "../repository/dataset.js";
import { speakersFor } from "../repository/provider.js";
import type { Changes } from "../repository/write.js";
import { touches } from "../review/neighbours.js";
import { formatInstant, localDateText, now } from "../standards/dates.js";
import { type Layer, layerWord, PROVISIONING } from "../standards/profile.js";
import { keyOf } from "../standards/values.js";
import { areaText, list, quote } from "../words.js";
import { derivedValues, type KnownProvider, known, refuseUnreadable } from "./defaults.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";
import { begin, rewrite, type Stage } from "./timeline.js";
import { checkWhereabouts } from "./whereabouts.js";

export interface TransferOptions {
  /** The receiving provider. */
  to: string;
  /** Take only from this provider. The default is every other that the area overlaps. */
  from?: string;
  /** The default is all. With service layers only, the piece stays in the giver's folder under the receiver's agency. */
  layers?: string[];
  /** The NGUIDs of the receiving records, where a layer has several that could. */
  into?: string[];
  /** When it takes effect, in milliseconds since 1970. The default is at once. */
  effective?: number;
  sourceLayer?: string;
  crs?: string;
}

export interface TransferPlan {
  changes: Changes;
  records: RecordEdit[];
  /** What moves, a sentence each. */
  notes: string[];
}

interface Move {
  dataset: Dataset;
  receiver: KnownProvider;
  into: BoundaryRecord[];
  /** Whether provisioning moves, and the ground with it into the receiver's folder. */
  whole: boolean;
  today: number;
  start: number;
  area: Shape;
  /** A record's shape with the points where the area's outline crosses it. */
  shapeOf(record: BoundaryRecord): Shape;
  writer: RecordWriter;
}

/** In degrees: as far as rounding to the grid can move a point off its edge. */
const ROUNDED_OFF = 0.71 / GRID;

export async function planTransfer(dataset: Dataset, path: string, options: TransferOptions): Promise<TransferPlan> {
  const { config } = dataset;
  const receiver = known(providerNamed(dataset, options.to));
  const giver = options.from === undefined ? undefined : providerNamed(dataset, options.from);
  const today = now();
  const start = options.effective ?? today;
  if (start < today)
    throw new InputError(
      `--effective ${formatInstant(start)} has passed`,
      "Give a time in the future, or leave it out to move the area at once.",
    );
  const named = unique((options.layers ?? []).map((name) => layerNamed(config, name)));
  // Service polygons must stay inside their provisioning boundary, so it never moves without them.
  const whole = named.length === 0 || named.some(({ id }) => id === PROVISIONING);
  const layers = whole ? [...config.profile.layers.values()] : named;
  const current = dataset.records.filter(
    ({ layer, span, shape }) => layers.includes(layer) && span.until > start && shape.length > 0,
  );
  const into = (options.into ?? []).map((nguid) => receivingRecord(nguid, current, receiver));

  const source = await readSource(path, { layer: options.sourceLayer, crs: options.crs, known: ringsOf(current) });
  const drawn = settle(union(source.features.flatMap(({ shape }) => settle(shape).shape))).shape;
  const box = boxOf(drawn.flat());
  const mayGive = (record: BoundaryRecord): boolean =>
    (!giver || record.provider === giver) && (record.provider !== receiver || (!whole && isGuest(record, dataset)));
  const cuts = current
    .filter((record) => meet(record.box, box) && mayGive(record))
    .map((record) => ({ record, cut: gridIntersection(record.shape, drawn) }));
  // An area traced along a border strays over it by a hair, which is no reason to edit the provider beyond.
  const givers = [...groupBy(cuts, ({ record }) => record.provider).values()]
    .filter((own) => own.some(({ cut }) => cut.some((polygon) => widthOver(polygon, config.tolerance.widthMeters))))
    .flat()
    .filter(({ cut }) => cut.length > 0);
  refuseUnreadable(dataset, [receiver, ...givers.map(({ record }) => record.provider)]);

  const withCrossings = vertexInserter(
    givers.flatMap(({ cut }) => cut.flat().flatMap(toPositions)),
    ROUNDED_OFF,
  );
  const shapes = new Map<BoundaryRecord, Shape>();
  const shapeOf = (record: BoundaryRecord): Shape =>
    remember(shapes, record, () => settle(withCrossings(record.shape)).shape);
  const move = {
    dataset,
    receiver,
    into,
    whole,
    today,
    start,
    shapeOf,
    area: settle(withCrossings(drawn)).shape,
    writer: new RecordWriter(dataset),
  };
  const notes = layers.flatMap((layer) => {
    const ofLayer = (records: BoundaryRecord[]): BoundaryRecord[] => records.filter((record) => record.layer === layer);
    const own = ofLayer(current).filter(({ provider }) => provider === receiver);
    return moveLayer(move, layer, ofLayer(givers.map(({ record }) => record)), own);
  });
  if (move.writer.changes.size === 0) {
    if (drawn.length > 0) checkWhereabouts(path, [drawn], dataset);
    throw new InputError(
      `${path} covers no ground that could move to ${receiver.name}`,
      "Check the area on a map, and that --to names the provider that gains it.",
    );
  }
  return { changes: move.writer.changes, records: move.writer.edits, notes: [...notes, ...source.notes] };
}

/** A piece of another provider's agency, kept in this one's folder. */
function isGuest({ provider, properties }: BoundaryRecord, { providers }: Dataset): boolean {
  const speakers = speakersFor(String(properties.Agency_ID), [...providers.values()]);
  return speakers.length > 0 && !speakers.includes(provider.id);
}

function receivingRecord(nguid: string, records: BoundaryRecord[], receiver: KnownProvider): BoundaryRecord {
  const record = records.find((each) => each.provider === receiver && keyOf(each.nguid) === keyOf(nguid));
  if (record) return record;
  throw new InputError(
    `--into ${quote(nguid)} is not a record of ${receiver.name} in the layers that move`,
    "Give the NGUID of one that is still in force then.",
  );
}

function moveLayer(move: Move, layer: Layer, givers: BoundaryRecord[], own: BoundaryRecord[]): string[] {
  const { receiver, whole, start, today, area, shapeOf, writer, dataset } = move;
  const pieces = new Map(givers.map((record) => [record, gridIntersection(shapeOf(record), area)]));
  const stages = new Map<BoundaryRecord, Stage[]>();
  /** Pieces that become records of their own: by the folder they go in, and the record whose agency they take. */
  const apart = new Map<string, { folder: KnownProvider; model: BoundaryRecord; stages: Stage[] }>();
  const notes = new Map<string, string>();

  for (const span of periodsOf(
    [...givers, ...own].map((record) => record.span),
    start,
  )) {
    const present = (records: BoundaryRecord[]): BoundaryRecord[] =>
      records.filter((record) => inForce(record.span, span.from));
    const ground = (records: BoundaryRecord[]): Shape =>
      records.map((record) => pieces.get(record) as Shape).reduce(gridUnion, []);
    const taker =
      present(givers).length > 0 ? chooseTaker(move, layer, present(own), ground(present(givers))) : undefined;
    const giving = present(givers).filter(
      ({ properties }) => whole || keyOf(properties.Agency_ID) !== keyOf(taker?.properties.Agency_ID),
    );
    const shapes = new Map(giving.map((record) => [record, gridDifference(shapeOf(record), area)]));

    // With no record to take it, a piece keeps its own agency rather than leave the ground uncovered.
    for (const [folder, records] of groupBy(giving, (record) =>
      !taker ? record : whole ? receiver : record.provider,
    )) {
      const [home, model] = taker ? [known(folder as KnownProvider), taker] : [receiver, records[0]];
      if (taker && home === receiver) shapes.set(taker, gridUnion(shapeOf(taker), ground(records)));
      else
        remember(apart, `${home.id} ${model.file}`, () => ({ folder: home, model, stages: [] })).stages.push({
          span,
          shape: ground(records),
        });
    }
    for (const record of present(unique([...givers, ...own])))
      remember(stages, record, () => []).push({ span, shape: shapes.get(record) ?? record.shape });
    for (const record of giving) {
      const when = span.from > today ? ` on ${localDateText(span.from, dataset.config.timeZone)}` : "";
      const goal = taker ? recordName(taker) : `the folder of ${receiver.name}, under the same agency`;
      const size = areaText(areaOf(pieces.get(record) as Shape));
      remember(
        notes,
        `${record.file} ${goal}`,
        () => `${layerWord(layer.id)}: ${size} moves from ${recordName(record)} to ${goal}${when}.`,
      );
    }
  }

  for (const [record, own] of stages) rewrite(writer, record, own, today);
  for (const { folder, model, stages: own } of apart.values()) {
    // The agency is the model's, and the answering for the data is the folder's.
    const { ServiceURN: _, ...answerable } = derivedValues(dataset.config, layer, folder.details);
    begin(
      writer,
      folder,
      layer,
      recordName(model),
      { ...model.properties, ...answerable, ...("RespOrder" in model.properties && { RespOrder: null }) },
      own,
      today,
    );
  }
  return [...notes.values()];
}

/** The record named by `--into`, else the only one, else the only one that borders the ground. */
function chooseTaker(
  { dataset, receiver, into, whole }: Move,
  layer: Layer,
  own: BoundaryRecord[],
  ground: Shape,
): BoundaryRecord | undefined {
  const named = into.filter((record) => record.layer === layer);
  if (own.filter((record) => named.includes(record)).length > 1) {
    throw new InputError(
      `--into names more than one ${layerWord(layer.id)} record`,
      "Name one. To share the area out, transfer it in parts.",
    );
  }
  const hosts = own.filter((record) => !isGuest(record, dataset));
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
  const bordering = candidates.filter(touches(ground));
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
