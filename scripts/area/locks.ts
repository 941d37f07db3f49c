// Where records must be kept as they are, an edit can turn out to be wrong only once every period has been decided.
// It is then locked out, and the policy is run again.

import { remember } from "../collections.js";
import type { BoundaryFile, BoundaryRecord } from "../repository/dataset.js";
import { PROVISIONING } from "../standards/profile.js";
import { type Allotment, isRecord } from "./allotment.js";

/** Locks the edits that empty a record, or that make a defect later in its life. Says whether there were any. */
export function lockedMore(allotments: readonly Allotment[], locks: Map<BoundaryFile, Set<number>>): boolean {
  const wrong = allotments.flatMap((allotment) =>
    [...allotment.edits()].flatMap(([file, { gained, lost }]) => {
      const emptied = isRecord(file) && gained.length === 0 && lost.length === allotment.overlay.facesOf(file).length;
      const faces = emptied
        ? lost
        : allotment.isCarried(file)
          ? [...gained, ...lost].filter((face) => isWorse(allotment, face))
          : [];
      return faces.map((face) => ({ file, face }));
    }),
  );
  // The service layers may only have followed a wrong edit to provisioning.
  const frames = wrong.filter(({ file }) => isRecord(file) && file.layer.id === PROVISIONING);
  const fresh = (frames.length > 0 ? frames : wrong).filter(({ file, face }) => !locks.get(file)?.has(face));
  if (wrong.length > 0 && fresh.length === 0) throw new Error(`${wrong[0].file.file} was edited where it is locked`);
  for (const { file, face } of fresh) remember(locks, file, () => new Set()).add(face);
  return wrong.length > 0;
}

function isWorse(allotment: Allotment, face: number): boolean {
  const before = faultsOf(allotment, face, (layer) => allotment.before(layer, face));
  return faultsOf(allotment, face, (layer) => allotment.holders(layer, face)).some((fault) => !before.includes(fault));
}

function faultsOf(allotment: Allotment, face: number, holders: (layer: string) => readonly BoundaryRecord[]): string[] {
  const providers = holders(PROVISIONING).map(({ provider }) => provider);
  return [PROVISIONING, ...allotment.serviceLayers].flatMap((layer) => {
    const records = holders(layer);
    const isFrame = layer === PROVISIONING;
    const mustCover = isFrame
      ? allotment.inExtent(face) || !allotment.setting.dataset.extent
      : allotment.isRequired(layer) && providers.length > 0;
    return [
      ...(mustCover && records.length === 0 ? [`gap ${layer}`] : []),
      ...(records.length > 1 ? records.map(({ file }) => `overlap ${file}`) : []),
      ...records.flatMap(({ provider, file }) => (providers.includes(provider) ? [] : `overhang ${file}`)),
    ];
  });
}
