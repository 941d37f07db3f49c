// Reads road centerlines. Each side that has addresses becomes an address record.

import { along } from "../../geometry/points/along.js";
import type { Line } from "../../geometry/shape.js";
import { parseHouseNumber, prefixKey, wholeNumber } from "../parse/house-number.js";
import { type Parity, parityOf, parseParity, type Range, runsOf } from "../parse/ranges.js";
import type { Street } from "../parse/street.js";
import { type AddressRecord, tally } from "./address-record.js";
import { postalReader, streetReader, zoneReader } from "./cells.js";
import { type Columns, type Row, requireColumns } from "./columns.js";
import type { CivicFile } from "./file-kinds.js";
import {
  type CivicLayer,
  emptyFieldsReader,
  emptyParsedLayer,
  type Feature,
  isActiveAt,
  labeled,
  type Moment,
  openLayer,
  type ParsedLayer,
} from "./layer.js";
import { markedBoth } from "./unread/parity-columns.js";

type Side = "left" | "right";

/** One side of a road as the file has it. A number that cannot be read is NaN, and one that is empty is -1. */
export interface WrittenRange {
  side: Side;
  /** What the names of this side's fields end in. */
  suffix: "_L" | "_R";
  /** One that both numbers are written with, as in 37-01 and 37-99. */
  prefix: string;
  from: number;
  to: number;
  text: string;
  parity: string;
  /** A column that was not read says that it has both odd and even numbers. */
  markedBoth?: boolean;
}

export interface Road extends Feature {
  street: Street;
  parts: Line[];
  /** The sides that have anything but 0 or nothing for their numbers. */
  ranges: WrittenRange[];
}

interface SideRange extends Range {
  /** A range with one end odd and the other even contains both. This is the parity that was probably intended. */
  likelyParity: Parity;
}

export interface RoadSide extends AddressRecord, SideRange {
  road: Road;
  side: Side;
  /** The numbers at the start and the end of the line. */
  from: number;
  to: number;
}

export interface Roads extends ParsedLayer<RoadSide> {
  roads: Road[];
}

const SIDES = [
  ["left", "_L"],
  ["right", "_R"],
] as const;

export function roadName(road: Road): string {
  return labeled(road.street.text || "a road with no name", road);
}

export async function readRoads(file: CivicFile, moment: Moment): Promise<Roads> {
  return roadsIn(await openLayer("roads", file), moment);
}

export function roadsIn(layer: CivicLayer, moment: Moment): Roads {
  const { columns, rows } = layer;
  const ranges = ["FromAddr_L", "ToAddr_L", "FromAddr_R", "ToAddr_R"];
  requireColumns(layer, columns.fields, [columns.fields.LSt_Name ? "LSt_Name" : "St_Name", ...ranges]);
  const result: Roads = { ...emptyParsedLayer(layer, moment), roads: [] };
  const [streetOf, id] = [streetReader(columns), columns.reader("NGUID")];
  const [isActive, emptyFieldsOf] = [isActiveAt(columns, moment), emptyFieldsReader(layer)];
  const readers = SIDES.map(([side, suffix]) => ({
    range: rangeReader(columns, side, suffix),
    zone: zoneReader(columns, suffix),
    postal: postalReader(columns, suffix),
    prefix: columns.reader(`AdNumPre${suffix}`),
  }));
  const cellsOfRoads: Row[] = [];
  for (const [i, cells] of rows.entries()) {
    if (!isActive(cells)) {
      tally(result.apart, "not in force");
      continue;
    }
    const parts = layer.partsOf(i);
    const { street, legacy } = streetOf(cells);
    const point = parts.length > 0 ? along(parts, 0.5) : undefined;
    const written = readers.map((read) => read.range(cells));
    const road: Road = {
      row: layer.numberOf(i),
      id: id(cells),
      street,
      parts,
      point,
      ranges: written.filter(({ from, to }) => !(from <= 0 && to <= 0)),
      emptyFields: emptyFieldsOf(cells),
      geometryError: layer.geometryErrors.get(i),
    };
    result.roads.push(road);
    cellsOfRoads.push(cells);
    if (road.ranges.length === 0) tally(result.apart, "without addresses");
    if (!street.key) continue;
    for (const [s, read] of readers.entries()) {
      const range = rangeOf(written[s], written[1 - s]);
      if (!range) continue;
      const { side, from, to } = written[s];
      const { low, high, parity, likelyParity } = range;
      const { community, esn } = read.zone(cells);
      const [prefix, postal] = [written[s].prefix || prefixKey(read.prefix(cells)), read.postal(cells)];
      result.records.push({
        row: road.row,
        low,
        high,
        parity,
        likelyParity,
        prefix,
        street,
        legacy,
        point,
        community,
        esn,
        postal,
        road,
        side,
        from,
        to,
      });
    }
  }
  markUnreadParities(layer, result, cellsOfRoads);
  return result;
}

