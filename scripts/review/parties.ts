// Who must agree to a change, and why.

import { asStored } from "../area/backdrop/backdrop.js";
import { compareText, groupBy, unique } from "../collections.js";
import { areaOf } from "../geometry/measure.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { attestationFile, COORDINATORS, providerFile, providerOf } from "../repository/files/layout.js";
import { approversOf } from "../repository/files/provider.js";
import type { Comparison } from "../repository/git/comparison.js";
import { latest } from "../repository/record-changes.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { areaText, count, list, quote } from "../words.js";
import type { CallChange } from "./call-changes.js";
import { forCalls, forClaims, type Reason } from "./call-parties.js";
import { type Change, type ChangedArea, changedLayers, widePieces } from "./changed-areas.js";
import { facing, touching } from "./neighbors.js";
import { changesOnlyLogins } from "./notices.js";
import { forCoveredProviders, forShrunkExtent, forWideClaims } from "./placeholder-parties.js";
import type { Transfer } from "./transfers.js";

export interface Party {
  /** A provider's folder, or `coordinators`. */
  party: string;
  name: string;
  reasons: string[];
  /** The logins that can agree for it, as the base branch lists them. */
  approvers: string[];
}

/** `shifts` are the areas that pass from one provider to another, for each layer that changes. */
export function partiesOf(
  comparison: Comparison,
  change: Change,
  transfers: readonly Transfer[],
  calls: readonly CallChange[],
  shifts: readonly ChangedArea[][],
): Party[] {
  const { authority, base, head } = comparison;
  const reasons = [
    ...forRecords(change),
    ...forOtherFiles(comparison),
    ...forCalls(comparison, change, transfers, calls),
    ...forClaims(comparison, change.at),
    ...forFootprints(comparison, change, shifts),
    ...forShrunkExtent(shifts, change),
    ...forExceptions(comparison, change.at),
  ];
  const mustAnswer = new Set(reasons.map(([party]) => party));
  return [
    ...groupBy([...reasons, ...forWideClaims(shifts, change), ...forCoveredProviders(change)], ([party]) => party),
  ]
    .map(([party, own]) => {
      const details = party === COORDINATORS ? undefined : authority.providers.get(party)?.details;
      const name =
        party === COORDINATORS ? "Coordinators" : (base.providers.get(party) ?? head.providers.get(party))?.name;
      const deputies = mustAnswer.has(party) ? [] : approversOf(undefined, authority.coordinators);
      return {
        party,
        name: name ?? party,
        reasons: unique(own.map(([, reason]) => reason)),
        approvers: unique([...approversOf(details, authority.coordinators), ...deputies]),
      };
    })
    .sort(
      (a, b) => Number(a.party === COORDINATORS) - Number(b.party === COORDINATORS) || compareText(a.party, b.party),
    );
}

function forRecords({ edits }: Change): Reason[] {
  const owners = edits.flatMap((change) =>
    unique([change.before?.provider.id, change.after?.provider.id]).flatMap((id) =>
      id ? { id, layer: latest(change).layer.id } : [],
    ),
  );
  return [...groupBy(owners, ({ id }) => id)].map(([id, own]) => {
    const layers = list(unique(own.map(({ layer }) => layerWord(layer))));
    return [id, `${count(own.length, "record")} of its own ${own.length === 1 ? "changes" : "change"} (${layers})`];
  });
}

