// The canonical form of a boundary file, written and read:
//
//     {
//       "type": "Feature",
//       "properties": {
//         "DiscrpAgID": "craig.example"
//       },
//       "geometry": {
//         "type": "Polygon",
//         "coordinates": [[
//           [-80.4000000, 37.4000000],
//           …
//         ], [
//           …
//         ]]
//       }
//     }
//
// Positions have the same indent in a Polygon and a MultiPolygon, so gaining a part rewrites no vertex.
// The reader accepts this form and nothing else, straight from the bytes: that is both the test for the `format`
// rule and several times faster than `JSON.parse`, which makes an array for every vertex.

import { compareText, isObject } from "../collections.js";
import type { PolygonFeature } from "../formats/geojson.js";
import { DECIMALS, GRID } from "../geometry/canonical.js";
import type { Line, Shape } from "../geometry/shape.js";
import { formatInstant, parseInstant } from "../standards/dates.js";
import type { Field } from "../standards/profile.js";
import { isEmpty, type Properties } from "../standards/values.js";

const GEOMETRY = ',\n  "geometry": {\n';
const POLYGON = { open: '    "type": "Polygon",\n    "coordinates": [[\n', close: "\n    ]]\n  }\n}\n" };
const MULTI_POLYGON = { open: '    "type": "MultiPolygon",\n    "coordinates": [[[\n', close: "\n    ]]]\n  }\n}\n" };
/** Bytes. Fields longer than this are left to the general reader, which has limits. */
const LONGEST_HEAD = 100_000;
const NEXT_RING = "\n    ], [\n";
const NEXT_PART = "\n    ]], [[\n";

/** Every field of the layer in order, null when empty, then any others by name. Dates are in UTC. */
export function canonicalProperties(properties: Properties, fields: readonly Field[]): [string, unknown][] {
  const known = fields.map(({ name, type }): [string, unknown] => {
    const value = properties[name];
    const instant = type === "date" ? parseInstant(value) : undefined;
    return [name, instant !== undefined ? formatInstant(instant) : isEmpty(value) ? null : value];
  });
  const others = Object.entries(properties).filter(([key]) => !fields.some(({ name }) => name === key));
  return [...known, ...others.sort(([a], [b]) => compareText(a, b))];
}

function head(properties: Properties, fields: readonly Field[]): string {
  const lines = canonicalProperties(properties, fields).map(
    ([name, value]) => `    ${JSON.stringify(name)}: ${JSON.stringify(value)}`,
  );
  return `{\n  "type": "Feature",\n  "properties": ${lines.length > 0 ? `{\n${lines.join(",\n")}\n  }` : "{}"}`;
}

/** The shape must be canonical already. */
export function canonicalText({ properties, shape }: PolygonFeature, fields: readonly Field[]): string {
  const { open, close } = shape.length === 1 ? POLYGON : MULTI_POLYGON;
  const parts = shape.map((rings) => rings.map(ringText).join(NEXT_RING));
  return head(properties, fields) + GEOMETRY + open + parts.join(NEXT_PART) + close;
}

function ringText(ring: Line): string {
  const lines: string[] = [];
  for (let i = 0; i < ring.length; i += 2) {
    lines.push(`      [${ring[i].toFixed(DECIMALS)}, ${ring[i + 1].toFixed(DECIMALS)}]`);
  }
  return lines.join(",\n");
}

/** The feature, if the bytes are spelt as `canonicalText` spells them. The order of vertices is not judged here. */
export function readCanonicalText(bytes: Buffer, fields: readonly Field[]): PolygonFeature | undefined {
  const headEnd = bytes.indexOf(GEOMETRY);
  const properties = headEnd < 0 || headEnd > LONGEST_HEAD ? undefined : readHead(bytes.subarray(0, headEnd), fields);
  const shape = properties && readGeometry(bytes, headEnd + GEOMETRY.length);
  return shape && { properties, shape };
}

function readHead(bytes: Buffer, fields: readonly Field[]): Properties | undefined {
  try {
    const { properties } = JSON.parse(`${bytes}}`);
    return isObject(properties) && bytes.equals(Buffer.from(head(properties, fields))) ? properties : undefined;
  } catch {
    // The general reader will say what is wrong.
    return undefined;
  }
}

function readGeometry(bytes: Buffer, start: number): Shape | undefined {
  const cursor = { at: start };
  const take = (text: string): boolean => {
    if (bytes.toString("latin1", cursor.at, cursor.at + text.length) !== text) return false;
    cursor.at += text.length;
    return true;
  };
  const form = [POLYGON, MULTI_POLYGON].find(({ open }) => take(open));
  if (!form) return undefined;
  const shape: Shape = [];
  do {
    const rings: Line[] = [];
    do {
      const ring = readRing(bytes, cursor);
      if (!ring) return undefined;
      rings.push(ring);
    } while (take(NEXT_RING));
    shape.push(rings);
  } while (take(NEXT_PART));
  const whole = take(form.close) && cursor.at === bytes.length;
  return whole && (shape.length === 1) === (form === POLYGON) ? shape : undefined;
}

const [NEWLINE, SPACE, COMMA, MINUS, POINT, ZERO, OPEN, CLOSE] = [..."\n ,-.0[]"].map((c) => c.charCodeAt(0));
const INDENT = 6;
const SHORTEST_LINE = "      [0.0000000, 0.0000000]\n".length;
let scratch = new Float64Array(0);

function readRing(bytes: Buffer, cursor: { at: number }): Line | undefined {
  const most = 2 * Math.ceil(bytes.length / SHORTEST_LINE);
  if (scratch.length < most) scratch = new Float64Array(most);
  const xy = scratch;
  let length = 0;
  let at = cursor.at;
  for (;;) {
    for (const end = at + INDENT; at < end; at++) if (bytes[at] !== SPACE) return undefined;
    if (bytes[at++] !== OPEN) return undefined;
    at = readNumber(bytes, at, xy, length++);
    if (at < 0 || bytes[at++] !== COMMA || bytes[at++] !== SPACE) return undefined;
    at = readNumber(bytes, at, xy, length++);
    if (at < 0 || bytes[at++] !== CLOSE) return undefined;
    if (bytes[at] !== COMMA || bytes[at + 1] !== NEWLINE) break;
    at += 2;
  }
  cursor.at = at;
  return xy.slice(0, length);
}

/** Stores the number that starts at `start`, and gives the offset after it, or -1. */
function readNumber(bytes: Buffer, start: number, xy: Float64Array, index: number): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let steps = 0;
  for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) steps = steps * 10 + digit;
  if (at === first || at > first + 3 || (bytes[first] === ZERO && at > first + 1) || bytes[at++] !== POINT) return -1;
  for (const end = at + DECIMALS; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (!(digit >= 0 && digit <= 9)) return -1;
    steps = steps * 10 + digit;
  }
  if (negative && steps === 0) return -1;
  // Both numbers are exact, so the quotient is the same double that `JSON.parse` gives.
  xy[index] = (negative ? -steps : steps) / GRID;
  return at;
}
