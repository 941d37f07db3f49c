// Which polygon holds a point? This runs in the map page too, so it needs no GEOS.
//
// A ray is cast east. Each edge is read from its southern end, whichever way its ring runs, so two polygons that
// share it reach the same answer to the last bit: a point on the edge is in exactly one of them, the one to its east
// or, on a level edge, to its north. Neighbors that do not share their vertices leave hairlines between them, and a
// point in one goes to the nearest.

import Flatbush from "flatbush";
import type { BBox } from "../bbox.js";
import { SHORTEST_DEGREE } from "../bbox.js";
import { metersPerDegree } from "../measure.js";
import type { Shape } from "../shape.js";
import { squaredDistanceToSegment } from "./distance.js";

/** A shape's edges, listed under each horizontal band that they reach into. */
class Bands {
  private readonly xy: Float64Array;
  private readonly starts: Int32Array;
  private readonly edges: Int32Array;
  private readonly south: number;
  private readonly scale: number;
  private readonly last: number;

  constructor(shape: Shape, [, south, , north]: BBox) {
    const rings = shape.flat();
    this.xy = new Float64Array(rings.reduce((sum, ring) => sum + ring.length, 0));
    const offsets: number[] = [];
    let end = 0;
    let climb = 0;
    for (const ring of rings) {
      this.xy.set(ring, end);
      for (let i = 0; i + 3 < ring.length; i += 2) {
        offsets.push(end + i);
        climb += Math.abs(ring[i + 3] - ring[i + 1]);
      }
      end += ring.length;
    }
    // As many bands as keep an edge in two of them on average.
    this.last = Math.floor((offsets.length * (north - south)) / climb) || 0;
    this.south = south;
    this.scale = this.last / (north - south) || 0;
    const eachBand = (visit: (band: number, offset: number) => void): void => {
      for (const i of offsets) {
        const [a, b] = [this.bandOf(this.xy[i + 1]), this.bandOf(this.xy[i + 3])];
        for (let band = Math.min(a, b); band <= Math.max(a, b); band++) visit(band, i);
      }
    };
    const starts = new Int32Array(this.last + 2);
    eachBand((band) => starts[band + 1]++);
    for (let band = 0; band <= this.last; band++) starts[band + 1] += starts[band];
    const next = starts.slice();
    const edges = new Int32Array(starts[this.last + 1]);
    eachBand((band, offset) => {
      edges[next[band]++] = offset;
    });
    [this.starts, this.edges] = [starts, edges];
  }

  private bandOf(y: number): number {
    return Math.max(0, Math.min(this.last, Math.floor((y - this.south) * this.scale)));
  }

  holds(x: number, y: number): boolean {
    const { xy, edges, starts } = this;
    const band = this.bandOf(y);
    let inside = false;
    for (let k = starts[band]; k < starts[band + 1]; k++) {
      const i = edges[k];
      if (xy[i + 1] > y === xy[i + 3] > y) continue;
      const low = xy[i + 1] > y ? i + 2 : i;
      const high = 2 * i + 2 - low;
      if ((x - xy[low]) * (xy[high + 1] - xy[low + 1]) < (y - xy[low + 1]) * (xy[high] - xy[low])) inside = !inside;
    }
    return inside;
  }

  /** Meters to the nearest edge, or Infinity if that is more than `reach`. */
  distance(x: number, y: number, reach: number): number {
    const { xy, edges, starts } = this;
    const [east, north] = metersPerDegree(y);
    let least = Infinity;
    for (let k = starts[this.bandOf(y - reach / north)]; k < starts[this.bandOf(y + reach / north) + 1]; k++) {
      const i = edges[k];
      const [dx, dy] = [(xy[i + 2] - xy[i]) * east, (xy[i + 3] - xy[i + 1]) * north];
      const [px, py] = [(x - xy[i]) * east, (y - xy[i + 1]) * north];
      least = Math.min(least, Math.sqrt(squaredDistanceToSegment(px, py, dx, dy)));
    }
    return least <= reach ? least : Infinity;
  }
}

const UNKNOWN = 0;
const CROSSED = -1;
/** Small enough to stay in the processor's cache. */
const RASTER_SIDE = 1024;
const MAX_ANSWERS = 2 ** 15 - 1;
/** After this many places, a raster pays for itself. */
const MANY = 20_000;

/** A grid over a layer. Every place in a cell that no edge comes near has the same answer, so one place can speak for it. */
class Raster {
  readonly cells = new Int16Array(RASTER_SIDE * RASTER_SIDE);
  private readonly west: number;
  private readonly south: number;
  private readonly across: number;
  private readonly up: number;

  constructor(owners: readonly { shape: Shape }[], { minX, minY, maxX, maxY }: Flatbush, margin: number) {
    [this.west, this.south] = [minX - 2 * margin, minY - 2 * margin];
    [this.across, this.up] = [RASTER_SIDE / (maxX - minX + 4 * margin), RASTER_SIDE / (maxY - minY + 4 * margin)];
    for (const ring of owners.flatMap(({ shape }) => shape.flat())) {
      for (let i = 2; i < ring.length; i += 2) {
        const first = Math.floor((Math.min(ring[i - 2], ring[i]) - margin - this.west) * this.across);
        const last = Math.floor((Math.max(ring[i - 2], ring[i]) + margin - this.west) * this.across);
        const top = Math.floor((Math.max(ring[i - 1], ring[i + 1]) + margin - this.south) * this.up);
        for (
          let row = Math.floor((Math.min(ring[i - 1], ring[i + 1]) - margin - this.south) * this.up);
          row <= top;
          row++
        ) {
          for (let column = first; column <= last; column++) this.cells[row * RASTER_SIDE + column] = CROSSED;
        }
      }
    }
  }

