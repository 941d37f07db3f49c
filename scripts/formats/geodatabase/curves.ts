// The curves that GDAL gets wrong are made into straight edges before it sees them. It can turn an elliptical hole
// into an island, cuts an S-shaped Bézier curve too coarsely, and bends an arc that is flagged as a line.
// Other circular arcs are left to it.
//
// A line or polygon is stored as its type; its counts of points, parts and curves; its extent; the length of each part
// but the last; each point as a step from the one before; any z and m; and the curves, each by the point it starts at.

import type { Position } from "../../geometry/shape.js";
import { LIMITS } from "../../limits.js";
import { curve } from "../esri/curves.js";
import { Cursor, varInt, varUint } from "./bytes.js";
import type { Grid } from "./table.js";

const HAS = { z: 0x80000000, m: 0x40000000, curves: 0x20000000 };
const [POLYLINE, POLYGON] = [50, 51];
const [ARC, BEZIER, ELLIPSE] = [1, 4, 5];
const CURVE_LENGTHS: Record<number, number> = { [ARC]: 20, [BEZIER]: 32, [ELLIPSE]: 44 };
/** An ellipse is straight if it is empty, a line or a point. Without a center, it stores angles in the center's place. */
const ELLIPSE_IS = { straight: 0xc1, withoutCenter: 0x600, counterclockwise: 0x800, minor: 0x1000, complete: 0x2000 };
/** Empty, a line or a point. */
const ARC_IS_STRAIGHT = 0x61;
/** In the place of all the m values, when none is set. */
const NO_M = 0x42;

export class CurveError extends Error {}

interface Curve {
  type: number;
  values: Buffer;
}

/** The stored shape without such curves, and without z and m. Undefined if it has no such curve. */
export function straightened(shape: Buffer, grid: Grid): Buffer | undefined {
  const cursor = new Cursor(shape);
  const type = shape.length > 0 ? cursor.varUint() : 0;
  if (!(type & HAS.curves) || ![POLYLINE, POLYGON].includes(type & 255)) return undefined;
  const pointCount = cursor.varUint();
  if (pointCount === 0) return undefined;
  const [partCount, curveCount] = [cursor.varUint(), cursor.varUint()];
  const extent = repeated(4, () => cursor.varUint());
  const lengths = repeated(partCount - 1, () => cursor.varUint());
  lengths.push(lengths.reduce((rest, length) => rest - length, pointCount));
  let [x, y] = [0, 0];
  const points = repeated(pointCount, (): Position => {
    x += cursor.varInt();
    y += cursor.varInt();
    return [x, y];
  });
  if (type & HAS.z) repeated(pointCount, () => cursor.varInt());
  if (type & HAS.m) repeated(shape[cursor.at] === NO_M ? 1 : pointCount, () => cursor.varInt());
  const curves = new Map(repeated(curveCount, () => [cursor.varUint(), readCurve(cursor)]));
  if ([...curves.values()].every(isTrueArc)) return undefined;

  const dense: Position[] = [];
  const arcs: number[][] = [];
  let next = 0;
  const denseLengths = lengths.map((length) => {
    const before = dense.length;
    for (const end = next + length; next < end; next++) {
      dense.push(points[next]);
      const found = next + 1 < end ? curves.get(next) : undefined;
      if (found && isTrueArc(found)) arcs.push([...varUint(dense.length - 1), ARC, ...found.values]);
      else if (found) dense.push(...between(points[next], points[next + 1], found, grid));
      if (dense.length > LIMITS.vertices) throw new CurveError();
    }
    return dense.length - before;
  });
  const counts = [dense.length, partCount, ...(arcs.length > 0 ? [arcs.length] : [])];
  const head = [(type & 255) + (arcs.length > 0 ? HAS.curves : 0), ...counts, ...extent, ...denseLengths.slice(0, -1)];
  const steps = dense.flatMap((point, i) => point.flatMap((value, k) => varInt(value - (i > 0 ? dense[i - 1][k] : 0))));
  return Buffer.from([...head.flatMap(varUint), ...steps, ...arcs.flat()]);
}

/** One by one, so that a damaged count runs out of bytes before it runs out of memory. */
function repeated<const T>(times: number, read: () => T): T[] {
  const values: T[] = [];
  while (values.length < times) values.push(read());
  return values;
}

function readCurve(cursor: Cursor): Curve {
  const type = cursor.uint(1);
  if (!CURVE_LENGTHS[type]) throw new CurveError();
  return { type, values: cursor.take(CURVE_LENGTHS[type]) };
}

function isTrueArc({ type, values }: Curve): boolean {
  return type === ARC && !(values.readUInt32LE(16) & ARC_IS_STRAIGHT);
}

/** The vertices between a curve's ends. The ends and the result are on the grid, but the curve's own values are not. */
function between(from: Position, to: Position, { type, values }: Curve, grid: Grid): Position[] {
  if (type === ARC) return [];
  const cursor = new Cursor(values);
  const point = (): Position => [(cursor.double() - grid.x) * grid.scale, (cursor.double() - grid.y) * grid.scale];
  let asJson: Record<string, unknown>;
  if (type === BEZIER) asJson = { b: [to, point(), point()] };
  else {
    const [center, rotation, semiMajor, ratio] = [point(), cursor.double(), cursor.double(), cursor.double()];
    const flags = cursor.uint(4);
    if (flags & ELLIPSE_IS.straight) return [];
    if (flags & ELLIPSE_IS.withoutCenter) throw new CurveError();
    const minor = flags & ELLIPSE_IS.minor && !(flags & ELLIPSE_IS.complete);
    asJson = { a: [to, center, minor, !(flags & ELLIPSE_IS.counterclockwise), rotation, semiMajor, ratio] };
  }
  try {
    return curve(from, asJson)
      .slice(0, -1)
      .map(([x, y]) => [Math.round(x), Math.round(y)]);
  } catch {
    throw new CurveError();
  }
}
