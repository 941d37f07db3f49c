// Finds a finding's line in the file as it is on disk, whatever its form. This reads the text again,
// which costs nothing for the files that have no finding.

import { decodeText, lineAt } from "../formats/text.js";
import type { Position } from "../geometry/shape.js";

/** The line of the first of the keys that the file has, else 1. */
export function lineOfKey(bytes: Buffer, ...keys: string[]): number {
  const text = decodeText(bytes);
  for (const key of keys) {
    const name = JSON.stringify(key).replace(/[^\w"]/g, "\\$&");
    const offset = text.search(new RegExp(`${name}\\s*:`));
    if (offset >= 0) return lineAt(text, offset);
  }
  return 1;
}

/** Gives the line of the vertex nearest to a place. */
export function vertexLines(bytes: Buffer): (place: Position) => number {
  const text = decodeText(bytes);
  const xs: number[] = [];
  const ys: number[] = [];
  const lines: number[] = [];
  let line = 1;
  let lineEnd = text.indexOf("\n");
  for (const match of text.matchAll(/(?<!"bbox"\s*:\s*)\[\s*(-?\d[\d.eE+-]*)\s*,\s*(-?\d[\d.eE+-]*)/g)) {
    for (; lineEnd !== -1 && lineEnd < match.index; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    xs.push(Number(match[1]));
    ys.push(Number(match[2]));
    lines.push(line);
  }
  return ([x, y]) => {
    const squeeze = Math.cos((y * Math.PI) / 180);
    let nearest = 0;
    let least = Infinity;
    for (let i = 0; i < xs.length; i++) {
      const distance = ((xs[i] - x) * squeeze) ** 2 + (ys[i] - y) ** 2;
      if (distance < least) {
        nearest = i;
        least = distance;
      }
    }
    return lines[nearest] ?? 1;
  };
}
