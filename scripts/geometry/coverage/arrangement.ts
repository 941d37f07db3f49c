// Many shapes overlaid at once on the 7-decimal grid, so that area can be handed from one to another face by face:
//
//     +——————+——+——————+          Each face knows the shapes that cover it. Give the middle one to A, trace A's faces
//     |  A   |  |  B   |          and B's, and the two have the very same vertices along their border, because
//     +——————+——+——————+          both outlines come from one graph.
//
// Nothing is rounded afterward, so what is traced is valid and can be stored as it is.

import { remember } from "../../collections.js";
import { GRID } from "../canonical.js";
import { metersPerDegree } from "../measure.js";
import type { Line, Polygon, Shape } from "../shape.js";
import { distinct } from "./edge-cancellation.js";
import { noded } from "./noding.js";
import { Outliner } from "./outlines.js";
import { NONE, PlanarGraph } from "./planar-graph.js";

/** Sets of members are known by number, as a million edges share a few thousand of them. The empty set is 0. */
class Sets {
  readonly members: number[][] = [[]];
  private readonly numbers = new Map<string, number>([["", 0]]);
  private readonly results = new Map<number, number>();
  private last = { key: 0, result: 0 };

  of(members: number[]): number {
    return remember(this.numbers, members.join(), () => this.members.push(members) - 1);
  }

  /** The members that are in just one of the two. */
  toggled(a: number, b: number): number {
    if (a === 0 || b === 0) return a + b;
    const key = a * 2 ** 26 + b;
    if (key !== this.last.key) {
      const [one, other] = [this.members[a], this.members[b]];
      const alone = (member: number): boolean => one.includes(member) !== other.includes(member);
      const make = (): number => this.of([...one, ...other].filter(alone).sort((x, y) => x - y));
      this.last = { key, result: remember(this.results, key, make) };
    }
    return this.last.result;
  }
}

export class Arrangement<M extends { shape: Shape }> {
  readonly graph: PlanarGraph;
  readonly outliner: Outliner;
  /** For each face, a number that it shares with those that the same members cover. */
  readonly coverOf: Int32Array;
  /** The vertices that noding put into an edge, and the members whose edge it was. */
  readonly inserted = new Map<number, M[]>();
  private readonly sets = new Sets();
  private readonly lists: M[][] = [];
  /** For each edge: the members whose outlines it is in, the first given edge that it is part of, and whether it is a cut. */
  private readonly ownerSets: Int32Array;
  private readonly sources: Int32Array;
  private readonly cutEdges: Uint8Array;
  private readonly stamps: Int32Array;
  private stamp = 0;
  private byMember?: Map<M, number[]>;

  /** Lists of members keep the order given here. `cuts` are lines that divide faces and cover nothing. `scale` is pixels to a degree. */
  constructor(
    private readonly members: readonly M[],
    cuts: readonly Line[] = [],
    private readonly scale = GRID,
  ) {
    const { lines, owners } = this.distinctEdges(cuts);
    const linework = noded(lines, scale);
    this.graph = new PlanarGraph(linework);
    const { halfEdges, faces } = this.graph;
    this.ownerSets = new Int32Array(halfEdges / 2);
    this.sources = new Int32Array(halfEdges / 2).fill(NONE);
    this.cutEdges = new Uint8Array(halfEdges / 2);
    this.attribute(linework.sources, owners);
    // Crossing an edge enters or leaves each member whose outline it is in.
    this.coverOf = this.graph.label((set, half) => this.sets.toggled(set, this.ownerSets[half >> 1]));
    this.outliner = new Outliner(this.graph, scale);
    this.stamps = new Int32Array(faces);
  }

  /** Tells each edge of the graph where it came from. */
  private attribute(sources: Int32Array, owners: Int32Array): void {
    const { halves, origins } = this.graph;
    for (let i = 0; i < halves.length; i++) {
      if (halves[i] === NONE) continue;
      const edge = halves[i] >> 1;
      const source = sources[i];
      const set = Math.max(owners[source], 0);
      if (owners[source] === NONE) this.cutEdges[edge] = 1;
      if (this.sources[edge] === NONE) this.sources[edge] = source;
      this.ownerSets[edge] = this.sets.toggled(this.ownerSets[edge], set);
      if (i > 0 && sources[i - 1] === source)
        remember(this.inserted, origins[halves[i]], () => []).push(...this.listOf(set));
    }
  }

