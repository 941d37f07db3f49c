// One table of a File Geodatabase, taken apart into fields and rows, and put together again. It is two files:
//
//     .gdbtable   a header, the fields' descriptions and the rows, in any order and with dead space between
//     .gdbtablx   where each row starts, by ObjectID, in pages of 1,024; 0 for a deleted row
//
// A row is its length, a bit for each field that may be null, and the values that are not.

import { bufferOf, Cursor, uint32, varUint } from "./bytes.js";

export const TYPE = {
  short: 0,
  long: 1,
  float: 2,
  double: 3,
  text: 4,
  date: 5,
  objectId: 6,
  geometry: 7,
  blob: 8,
  raster: 9,
  guid: 10,
  globalId: 11,
  xml: 12,
  bigInteger: 13,
  dateOnly: 14,
  timeOnly: 15,
  timestampOffset: 16,
};

/** The bytes that a value takes, by type. Undefined where each value starts with its length. */
const SIZES = [2, 4, 4, 8, undefined, 8, 0, undefined, undefined, undefined, 16, 16, undefined, 8, 8, 8, 10];

export const HEADER_LENGTH = 40;
const PAGE = 1024;
const VERSION = { plain: 3, longObjectIds: 4 };
const FLAG = { nullable: 1, hasDefault: 4 };
const UTF8 = 0x100;

/** A stored coordinate is a whole number: (x - origin) * scale. */
export interface Grid {
  x: number;
  y: number;
  scale: number;
}

export interface Field {
  name: string;
  alias: string;
  type: number;
  nullable: boolean;
  size?: number;
  grid?: Grid;
  /** As it is stored. */
  description: Buffer;
}

/** A value's bytes for each field, or null. */
export type Row = (Buffer | null)[];

export interface TableFiles {
  gdbtable: Uint8Array;
  gdbtablx: Uint8Array;
}

/** From the header alone. */
export function rowCount(gdbtable: Uint8Array): number {
  const header = new Cursor(bufferOf(gdbtable)).take(HEADER_LENGTH);
  const version = header.readUInt32LE(0);
  if (!Object.values(VERSION).includes(version)) throw new Error("it does not start as a table does");
  return header.readUInt32LE(version === VERSION.plain ? 4 : 16);
}

export class Table {
  readonly fields: Field[];
  readonly count: number;
  readonly hasLongObjectIds: boolean;
  /** The low byte is the type of geometry. */
  readonly flags: number;
  private readonly data: Buffer;

  constructor(readonly files: TableFiles) {
    this.data = bufferOf(files.gdbtable);
    this.count = rowCount(this.data);
    this.hasLongObjectIds = this.data[0] === VERSION.longObjectIds;
    const cursor = new Cursor(this.data, this.data.readUIntLE(32, 6) + 8);
    this.flags = cursor.uint(4);
    this.fields = Array.from({ length: cursor.uint(2) }, () => readField(cursor, this.flags));
  }

  get encoding(): BufferEncoding {
    return this.flags & UTF8 ? "utf8" : "utf16le";
  }

  /** Each row, with its place in the index, from 1. `fields` may stop short of the last. */
  *rows(fields = this.fields): Generator<[row: Row, place: number]> {
    const index = new Cursor(bufferOf(this.files.gdbtablx));
    const [, pages, , width] = [0, 1, 2, 3].map(() => index.uint(4));
    const nullBytes = Math.ceil(this.fields.filter(({ nullable }) => nullable).length / 8);
    let found = 0;
    for (let place = 1; place <= pages * PAGE; place++) {
      const start = index.bytes.readUIntLE(index.skip(width), width);
      if (start === 0) continue;
      const outer = new Cursor(this.data, start);
      const cursor = new Cursor(outer.take(outer.uint(4)), nullBytes);
      let bit = -1;
      const isNull = (): boolean => ((cursor.bytes[++bit >> 3] >> (bit & 7)) & 1) === 1;
      found++;
      yield [
        fields.map(({ nullable, size }) => (nullable && isNull() ? null : cursor.take(size ?? cursor.varUint()))),
        place,
      ];
    }
    if (found < this.count) throw new Error(`only ${found} of its ${this.count} rows are there`);
  }

  /** For 32-bit ObjectIDs. If the index leaves out pages that have no row, it ends with a bit for each that it has. */
  objectIdAt(place: number): number {
    const index = bufferOf(this.files.gdbtablx);
    const trailer = 16 + index.readUInt32LE(4) * PAGE * index.readUInt32LE(12);
    if (index.readUInt32LE(trailer) === 0) return place;
    let id = place;
    for (let page = 0; page * PAGE < id; page++)
      if (!((index.readUInt8(trailer + 16 + (page >> 3)) >> (page & 7)) & 1)) id += PAGE;
    return id;
  }

