// A program written against 0.1.0. What it reads must keep at least these keys, and what it passes must still be taken.

import type * as ng911 from "ng911-boundaries";
import {
  buildRelease,
  check,
  consent,
  createRouter,
  diff,
  findRoot,
  InputError,
  movedAddresses,
  openComparison,
  openDataset,
  planException,
  planFormat,
  planImport,
  planInit,
  planSnap,
  planSyncException,
  planTransfer,
  planWorkflows,
  routeAddress,
  sync,
  toGeoJson,
  writeAll,
} from "ng911-boundaries";

/** Compiles only if `Now` has every key of `Then`, optional ones too, with a type that fits. */
export type Gives<Now extends Then & (keyof Then extends keyof Now ? unknown : never), Then> = Now;
/** Compiles only if `Now` has every key of `Then`, and takes all that `Then` held. */
export type Takes<Now, Then extends Now & (keyof Then extends keyof Now ? unknown : never)> = Then;

type Point = [number, number];
export type Geometry =
  { type: "Polygon"; coordinates: number[][][] } | { type: "MultiPolygon"; coordinates: number[][][][] };
type Changes = Map<string, string | Uint8Array | null>;
type Plan = { changes: Changes; records: unknown[]; notes: string[] };
type Party = { party: string; name: string; reasons: string[]; approvers: string[] };
type Report = { summary: ng911.Summary; findings: ng911.Finding[] };
type Answer = { routes: ng911.Route[]; problems: ng911.RouteProblem[] };
type Move = {
  layer: string;
  from: string | null;
  to: string | null;
  fromName?: string;
  toName?: string;
  effective?: string;
  until?: string;
};
type Source = { sourceLayer?: string; crs?: string };
type Progress = { onProgress?: (step: string) => void };
type CivicFile = { path: string; map?: Record<string, string>; layer?: string; crs?: string };