function* forOtherFiles(comparison: Comparison): Iterable<Reason> {
  const { base, head, paths } = comparison;
  // A record that both sides could read is judged by what it says, so its name and form are no change.
  const records = new Set([...asStored(base).records, ...asStored(head).records].map(({ file }) => file));
  for (const { file } of [...base.unreadable, ...head.unreadable]) records.delete(file);
  const byFolder = groupBy(
    paths.filter((path) => !records.has(path)),
    providerOf,
  );
  for (const [id, files] of byFolder) {
    const onlyLogins = id !== undefined && changesOnlyLogins(comparison, id);
    const attests = id !== undefined && files.includes(attestationFile(id)) && head.providers.get(id)?.attestation;
    if (attests) yield [id, "it attests that it has reviewed its data and borders"];
    const told = [onlyLogins && providerFile(id), attests && attestationFile(id)];
    const asked = files.filter((file) => !told.includes(file));
    if (asked.length > 0) yield [id ?? COORDINATORS, `${list(asked, 3)} ${asked.length === 1 ? "changes" : "change"}`];
    if (id && files.includes(providerFile(id)) && base.providers.has(id) && head.providers.has(id))
      yield [COORDINATORS, onlyLogins ? `the logins of ${id} change` : `the provider.json of ${id} changes`];
  }
  for (const id of head.providers.keys()) if (!base.providers.has(id)) yield [COORDINATORS, `${id} is a new provider`];
  for (const id of base.providers.keys())
    if (!head.providers.has(id)) yield [COORDINATORS, `the provider ${id} is removed`];
}

/** The records that mark where each provider is in a layer, before the change or after it. */
function presence({ base, head }: Comparison, layer: string | undefined, at: number): BoundaryRecord[] {
  const shapes = new Set(head.records.map(({ shape }) => shape));
  return [...head.records, ...base.records.filter(({ shape }) => !shapes.has(shape))].filter(
    (record) => [layer, PROVISIONING].includes(record.layer.id) && record.span.until > at && record.shape.length > 0,
  );
}

function* forFootprints(comparison: Comparison, change: Change, byLayer: readonly ChangedArea[][]): Iterable<Reason> {
  const told = new Set<string>();
  for (const [i, layer] of changedLayers(change).entries()) {
    const records = presence(comparison, layer, change.at).filter(change.hasStake);
    const shifts = byLayer[i].filter(({ givesWay }) => !givesWay);
    for (const [side, verb] of [
      ["gained", "grows"],
      ["lost", "shrinks"],
    ] as const) {
      const patches = shifts.flatMap((shift) => shift[side].map(({ provider }) => ({ ...shift, provider })));
      for (const [id, own] of groupBy(patches, ({ provider }) => provider.id)) {
        const shape = widePieces(own, change).map(({ polygon }) => polygon);
        // One reason for each pair of providers is enough: a moved border is the same in every layer.
        const untold = (other: string): boolean => other !== id && !told.has(`${id}/${other}`);
        const beside = touching(
          shape,
          records.filter(({ provider }) => untold(provider.id)),
        );
        const across =
          side === "gained"
            ? facing(
                shape,
                records.filter((record) => record.layer.id === layer),
              )
            : [];
        for (const other of unique([...beside, ...across]).filter(untold)) {
          told.add(`${id}/${other}`);
          const where = beside.includes(other) ? "on or beside its area" : "into a gap between them";
          yield [
            other,
            `${own[0].provider.name}'s ${layerWord(layer)} area ${verb} by ${areaText(areaOf(shape), change.head.config.units)} ${where}`,
          ];
        }
      }
    }
  }
}

function* forExceptions(comparison: Comparison, at: number): Iterable<Reason> {
  const { base, head } = comparison;
  const old = new Set(base.exceptions.map(({ entry }) => JSON.stringify(entry)));
  const added = head.exceptions.filter(({ entry }) => !old.has(JSON.stringify(entry)));
  const asked = added.flatMap(({ entry, provider, shape }) => {
    // The file's own list of providers is not trusted to be complete.
    const onGround = shape ? touching(shape, presence(comparison, entry.layer, at)) : [];
    const named = entry.providers.filter((id) => head.providers.has(id));
    return unique([provider, ...named, ...onGround, COORDINATORS]).map((party) => ({ party, entry }));
  });
  for (const same of groupBy(asked, ({ party, entry }) => JSON.stringify([party, entry.reason])).values()) {
    const [{ party, entry }] = same;
    const ids = unique(same.map((each) => each.entry.id));
    yield [
      party,
      `${ids.length === 1 ? "a new exception lets" : "new exceptions let"} ${list(ids)} stand: ${quote(entry.reason)}`,
    ];
  }
}