  /** A table like this one, with other rows. Their ObjectIDs run from 1, in 32 bits. */
  rewritten(rows: Iterable<Row>, fields = this.fields): TableFiles {
    const descriptions = Buffer.concat(fields.map(({ description }) => description));
    const count = uint32(fields.length).subarray(0, 2);
    const section = Buffer.concat([uint32(descriptions.length + 10, 4, this.flags), count, descriptions]);
    const parts: Buffer[] = [section];
    const starts: number[] = [];
    let [end, longest] = [HEADER_LENGTH + section.length, section.length];
    for (const row of rows) {
      const bytes = storedRow(fields, row);
      parts.push(bytes);
      starts.push(end);
      end += bytes.length;
      longest = Math.max(longest, bytes.length);
    }
    const pages = Math.ceil(starts.length / PAGE);
    const index = new Uint32Array(4 + pages * PAGE + 4);
    index.set([VERSION.plain, pages, starts.length, 4]);
    index.set(starts, 4);
    index.set([0, pages, pages, 0], 4 + pages * PAGE);
    const header = uint32(VERSION.plain, starts.length, longest, 5, 0, 0, end, 0, HEADER_LENGTH, 0);
    return { gdbtable: Buffer.concat([header, ...parts]), gdbtablx: new Uint8Array(index.buffer) };
  }
}

function storedRow(fields: readonly Field[], row: Row): Buffer {
  const nullable = row.filter((_, i) => fields[i].nullable);
  const nulls = Buffer.alloc(Math.ceil(nullable.length / 8));
  for (const [bit, value] of nullable.entries()) if (!value) nulls[bit >> 3] |= 1 << (bit & 7);
  const parts = [uint32(0), nulls];
  for (const [i, value] of row.entries()) {
    if (value && fields[i].size === undefined) parts.push(Buffer.from(varUint(value.length)));
    if (value) parts.push(value);
  }
  const bytes = Buffer.concat(parts);
  bytes.writeUInt32LE(bytes.length - 4);
  return bytes;
}

/** A text field in the place of another. */
export function asTextField({ name, alias, nullable }: Field): Field {
  const description = Buffer.concat([
    Buffer.of(name.length),
    Buffer.from(name, "utf16le"),
    Buffer.of(0, TYPE.text),
    uint32(255),
    Buffer.of(nullable ? FLAG.nullable : 0, 0),
  ]);
  return { name, alias, type: TYPE.text, nullable, description };
}

function readField(cursor: Cursor, tableFlags: number): Field {
  const start = cursor.at;
  const [name, alias] = [0, 1].map(() => cursor.take(2 * cursor.uint(1)).toString("utf16le"));
  const type = cursor.uint(1);
  if (type >= SIZES.length) throw new Error(`its field ${name} is of a type that is not known (${type})`);
  cursor.skip(type === TYPE.text ? 4 : 1);
  const flags = cursor.uint(1);
  let size = SIZES[type];
  let grid: Grid | undefined;
  if (type === TYPE.geometry) {
    grid = readGrid(cursor);
    // The extent in x and y, and in z and m if there are any; then the spatial index's cell sizes.
    cursor.skip(32 + 16 * ((tableFlags >>> 31) + ((tableFlags >>> 30) & 1)) + 1);
    cursor.skip(8 * cursor.uint(4));
  } else if (type === TYPE.raster) {
    cursor.skip(2 * cursor.uint(1));
    readGrid(cursor);
    // A raster that the geodatabase manages is a number. Any other is a path, or the raster itself.
    if (cursor.uint(1) === 1) size = 4;
  } else if (type <= TYPE.date || type >= TYPE.bigInteger) {
    const defaultLength = cursor.varUint();
    if (flags & FLAG.hasDefault) cursor.skip(defaultLength);
  }
  const nullable = type !== TYPE.objectId && (flags & FLAG.nullable) !== 0;
  return { name, alias, type, nullable, size, grid, description: cursor.bytes.subarray(start, cursor.at) };
}

/** Passes the coordinate system too, and the origins, scales and tolerances of z and m. */
function readGrid(cursor: Cursor): Grid | undefined {
  cursor.skip(cursor.uint(2));
  const axes = cursor.uint(1);
  if (axes === 0) return undefined;
  const grid = { x: cursor.double(), y: cursor.double(), scale: cursor.double() };
  cursor.skip(8 + (axes & 2 ? 24 : 0) + (axes & 4 ? 24 : 0));
  return grid;
}
