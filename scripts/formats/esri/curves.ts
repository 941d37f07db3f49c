// True curves in Esri JSON. In `curveRings` and `curvePaths` a position is a
// straight edge to it, and an object is a curve from the position before:
//
//     { "c": [end, any point between] }                                        a circular arc
//     { "a": [end, center, minor, clockwise, rotation?, semi-major?, ratio?] } an arc of a circle or an ellipse
//     { "b": [end, first control point, second control point] }                a cubic Bézier curve
//
// Each is cut into equal steps, so that the neighbor who walks it the other way gets the same vertices.

import { isObject } from "../../collections.js";
import type { Position } from "../../geometry/shape.js";
import { LIMITS } from "../../limits.js";
import { grouped, quote } from "../../words.js";
import { ARC_STEP_DEGREES } from "../gis/raw-layer.js";
import { ContentError } from "../json.js";

const STEP = (ARC_STEP_DEGREES * Math.PI) / 180;
const TURN = 2 * Math.PI;
const USE_GEODATABASE = "Export the layer to a File Geodatabase instead.";

/** The features, with straight edges in place of their curves. */
export function withoutCurves(features: readonly unknown[]): unknown[] {
  let room = LIMITS.jsonValues;
  const straightened = (line: unknown): Position[] => {
    const positions: Position[] = [];
    for (const part of Array.isArray(line) ? line : refuse(line)) {
      const next = isObject(part) ? curve(positions.at(-1) ?? refuse(part), part) : [position(part)];
      room -= next.length;
      if (room < 0) {
        throw new ContentError(
          `its curves make more than the limit of ${grouped(LIMITS.jsonValues)} positions`,
          "Split it.",
        );
      }
      positions.push(...next);
    }
    return positions;
  };
  return features.map((feature) => {
    if (!isObject(feature) || !isObject(feature.geometry)) return feature;
    const { curveRings, curvePaths } = feature.geometry;
    const lines = curveRings ?? curvePaths;
    if (lines === undefined || lines === null) return feature;
    const geometry = {
      [curveRings ? "rings" : "paths"]: (Array.isArray(lines) ? lines : refuse(lines)).map(straightened),
    };
    return { ...feature, geometry };
  });
}

function refuse(part: unknown): never {
  throw new ContentError(`it has a curve that cannot be read: ${quote(part)}`, USE_GEODATABASE);
}

function position(value: unknown): Position {
  return Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1])
    ? [value[0], value[1]]
    : refuse(value);
}

/** The vertices after `start`. */
export function curve(start: Position, part: Record<string, unknown>): Position[] {
  const values = part.c ?? part.a ?? part.b;
  if (!Array.isArray(values)) return refuse(part);
  const [end, second] = [position(values[0]), position(values[1])];
  const between = part.c
    ? throughPoint(start, second, end)
    : part.a
      ? aboutCenter(start, end, second, !!values[2], !!values[3], Number(values[4] ?? 0), Number(values[6] ?? 1))
      : bezier(start, second, position(values[2]), end);
  return between?.flat().every(Number.isFinite) ? [...between, end] : refuse(part);
}

function steps(turn: number, at: (share: number) => Position): Position[] {
  // The margin keeps rounding from giving a right angle one step more in one direction than in the other.
  const count = Math.ceil(Math.abs(turn) / STEP - 1e-3);
  return Array.from({ length: count - 1 }, (_, i) => at((i + 1) / count));
}

function throughPoint(start: Position, middle: Position, end: Position): Position[] | undefined {
  const [mx, my, ex, ey] = [middle[0] - start[0], middle[1] - start[1], end[0] - start[0], end[1] - start[1]];
  // A whole circle is given by the point opposite its start.
  if (ex === 0 && ey === 0) return aboutCenter(start, end, [start[0] + mx / 2, start[1] + my / 2], false, true);
  const [cross, m, e] = [mx * ey - my * ex, mx * mx + my * my, ex * ex + ey * ey];
  if (Math.abs(cross) <= 1e-9 * e) return [];
  const center: Position = [start[0] + (ey * m - my * e) / (2 * cross), start[1] + (mx * e - ex * m) / (2 * cross)];
  return aboutCenter(start, end, center, false, cross < 0);
}

/** Undefined when the ends do not lie on one such curve. */
function aboutCenter(
  start: Position,
  end: Position,
  [x, y]: Position,
  minor: boolean,
  clockwise: boolean,
  rotation = 0,
  ratio = 1,
): Position[] | undefined {
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  // Turned and stretched, the ellipse is a circle.
  const [from, to] = [start, end].map(([px, py]) => {
    const [u, v] = [(px - x) * cos + (py - y) * sin, ((py - y) * cos - (px - x) * sin) / ratio];
    return { angle: Math.atan2(v, u), radius: Math.hypot(u, v) };
  });
  if (!(Math.abs(from.radius - to.radius) <= 1e-3 * from.radius)) return undefined;
  const sign = clockwise ? -1 : 1;
  const sweep = sign * ((sign * (to.angle - from.angle) + TURN) % TURN || (minor ? 0 : TURN));
  return steps(sweep, (share) => {
    const [angle, radius] = [from.angle + share * sweep, from.radius + share * (to.radius - from.radius)];
    const [u, v] = [radius * Math.cos(angle), radius * Math.sin(angle) * ratio];
    return [x + u * cos - v * sin, y + u * sin + v * cos];
  });
}

function bezier(...points: Position[]): Position[] {
  const [a, b, c, d] = points;
  const at = (t: number, i: number): number =>
    (1 - t) ** 3 * a[i] + 3 * (1 - t) ** 2 * t * b[i] + 3 * (1 - t) * t ** 2 * c[i] + t ** 3 * d[i];
  // It is cut as finely as a half circle, however little it bends.
  return steps(Math.PI, (t) => [at(t, 0), at(t, 1)]);
}
