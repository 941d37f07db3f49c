// The library. What is exported here keeps working in later releases; nothing else is promised.

export { openComparison, openDataset, openForWriting } from "./area/open.js";
export { type Geocoder, type GeocoderOptions, openGeocoder } from "./civic/geocode/geocoder.js";
export type { CivicAddress, CivicPart } from "./civic/geocode/query.js";
export type { Geocode } from "./civic/geocode/result.js";
export { planSyncException } from "./civic/last-run.js";
export type { Spelling } from "./civic/match/match-records.js";
export type { MatchRate } from "./civic/match/rates.js";
export { type AddressMove, type AddressMoves, movedAddresses } from "./civic/moved-addresses.js";
export type { CivicFile } from "./civic/read/file-kinds.js";
export { planSyncRates } from "./civic/record-rates.js";
export { type AddressAnswer, type AddressOptions, routeAddress, routeGeocode } from "./civic/route-address.js";
export { type SyncOptions, type SyncReport, sync } from "./civic/sync.js";
export { type ConsentOptions, consent } from "./commands/library/consent.js";
export type * from "./commands/library/nested-types.js";
export {
  buildRelease,
  openRef,
  type ReleaseOptions,
  releaseHistory,
} from "./commands/library/release.js";
export { writeRelease } from "./commands/library/release-folder.js";
export { type RenderDiffOptions, renderDiff } from "./commands/library/render-diff.js";
export { type RenderOptions, renderReport } from "./commands/library/render-report.js";
export { type RenderStatusOptions, renderStatus } from "./commands/library/render-status.js";
export { type RenderSyncOptions, renderSync } from "./commands/library/render-sync.js";
export { type ConfirmExtentPlan, planConfirmExtent } from "./edit/confirm-extent.js";
export { planFormat } from "./edit/format.js";
export { type ImportPlan, planImport } from "./edit/import/import.js";
export type { ImportOptions } from "./edit/import/options.js";
export { type PullOptions, planPull, pulledProviders } from "./edit/import/pull.js";
export { type InitOptions, type InitPlan, planInit } from "./edit/init/init.js";
export { planResolve, type ResolveOptions, type ResolvePlan } from "./edit/resolve.js";
export { planSnap, type SnapOptions, type SnapPlan } from "./edit/snap.js";
export { planTransfer, type TransferOptions, type TransferPlan } from "./edit/transfer/transfer.js";
export { InputError } from "./errors.js";
export { type Position, type Shape, toGeoJson } from "./geometry/shape.js";
export { planWorkflows } from "./github/workflows.js";
export type { ReloadProblem, ServedData } from "./lost/server/live-data.js";
export { type Health as ServerHealth, type LostServer, type ServeOptions, serve } from "./lost/server/server.js";
export type { DataOrigin } from "./lost/server/sources.js";
export type { Overlay, OverlayFeature } from "./map/overlay/features.js";
export { type OverlayOptions, readOverlay } from "./map/overlay/read.js";
export { type MapOptions, mapPage } from "./map/page.js";
export { type OpenedRelease, openRelease } from "./release/open/dataset.js";
export type { Release } from "./release/release.js";
export type { BoundaryRecord, Dataset } from "./repository/dataset.js";
export type { Config } from "./repository/files/config.js";
export type { Provider } from "./repository/files/provider.js";
export type { Comparison } from "./repository/git/comparison.js";
export { findRoot } from "./repository/open.js";
export { type Changes, differing as changedFiles, writeAll } from "./repository/write.js";
export type { Reroute } from "./review/call-changes.js";
export type { Consent, Review, Standing } from "./review/consent.js";
export { type ChangedRecord, type Diff, diff } from "./review/diff.js";
export {
  changesFor as combineExceptions,
  type ExceptOptions,
  type ExceptPlan,
  planException,
  planExceptions,
} from "./review/except.js";
export type { Notice } from "./review/notices.js";
export type { Party } from "./review/parties.js";
export type { Transfer } from "./review/transfers.js";
export {
  type Answer,
  createRouter,
  type Route,
  type RouteProblem,
  type Router,
  type RouterOptions,
} from "./routing/router.js";
export { type CheckOptions, check } from "./rules/engine/check.js";
export type { Finding, Report, Severity, Summary } from "./rules/engine/finding.js";
export { type AttestPlan, planAttest } from "./status/attest.js";
export { firstUpdatesOf } from "./status/first-updates.js";
export type * from "./status/model.js";
export { type StatusOptions, statusOf } from "./status/status.js";
