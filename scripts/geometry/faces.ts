// The faces of noded lines. Each edge is two half-edges, one each way. Following a half-edge and always taking the
// sharpest left turn walks once around the face on its left:
//
//     +———————————+          Where a walk comes back to a vertex, the loop that it has made is cut off.
//     |  +———+    |          One that runs anticlockwise is the face's shell, and the others are its holes.
//     |  +———+————+          A loose end, or a bridge such as this one, makes a loop of two edges, and is dropped.
//     +———————————+
//
// A walk with no shell has gone around the outside of an island of lines, which is a hole in the face around it.
// GEOS does the same several times more slowly in WebAssembly, and still takes what cannot be noded here.

import { orient2d } from "robust-predicates";
import { type Box, boxOf, indexBoxes } from "./box.js";
import { distinct } from "./edges.js";
import type { Linework } from "./near-edges.js";
import { noded } from "./noding.js";
import { geosFaces } from "./overlay.js";
import { type Line, type Polygon, type Position, signedArea } from "./shape.js";
import { holdersOf } from "./winding.js";

/** The bounded faces into which lines cut the plane. Faces that meet share their vertices exactly. */
export function facesOf(lines: readonly Line[]): Polygon[] {
  if (lines.length === 0) return [];
  const once = distinct(lines);
  const linework = noded(once);
  return linework ? traced(new Graph(linework)) : geosFaces(once);
}

/** Half-edges 2e and 2e + 1 are edge e's two directions. */
class Graph {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** The vertex that each half-edge leaves. */
  readonly origins: Int32Array;
  /** The half-edge that follows each around its face, or -1 for an edge that repeats another. */
  readonly next: Int32Array;
  /** One vertex for all that are joined to each other. */
  private readonly islands: Int32Array;
  vertices = 0;
  halfEdges = 0;

  constructor({ xy, ends }: Linework) {
    const most = xy.length / 2;
    this.xs = new Float64Array(most);
    this.ys = new Float64Array(most);
    this.origins = new Int32Array(2 * most);
    this.islands = new Int32Array(most);
    const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * most + 2)));
    const bits = new Int32Array(xy.buffer, xy.byteOffset, 2 * xy.length);
    let i = 0;
    for (const end of ends) {
      for (let last = -1; i < end; i += 2) {
        const mixed =
          Math.imul(bits[2 * i] ^ Math.imul(bits[2 * i + 1], 0x632be5ab), 0x9e3779b1) ^
          Math.imul(bits[2 * i + 2] + bits[2 * i + 3], 0x85ebca6b);
        // Zero has two spellings, which must meet in one slot.
        const vertex = this.vertexAt(
          xy[i],
          xy[i + 1],
          table,
          xy[i] === 0 || xy[i + 1] === 0 ? 0 : mixed ^ (mixed >>> 15),
        );
        if (last >= 0 && last !== vertex) this.join(last, vertex);
        last = vertex;
      }
    }
    this.next = new Int32Array(this.halfEdges).fill(-1);
    this.link();
  }

  islandOf(vertex: number): number {
    const { islands } = this;
    let root = vertex;
    while (islands[root] !== root) {
      islands[root] = islands[islands[root]];
      root = islands[root];
    }
    return root;
  }

  private vertexAt(x: number, y: number, table: Int32Array, hash: number): number {
    const mask = table.length - 1;
    let slot = hash & mask;
    for (; table[slot] > 0; slot = (slot + 1) & mask) {
      if (this.xs[table[slot] - 1] === x && this.ys[table[slot] - 1] === y) return table[slot] - 1;
    }
    const vertex = this.vertices++;
    this.xs[vertex] = x;
    this.ys[vertex] = y;
    this.islands[vertex] = vertex;
    table[slot] = vertex + 1;
    return vertex;
  }

  private join(a: number, b: number): void {
    this.origins[this.halfEdges++] = a;
    this.origins[this.halfEdges++] = b;
    this.islands[this.islandOf(b)] = this.islandOf(a);
  }

  private link(): void {
    const { origins, next } = this;
    const starts = new Int32Array(this.vertices + 2);
    for (let half = 0; half < this.halfEdges; half++) starts[origins[half] + 2]++;
    for (let vertex = 2; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
    const leaving = new Int32Array(this.halfEdges);
    for (let half = 0; half < this.halfEdges; half++) leaving[starts[origins[half] + 1]++] = half;

    for (let vertex = 0; vertex < this.vertices; vertex++) {
      const first = starts[vertex];
      const count = this.sortAround(vertex, leaving, first, starts[vertex + 1]);
      // Arriving against one of them, the sharpest left turn is the one before it.
      for (let k = 0; k < count; k++) next[leaving[first + k] ^ 1] = leaving[first + ((k + count - 1) % count)];
    }
  }

  /** Sorts the half-edges anticlockwise, keeps the first of any that are the same, and says how many are left. */
  private sortAround(vertex: number, leaving: Int32Array, first: number, end: number): number {
    const { origins } = this;
    if (end - first === 2 && origins[leaving[first] ^ 1] !== origins[leaving[first + 1] ^ 1]) return 2;
    let last = first;
    for (let i = first; i < end; i++) {
      const half = leaving[i];
      let k = first;
      while (k < last && origins[leaving[k] ^ 1] !== origins[half ^ 1]) k++;
      if (k < last) continue;
      for (k = last++; k > first && this.isBefore(vertex, origins[half ^ 1], origins[leaving[k - 1] ^ 1]); k--)
        leaving[k] = leaving[k - 1];
      leaving[k] = half;
    }
    return last - first;
  }

  /** Whether `a` comes before `b` on turning anticlockwise from east around `centre`. */
  private isBefore(centre: number, a: number, b: number): boolean {
    const { xs, ys } = this;
    const aAbove = ys[a] > ys[centre] || (ys[a] === ys[centre] && xs[a] > xs[centre]);
    const bAbove = ys[b] > ys[centre] || (ys[b] === ys[centre] && xs[b] > xs[centre]);
    return aAbove === bAbove ? this.turnsLeft(centre, a, b) : aAbove;
  }

  turnsLeft(a: number, b: number, c: number): boolean {
    const { xs, ys } = this;
    return orient2d(xs[a], ys[a], xs[b], ys[b], xs[c], ys[c]) < 0;
  }
}

