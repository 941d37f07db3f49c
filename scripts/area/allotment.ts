import { groupBy, remember } from "../collections.js";
import type { Arrangement } from "../geometry/coverage/arrangement.js";
import type { Line, Shape } from "../geometry/shape.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { PROVISIONING } from "../standards/profile.js";
import { inForce, type Span } from "../standards/time-span.js";

/** A record, the extent, or an area that only marks faces. */
export interface Member {
  shape: Shape;
}

/** The extent is held like a layer of one record. No layer can have this name. */
export const EXTENT = "(extent)";

/** What the allotments of all periods share. */
export interface Setting {
  /** The part of the repository that is overlaid. Its records are in order of authority, the highest first. */
  dataset: Dataset;
  overlay: Arrangement<Member>;
  start: number;
  mayEdit(file: BoundaryFile, faces: readonly number[]): boolean;
  /** Asks for the overlay to be made again with these lines in it. Undefined once a layer has had its cuts. */
  cutter(layer: string): ((cuts: Line[]) => void) | undefined;
  /** A new record in a provider's folder, for the agency of `model`. */
  guest(provider: Provider, model: BoundaryRecord): BoundaryRecord;
}

export function isFile(member: Member): member is BoundaryFile {
  return "file" in member;
}

export function isRecord(member: Member): member is BoundaryRecord {
  return "layer" in member;
}

/** Who holds each face in each layer, for one period in which no record starts or ends. Policies edit it. */
export class Allotment {
  readonly overlay: Arrangement<Member>;
  /** By layer and face, wherever a policy has had its say. */
  private readonly assigned = new Map<string, Map<number, readonly BoundaryFile[]>>();
  private readonly original = new Map<string, (readonly BoundaryFile[])[]>();
  private readonly inLayer = new Map<string, BoundaryRecord[]>();
  private readonly byProvider = new Map<string, Map<Provider, BoundaryRecord[]>>();
  private carriedFrom?: number;

  constructor(
    readonly setting: Setting,
    readonly span: Span,
  ) {
    this.overlay = setting.overlay;
  }

  get serviceLayers(): string[] {
    return [...this.setting.dataset.config.profile.layers.keys()].filter((layer) => layer !== PROVISIONING);
  }

  isRequired(layer: string): boolean {
    return this.setting.dataset.config.requiredLayers.includes(layer);
  }

  /** The layer's records that are in force. */
  records(layer: string): BoundaryRecord[] {
    return remember(this.inLayer, layer, () => this.setting.dataset.records.filter((each) => this.counts(each, layer)));
  }

  recordsOf(layer: string, provider: Provider): BoundaryRecord[] {
    const make = () => groupBy(this.records(layer), (record) => record.provider);
    return remember(this.byProvider, layer, make).get(provider) ?? [];
  }

  /** The faces that pass a test. The unbounded one is never among them. */
  facesWhere(test: (face: number) => boolean): number[] {
    const faces: number[] = [];
    for (let face = 1; face < this.overlay.graph.faces; face++) if (test(face)) faces.push(face);
    return faces;
  }

  /** The records that held a face before any edit. */
  before(layer: string, face: number): readonly BoundaryRecord[] {
    const byCover = remember(this.original, layer, () => []);
    const cover = this.overlay.coverOf[face];
    byCover[cover] ??= this.overlay.covering(face).filter((member) => this.counts(member, layer));
    return byCover[cover] as BoundaryRecord[];
  }

  holders(layer: string, face: number): readonly BoundaryRecord[] {
    return (this.assigned.get(layer)?.get(face) as BoundaryRecord[] | undefined) ?? this.before(layer, face);
  }

  provisions(provider: Provider, face: number): boolean {
    return this.holders(PROVISIONING, face).some((frame) => frame.provider === provider);
  }

  inExtent(face: number): boolean {
    return this.holders(EXTENT, face).length > 0;
  }

  mayEdit(file: BoundaryFile, faces: readonly number[] = []): boolean {
    return !this.isCarried(file) && this.setting.mayEdit(file, faces);
  }

  /** Starts from the edits of the period before. The records that were in force then may not be edited again. */
  carryOver(earlier: Allotment): void {
    this.carriedFrom = earlier.span.from;
    for (const [file, { gained, lost }] of earlier.edits()) {
      if (!isRecord(file) || !inForce(file.span, this.span.from)) continue;
      this.give(file, gained);
      this.take(file, lost);
    }
  }

  isCarried(file: BoundaryFile): boolean {
    return this.carriedFrom !== undefined && inForce(file.span, this.carriedFrom);
  }

  /** The faces that each file gains and loses. */
  edits(): Map<BoundaryFile, { gained: number[]; lost: number[] }> {
    const edits = new Map<BoundaryFile, { gained: number[]; lost: number[] }>();
    const editOf = (file: BoundaryFile) => remember(edits, file, () => ({ gained: [], lost: [] }));
    for (const layer of this.assigned.keys()) {
      for (const face of this.changed(layer)) {
        const [before, after] = [this.before(layer, face), this.holders(layer, face)];
        for (const file of before) if (!after.includes(file)) editOf(file).lost.push(face);
        for (const file of after) if (!before.includes(file)) editOf(file).gained.push(face);
      }
    }
    return edits;
  }

  give(record: BoundaryRecord, faces: Iterable<number>): void {
    this.edit(record.layer.id, faces, (holders) => (holders.includes(record) ? holders : [...holders, record]));
  }

  take(record: BoundaryRecord, faces: Iterable<number>): void {
    this.edit(record.layer.id, faces, (holders) => holders.filter((other) => other !== record));
  }

  setInExtent(faces: Iterable<number>, inside: boolean): void {
    const { extent } = this.setting.dataset;
    if (extent) this.edit(EXTENT, faces, () => (inside ? [extent] : []));
  }

  /** The faces whose holders in a layer are no longer what they were. */
  changed(layer: string): number[] {
    return [...(this.assigned.get(layer) ?? [])].flatMap(([face, holders]) => {
      const before = this.before(layer, face);
      return before.length === holders.length && before.every((each) => holders.includes(each)) ? [] : face;
    });
  }

  private edit(
    layer: string,
    faces: Iterable<number>,
    change: (holders: readonly BoundaryFile[]) => readonly BoundaryFile[],
  ): void {
    const assigned = remember(this.assigned, layer, () => new Map());
    for (const face of faces) assigned.set(face, change(this.holders(layer, face)));
  }

  private counts(member: Member, layer: string): member is BoundaryFile {
    if (layer === EXTENT) return member === this.setting.dataset.extent;
    return isRecord(member) && member.layer.id === layer && inForce(member.span, this.span.from);
  }
}