  /** -1 when an edge is near, or the place is off the grid. */
  clearCellAt(x: number, y: number): number {
    const column = Math.floor((x - this.west) * this.across);
    const row = Math.floor((y - this.south) * this.up);
    const cell = row * RASTER_SIDE + column;
    return column >= 0 && column < RASTER_SIDE && row >= 0 && row < RASTER_SIDE && this.cells[cell] !== CROSSED
      ? cell
      : -1;
  }

  /** No edge parts a clear cell from the clear cells beside it, so they take its answer. */
  fillRow(cell: number, answer: number): void {
    const { cells } = this;
    const rowStart = cell - (cell % RASTER_SIDE);
    for (let i = cell; i < rowStart + RASTER_SIDE && cells[i] === UNKNOWN; i++) cells[i] = answer;
    for (let i = cell - 1; i >= rowStart && cells[i] === UNKNOWN; i--) cells[i] = answer;
  }
}

/** In meters: the least that counts as being on a border. */
const ON_THE_LINE = 0.001;
const HALF_THE_EQUATOR = 20_000_000;

/** Finds places in one layer. */
export class Locator<T extends { shape: Shape; box: BBox }> {
  private readonly index?: Flatbush;
  private readonly bands: Bands[] = [];
  private readonly reach: number;
  private asked = 0;
  private raster?: Raster;
  private readonly answers: (readonly T[])[] = [];
  private readonly numbers = new Map<T | undefined, number>();

  /** Ties go to the earlier of `owners`. `tolerance` is the width in meters up to which a gap or overlap is a border. */
  constructor(
    private readonly owners: readonly T[],
    tolerance: number,
  ) {
    this.reach = Math.max(tolerance / 2, ON_THE_LINE);
    if (owners.length === 0) return;
    this.index = new Flatbush(owners.length, 8);
    for (const { box } of owners) this.index.add(...box);
    this.index.finish();
  }

  /** The owners whose boxes meet a box, in their order. */
  near([west, south, east, north]: BBox): T[] {
    return (this.index?.search(west, south, east, north) ?? []).sort((a, b) => a - b).map((i) => this.owners[i]);
  }

  /** One owner for a place inside it or on a border, none in a gap, and several in an overlap. */
  locate(x: number, y: number): readonly T[] {
    if (++this.asked === MANY && this.index)
      this.raster = new Raster(this.owners, this.index, this.reach / SHORTEST_DEGREE);
    const cell = this.raster?.clearCellAt(x, y) ?? -1;
    if (cell < 0 || this.answers.length === MAX_ANSWERS) return this.search(x, y);
    const raster = this.raster as Raster;
    if (raster.cells[cell] === UNKNOWN) raster.fillRow(cell, this.numberOf(this.search(x, y)));
    return this.answers[raster.cells[cell] - 1];
  }

  /** The nearest of the owners that are `wanted`, to a place that is in none of them. */
  nearest(x: number, y: number, wanted: (owner: T) => boolean): { owner: T; meters: number } | undefined {
    for (let reach = 10; reach < 2 * HALF_THE_EQUATOR; reach *= 2) {
      const margin = reach / SHORTEST_DEGREE;
      const [first] = (this.index?.search(x - margin, y - margin, x + margin, y + margin) ?? [])
        .filter((i) => wanted(this.owners[i]))
        .map((i) => ({ i, meters: this.bandsOf(i).distance(x, y, reach) }))
        .filter(({ meters }) => meters < Infinity)
        .sort((a, b) => a.meters - b.meters || a.i - b.i);
      if (first) return { owner: this.owners[first.i], meters: first.meters };
    }
    return undefined;
  }

  /** A small number for an answer, from 1, so that a cell of the raster can hold it. */
  private numberOf(answer: readonly T[]): number {
    const known = answer.length <= 1 ? this.numbers.get(answer[0]) : undefined;
    if (known) return known;
    if (answer.length <= 1) this.numbers.set(answer[0], this.answers.length + 1);
    return this.answers.push(answer);
  }

  private search(x: number, y: number): T[] {
    const margin = this.reach / SHORTEST_DEGREE;
    const candidates = this.index?.search(x - margin, y - margin, x + margin, y + margin) ?? [];
    const holders = candidates.filter((i) => this.bandsOf(i).holds(x, y));
    if (holders.length === 1) return [this.owners[holders[0]]];

    const measured = (holders.length > 0 ? holders : candidates)
      .sort((a, b) => a - b)
      .map((i) => ({ owner: this.owners[i], distance: this.bandsOf(i).distance(x, y, this.reach) }));
    if (holders.length === 0) {
      const within = measured.filter(({ distance }) => distance < Infinity);
      return within.length > 0 ? [within.reduce((a, b) => (b.distance < a.distance ? b : a)).owner] : [];
    }
    const deep = measured.filter(({ distance }) => distance === Infinity);
    return (deep.length > 0 ? deep : [measured.reduce((a, b) => (b.distance > a.distance ? b : a))]).map(
      ({ owner }) => owner,
    );
  }

  private bandsOf(i: number): Bands {
    this.bands[i] ??= new Bands(this.owners[i].shape, this.owners[i].box);
    return this.bands[i];
  }
}