export type Results = [
  Gives<ng911.Position, Point>,
  Gives<ng911.Shape, Float64Array[][]>,
  Gives<ng911.Changes, Changes>,
  Gives<
    ng911.Config,
    {
      profile: object;
      state: string;
      timeZone: string;
      coordinators: string[];
      requiredLayers: string[];
      tolerance: { widthMeters: number; areaSquareMeters: number };
      preliminary: boolean;
      baseMap?: { tileUrl: string };
      matchThreshold?: number;
      metadata?: object;
      reporter?: { name: string; resolutionUri: string };
      fccRegistry?: string;
    }
  >,
  Gives<ng911.Provider, { id: string; name: string; details?: { name: string; domain: string; stewards: string[] } }>,
  Gives<
    ng911.BoundaryRecord,
    {
      file: string;
      provider: ng911.Provider;
      layer: { id: string };
      nguid?: string;
      properties: Record<string, unknown>;
      shape: ng911.Shape;
      box: readonly number[];
      span: { from: number; until: number };
    }
  >,
  Gives<
    ng911.Dataset,
    {
      tree: object;
      config: ng911.Config;
      providers: ReadonlyMap<string, ng911.Provider>;
      records: readonly ng911.BoundaryRecord[];
      extent?: { file: string; shape: ng911.Shape };
      exceptions: readonly { entry: { id: string; reason: string } }[];
      testCalls: readonly { file: string; provider: string }[];
      unreadable: readonly { file: string; line: number; cause: string; cure: string }[];
    }
  >,
  Gives<
    ng911.Comparison,
    {
      git: object;
      commits: { tip: string; base: string };
      headTree?: string;
      base: ng911.Dataset;
      head: ng911.Dataset;
      paths: string[];
      authority: { coordinators: string[]; providers: ReadonlyMap<string, ng911.Provider> };
    }
  >,
  Gives<
    ng911.Finding,
    {
      id: string;
      rule: string;
      severity: ng911.Severity;
      status: "new" | "existing" | "excepted";
      layer?: string;
      providers: string[];
      files: string[];
      line?: number;
      field?: string;
      message: string;
      help: string;
      point?: Point;
      areaM2?: number;
      widthM?: number;
      from?: string;
      until?: string;
      geometry?: Geometry;
      differs?: string[];
      candidate?: string;
      missing?: string[];
      records?: number;
      inputs?: string[];
      marks?: string[];
    }
  >,
  Gives<
    ng911.Summary,
    Record<
      "errors" | "warnings" | "existing" | "excepted" | "features" | "providers" | "underTolerance" | "unfinished",
      number
    > & { partial?: true }
  >,
  Gives<ng911.Report, Report>,
  Gives<
    ng911.ChangedRecord,
    {
      change: "added" | "removed" | "modified";
      layer: string;
      nguid: string | null;
      file: string;
      name: string;
      provider: string;
      fields?: { field: string; old: unknown; new: unknown }[];
      reshaped?: boolean;
      oldProvider?: string;
    }
  >,
  Gives<ng911.Transfer, Move & { areaM2: number; message: string; geometry: Geometry }>,
  Gives<ng911.Party, Party>,
  Gives<ng911.Diff, { records: ng911.ChangedRecord[]; transfers: ng911.Transfer[]; parties: ng911.Party[] }>,
  Gives<ng911.Standing, Party & { agreed: boolean; agreedBy: string[]; objectedBy: string[]; lapsedFor: string[] }>,
  Gives<ng911.Consent, { agreed: boolean; parties: ng911.Standing[] }>,
  Gives<ng911.Route, { layer: string; provider: string; properties: Record<string, unknown>; share?: number }>,
  Gives<ng911.RouteProblem, { problem: string; layer?: string; message: string }>,
  Gives<ng911.Answer, Answer>,
  Gives<ng911.Router, { layers: string[]; route: (lat: number, lon: number, radius?: number) => ng911.Answer }>,
  Gives<
    ng911.Release,
    { tag: string; title: string; prerelease: boolean; notes: string; files: Map<string, string | Uint8Array> }
  >,
  Gives<ng911.ImportPlan, Plan>,
  Gives<ng911.SnapPlan, Plan>,
  Gives<ng911.TransferPlan, Plan>,
  Gives<ng911.InitPlan, { changes: Changes; providers: number; notes: string[] }>,
  Gives<ng911.ExceptPlan, { changes: Changes; file: string; entry: { id: string; rule: string; reason: string } }>,
  Gives<
    ng911.MatchRate,
    {
      from: string;
      to: string;
      compared: number;
      matched: number;
      excepted: number;
      rate: number;
      rateWithoutExceptions: number;
      formula: string;
      threshold?: number;
      passes?: boolean;
    }
  >,
  Gives<ng911.Spelling, { from: string; to: string; written: string; matched: string; records: number }>,
  Gives<
    ng911.SyncReport,
    Report & {
      rates: ng911.MatchRate[];
      inputs: { role: string; path: string; records: number; apart: object; fields: object }[];
      spellings: ng911.Spelling[];
      notes: string[];
    }
  >,
  Gives<ng911.AddressMove, Move & { address: string; id?: string; row: number; point: Point }>,
  Gives<ng911.AddressMoves, { total: number; changed: number; unplaced: number; moves: ng911.AddressMove[] }>,
  Gives<
    ng911.AddressAnswer,
    Answer & {
      address: {
        text: string;
        status: string;
        message: string;
        point?: Point;
        candidates: { address: string; source: string; row: number }[];
      };
    }
  >,
];

export type Arguments = [
  Takes<ng911.Severity, "error" | "warning">,
  Takes<ng911.RouteProblem["problem"], "outside" | "gap" | "overlap" | "unreadable">,
  Takes<ng911.CheckOptions, { at?: number; base?: ng911.Dataset; provider?: string }>,
  Takes<ng911.RouterOptions, { at?: number; layer?: string }>,
  Takes<ng911.Party, Party>,
  Takes<
    ng911.Review,
    {
      id?: number;
      user: { login: string } | null;
      state: string;
      body?: string | null;
      commit_id?: string | null;
      submitted_at?: string;
    }
  >,
  Takes<
    ng911.InitOptions,
    Source & {
      profile: string;
      state: string;
      coordinators: string[];
      timeZone?: string;
      from?: string;
      nameField?: string;
      roster?: string;
      empty?: boolean;
    }
  >,
  Takes<
    ng911.ImportOptions,
    Source &
      Progress & {
        layer: string;
        provider?: string;
        providerField?: string;
        map?: Record<string, string>;
        set?: Record<string, string>;
        dissolve?: string;
        replace?: boolean;
        forget?: boolean;
      }
  >,
  Takes<ng911.SnapOptions, Progress & { provider: string; within?: number }>,
  Takes<
    ng911.TransferOptions,
    Source & { to: string; from?: string; layers?: string[]; into?: string[]; effective?: number }
  >,
  Takes<ng911.ExceptOptions, { reason: string; until?: number; at?: number }>,
  Takes<
    ng911.ReleaseOptions,
    Progress & {
      tag?: string;
      at?: number;
      commit?: string;
      previous?: undefined;
      allowErrors?: boolean;
      extras?: (contents: object, report: ng911.Report, dataset: ng911.Dataset) => Promise<[]>;
    }
  >,
  Takes<ng911.CivicFile, CivicFile>,
  Takes<
    ng911.SyncOptions,
    Partial<Record<"addresses" | "roads" | "msag" | "ali", CivicFile>> & {
      provider: string;
      at?: number;
      within?: number;
    }
  >,
  Takes<
    ng911.AddressOptions,
    { addresses?: CivicFile; roads?: CivicFile; at: number; timeZone: string; radius?: number }
  >,
];

