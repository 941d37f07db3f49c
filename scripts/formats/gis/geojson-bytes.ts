// Large JSON with shapes in it, spelled as `JSON.stringify` spells it. Vertices go straight into the bytes: as arrays
// and then as one string, a state's would take seconds, and several times the file's size in memory.

import type { MultiPolygon } from "geojson";
import { isObject } from "../../collections.js";
import { DECIMALS, GRID } from "../../geometry/canonical.js";
import { type Line, type Position, type Shape, toPositions } from "../../geometry/shape.js";

/** A shape as a GeoJSON geometry, whose positions are made only when they are asked for. */
export class ShapeGeometry implements MultiPolygon {
  readonly type = "MultiPolygon";

  constructor(readonly shape: Shape) {}

  get coordinates(): Position[][][] {
    return this.shape.map((rings) => rings.map(toPositions));
  }

  toJSON(): MultiPolygon {
    return { type: this.type, coordinates: this.coordinates };
  }
}

/** Text, or a line that is yet to be spelled. */
type Piece = string | Line;

/** JSON with one long list in it. */
export function jsonList(before: string, members: readonly object[], between: string, after: string): Buffer {
  const pieces = [before, ...joined(members.map(piecesOf), between), after];
  const bytes = Buffer.alloc(pieces.reduce((sum, piece) => sum + mostBytesOf(piece), 0));
  let end = 0;
  for (const piece of pieces)
    end = typeof piece === "string" ? writeText(piece, bytes, end) : writeLine(piece, bytes, end);
  return bytes.subarray(0, end);
}

function joined(members: Piece[][], between: string): Piece[] {
  return members.flatMap((pieces, i) => (i > 0 ? [between, ...pieces] : pieces));
}

function piecesOf(value: unknown): Piece[] {
  if (value instanceof ShapeGeometry) {
    const list = (members: Piece[][]): Piece[] => ["[", ...joined(members, ","), "]"];
    const polygons = value.shape.map((rings) => list(rings.map((ring) => ["[", ring, "]"])));
    return [`{"type":"${value.type}","coordinates":`, ...list(polygons), "}"];
  }
  if (!holdsShape(value)) return [JSON.stringify(value)];
  const members = Object.entries(value as object)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => [`${JSON.stringify(key)}:`, ...piecesOf(member)]);
  return ["{", ...joined(members, ","), "}"];
}

function holdsShape(value: unknown): boolean {
  return value instanceof ShapeGeometry || (isObject(value) && Object.values(value).some(holdsShape));
}

const [OPEN, CLOSE, COMMA, MINUS, POINT, ZERO] = Buffer.from("[],-.0");
/** Each with a bracket and a comma. */
const LONGEST_ON_GRID = "[-180.1234567,".length;
const LONGEST_NUMBER = "[-0.0000012345678901234567,".length;

function mostBytesOf(piece: Piece): number {
  if (typeof piece === "string") return Buffer.byteLength(piece);
  let bytes = 0;
  for (let i = 0; i < piece.length; i++) bytes += stepsOf(piece[i]) > 0 ? LONGEST_ON_GRID : LONGEST_NUMBER;
  return bytes;
}

/** A coordinate's size in steps of the grid. It is 0 for any other number, and below 1, where JSON may use an exponent. */
function stepsOf(value: number): number {
  const size = Math.abs(value);
  const steps = Math.round(size * GRID);
  return size >= 1 && size <= 180 && steps / GRID === size ? steps : 0;
}

/** As those below, it gives the offset after what it wrote. */
function writeText(text: string, bytes: Buffer, start: number): number {
  return start + bytes.write(text, start);
}

function writeLine(line: Line, bytes: Buffer, start: number): number {
  let at = start;
  for (let i = 0; i < line.length; i += 2) {
    if (i > 0) bytes[at++] = COMMA;
    bytes[at++] = OPEN;
    at = writeNumber(line[i], bytes, at);
    bytes[at++] = COMMA;
    at = writeNumber(line[i + 1], bytes, at);
    bytes[at++] = CLOSE;
  }
  return at;
}

function writeNumber(value: number, bytes: Buffer, start: number): number {
  let steps = stepsOf(value) | 0;
  if (steps === 0) return writeText(JSON.stringify(value), bytes, start);
  let first = start;
  if (value < 0) bytes[first++] = MINUS;
  const point = first + (steps >= 100 * GRID ? 3 : steps >= 10 * GRID ? 2 : 1);
  bytes[point] = POINT;
  for (let at = point + DECIMALS; at >= first; at--) {
    if (at === point) continue;
    bytes[at] = ZERO + (steps % 10);
    steps = (steps / 10) | 0;
  }
  let last = point + DECIMALS;
  while (bytes[last] === ZERO) last--;
  return last === point ? point : last + 1;
}
