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
// The rare file that has something to keep verbatim is left to the general reader.

import { compareText, isObject } from "../../collections.js";
import type { PolygonFeature } from "../../formats/gis/geojson.js";
import type { Line, Shape } from "../../geometry/shape.js";
import { formatInstant, parseInstant } from "../../standards/dates.js";
import type { Field } from "../../standards/profile.js";
import { isEmpty, type Properties } from "../../standards/values.js";
import { readRing, ringText } from "./ring-text.js";
import { fieldText, type Members, type Verbatim } from "./verbatim.js";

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
    return [name, isEmpty(value) ? null : type === "date" ? inUtc(value) : value];
  });
  const others = Object.entries(properties).filter(([key]) => !fields.some(({ name }) => name === key));
  return [...known, ...others.sort(([a], [b]) => compareText(a, b))];
}

/** The same instant with every digit of its fraction. Anything that has no such form stays as it is. */
function inUtc(value: unknown): unknown {
  const instant = parseInstant(value);
  if (instant === undefined) return value;
  const belowMillisecond = /\.\d{3}(\d*[1-9])/.exec(String(value))?.[1];
  const text = belowMillisecond
    ? new Date(instant).toISOString().replace("Z", `${belowMillisecond}Z`)
    : formatInstant(instant);
  // West of Greenwich, the last evening of 9999 is in the year 10000.
  return /^\d/.test(text) ? text : value;
}

function memberLines(indent: string, members: Members = []): string {
  return members.map(([key, text]) => `${indent}${JSON.stringify(key)}: ${text},\n`).join("");
}

function head(properties: Properties, fields: readonly Field[], verbatim?: Verbatim): string {
  const lines = canonicalProperties(properties, fields).map(
    ([name, value]) => `    ${JSON.stringify(name)}: ${fieldText(name, value, verbatim)}`,
  );
  const members = memberLines("  ", verbatim?.feature);
  return `{\n  "type": "Feature",\n${members}  "properties": ${lines.length > 0 ? `{\n${lines.join(",\n")}\n  }` : "{}"}`;
}

/** The shape must be canonical already. */
export function canonicalText(
  { properties, shape, verbatim }: PolygonFeature & { verbatim?: Verbatim },
  fields: readonly Field[],
): string {
  const { open, close } = shape.length === 1 ? POLYGON : MULTI_POLYGON;
  const parts = shape.map((rings) => rings.map(ringText).join(NEXT_RING));
  const members = memberLines("    ", verbatim?.geometry);
  return head(properties, fields, verbatim) + GEOMETRY + members + open + parts.join(NEXT_PART) + close;
}

/** The feature, if the bytes are spelled as `canonicalText` spells them. The order of vertices is not judged here. */
export function readCanonicalText(bytes: Buffer, fields: readonly Field[]): PolygonFeature | undefined {
  const headEnd = bytes.indexOf(GEOMETRY);
  if (headEnd < 0 || headEnd > LONGEST_HEAD) return undefined;
  const text = bytes.subarray(0, headEnd);
  const properties = propertiesIn(text);
  const shape =
    properties && text.equals(Buffer.from(head(properties, fields)))
      ? readGeometry(bytes, headEnd + GEOMETRY.length)
      : undefined;
  return properties && shape && { properties, shape };
}

/** Each ring and the line of its first vertex, if the geometry is spelled as `canonicalText` spells it. */
export function canonicalRings(bytes: Buffer): { ring: Line; line: number }[] | undefined {
  const headEnd = bytes.indexOf(GEOMETRY);
  const shape = headEnd < 0 ? undefined : readGeometry(bytes, headEnd + GEOMETRY.length);
  let next = `${bytes.subarray(0, Math.max(headEnd, 0))}${GEOMETRY}${POLYGON.open}`.split("\n").length;
  return shape?.flat().map((ring) => {
    const line = next;
    // One line of brackets lies between two rings.
    next += ring.length / 2 + 1;
    return { ring, line };
  });
}

function propertiesIn(head: Buffer): Properties | undefined {
  try {
    const { properties } = JSON.parse(`${head}}`);
    return isObject(properties) ? properties : undefined;
  } catch {
    // The general reader will say what is wrong.
    return undefined;
  }
}

function readGeometry(bytes: Buffer, start: number): Shape | undefined {
  const cursor = { at: start };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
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
      const ring = readRing(view, cursor);
      if (!ring) return undefined;
      rings.push(ring);
    } while (take(NEXT_RING));
    shape.push(rings);
  } while (take(NEXT_PART));
  const whole = take(form.close) && cursor.at === bytes.length;
  return whole && (shape.length === 1) === (form === POLYGON) ? shape : undefined;
}
