// What a page carries. The command writes it as JSON and the page's script reads it, so nothing here needs Node or a
// browser. A `shape` is an index into `shapes`, and instants are milliseconds since 1970.

import type { GeometryKind } from "../formats/gis/raw-layer.js";
import type { Position } from "../geometry/shape.js";
import type { BorderState, ProviderState } from "../status/states.js";
import type { Units } from "../words.js";
import type { Run } from "./border-runs.js";

export type Side = "before" | "after";

/** An end that is open is left out: JSON has no infinity. */
export interface Dated {
  from?: number;
  until?: number;
}

export interface MapLayer {
  id: string;
  name: string;
  /** Provisioned area that it leaves uncovered is a gap. */
  required: boolean;
}

export interface MapProvider {
  id: string;
  name: string;
  domain?: string;
  stewards: string[];
  /** Who keeps a layer or a file in the stewards' place. */
  maintainers?: Record<string, string[]>;
}

export interface MapRecord extends Dated {
  layer: string;
  provider: string;
  file: string;
  name: string;
  /** Records of one agency in one layer share a color. */
  agency: string;
  color: number;
  properties: Record<string, unknown>;
  shape: number;
  /** Left out when the change leaves it as it was. */
  only?: Side;
  placeholder?: true;
}

export interface MapFinding extends Dated {
  id: string;
  rule: string;
  severity: "error" | "warning";
  status: "new" | "existing" | "excepted";
  layer?: string;
  providers: string[];
  files: string[];
  line?: number;
  message: string;
  /** An index into `helps`: thousands of findings give the same advice. */
  help: number;
  /** The reply that clears it in a pull request. */
  reply?: string;
  point?: Position;
  widthM?: number;
  shape?: number;
  /** The findings that it stands for, when the same problem is in several layers. */
  merged?: { id: string; layer?: string }[];
  /** Its shape is lines, not rings. */
  open?: true;
}

export interface MapTransfer extends Dated {
  layer: string;
  /** Both are left out when nobody gains the area. */
  receiver?: string;
  color?: number;
  shape: number;
}

export interface MapChange {
  transfers: MapTransfer[];
  /** An entry for each area. Its `transfers`, one for each layer, are indexes into those above. */
  moves: { transfers: number[]; message: string; agencies: string[] }[];
  parties: { name: string; approvers: string[]; reasons: string[] }[];
  /** A sentence for each, then any that belong under it. */
  records: string[][];
}

/** Its shape has an entry for each feature, which holds that feature's parts. Of the fields, only the label is kept. */
export interface MapOverlay {
  name: string;
  label?: string;
  /** The kind and the label of each feature. */
  features: [GeometryKind, string][];
  shape: number;
}

/** Its times are RFC 3339, as in the status. */
export interface MapProviderStatus {
  provider: string;
  state: ProviderState;
  placeholders: string[];
  real: string[];
  missing: string[];
  errors: number;
  lastUpdate: string | null;
  attested: string | null;
  due: string | null;
  overdue: boolean;
  lapsing: { id: string; until: string }[];
  scheduled: { at: string; layers: string[] }[];
  sync: { date: string; rates: { from: string; to: string; rate: number }[] } | null;
}

export interface MapBorder {
  providers: [string, string];
  lengthM: number;
  apartM: number;
  state: BorderState;
  attestedBy: string[];
  /** A problem that is in several layers is here once, under the ID that it is listed with. */
  findings: string[];
  lines: Run[][];
}

export interface MapStatus {
  /** The state's progress, a sentence each. */
  progress: string[];
  providers: MapProviderStatus[];
  borders: MapBorder[];
}

export interface MapContent {
  at: number;
  timeZone: string;
  /** Left out when the config does not say. */
  units?: Units;
  /** In meters: the width up to which a gap or an overlap is a border. */
  tolerance: Record<Side, number>;
  layers: MapLayer[];
  providers: MapProvider[];
  /** In the order in which `route` breaks ties. */
  records: MapRecord[];
  extent?: number;
  placeholderExtent?: true;
  /** Files whose area is unknown. */
  unreadable: { file: string; layer?: string; side: Side }[];
  verdict: string;
  findings: MapFinding[];
  helps: string[];
  change?: MapChange;
  status?: MapStatus;
  overlays: MapOverlay[];
  /** Files beside the page. */
  downloads?: { name: string; path: string }[];
  baseMap?: { tileUrl: string; attribution?: string };
  /** Packed, then in base 64. */
  shapes: string[];
}

/**
 * Okabe and Ito's colors for color-blind readers, in the order in which they are used. Their purple is made paler,
 * to differ from the green in lightness too, and their sky blue comes last because it looks like water.
 */
export const COLORS = ["#0072b2", "#f0e442", "#009e73", "#d55e00", "#e8b4f0", "#e69f00", "#56b4e9"];
