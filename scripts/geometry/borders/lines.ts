// The lines of a border: joined end to end, and compared by where they run rather than by their vertices.

import { lengthOf } from "../measure.js";
import { EdgeIndex } from "../points/nearest-edge.js";
import { type Line, toPositions } from "../shape.js";

/** In meters: how far a line may stray and still be the same. Rounding moves a vertex by a centimeter. */
const STRAY = 0.03;
/** In meters: how far it may end short or long. Its ends depend on the other borders that meet there. */
const END_SLACK = 0.5;

/** Joins each line to one that starts where it ends. */
export function joined(pieces: readonly Line[]): Line[] {
  const lines = joinedInOrder(pieces);
  const startOf = (line: Line): string => `${line[0]} ${line[1]}`;
  const endOf = (line: Line): string => `${line[line.length - 2]} ${line[line.length - 1]}`;
  const byStart = new Map(lines.map((line) => [startOf(line), line]));
  const ends = new Set(lines.map(endOf));
  const left = new Set(lines);
  const chains: Line[] = [];
  // Closed loops have no first line, and come last.
  for (const first of [...lines.filter((line) => !ends.has(startOf(line))), ...lines]) {
    const chain: Line[] = [];
    for (let line: Line | undefined = first; line && left.delete(line); line = byStart.get(endOf(line)))
      chain.push(line);
    if (chain.length > 0) chains.push(concatenated(chain));
  }
  return chains;
}

/** The stretches of a ring come in order, and most joins need no look-up. */
function joinedInOrder(lines: readonly Line[]): Line[] {
  const chains: Line[][] = [];
  for (const [i, line] of lines.entries()) {
    const before = lines[i - 1];
    if (i > 0 && before[before.length - 2] === line[0] && before[before.length - 1] === line[1])
      chains[chains.length - 1].push(line);
    else chains.push([line]);
  }
  return chains.map(concatenated);
}

function concatenated(chain: readonly Line[]): Line {
  const whole = new Float64Array(chain.reduce((sum, line) => sum + line.length - 2, 2));
  let end = 0;
  for (const line of chain) {
    whole.set(line, end);
    end += line.length - 2;
  }
  return whole;
}

export function runAlike(a: readonly Line[], b: readonly Line[]): boolean {
  const slack = 2 * END_SLACK * Math.max(a.length, b.length);
  return Math.abs(lengthOf(a) - lengthOf(b)) <= slack && liesOn(a, b) && liesOn(b, a);
}

function liesOn(lines: readonly Line[], others: readonly Line[]): boolean {
  const index = new EdgeIndex(others);
  return lines.every((line) => {
    const vertices = toPositions(line);
    const ends = [vertices[0], vertices[vertices.length - 1]];
    const middles = vertices
      .slice(1)
      .map(([x, y], i): [number, number] => [(x + line[2 * i]) / 2, (y + line[2 * i + 1]) / 2]);
    return [...vertices, ...middles].every((place) =>
      index.nearest(place, ends.some((end) => index.distance(end, place) <= END_SLACK) ? END_SLACK : STRAY),
    );
  });
}
