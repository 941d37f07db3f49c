// From faces back to shapes. Noding has put a vertex wherever one line met another, and most of those are not wanted:
//
//     B  \    /\                 A's line was kept and B's dropped, so the places where they crossed are corners of
//     A ——v——v——v——+———          nothing, and A stays as it was drawn. The junction with C stays, on both sides.
//          \/    \ | C
//
// Away from the faces that changed hands, a record gets back exactly the vertices that it had.

import { remember } from "../collections.js";
import { canonicalOrder } from "../geometry/canonical.js";
import type { Arrangement } from "../geometry/coverage/arrangement.js";
import type { Loop } from "../geometry/coverage/outlines.js";
import { identical, type Shape } from "../geometry/shape.js";
import { validityError } from "../geometry/validity/make-valid.js";
import type { BoundaryFile } from "../repository/dataset.js";
import { PROVISIONING } from "../standards/profile.js";
import { inForce } from "../standards/time-span.js";
import { type Allotment, EXTENT, isFile, isRecord, type Member } from "./allotment.js";
import type { Stage } from "./stages.js";

type Edits = Map<Allotment, ReturnType<Allotment["edits"]>>;

interface Terms {
  mayEdit(file: BoundaryFile): boolean;
  matches?(owners: readonly Member[]): boolean;
}

/** In pixels: as far as noding is taken to have bent an edge. */
const MAX_BEND = 2;

/** The stages of each file whose shape changes. */
export function retraced(
  terms: Terms,
  overlay: Arrangement<Member>,
  allotments: Allotment[],
): Map<BoundaryFile, Stage[]> {
  const edits: Edits = new Map(allotments.map((allotment) => [allotment, allotment.edits()]));
  const edited = [...edits.values()].flatMap((byFile) => [...byFile.keys()]);
  const tracer = new Tracer(terms, overlay, allotments, edits);
  const stages = new Map<BoundaryFile, Stage[]>();
  for (const file of new Set([...edited, ...tracer.mayNeedVertices()])) {
    const shapes = new Map<string, Shape>();
    const own = allotments
      .filter(({ span }) => inForce(file.span, span.from))
      .map((allotment) => {
        const { gained = [], lost = [] } = edits.get(allotment)?.get(file) ?? {};
        const gone = new Set(lost);
        const faces = (): number[] => [...overlay.facesOf(file).filter((face) => !gone.has(face)), ...gained];
        const shape = remember(shapes, `${gained.toSorted()} ${lost.toSorted()}`, () => tracer.shape(file, faces()));
        // A record that is thinner than the grid has no faces, and is for a person to delete.
        return { span: allotment.span, shape: shape.length === 0 && lost.length === 0 ? file.shape : shape };
      });
    if (own.some(({ shape }) => !identical(shape, file.shape))) stages.set(file, own);
  }
  return stages;
}

const layerOf = (member: Member): string => (isRecord(member) ? member.layer.id : EXTENT);
const isFrame = (member: Member): boolean => [PROVISIONING, EXTENT].includes(layerOf(member));

class Tracer {
  private readonly changedFaces = new Set<number>();
  /** The vertices at which lines are to be made to match. */
  private readonly active: Uint8Array;
  private readonly outlines = new Map<number, BoundaryFile[]>();

  constructor(
    private readonly terms: Terms,
    private readonly overlay: Arrangement<Member>,
    private readonly allotments: Allotment[],
    edits: Edits,
  ) {
    const { graph } = overlay;
    this.active = new Uint8Array(graph.vertices);
    for (const byFile of edits.values()) {
      for (const { gained, lost } of byFile.values())
        for (const face of gained.concat(lost)) this.changedFaces.add(face);
    }
    for (let half = 0; half < graph.halfEdges; half++) {
      if (!overlay.inserted.has(graph.origins[half])) continue;
      if (this.changedFaces.has(graph.faceOf[half]) || terms.matches?.(overlay.owners(half))) {
        this.active[graph.origins[half]] = 1;
      }
    }
  }

  /** The files that may gain or drop a vertex although they keep their faces. */
  mayNeedVertices(): Set<BoundaryFile> {
    const { graph } = this.overlay;
    const files = new Set<BoundaryFile>();
    for (let half = 0; half < graph.halfEdges; half++) {
      if (!this.active[graph.origins[half]]) continue;
      // A part that noding has closed up altogether owns no edge any more.
      const lacking = this.overlay.inserted.get(graph.origins[half]) ?? [];
      for (const owner of [...this.overlay.owners(half), ...lacking])
        if (isFile(owner) && this.terms.mayEdit(owner)) files.add(owner);
    }
    return files;
  }

