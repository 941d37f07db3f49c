// A regional authority's real boundary may leave nothing of a county's placeholder. The county's folder stays, with
// its placeholder files or with none, but nobody is waiting for it to submit.

import { asStored } from "../area/backdrop/backdrop.js";
import { areaOf } from "../geometry/measure.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import { pointOnSurface } from "../geometry/points/point-on-surface.js";
import type { Dataset } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { isPlaceholder, PLACEHOLDER_ERROR } from "../repository/placeholder.js";
import { isProvisioning } from "../repository/provisioning.js";
import type { Report } from "../rules/engine/finding.js";
import { PROVISIONING } from "../standards/profile.js";
import { areaFindingsOf } from "./disputes.js";
import type { ProviderStatus } from "./model.js";

/** The IDs of the providers that others' real data has wholly replaced. `dataset` has the backdrop of `at`. */
export function replacedAmong(
  statuses: readonly ProviderStatus[],
  dataset: Dataset,
  report: Report,
  at: number,
): string[] {
  if (dataset.records.every(isPlaceholder)) return [];
  // A real record counts even after it has expired: its provider has something to correct.
  const present = new Set(
    dataset.records
      .filter((record) => !isPlaceholder(record) || record.span.until > at)
      .map(({ provider }) => provider),
  );
  const withErrors = new Set(statuses.filter(({ errors }) => errors > 0).map(({ provider }) => provider));
  const absent = [...dataset.providers.values()].filter(
    (provider) => !present.has(provider) && !provider.attestation && !withErrors.has(provider.id),
  );
  if (absent.length === 0) return [];
  const inGaps = providersInGaps(dataset, report, at);
  return absent.filter((provider) => !inGaps.has(provider)).map(({ id }) => id);
}

/** The providers whose area is, or may be, a gap in provisioning. A gap's own finding names only those around it. */
function providersInGaps(dataset: Dataset, report: Report, at: number): Set<Provider> {
  const boundaries = asStored(dataset).records.filter(isProvisioning);
  const drawn = new Set(boundaries.map(({ provider }) => provider));
  const undrawn = [...dataset.providers.values()].filter((provider) => !drawn.has(provider));
  const gaps = areaFindingsOf(report.findings, at).filter(
    ({ finding }) => finding.rule === "gap" && finding.layer === PROVISIONING,
  );
  const holders = containingPolygons(
    boundaries,
    gaps.map(({ finding, shape }) => finding.point ?? pointOnSurface(shape[0])),
  );
  const providers = gaps.flatMap(({ shape, widthM }, i) => {
    const isWide = widthM > PLACEHOLDER_ERROR;
    // Nothing says where an empty folder's area is, so a wide gap that no file accounts for may be any one's.
    if (holders[i].length === 0) return isWide ? undrawn : [];
    const emptied = holders[i].filter((boundary) => isWide || areaOf(shape) > areaOf(boundary.shape) / 2);
    return emptied.map(({ provider }) => provider);
  });
  return new Set(providers);
}
