// What the last build of 0.1.0 exported beyond what consumer.mts holds: new functions and types, and new keys.

import type * as ng911 from "ng911-boundaries";
import {
  buildRelease,
  changedFiles,
  check,
  combineExceptions,
  consent,
  firstUpdatesOf,
  mapPage,
  openDataset,
  openForWriting,
  openGeocoder,
  openRef,
  openRelease,
  planAttest,
  planExceptions,
  planPull,
  planResolve,
  planSyncRates,
  pulledProviders,
  readOverlay,
  releaseHistory,
  renderDiff,
  renderReport,
  renderStatus,
  renderSync,
  routeGeocode,
  serve,
  statusOf,
  writeAll,
  writeRelease,
} from "ng911-boundaries";
import type { Geometry, Gives, Takes } from "./consumer.mjs";

export type Results = [
  Gives<ng911.InputError, { help: string }>,
  Gives<
    ng911.Geocoder,
    { locate(address: ng911.CivicAddress): ng911.Geocode; locateText(text: string): ng911.Geocode }
  >,
  Gives<
    ng911.Geocode,
    {
      status: "found" | "ambiguous" | "not-found";
      message: string;
      point?: ng911.Position;
      differs?: (ng911.AddressPart | "county" | "state" | "zip")[];
      candidates: ng911.AddressCandidate[];
      parts: Partial<Record<ng911.CivicPart, ng911.PartValidity>>;
    }
  >,
  Gives<ng911.ImportPlan, { missing?: string[] }>,
  Gives<ng911.ResolvePlan, { changes: ng911.Changes; records: ng911.RecordEdit[]; notes: string[] }>,
  Gives<ng911.ReloadProblem, { message: string; help?: string; since: string }>,
  Gives<
    ng911.ServedData,
    {
      state: string;
      records: number;
      loadedAt: string;
      source: "work tree" | "ref" | "release";
      folder: string;
      ref?: string;
      tag?: string;
      at?: string;
      provider?: string;
      commit?: string;
      caution?: string;
    }
  >,
  Gives<
    ng911.ServerHealth,
    {
      status: "ok" | "stale";
      notice: string;
      serving: ng911.ServedData;
      addresses?: string;
      roads?: string;
      problem?: ng911.ReloadProblem;
    }
  >,
  Gives<
    ng911.LostServer,
    { url: string; health(): ng911.ServerHealth; refresh(): Promise<void>; close(): Promise<void> }
  >,
  Gives<
    ng911.DataOrigin,
    {
      source: "work tree" | "ref" | "release";
      folder: string;
      ref?: string;
      tag?: string;
      at?: string;
      provider?: string;
      commit?: string;
      caution?: string;
    }
  >,
  Gives<ng911.Overlay, { name: string; features: ng911.OverlayFeature[]; label?: string }>,
  Gives<
    ng911.OverlayFeature,
    { kind: ng911.GeometryKind; parts: ng911.ShapeLine[]; properties: Record<string, unknown> }
  >,
  Gives<
    ng911.OpenedRelease,
    { dataset: ng911.Dataset; tag: string; at: number; commit?: string; provider?: string; caution?: string }
  >,
  Gives<ng911.Release, { provider?: string }>,
  Gives<ng911.BoundaryRecord, { fault?: ng911.ValidityError; reformatted?: ng911.Shape; verbatim?: ng911.Verbatim }>,
  Gives<ng911.Config, { units?: ng911.Units; attestEveryDays?: number; sos?: ng911.ConfigFile["sos"] }>,
  Gives<ng911.Provider, { attestation?: ng911.Attestation; syncRates?: ng911.SyncRates }>,
  Gives<
    ng911.Reroute,
    {
      layer: string;
      agency: string | null;
      from: string | null;
      to: string | null;
      areaM2: number;
      effective?: string;
      until?: string;
      message: string;
    }
  >,
  Gives<ng911.Diff, { reroutes: ng911.Reroute[]; notices: ng911.Notice[] }>,
  Gives<ng911.ExceptPlan, { replaced: ng911.Exception[] }>,
  Gives<ng911.Notice, { party: string; name: string; reason: string; logins: string[] }>,
  Gives<ng911.Finding, { lines?: number[] }>,
  Gives<ng911.Summary, { placeholders?: number; placeholderExtent?: true }>,
  Gives<ng911.AttestPlan, { provider: string; file: string; neighbors: string[]; changes: ng911.Changes }>,
  Gives<
    ng911.AddressCandidate,
    { address: string; source: "addresses" | "roads"; row: number; point?: ng911.Position }
  >,
  Gives<ng911.AddressRange, { low: number; high: number; parity: ng911.Parity }>,
  Gives<ng911.StreetName, { text: string; key: string }>,
  Gives<
    ng911.Street,
    {
      before: string;
      name: string;
      type: string;
      after: string;
      otherReading?: ng911.Street;
      text: string;
      key: string;
    }
  >,
  Gives<
    ng911.AddressRecord,
    {
      row: number;
      prefix: string;
      street: ng911.Street;
      legacy?: ng911.Street;
      community: ng911.StreetName;
      postal?: ng911.StreetName;
      esn: string;
      point?: ng911.Position;
      withheld?: boolean;
      low: number;
      high: number;
      parity: ng911.Parity;
    }
  >,
  Gives<
    ng911.ParsedCivicFile,
    {
      kind: ng911.CivicFileKind;
      path: string;
      rowCount: number;
      records: ng911.AddressRecord[];
      fields: Record<string, string>;
      has: { community: boolean; esn: boolean };
      apart: Record<string, number>;
      notes: string[];
    }
  >,
  Gives<ng911.CivicFiles, Partial<Record<ng911.CivicFileKind, ng911.CivicFile>>>,
  Gives<ng911.FieldMap, Readonly<Record<string, string>>>,
  Gives<
    ng911.AddressValidation,
    {
      text: string;
      status: "found" | "ambiguous" | "not-found";
      message: string;
      point?: ng911.Position;
      differs?: (ng911.AddressPart | "county" | "state" | "zip")[];
      candidates: ng911.AddressCandidate[];
      parts: Partial<Record<ng911.CivicPart, ng911.PartValidity>>;
    }
  >,
  Gives<ng911.RecordEdit, { file: string; change: "added" | "modified" | "unchanged" | "removed" }>,
  Gives<ng911.FieldValue, string | number | null>,
  Gives<ng911.BBox, [number, number, number, number]>,
  Gives<ng911.ShapeLine, Float64Array>,
  Gives<ng911.ShapePolygon, ng911.ShapeLine[]>,
  Gives<ng911.ValidityError, { reason: string; place: ng911.Position }>,
  Gives<ng911.MapDataset, Pick<ng911.Dataset, "config" | "providers" | "records" | "extent" | "unreadable">>,
  Gives<
    ng911.ReleaseContents,
    {
      config: ng911.Config;
      tag: string;
      at: number;
      name: string;
      title: string;
      caution?: string;
      allowErrors: boolean;
      layers: ng911.ReleasedLayer[];
    }
  >,
  Gives<ng911.ReleasedLayer, { id: string; name: string; fields: ng911.Field[]; rows: ng911.ReleasedRow[] }>,
  Gives<ng911.ReleasedRow, { values: ng911.FieldValue[]; shape: ng911.Shape; record: ng911.BoundaryRecord }>,
  Gives<ng911.ReleaseFile, [name: string, content: string | Uint8Array]>,
  Gives<
    ng911.ReleaseHistory,
    {
      tag: string;
      at: number;
      commit?: string;
      edited?: boolean;
      previous?: ng911.PreviousRelease;
      replaces?: string[];
      earlier?: ng911.EarlierRelease[];
    }
  >,
  Gives<ng911.PreviousRelease, { name: string; dataset: ng911.Dataset; at: number }>,
  Gives<ng911.EarlierRelease, { name: string; at: number; mustPassAt?: number[]; open(): Promise<ng911.Dataset> }>,
  Gives<
    ng911.BoundaryFile,
    {
      file: string;
      span: ng911.TimeSpan;
      properties: ng911.Properties;
      shape: ng911.Shape;
      box: ng911.BBox;
      fault?: ng911.ValidityError;
      reformatted?: ng911.Shape;
      verbatim?: ng911.Verbatim;
    }
  >,
  Gives<
    ng911.UnreadableFile,
    { file: string; line: number; cause: string; cure: string; provider?: string; layer?: string }
  >,
  Gives<ng911.Attestation, { date: number; borders: ReadonlyMap<string, readonly string[]> }>,
  Gives<
    ng911.Boundary,
    {
      properties: ng911.Properties;
      shape: ng911.Shape;
      box: ng911.BBox;
      fault?: ng911.ValidityError;
      reformatted?: ng911.Shape;
      verbatim?: ng911.Verbatim;
    }
  >,
  Gives<
    ng911.ConfigFile,
    {
      profile: string;
      state: string;
      timeZone: string;
      coordinators: string[];
      requiredLayers?: string[];
      extraLayers?: ng911.ExtraLayers;
      tolerance?: Partial<ng911.Tolerance>;
      units?: ng911.Units;
      preliminary?: boolean;
      baseMap?: { tileUrl: string; attribution?: string };
      matchThreshold?: number;
      attestEveryDays?: number;
      metadata?: ng911.MetadataSettings;
      sos?: { domain?: string; serviceUri?: string };
      reporter?: { name: string; resolutionUri: string; email?: string };
      fccRegistry?: string;
    }
  >,
  Gives<ng911.Tolerance, { widthMeters: number; areaSquareMeters: number }>,
  Gives<
    ng911.Exception,
    {
      entry: ng911.ExceptionEntry;
      file: string;
      line: number;
      provider: string;
      lapses: number;
      shape?: ng911.Shape;
      span: ng911.TimeSpan;
    }
  >,
  Gives<
    ng911.ExceptionEntry,
    {
      id: string;
      rule: string;
      reason: string;
      until?: string;
      layer?: string;
      providers: string[];
      message?: string;
      point?: ng911.Position;
      marks?: string[];
      inputs?: string[];
      defectFrom?: string;
      defectUntil?: string;
      geometry?: Geometry;
    }
  >,
  Gives<
    ng911.MetadataContact,
    {
      organization: string;
      person?: string;
      address?: string;
      city?: string;
      state?: string;
      postalCode?: string;
      phone?: string;
      email?: string;
    }
  >,
  Gives<
    ng911.MetadataSettings,
    {
      contact?: ng911.MetadataContact;
      layers?: Record<string, ng911.MetadataText>;
      summary?: string;
      description?: string;
      credits?: string;
      useLimits?: string;
      scaleRange?: { min: number; max: number };
    }
  >,
  Gives<
    ng911.MetadataText,
    {
      summary?: string;
      description?: string;
      credits?: string;
      useLimits?: string;
      scaleRange?: { min: number; max: number };
    }
  >,
  Gives<
    ng911.ProviderFile,
    {
      name: string;
      domain: string;
      stewards: string[];
      approvers?: string[];
      maintainers?: Record<string, string[]>;
      agencies?: string[];
    }
  >,
  Gives<
    ng911.SyncRates,
    {
      date: string;
      errors: number;
      warnings: number;
      rates: { from: string; to: string; compared: number; matched: number; excepted: number; rate: number }[];
    }
  >,
  Gives<ng911.Members, [key: string, text: string][]>,
  Gives<ng911.Verbatim, { feature: ng911.Members; geometry: ng911.Members; fields: ng911.Members }>,
  Gives<
    ng911.Git,
    {
      root: string;
      ensureRepository(): Promise<void>;
      whyUnreadable(): Promise<string | undefined>;
      commit(ref: string): Promise<string | undefined>;
      commitNamed(flag: string, ref: string): Promise<string>;
      isShallow(): Promise<boolean>;
      mergeBase(a: string, b: string): Promise<string | undefined>;
      mergedTree(a: string, b: string): Promise<string | undefined>;
      changedPaths(from: string, to?: string): Promise<string[]>;
      firstParents(commit: string, stop: string): Promise<{ id: string; time: number; merge: boolean }[]>;
      replacedFiles(head: string, folder: string): Promise<{ commit: string; paths: string[] }[]>;
      tags(below?: string): Promise<{ name: string; object: string; commit: string; time: number; message: string }[]>;
      timeOf(commit: string): Promise<number>;
      privateFile(name: string): Promise<string>;
      fetch(ref: string): Promise<void>;
      tree(id: string): ng911.Tree;
      inFolder(commit: string, folder: string): Promise<ng911.GitEntry[]>;
    }
  >,
  Gives<ng911.GitEntry, { path: string; mode: string; id: string }>,
  Gives<ng911.FieldChange, { field: string; old: unknown; new: unknown }>,
  Gives<ng911.TreeEntry, { path: string; kind: "file" | "link" | "other"; blob?: string }>,
  Gives<
    ng911.Tree,
    {
      list(path: string): ng911.TreeEntry[];
      read(path: string, briefly?: boolean): Buffer;
      prepare?(paths: readonly string[]): void;
    }
  >,
  Gives<ng911.Convention, { description: string; match?: string; avoid?: string }>,
  Gives<ng911.ExtraLayers, Record<string, Partial<Omit<ng911.LayerSettings, "idField">>>>,
  Gives<
    ng911.Field,
    {
      name: string;
      alias: string;
      type: "text" | "integer" | "real" | "date";
      width?: number;
      required: boolean;
      choices?: unknown[];
    }
  >,
  Gives<
    ng911.Layer,
    {
      id: string;
      fields: ng911.Field[];
      validate: ng911.Validator;
      extra: boolean;
      name: string;
      idField: string;
      indicator: string;
      serviceUrn?: string;
      otherUrns?: string[];
    }
  >,
  Gives<
    ng911.LayerSettings,
    { name: string; idField: string; indicator: string; serviceUrn?: string; otherUrns?: string[] }
  >,
  Gives<
    ng911.Profile,
    {
      id: string;
      layers: ReadonlyMap<string, ng911.Layer>;
      title: string;
      standard?: string;
      schema: string;
      nguid: string;
      dateFields: string[];
      preliminaryFields?: string[];
      rules?: string[];
      conventions?: Record<string, ng911.Convention>;
      agencyId?: { form: string; services?: Record<string, string>; placeTypes?: Record<string, string> };
      release: {
        name: string;
        title: string;
        crs: string;
        widths?: Record<string, number>;
        domains?: Record<string, string>;
        prescribedMetadata?: { keys: ("summary" | "description" | "credits" | "useLimits")[]; source: string };
      };
    }
  >,
  Gives<
    ng911.ProfileFile,
    {
      title: string;
      standard?: string;
      schema: string;
      layers: Record<string, ng911.LayerSettings>;
      nguid: string;
      dateFields: string[];
      preliminaryFields?: string[];
      rules?: string[];
      conventions?: Record<string, ng911.Convention>;
      agencyId?: { form: string; services?: Record<string, string>; placeTypes?: Record<string, string> };
      release: {
        name: string;
        title: string;
        crs: string;
        widths?: Record<string, number>;
        domains?: Record<string, string>;
        prescribedMetadata?: { keys: ("summary" | "description" | "credits" | "useLimits")[]; source: string };
      };
    }
  >,
  Gives<ng911.TimeSpan, { from: number; until: number }>,
  Gives<ng911.SchemaProblem, { key: string; missing: boolean; message: string; help: string }>,
  Gives<ng911.Validator, (value: unknown) => ng911.SchemaProblem[]>,
  Gives<ng911.Properties, Record<string, unknown>>,
  Gives<
    ng911.Border,
    {
      providers: [string, string];
      lengthM: number;
      apartM: number;
      state: ng911.BorderState;
      findings: string[];
      attestedBy: string[];
      lines: ng911.Position[][];
    }
  >,
  Gives<ng911.LapsingException, { id: string; until: string; reason: string }>,
  Gives<ng911.ScheduledChange, { at: string; layers: string[]; starting: number; ending: number }>,
  Gives<
    ng911.ProviderStatus,
    {
      provider: string;
      name: string;
      state: ng911.ProviderState;
      placeholders: string[];
      errors: number;
      findings: string[];
      lapsing: ng911.LapsingException[];
      lastUpdate: string | null;
      attested: string | null;
      due: string | null;
      overdue: boolean;
      scheduled: ng911.ScheduledChange[];
      sync: ng911.SyncRates | null;
    }
  >,
  Gives<
    ng911.StatusSummary,
    {
      at: string;
      providers: number;
      submitted: number;
      attested: number;
      overdue: number;
      errors: number;
      borders: Record<ng911.BorderState, { count: number; lengthM: number }>;
      unfinished: number;
    }
  >,
  Gives<ng911.Status, { summary: ng911.StatusSummary; providers: ng911.ProviderStatus[]; borders: ng911.Border[] }>,
];

