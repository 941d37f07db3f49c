import type { Position, Shape } from "../../geometry/shape.js";
import type { BoundaryRecord, Dataset } from "../../repository/dataset.js";
import type { Exception } from "../../repository/files/exceptions.js";
import type { RecordChange } from "../../repository/record-changes.js";
import type { Span } from "../../standards/time-span.js";
import type { Overlay } from "../topology/overlay.js";
import type { Severity } from "./finding.js";

/** What a rule has to say. `check` adds the ID, the line and the rule's own name and severity. */
export interface Observation {
  /** What tells this fault from the rule's others. It must not change when a file is reformatted or renamed. */
  fingerprint: unknown[];
  /** What is at fault, where one fault can have more or less to it. With a new mark it has got worse. */
  marks?: string[];
  /** With `--base`: the identities that this fault may have had there, if it was copied from another record. */
  inheritsFrom?: unknown[][];
  layer?: string;
  providers: string[];
  files: string[];
  /** Without it, the line is that of `field`, else of the vertex nearest to `point`. */
  line?: number;
  field?: string;
  message: string;
  help: string;
  /** How `ng911 resolve` clears it: what that does, and the provider to give it to unless it is to be split. */
  remedy?: { does: string; to?: string };
  /** Only placeholders make this a fault. It is not reported, unless an exception covers it and so stays in use. */
  isFromPlaceholders?: boolean;
  point?: Position;
  areaM2?: number;
  widthM?: number;
  span?: Span;
  shape?: Shape;
}

export interface Context {
  dataset: Dataset;
  /** Rules hold from this instant on. */
  at: number;
  /** The overlays that the topology rules share. */
  overlay: Overlay;
  /** With `--base`: the data before the change. */
  base?: Dataset;
  /** With `--base`: how the stored records differ from its. */
  changes: RecordChange[];
  /** The exceptions that have covered a finding of an earlier rule. */
  usedExceptions: Set<Exception>;
}

export interface Rule {
  name: string;
  severity: Severity;
  /** One sentence for docs/rules.md. */
  description: string;
  /** Runs only under the profiles that list it. */
  byProfile?: boolean;
  /** Its findings must be fixed: no exception can cover them. */
  unsuppressible?: boolean;
  check(context: Context): Observation[] | Promise<Observation[]>;
}

/** The layer, providers and files of an observation about these records. */
export function about(records: readonly BoundaryRecord[]): Pick<Observation, "layer" | "providers" | "files"> {
  const [{ layer }] = records;
  return {
    layer: records.every((record) => record.layer === layer) ? layer.id : undefined,
    providers: records.map(({ provider }) => provider.id),
    files: records.map(({ file }) => file),
  };
}

/** A record's part in an observation's fingerprint. */
export function recordFingerprint(record: BoundaryRecord): string {
  return record.nguid?.toLowerCase() ?? `${record.provider.id} ${record.layer.id} ${record.box}`;
}
