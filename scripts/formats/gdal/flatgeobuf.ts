// FlatGeobuf with no index, in which polygons pass to and from GDAL exactly, and ten times as fast as in text. After a
// signature come a header and the features, each a FlatBuffer with its length in front. A FlatBuffer is a tree: a table
// points back to a list of where its fields are, and they point forward to vectors, which start with their length.

import { endToEnd } from "../../geometry/coverage/near-edges.js";
import type { Polygon, Shape } from "../../geometry/shape.js";

/** The options of ogr2ogr. */
export const AS_FLATGEOBUF = ["-f", "FlatGeobuf", "-lco", "SPATIAL_INDEX=NO", "-nlt", "MULTIPOLYGON", "-select", ""];

const SIGNATURE = Buffer.from("fgb\x03fgb\0");
/** Fields by their place in the format's schema. */
const HEADER = { name: 0, geometryType: 2, columns: 7, indexNodeSize: 9 };
const COLUMN = { name: 0, type: 1 };
const FEATURE = { geometry: 0, properties: 1 };
const GEOMETRY = { ends: 0, xy: 1, type: 6, parts: 7 };
const TYPE = { polygon: 3, multiPolygon: 6, text: 11 };

export function parseShapes(bytes: Uint8Array): Shape[] {
  // For a layer with no features, GDAL writes no header.
  if (bytes.length <= SIGNATURE.length) return [];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const uint = (at: number): number => view.getUint32(at, true);
  const follow = (at: number): number => at + uint(at);
  /** Undefined if the table lacks the field. */
  const fieldOf = (table: number, field: number): number | undefined => {
    const list = table - view.getInt32(table, true);
    const slot = 4 + 2 * field;
    const offset = slot < view.getUint16(list, true) ? view.getUint16(list + slot, true) : 0;
    return offset === 0 ? undefined : follow(table + offset);
  };
  /** The place of each member of a vector, where they take 4 bytes. */
  const membersOf = (vector: number | undefined): number[] =>
    vector === undefined ? [] : Array.from({ length: uint(vector) }, (_, i) => vector + 4 + 4 * i);

  const polygonAt = (table: number): Polygon => {
    const vector = fieldOf(table, GEOMETRY.xy);
    if (vector === undefined) return [];
    const xy = new Float64Array(uint(vector));
    new Uint8Array(xy.buffer).set(bytes.subarray(vector + 4, vector + 4 + xy.byteLength));
    const ends = membersOf(fieldOf(table, GEOMETRY.ends)).map(uint);
    return ends.length === 0 ? [xy] : ends.map((end, i) => xy.subarray(2 * (ends[i - 1] ?? 0), 2 * end));
  };

  const shapes: Shape[] = [];
  for (let at = follow(SIGNATURE.length) + 4; at < bytes.length; at = follow(at) + 4) {
    const geometry = fieldOf(follow(at + 4), FEATURE.geometry);
    shapes.push(geometry === undefined ? [] : membersOf(fieldOf(geometry, GEOMETRY.parts)).map(follow).map(polygonAt));
  }
  return shapes;
}

/** A table's fields by their place. A number takes 4 bytes or fewer. */
type Table = { [field: number]: number | Member };
type Member = Table | Table[] | Uint8Array | Uint32Array | Float64Array;

/** A layer of MultiPolygons whose columns are all text. */
export function flatGeobufOf(
  name: string,
  columns: readonly string[],
  rows: readonly { values: readonly (string | number | null)[]; shape: Shape }[],
): Buffer {
  const header = flatBufferOf({
    [HEADER.name]: Buffer.from(name),
    [HEADER.geometryType]: TYPE.multiPolygon,
    [HEADER.columns]: columns.map((column) => ({ [COLUMN.name]: Buffer.from(column), [COLUMN.type]: TYPE.text })),
    [HEADER.indexNodeSize]: 0,
  });
  const features = rows.flatMap(({ values, shape }) =>
    flatBufferOf({
      [FEATURE.geometry]: { [GEOMETRY.parts]: shape.map(polygonTable) },
      [FEATURE.properties]: Buffer.concat(
        values.flatMap((value, i) => (value === null ? [] : propertyOf(i, String(value)))),
      ),
    }),
  );
  return Buffer.concat([SIGNATURE, ...header, ...features]);
}

function polygonTable(rings: Polygon): Table {
  const { xy, ends } = rings.length === 1 ? { xy: rings[0], ends: [rings[0].length] } : endToEnd(rings);
  return {
    [GEOMETRY.ends]: Uint32Array.from(ends, (end) => end / 2),
    [GEOMETRY.xy]: xy,
    [GEOMETRY.type]: TYPE.polygon,
  };
}

function propertyOf(column: number, text: string): Buffer[] {
  const [head, bytes] = [Buffer.alloc(6), Buffer.from(text)];
  head.writeUInt16LE(column);
  head.writeUInt32LE(bytes.length, 2);
  return [head, bytes];
}

/** In pieces, so that coordinates are not copied. */
function flatBufferOf(root: Table): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  // Places are counted from after the length.
  let end = -4;
  const add = <T extends ArrayBufferView>(piece: T): T => {
    pieces.push(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength));
    end += piece.byteLength;
    return piece;
  };
  /** So that what follows its first 4 bytes is at a multiple of 8. */
  const align = (): Uint8Array => add(new Uint8Array((12 - (end % 8)) % 8));
  /** Adds a word and then a slot for each value, and gives the word's place. What the slots point to comes after. */
  const addSlots = (first: (place: number) => number, values: readonly (number | Member)[]): number => {
    align();
    const place = end;
    const words = add(new Uint32Array(1 + values.length));
    words[0] = first(place);
    for (const [i, value] of values.entries())
      words[1 + i] = typeof value === "number" ? value : addMember(value) - (place + 4 + 4 * i);
    return place;
  };
  const addMember = (member: Member): number => {
    if (Array.isArray(member)) return addSlots(() => member.length, member);
    if (ArrayBuffer.isView(member)) {
      const place = addSlots(() => member.length, []);
      add(member);
      // A text must end with a zero.
      add(new Uint8Array(1));
      return place;
    }
    const fields = Object.keys(member).map(Number);
    align();
    const listPlace = end;
    const list = add(new Uint16Array(3 + Math.max(...fields)));
    list.set([list.byteLength, 4 + 4 * fields.length]);
    for (const [i, field] of fields.entries()) list[2 + field] = 4 + 4 * i;
    return addSlots((place) => place - listPlace, Object.values(member));
  };
  const start = add(new Uint32Array(2));
  start[1] = addMember(root);
  start[0] = end;
  return pieces;
}