export const functions: {
  buildRelease: (
    dataset: ng911.Dataset,
    options?: ng911.ReleaseOptions,
  ) => Promise<{ report: ng911.Report; release?: ng911.Release }>;
  check: (dataset: ng911.Dataset, options?: ng911.CheckOptions) => Promise<ng911.Report>;
  consent: (
    parties: readonly ng911.Party[],
    reviews: readonly ng911.Review[],
    saw: (review: ng911.Review) => boolean,
  ) => ng911.Consent;
  createRouter: (dataset: ng911.Dataset, options?: ng911.RouterOptions) => ng911.Router;
  diff: (comparison: ng911.Comparison, options?: { at?: number }) => ng911.Diff;
  findRoot: (start: string) => string;
  InputError: new (message: string, cure: string) => Error & { readonly cure: string };
  movedAddresses: (
    transfers: readonly ng911.Transfer[],
    file: ng911.CivicFile,
    moment: { at: number; timeZone: string },
  ) => Promise<{ transfers: (ng911.Transfer & { addresses: number })[]; addresses: ng911.AddressMoves }>;
  openComparison: (root: string, ref: string) => Promise<ng911.Comparison>;
  openDataset: (root: string) => Promise<ng911.Dataset>;
  planException: (dataset: ng911.Dataset, id: string, options: ng911.ExceptOptions) => Promise<ng911.ExceptPlan>;
  planFormat: (dataset: ng911.Dataset) => ng911.Changes;
  planImport: (dataset: ng911.Dataset, path: string, options: ng911.ImportOptions) => Promise<ng911.ImportPlan>;
  planInit: (root: string, options: ng911.InitOptions) => Promise<ng911.InitPlan>;
  planSnap: (dataset: ng911.Dataset, options: ng911.SnapOptions) => Promise<ng911.SnapPlan>;
  planSyncException: (dataset: ng911.Dataset, finding: ng911.Finding, options: ng911.ExceptOptions) => ng911.ExceptPlan;
  planTransfer: (dataset: ng911.Dataset, path: string, options: ng911.TransferOptions) => Promise<ng911.TransferPlan>;
  planWorkflows: () => ng911.Changes;
  routeAddress: (router: ng911.Router, text: string, options: ng911.AddressOptions) => Promise<ng911.AddressAnswer>;
  sync: (dataset: ng911.Dataset, options: ng911.SyncOptions) => Promise<ng911.SyncReport>;
  toGeoJson: (shape: ng911.Shape) => Geometry;
  writeAll: (root: string, changes: ng911.Changes) => string[];
} = {
  buildRelease,
  check,
  consent,
  createRouter,
  diff,
  findRoot,
  InputError,
  movedAddresses,
  openComparison,
  openDataset,
  planException,
  planFormat,
  planImport,
  planInit,
  planSnap,
  planSyncException,
  planTransfer,
  planWorkflows,
  routeAddress,
  sync,
  toGeoJson,
  writeAll,
};

/** Gives an area to East County's PSAP, and says what comes of it. */
export async function annex(root: string, area: string) {
  const plan = await planTransfer(await openDataset(root), area, { to: "east", layers: ["psap"] });
  writeAll(root, plan.changes);
  const comparison = await openComparison(root, "main");
  const { summary } = await check(comparison.head, { base: comparison.base });
  const { parties } = diff(comparison);
  const [route] = createRouter(comparison.head, { layer: "psap" }).route(37.508, -78.011).routes;
  return {
    errors: summary.errors,
    parties: parties.map(({ party }) => party),
    agreed: consent(parties, [], () => true).agreed,
    agency: route.properties.Agency_ID,
  };
}

/** What to do about a folder that is in no repository. */
export function refusal(folder: string): string | undefined {
  try {
    findRoot(folder);
  } catch (error) {
    if (error instanceof InputError) return error.cure;
  }
  return undefined;
}