function markUnreadParities(layer: CivicLayer, { roads, notes, path }: Roads, cellsOfRoads: Row[]): void {
  for (const [, suffix] of SIDES) {
    const onSide = (range: WrittenRange): boolean => range.suffix === suffix && hasBothEnds(range);
    if (!roads.some(({ ranges }) => ranges.some((range) => !range.parity && onSide(range) && !parityOfEnds(range))))
      continue;
    const sides = roads.flatMap(({ ranges }, i) =>
      ranges.filter(onSide).map((range) => ({ range, row: cellsOfRoads[i], ends: parityOfEnds(range) })),
    );
    const marked = markedBoth(layer, layer.columns, `Parity${suffix}`, sides);
    if (!marked) continue;
    for (const { range } of marked.sides) range.markedBoth = true;
    notes.push(`${path}: ${marked.note}`);
  }
}

function rangeReader({ reader }: Columns, side: Side, suffix: WrittenRange["suffix"]): (row: Row) => WrittenRange {
  const [from, to, parity] = ["FromAddr", "ToAddr", "Parity"].map((name) => reader(name + suffix));
  return (row) => {
    const [first, last] = [from(row), to(row)];
    return {
      side,
      suffix,
      ...numbersOf(first, last),
      parity: parity(row),
      text: `${first || "empty"}–${last || "empty"}`,
    };
  };
}

function numbersOf(first: string, last: string): Pick<WrittenRange, "prefix" | "from" | "to"> {
  const number = (text: string): number => (text ? (wholeNumber(text) ?? Number.NaN) : -1);
  const plain = { prefix: "", from: number(first), to: number(last) };
  if (!Number.isNaN(plain.from)) return plain;
  const [from, to] = [first, last].map(parseHouseNumber);
  return from?.prefix && from.prefix === to?.prefix ? { prefix: from.prefix, from: from.number, to: to.number } : plain;
}

/** The parity that both ends have. A range that starts at 0 takes that of its other end. */
export function parityOfEnds({ from, to }: WrittenRange): Parity | undefined {
  return to > 0 && (from === 0 || from % 2 === to % 2) ? parityOf(to) : undefined;
}

export function hasBothEnds({ from, to }: WrittenRange): boolean {
  return from >= 0 && to > 0;
}

/** The numbers on a side. A range that is backwards or has the wrong parity is read as it was most likely meant. */
function rangeOf(own: WrittenRange, other: WrittenRange): SideRange | undefined {
  if (!hasBothEnds(own)) return undefined;
  const { from, to } = own;
  const [stated, ends] = [parseParity(own.parity), parityOfEnds(own)];
  const facing = parityOfEnds(other);
  const likeliest = facing ? (facing === "O" ? "E" : "O") : other.to > 0 ? parityOf(from) : "B";
  const plain = stated === "B" ? "B" : (ends ?? (stated === "Z" ? undefined : stated));
  const [parity, likelyParity] = [plain ?? "B", plain ?? likeliest];
  const range = {
    low: Math.max(Math.min(from, to), parity === "E" ? 2 : 1),
    high: Math.max(from, to),
    parity,
    likelyParity,
  };
  return runsOf(range).length > 0 ? range : undefined;
}