export type Arguments = [
  Takes<
    ng911.GeocoderOptions,
    {
      state?: string;
      onNote?: (note: string) => void;
      addresses?: ng911.CivicFile;
      roads?: ng911.CivicFile;
      at: number;
      timeZone: string;
    }
  >,
  Takes<
    ng911.CivicAddress,
    {
      numberPrefix?: string;
      number?: string;
      numberSuffix?: string;
      preModifier?: string;
      preDirectional?: string;
      preType?: string;
      preTypeSeparator?: string;
      name?: string;
      type?: string;
      postDirectional?: string;
      postModifier?: string;
      building?: string;
      floor?: string;
      unit?: string;
      room?: string;
      community?: string;
      postalCommunity?: string;
      county?: string;
      state?: string;
      zip?: string;
    }
  >,
  Takes<ng911.CivicPart, keyof ng911.CivicAddress>,
  Takes<Pick<ng911.AddressOptions, "state" | "onNote">, { state?: string; onNote?: (note: string) => void }>,
  Takes<
    Pick<ng911.SyncOptions, "requireAliToRoads" | "zones" | "neighborAddresses" | "neighborRoads">,
    {
      requireAliToRoads?: boolean;
      zones?: ng911.CivicFile;
      neighborAddresses?: ng911.CivicFile[];
      neighborRoads?: ng911.CivicFile[];
    }
  >,
  Takes<ng911.ConsentOptions, { ignore?: readonly string[] }>,
  Takes<
    Pick<
      ng911.ReleaseOptions,
      "reports" | "provider" | "marginMeters" | "asBytes" | "edited" | "previous" | "replaces" | "earlier"
    >,
    {
      reports?: boolean;
      provider?: string;
      marginMeters?: number;
      asBytes?: boolean;
      edited?: boolean;
      previous?: ng911.PreviousRelease;
      replaces?: string[];
      earlier?: ng911.EarlierRelease[];
    }
  >,
  Takes<ng911.RenderDiffOptions, { format?: "text" | "json" | "geojson" | "markdown"; all?: boolean }>,
  Takes<
    ng911.RenderOptions,
    { format?: "text" | "json" | "geojson" | "csv" | "markdown" | "i3"; all?: boolean; at?: number }
  >,
  Takes<ng911.RenderStatusOptions, { format?: "text" | "json" | "csv" | "markdown" | "geojson"; provider?: string }>,
  Takes<
    ng911.RenderSyncOptions,
    { provider: string; format?: ng911.RenderOptions["format"] | "html"; at?: number; all?: boolean }
  >,
  Takes<
    Pick<ng911.ImportOptions, "layer" | "keepsFixes" | "skipsUnchanged" | "fit" | "within" | "outside">,
    {
      layer: string | readonly string[];
      keepsFixes?: boolean;
      skipsUnchanged?: boolean;
      fit?: "self" | "neighbors";
      within?: number;
      outside?: "trim" | "split";
    }
  >,
  Takes<ng911.PullOptions, { provider: string; replace?: boolean; onProgress?: (step: string) => void }>,
  Takes<
    ng911.ResolveOptions,
    { findings?: readonly string[]; between?: readonly string[]; to?: string; split?: boolean }
  >,
  Takes<Pick<ng911.SnapOptions, "all">, { all?: boolean }>,
  Takes<
    ng911.ServeOptions,
    {
      root?: string;
      ref?: string;
      release?: string;
      port?: number;
      host?: string;
      name?: string;
      pollMilliseconds?: number;
      timeoutMilliseconds?: number;
      onLog?: (line: string) => void;
      addresses?: ng911.CivicFile;
      roads?: ng911.CivicFile;
    }
  >,
  Takes<ng911.OverlayOptions, { layer?: string; crs?: string; label?: string }>,
  Takes<
    ng911.MapOptions,
    {
      title?: string;
      caution?: string;
      change?: ng911.MapChange;
      overlays?: ng911.Overlay[];
      status?: ng911.Status;
      downloads?: { name: string; path: string }[];
    }
  >,
  Takes<ng911.StatusOptions, { at?: number; firstUpdates?: ReadonlyMap<string, number> }>,
  Takes<ng911.PartValidity, "valid" | "invalid" | "unchecked">,
  Takes<ng911.Parity, "O" | "E" | "B">,
  Takes<ng911.CivicFileKind, "addresses" | "roads" | "msag" | "ali">,
  Takes<ng911.Moment, { at: number; timeZone: string }>,
  Takes<
    ng911.ReferenceFiles,
    { zones?: ng911.CivicFile; neighborAddresses?: ng911.CivicFile[]; neighborRoads?: ng911.CivicFile[] }
  >,
  Takes<ng911.MappingOptions, { map?: Record<string, string>; set?: Record<string, string> }>,
  Takes<
    ng911.ImportSettings,
    {
      dissolve?: string;
      sourceLayer?: string;
      crs?: string;
      fit?: "self" | "neighbors";
      within?: number;
      outside?: "trim" | "split";
      map?: Record<string, string>;
      set?: Record<string, string>;
    }
  >,
  Takes<ng911.GeometryKind, "polygon" | "line" | "point">,
  Takes<ng911.MapChange, { base: ng911.MapDataset; diff: ng911.Diff }>,
  Takes<
    ng911.MapExtras,
    {
      change?: ng911.MapChange;
      overlays?: ng911.Overlay[];
      status?: ng911.Status;
      downloads?: { name: string; path: string }[];
    }
  >,
  Takes<
    ng911.DataFileOptions,
    {
      allowErrors?: boolean;
      provider?: string;
      marginMeters?: number;
      extras?: (
        contents: ng911.ReleaseContents,
        report: ng911.Report,
        dataset: ng911.Dataset,
      ) => Promise<[ng911.ReleaseFile, string][]>;
      asBytes?: boolean;
      onProgress?: (step: string) => void;
      tag?: string;
      at?: number;
      commit?: string;
      edited?: boolean;
      previous?: ng911.PreviousRelease;
      replaces?: string[];
      earlier?: ng911.EarlierRelease[];
    }
  >,
  Takes<ng911.AddressPart, "number" | "community" | "street" | "esn">,
  Takes<ng911.Units, "us" | "metric">,
  Takes<ng911.BorderState, "placeholder" | "disputed" | "matched" | "agreed">,
  Takes<ng911.ProviderState, "placeholder" | "errors" | "overdue" | "unattested" | "attested">,
];