interface Walk {
  shell?: Line;
  holes: Line[];
  island: number;
}

function traced(graph: Graph): Polygon[] {
  const { origins, next } = graph;
  const done = new Uint8Array(graph.halfEdges);
  const stack = new Int32Array(graph.vertices + 1);
  /** Each vertex's place on the stack, plus one. */
  const places = new Int32Array(graph.vertices);
  const walks: Walk[] = [];
  // All the rings share one buffer: thousands of small ones would be slow to make and to collect.
  const memory = new Float64Array(3 * graph.halfEdges);
  let used = 0;
  const allot = (length: number): Line => {
    used += length;
    return memory.subarray(used - length, used);
  };
  for (let start = 0; start < graph.halfEdges; start++) {
    if (done[start] || next[start] < 0) continue;
    const walk: Walk = { shell: undefined, holes: [], island: graph.islandOf(origins[start]) };
    let height = 1;
    stack[0] = origins[start];
    places[origins[start]] = 1;
    for (let half = start; !done[half]; half = next[half]) {
      done[half] = 1;
      const vertex = origins[half ^ 1];
      const place = places[vertex];
      if (place === 0) {
        stack[height++] = vertex;
        places[vertex] = height;
        continue;
      }
      if (height - place > 1) addLoop(walk, graph, stack.subarray(place - 1, height), allot);
      while (height > place) places[stack[--height]] = 0;
    }
    places[origins[start]] = 0;
    walks.push(walk);
  }
  return withIslands(walks);
}

function addLoop(walk: Walk, graph: Graph, loop: Int32Array, allot: (length: number) => Line): void {
  const { xs, ys } = graph;
  const { length } = loop;
  const ring = allot(2 * length + 2);
  let west = 0;
  for (let i = 0; i <= length; i++) {
    const vertex = loop[i % length];
    ring[2 * i] = xs[vertex];
    ring[2 * i + 1] = ys[vertex];
    if (xs[vertex] < ring[2 * west] || (xs[vertex] === ring[2 * west] && ys[vertex] < ring[2 * west + 1])) west = i;
  }
  // A loop turns the same way as it does at its westernmost vertex, which is exact where its area would not be.
  if (graph.turnsLeft(loop[(west + length - 1) % length], loop[west], loop[(west + 1) % length])) walk.shell = ring;
  else walk.holes.push(ring);
}

function withIslands(walks: Walk[]): Polygon[] {
  const faces = walks.filter((walk): walk is Required<Walk> => walk.shell !== undefined);
  const outsides = walks.filter(({ shell, holes }) => !shell && holes.length > 0);
  const corners = outsides.map(({ holes }): Position => [holes[0][0], holes[0][1]]);
  const search = indexBoxes(corners.map((point): Box => [point[0], point[1], point[0], point[1]]));
  // Most faces are slivers, with no island near but their own.
  const roomy = faces
    .filter(({ shell, island }) => search(boxOf([shell])).some((i) => outsides[i].island !== island))
    .map((face) => ({ face, shape: [[face.shell]], box: boxOf([face.shell]), size: signedArea(face.shell) }))
    .sort((a, b) => a.size - b.size);
  holdersOf(roomy, corners).forEach((around, i) => {
    const smallest = around.find(({ face }) => face.island !== outsides[i].island);
    for (const hole of outsides[i].holes) smallest?.face.holes.push(hole);
  });
  return faces.map(({ shell, holes }) => [shell].concat(holes));
}
