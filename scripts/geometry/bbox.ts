import Flatbush from "flatbush";
import type { Line, Shape } from "./shape.js";

/** West, south, east, north. */
export type BBox = [number, number, number, number];

/** No degree of longitude in a populated place is shorter than this many meters. */
export const SHORTEST_DEGREE = 10_000;

export interface BoxedShape {
  shape: Shape;
  box: BBox;
}

export function bboxOf(lines: readonly Line[]): BBox {
  let west = Infinity;
  let south = Infinity;
  let east = -Infinity;
  let north = -Infinity;
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) {
      const x = line[i];
      const y = line[i + 1];
      if (x < west) west = x;
      if (x > east) east = x;
      if (y < south) south = y;
      if (y > north) north = y;
    }
  }
  return [west, south, east, north];
}

export function bboxAround(boxes: readonly BBox[]): BBox {
  return bboxOf(boxes.map((box) => Float64Array.from(box)));
}

export function expand(box: BBox, margin: number): BBox {
  return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
}

export function rectangle([west, south, east, north]: BBox): Shape {
  return [[Float64Array.of(west, south, east, south, east, north, west, north, west, south)]];
}

export function intersects(a: BBox, b: BBox): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

export function contains(outer: BBox, inner: BBox): boolean {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];
}

/** Finds the indexes of the boxes that meet a box. */
export type BBoxSearch = (box: BBox) => number[];

export function indexBBoxes(boxes: readonly BBox[]): BBoxSearch {
  if (boxes.length === 0) return () => [];
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(box[0], box[1], box[2], box[3]);
  index.finish();
  return (box) => index.search(box[0], box[1], box[2], box[3]);
}
