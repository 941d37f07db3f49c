import { GRID } from "../geometry/canonical.js";
import { lengthOf } from "../geometry/measure.js";
import { type Line, toPositions } from "../geometry/shape.js";
import type { Dataset } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { CORNER, type Outlines, outlinesOf, runsAsAttested, sharedLines } from "../repository/outlines.js";
import type { Report } from "../rules/engine/finding.js";
import { PROVISIONING } from "../standards/profile.js";
import { attestationAt } from "./attest.js";
import { type AreaFinding, areaFindingsOf, areasOn, faultsOn } from "./disputes.js";
import type { Border, BorderState } from "./model.js";
import { type Neighbors, neighborsOf } from "./neighbors.js";

export function bordersOf(dataset: Dataset, report: Report, at: number): Border[] {
  const outlines = outlinesOf(dataset, at);
  const attested = new Map(outlines.providers.map((provider) => [provider, attestedBorders(provider, outlines, at)]));
  const areas = areaFindingsOf(report.findings, at);
  const faults = report.findings.filter(({ rule }) => rule === "invalid-geometry" || rule === "unreadable-file");
  const pairs = neighborsOf(outlines, areas).filter(({ lengthM }) => lengthM >= CORNER);
  const borders = pairs.map(({ providers, sides }) => ({
    providers: providers.map(({ id }) => id),
    lines: sides.flat(),
  }));

  return areasOn(borders, areas).flatMap((on, i) => {
    const pair = pairs[i];
    if (!isBorder(pair, on, dataset)) return [];
    const [a, b] = pair.providers;
    const own = faults.filter(({ providers }) => providers.includes(a.id) || providers.includes(b.id));
    const findings = [...faultsOn(borders[i].lines, own), ...on.map(({ finding }) => finding)].map(({ id }) => id);
    const attestedBy = [
      [a, b],
      [b, a],
    ].flatMap(([one, other]) => (attested.get(one)?.includes(other.id) ? one.id : []));
    // With no extent, a gap that is open at one end is no finding. Lines that are mostly apart still do not match.
    const unchecked = report.summary.unfinished > 0 || (!dataset.extent && pair.meetingM < pair.lengthM / 2);
    return {
      providers: [a.id, b.id],
      lengthM: Math.round(pair.lengthM),
      apartM: Math.round(pair.lengthM - pair.meetingM),
      state: stateOf(pair, findings.length > 0 || unchecked, attestedBy),
      findings,
      attestedBy,
      lines: drawn(pair).map((line) => toPositions(line.map((degrees) => Math.round(degrees * GRID) / GRID))),
    };
  });
}

/** The neighbors with which its border still runs as it attested. */
function attestedBorders(provider: Provider, outlines: Outlines, at: number): string[] {
  const attestation = attestationAt(provider, at);
  if (!attestation) return [];
  const shared = sharedLines(outlines, provider);
  return [...attestation.borders].filter(([id, packed]) => runsAsAttested(shared.get(id), packed)).map(([id]) => id);
}

/** Providers that never meet are neighbors only if they face each other for much farther than they are apart. */
function isBorder({ meetingM, lengthM }: Neighbors, on: readonly AreaFinding[], { extent }: Dataset): boolean {
  if (meetingM >= CORNER) return true;
  const between = on.filter(({ finding }) => finding.layer === PROVISIONING);
  // With nothing wrong between them, what parts them is outside the extent.
  if (between.length === 0) return !extent && lengthM >= 30 * CORNER;
  return between.some(({ widthM }) => lengthM >= 2.5 * widthM);
}

function stateOf({ placeholder }: Neighbors, disputed: boolean, attestedBy: readonly string[]): BorderState {
  if (placeholder) return "placeholder";
  if (disputed) return "disputed";
  return attestedBy.length === 2 ? "agreed" : "matched";
}

/** The first provider's side, unless much of the border is missing from it. */
function drawn({ sides, lengthM }: Neighbors): Line[] {
  return lengthOf(sides[0]) >= 0.9 * lengthM ? sides[0] : sides[1];
}
