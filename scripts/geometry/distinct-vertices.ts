import type { Line } from "./shape.js";

/**
 * Moves the lines with one call to `move`, which gets each distinct vertex once. Neighbors share their vertices, and
 * so do layers, so there are several times fewer.
 */
export function moveDistinctVertices(lines: readonly Line[], move: (vertices: Line) => Line): Line[] {
  const total = lines.reduce((sum, line) => sum + line.length / 2, 0);
  const distinct = new Float64Array(2 * total);
  let end = 0;
  // A hash table with linear probing. A slot holds where its vertex ends in `distinct`, or 0.
  const bits = 32 - Math.clz32(1.5 * total + 1);
  const slots = new Uint32Array(2 ** bits);
  const places = lines.map((line) => {
    const words = new Int32Array(line.buffer, line.byteOffset, 2 * line.length);
    const own = new Uint32Array(line.length / 2);
    for (let i = 0; i < line.length; i += 2) {
      let slot = hashOf(words, 2 * i) >>> (32 - bits);
      while (slots[slot] > 0 && (distinct[slots[slot] - 2] !== line[i] || distinct[slots[slot] - 1] !== line[i + 1]))
        slot = (slot + 1) % slots.length;
      if (slots[slot] === 0) {
        distinct[end++] = line[i];
        distinct[end++] = line[i + 1];
        slots[slot] = end;
      }
      own[i / 2] = slots[slot] - 2;
    }
    return own;
  });
  const moved = move(distinct.subarray(0, end));
  return places.map((own) => {
    const line = new Float64Array(2 * own.length);
    for (let i = 0; i < own.length; i++) {
      line[2 * i] = moved[own[i]];
      line[2 * i + 1] = moved[own[i] + 1];
    }
    return line;
  });
}

/** Of the four words that a vertex takes. */
function hashOf(words: Int32Array, start: number): number {
  let hash = 0;
  for (let i = start; i < start + 4; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
  return hash;
}