export const functions: {
  changedFiles: (root: string, changes: ng911.Changes) => string[];
  combineExceptions: (dataset: ng911.Dataset, plans: readonly Omit<ng911.ExceptPlan, "changes">[]) => ng911.Changes;
  consent: (
    comparison: ng911.Comparison,
    reviews: readonly ng911.Review[],
    options?: ng911.ConsentOptions,
  ) => Promise<ng911.Consent>;
  firstUpdatesOf: (root: string, dataset: ng911.Dataset) => Promise<Map<string, number>>;
  mapPage: (dataset: ng911.MapDataset, report: ng911.Report, at: number, options?: ng911.MapOptions) => string;
  openForWriting: (root: string) => Promise<ng911.Dataset>;
  openGeocoder: (options: ng911.GeocoderOptions) => Promise<ng911.Geocoder>;
  openRef: (root: string, ref: string) => Promise<{ dataset: ng911.Dataset; commit: string; at?: number }>;
  openRelease: (folder: string) => Promise<ng911.OpenedRelease>;
  planAttest: (dataset: ng911.Dataset, options: { provider: string }) => ng911.AttestPlan;
  planExceptions: (
    dataset: ng911.Dataset,
    ids: readonly string[],
    options: ng911.ExceptOptions,
  ) => Promise<{ plans: ng911.ExceptPlan[]; remaining: ng911.Finding[] }>;
  planPull: (dataset: ng911.Dataset, options: ng911.PullOptions) => Promise<ng911.ImportPlan>;
  planResolve: (dataset: ng911.Dataset, options: ng911.ResolveOptions) => Promise<ng911.ResolvePlan>;
  planSyncRates: (dataset: ng911.Dataset, report: ng911.SyncReport, options: { provider: string }) => ng911.Changes;
  pulledProviders: (dataset: ng911.Dataset) => string[];
  readOverlay: (path: string, options?: ng911.OverlayOptions) => Promise<ng911.Overlay & { notes: string[] }>;
  releaseHistory: (
    root: string,
    dataset: ng911.Dataset,
    options?: { at?: number; previous?: string },
  ) => Promise<ng911.ReleaseHistory>;
  renderDiff: (
    change: ng911.Diff & { addresses?: ng911.AddressMoves },
    options?: ng911.RenderDiffOptions,
  ) => Promise<string>;
  renderReport: (report: ng911.Report, dataset: ng911.Dataset, options?: ng911.RenderOptions) => Promise<string>;
  renderStatus: (
    status: ng911.Status,
    dataset: ng911.Dataset,
    report: ng911.Report,
    options?: ng911.RenderStatusOptions,
  ) => string;
  renderSync: (report: ng911.SyncReport, dataset: ng911.Dataset, options: ng911.RenderSyncOptions) => Promise<string>;
  routeGeocode: (
    router: ng911.Router,
    address: ng911.Geocode,
    radius?: number,
  ) => ng911.Answer & { address: ng911.Geocode };
  serve: (options?: ng911.ServeOptions) => Promise<ng911.LostServer>;
  statusOf: (dataset: ng911.Dataset, report: ng911.Report, options?: ng911.StatusOptions) => ng911.Status;
  writeRelease: (folder: string, release: ng911.Release) => string[];
} = {
  changedFiles,
  combineExceptions,
  consent,
  firstUpdatesOf,
  mapPage,
  openForWriting,
  openGeocoder,
  openRef,
  openRelease,
  planAttest,
  planExceptions,
  planPull,
  planResolve,
  planSyncRates,
  pulledProviders,
  readOverlay,
  releaseHistory,
  renderDiff,
  renderReport,
  renderStatus,
  renderSync,
  routeGeocode,
  serve,
  statusOf,
  writeRelease,
};

/** Attests for both counties, releases the data, and serves the release. */
export async function attestAndServe(root: string, folder: string) {
  for (const provider of ["east", "west"]) writeAll(root, planAttest(await openForWriting(root), { provider }).changes);
  const dataset = await openDataset(root);
  const report = await check(dataset);
  const status = statusOf(dataset, report, { firstUpdates: await firstUpdatesOf(root, dataset) });
  const history = await releaseHistory(root, dataset, { at: Date.parse("2024-07-15T00:00:00Z") });
  const { release } = await buildRelease(dataset, history);
  if (!release) throw new Error(await renderReport(report, dataset));
  writeRelease(folder, release);
  const server = await serve({ release: folder, port: 0 });
  const { serving } = server.health();
  await server.close();
  return {
    attestedBy: status.borders[0].attestedBy,
    opened: (await openRelease(folder)).tag,
    served: serving.tag,
  };
}