  /** Each edge once, with the set of its owners by the number of its first vertex, or NONE for a cut. */
  private distinctEdges(cuts: readonly Line[]): { lines: Line[]; owners: Int32Array } {
    const rings = this.members.flatMap(({ shape }, member) => {
      const set = this.sets.of([member]);
      return shape.flat().map((line) => ({ line, set }));
    });
    const firsts = new Int32Array(rings.reduce((sum, { line }) => sum + line.length / 2, 0));
    const lines = distinct(
      rings.map(({ line }) => line),
      firsts,
    );
    const size = (some: readonly Line[]): number => some.reduce((sum, line) => sum + line.length / 2, 0);
    const owners = new Int32Array(size(lines) + size(cuts)).fill(NONE, size(lines));
    // An edge's place among the distinct lines. Each of those has one more vertex than it has edges.
    const places = new Int32Array(firsts.length);
    let [edge, place, line, lineEnd] = [0, 0, 0, size(lines.slice(0, 1))];
    for (const ring of rings) {
      for (const last = edge + ring.line.length / 2 - 1; edge < last; edge++) {
        if (firsts[edge] === edge) {
          if (place === lineEnd - 1) lineEnd = ++place + lines[++line].length / 2;
          places[edge] = place++;
        }
        const at = places[firsts[edge]];
        owners[at] = this.sets.toggled(owners[at], ring.set);
      }
      edge++;
    }
    return { lines: [...lines, ...cuts], owners };
  }

  private listOf(set: number): M[] {
    this.lists[set] ??= this.sets.members[set].map((member) => this.members[member]);
    return this.lists[set];
  }

  covering(face: number): readonly M[] {
    return this.listOf(this.coverOf[face]);
  }

  facesOf(member: M): readonly number[] {
    if (!this.byMember) {
      this.byMember = new Map(this.members.map((each) => [each, []]));
      for (let face = 1; face < this.graph.faces; face++) {
        for (const each of this.covering(face)) this.byMember.get(each)?.push(face);
      }
    }
    return this.byMember.get(member) ?? [];
  }

  /** The members whose outlines run along a half-edge. */
  owners(half: number): readonly M[] {
    return this.listOf(this.ownerSets[half >> 1]);
  }

  isCut(half: number): boolean {
    return this.cutEdges[half >> 1] === 1;
  }

  /** Whether two half-edges are parts of one given edge. */
  inLine(a: number, b: number): boolean {
    return this.sources[a >> 1] === this.sources[b >> 1];
  }

  /** The face on the right of a half-edge. */
  across(half: number): number {
    return this.graph.faceOf[half ^ 1];
  }

  /** In degrees. */
  edge(half: number): Line {
    const { xs, ys, origins } = this.graph;
    const [from, to] = [origins[half], origins[half ^ 1]];
    return Float64Array.of(xs[from], ys[from], xs[to], ys[to]).map((pixels) => pixels / this.scale);
  }

  /** In meters. */
  lengthOf(half: number): number {
    const { xs, ys, origins } = this.graph;
    const [from, to] = [origins[half], origins[half ^ 1]];
    const [east, north] = metersPerDegree(ys[from] / this.scale);
    return Math.hypot((xs[to] - xs[from]) * east, (ys[to] - ys[from]) * north) / this.scale;
  }

  /** The groups of faces that are joined by their edges, other than by cuts if those `divide`. */
  pieces(faces: Iterable<number>, divide = false): number[][] {
    const { stamps } = this;
    const waiting = ++this.stamp;
    const all = [...faces];
    for (const face of all) stamps[face] = waiting;
    const pieces: number[][] = [];
    for (const seed of all) {
      if (stamps[seed] !== waiting) continue;
      const piece = [seed];
      stamps[seed] = 0;
      for (const face of piece) {
        for (const half of this.graph.around(face)) {
          const other = this.across(half);
          if (stamps[other] !== waiting || (divide && this.isCut(half))) continue;
          stamps[other] = 0;
          piece.push(other);
        }
      }
      pieces.push(piece);
    }
    return pieces;
  }

  /** The half-edges that have one of the faces on their left, and none on their right. */
  border(faces: readonly number[]): number[] {
    const inside = ++this.stamp;
    for (const face of faces) this.stamps[face] = inside;
    const border: number[] = [];
    for (const face of faces) {
      for (const half of this.graph.around(face)) if (this.stamps[this.across(half)] !== inside) border.push(half);
    }
    return border;
  }

  polygon(piece: readonly number[]): Polygon {
    return this.outliner.polygon(piece);
  }

  shape(faces: Iterable<number>): Shape {
    return this.pieces(faces).map((piece) => this.polygon(piece));
  }
}