  shape(file: BoundaryFile, faces: number[]): Shape {
    const { outliner } = this.overlay;
    const tidy = this.overlay
      .pieces(faces)
      .map((piece) => outliner.rings(piece, (loop) => outliner.line(this.corners(file, loop))));
    // Straightening an edge can carry it over a vertex of the same shape. With every vertex, a shape is always valid.
    return canonicalOrder(validityError(tidy) ? this.overlay.shape(faces) : tidy);
  }

  /** The half-edges of a loop that start at a vertex which the file is to have. */
  private corners(file: BoundaryFile, loop: Loop): Loop {
    const wanted = loop.map((half, i) => Number(this.keeps(file, loop[(i + loop.length - 1) % loop.length], half)));
    const kept = [...loop.keys()].filter((i) => wanted[i]);
    if (kept.length < 3) return loop;
    // Where noding closed a spike, the outline turns at a vertex that was only inserted.
    for (const [k, from] of kept.entries()) {
      const to = kept[k + 1] ?? kept[0] + loop.length;
      let strays = false;
      for (let i = from + 1; i < to; i++)
        strays ||= this.isOff(loop[from], loop[to % loop.length], loop[i % loop.length]);
      for (let i = from + 1; strays && i < to; i++) wanted[i % loop.length] = 1;
    }
    return loop.filter((_, i) => wanted[i]);
  }

  /** Whether the start of `half` lies away from the edge that joins the starts of the other two. */
  private isOff(from: number, to: number, half: number): boolean {
    const { xs, ys, origins } = this.overlay.graph;
    const [a, b, v] = [origins[from], origins[to], origins[half]];
    const [dx, dy, px, py] = [xs[b] - xs[a], ys[b] - ys[a], xs[v] - xs[a], ys[v] - ys[a]];
    const isBeyond = px * (px - dx) > 0 || py * (py - dy) > 0;
    return isBeyond || Math.abs(dx * py - dy * px) > MAX_BEND * Math.hypot(dx, dy);
  }

  private keeps(file: BoundaryFile, arriving: number, leaving: number): boolean {
    const { overlay } = this;
    const vertex = overlay.graph.origins[leaving];
    const lacking = overlay.inserted.get(vertex);
    if (!lacking) return true;
    if (!this.active[vertex]) return !lacking.includes(file);

    // Police and fire lines need not match each other, unless it is along a line that both must follow.
    const [one, other] = [this.outlinesAlong(arriving), this.outlinesAlong(leaving)];
    const framed = one.some(isFrame) || other.some(isFrame);
    const concerns = (each: BoundaryFile): boolean => framed || layerOf(each) === layerOf(file);
    const others = this.othersAt(arriving, leaving);
    const turns = (each: BoundaryFile): boolean => one.includes(each) !== other.includes(each) || others.includes(each);
    const isJunction = [...one, ...other].some((each) => concerns(each) && turns(each));
    // The line is that of the highest authority that ran along it before, and still does.
    const author = overlay
      .owners(arriving)
      .filter(isFile)
      .find(
        (each) =>
          concerns(each) && overlay.owners(leaving).includes(each) && one.includes(each) && other.includes(each),
      );
    if (author && !(isJunction && this.terms.mayEdit(author))) return !lacking.includes(author);
    return isJunction || !overlay.inLine(arriving, leaving);
  }

  /** The files whose outlines will run along the other edges at the vertex between two half-edges. */
  private othersAt(arriving: number, leaving: number): BoundaryFile[] {
    const { next } = this.overlay.graph;
    const files: BoundaryFile[] = [];
    for (let half = next[leaving ^ 1]; half !== leaving; half = next[half ^ 1]) {
      if (half !== (arriving ^ 1)) files.push(...this.outlinesAlong(half));
    }
    return files;
  }

  /** The files whose outlines will run along an edge, at any time. */
  private outlinesAlong(half: number): BoundaryFile[] {
    return remember(this.outlines, half >> 1, () => {
      const [left, right] = [this.overlay.graph.faceOf[half], this.overlay.across(half)];
      if (!this.changedFaces.has(left) && !this.changedFaces.has(right))
        return this.overlay.owners(half).filter(isFile);
      const files = new Set<BoundaryFile>();
      for (const allotment of this.allotments) {
        for (const layer of [EXTENT, PROVISIONING, ...allotment.serviceLayers]) {
          const [a, b] = [allotment.holders(layer, left), allotment.holders(layer, right)];
          for (const file of a) if (!b.includes(file)) files.add(file);
          for (const file of b) if (!a.includes(file)) files.add(file);
        }
      }
      return [...files];
    });
  }
}
