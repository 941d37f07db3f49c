// The one engine that moves area between records, under import, snap, resolve and transfer.
//
// 1. The records of every layer and date are overlaid at once.
// 2. For each period in which no record starts or ends, a policy says who is to hold which faces.
// 3. A policy that must divide a face asks for cuts, and the overlay is made again with them: once for provisioning,
//    and once for the service layers, which follow it.
// 4. Each record that has changed is traced from its faces.

import { remember } from "../collections.js";
import { Arrangement } from "../geometry/coverage/arrangement.js";
import type { Line } from "../geometry/shape.js";
import type { BoundaryFile, BoundaryRecord, Dataset } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { PROVISIONING } from "../standards/profile.js";
import { periodsOf } from "../standards/time-span.js";
import { Allotment, type Member, type Setting } from "./allotment.js";
import { lockedMore } from "./locks.js";
import { retraced } from "./retrace.js";
import type { Stage } from "./stages.js";

export interface Job {
  /** Its records are in order of authority: where two lines are to become one, the earlier is kept. */
  dataset: Dataset;
  /** Nothing changes before this instant. */
  start: number;
  mayEdit(file: BoundaryFile): boolean;
  /** Shapes that mark faces for the policy. */
  areas?: readonly Member[];
  cuts?: readonly Line[];
  /** Along an edge that these members have, both sides get the same vertices even if no area moves. */
  matches?(owners: readonly Member[]): boolean;
  /** No record may lose all its area. */
  keepsRecords?: boolean;
  /** Nor may one need a successor: each is edited in its first period, for the whole of its life. */
  keepsDates?: boolean;
  policy(allotment: Allotment): void;
}

export interface Outcome {
  /** The shapes, from the start on, of each record that changes, and of the extent if it does. */
  stages: Map<BoundaryFile, Stage[]>;
  /** The records among those that are new, each with the one whose agency it has. */
  guests: Map<BoundaryFile, BoundaryRecord>;
  /** The policy's last word. */
  allotments: Allotment[];
}

export function reassign(job: Job): Outcome {
  const { start, areas = [] } = job;
  const records = job.dataset.records.filter(({ span, shape }) => span.until > start && shape.length > 0);
  const dataset = { ...job.dataset, records };
  const files: BoundaryFile[] = dataset.extent ? [dataset.extent, ...records] : records;
  const members = [...files.filter((file) => !job.mayEdit(file)), ...files.filter(job.mayEdit), ...areas];
  const periods = periodsOf(
    records.map(({ span }) => span),
    start,
  );
  const cuts = [...(job.cuts ?? [])];
  let overlay = new Arrangement(members, cuts);
  let uncut = ["provisioning", "services"];
  let locks = new Map<BoundaryFile, Set<number>>();
  for (;;) {
    const wanted: Record<string, Line[][]> = { provisioning: [], services: [] };
    const guests: Outcome["guests"] = new Map();
    const setting: Setting = {
      dataset,
      overlay,
      start,
      mayEdit(file, faces) {
        const locked = locks.get(file);
        return (guests.has(file) || job.mayEdit(file)) && !(locked?.size && faces.some((face) => locked.has(face)));
      },
      cutter(layer) {
        const step = layer === PROVISIONING ? "provisioning" : "services";
        return uncut.includes(step) ? (lines) => wanted[step].push(lines) : undefined;
      },
      guest: guestMaker(guests),
    };
    const allotments: Allotment[] = [];
    for (const span of periods) {
      const allotment = new Allotment(setting, span);
      if (job.keepsDates && allotments.length > 0) allotment.carryOver(allotments[allotments.length - 1]);
      job.policy(allotment);
      allotments.push(allotment);
    }

    const step = uncut.findIndex((each) => wanted[each].flat().length > 0);
    if (step >= 0) {
      for (const line of wanted[uncut[step]].flat()) cuts.push(line);
      [overlay, uncut, locks] = [new Arrangement(members, cuts), uncut.slice(step + 1), new Map()];
      continue;
    }
    if (job.keepsRecords && lockedMore(allotments, locks)) continue;
    return { stages: retraced(job, overlay, allotments), guests, allotments };
  }
}

function guestMaker(guests: Outcome["guests"]): Setting["guest"] {
  const made = new Map<string, BoundaryRecord>();
  return (provider: Provider, model) =>
    remember(made, `${provider.id} ${model.file}`, () => {
      const guest = { ...model, provider, shape: [], file: `${provider.id} ${model.file}` };
      guests.set(guest, model);
      return guest;
    });
}
