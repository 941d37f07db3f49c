import type { MultiPolygon, Polygon } from "geojson";
import type { Position } from "../../geometry/shape.js";

export type Severity = "error" | "warning";

/** A part of a civic address. */
export type Part = "street" | "community" | "esn" | "number";

/** One thing that is wrong. This is the JSON output: keys that do not apply are left out. */
export interface Finding {
  /** The same in every run for as long as the fault is the same. */
  id: string;
  rule: string;
  severity: Severity;
  /** Only new errors fail a check. */
  status: "new" | "existing" | "excepted";
  layer?: string;
  providers: string[];
  /** The first is the one to open, and `line` is in it. */
  files: string[];
  line?: number;
  field?: string;
  message: string;
  help: string;
  /** Longitude and latitude, inside the defect. */
  point?: Position;
  areaM2?: number;
  widthM?: number;
  /** Left out when the fault is there already. */
  from?: string;
  until?: string;
  geometry?: Polygon | MultiPolygon;
  /** The rest is from `sync`. For a miss: the parts that are wrong, and the nearest record in the other file. */
  differs?: Part[];
  candidate?: string;
  /** The house numbers of a range that were not found. */
  missing?: string[];
  /** How many records it stands for in a match rate. */
  records?: number;
  /** For a convention of the whole file: each `line` that follows it. */
  lines?: number[];
  /** The kinds of file that it takes to see it, and what is at fault. An exception keeps both. */
  inputs?: string[];
  marks?: string[];
}

export interface Summary {
  /** New ones only. */
  errors: number;
  warnings: number;
  /** Findings that are no worse than at the base. */
  existing: number;
  excepted: number;
  /** Records read. */
  features: number;
  providers: number;
  /** Gaps, overlaps and overhangs that were found and are too small to report. */
  underTolerance: number;
  /** Rules that could not finish. Each is also an error, and what it would have found is unknown. */
  unfinished: number;
  /** Records, in force or yet to be, that are placeholders. Left out when there is none. */
  placeholders?: number;
  placeholderExtent?: true;
  /** @deprecated Never set: every check reads the whole repository. */
  partial?: true;
}

export interface Report {
  summary: Summary;
  /** New ones first, errors before warnings, then by rule, then the largest first. */
  findings: Finding[];
}
