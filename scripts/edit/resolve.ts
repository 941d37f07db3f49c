// Resolves gaps, overlaps and overhangs of any width, as people have decided.

import { isRecord, type Member } from "../area/allotment.js";
import { partToOverlay } from "../area/part-to-overlay.js";
import { reassign } from "../area/reassign.js";
import { unique } from "../collections.js";
import { InputError } from "../errors.js";
import { bboxAround, bboxOf, indexBBoxes } from "../geometry/bbox.js";
import { mostlyOverlap } from "../geometry/compare.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import type { Shape } from "../geometry/shape.js";
import { type Dataset, providerNamed } from "../repository/dataset.js";
import type { Provider } from "../repository/files/provider.js";
import { provisioningOf } from "../repository/provisioning.js";
import type { Changes } from "../repository/write.js";
import { RULES } from "../rules/engine/registry.js";
import { type RuleResult, runRules } from "../rules/engine/run-rules.js";
import { now } from "../standards/dates.js";
import { PROVISIONING } from "../standards/profile.js";
import { count, list, quote } from "../words.js";
import { checkEdit } from "./check-edit.js";
import { refuseUnreadable } from "./defaults.js";
import { leaveToBackdrop, repeatUntilStable, write } from "./fit/apply.js";
import { applyDecision, type Defect } from "./fit/decisions.js";
import { closeSlivers } from "./fit/slivers.js";
import { MovedArea } from "./fit/summary.js";
import { type RecordEdit, RecordWriter } from "./record-writer.js";

export interface ResolveOptions {
  /** The IDs of findings. Give these or `between`. */
  findings?: readonly string[];
  /** Two providers: every defect on their border. */
  between?: readonly string[];
  /** The provider that gets the area. Give this or `split`. */
  to?: string;
  /** Share the area among those around it. */
  split?: boolean;
}

export interface ResolvePlan {
  changes: Changes;
  records: RecordEdit[];
  /** The area moved and what is left, a sentence each. */
  notes: string[];
}

type Outlined = RuleResult & { shape: Shape };

const WITH_WIDTH = ["gap", "overlap", "outside-provisioning", "outside-extent", "psap-police-mismatch"];
/** Findings that have this share of their area in common are one defect. */
const SAME_AREA = 0.8;

export async function planResolve(dataset: Dataset, options: ResolveOptions): Promise<ResolvePlan> {
  const { findings: ids = [], between } = options;
  refuseWrongUse(options);
  const today = now();
  const to = options.to === undefined ? undefined : providerNamed(dataset, options.to);
  const pair = between?.map((id) => providerNamed(dataset, id));
  if (pair && pair[0] === pair[1])
    throw new InputError("--between names one provider twice", "Name the two neighbors.");
  if (to && provisioningOf(dataset, [to]).length === 0) {
    throw new InputError(
      `${to.name} has no provisioning boundary to add the area to`,
      `Import it first: ng911 import FILE --layer provisioning --provider ${to.id}`,
    );
  }
  const { results } = await runRules(
    RULES.filter(({ name }) => WITH_WIDTH.includes(name)),
    dataset,
    today,
  );
  const failed = results.find(({ unfinished }) => unfinished);
  if (failed) throw new Error(failed.message);
  const all = results.filter((finding): finding is Outlined => !!finding.shape);
  const chosen = pair ? all.filter(onBorder(dataset, pair)) : ids.map((id) => findingNamed(all, id));
  const defects = withTwins(chosen, all);

  const [writer, moved] = [new RecordWriter(dataset), new MovedArea()];
  if (defects.length > 0) {
    const nearby = new Set(
      partToOverlay(dataset, bboxAround(defects.map(({ shape }) => bboxOf(shape.flat())))).records,
    );
    // A defect that touches nothing goes to the nearest, which may be anywhere.
    const isAdrift = defects.some(({ finding }) => finding.providers.length === 0);
    const concerned = new Set([to?.id, ...defects.flatMap(({ finding }) => finding.providers)]);
    const records = dataset.records.filter((each) => isAdrift || nearby.has(each) || concerned.has(each.provider.id));
    refuseUnreadable(dataset, unique(records.map(({ provider }) => provider)));
    const outcome = reassign({
      dataset: partToOverlay({ ...dataset, records }),
      start: today,
      areas: defects,
      mayEdit: () => true,
      matches: (owners) => owners.some((owner) => "finding" in owner),
      policy: (allotment) => applyDecision(allotment, defects, { to, among: pair }),
    });
    write(writer, outcome, today);
    moved.add(outcome);
  }
  if (pair) closeHairlines(writer, pair);
  leaveToBackdrop(writer, moved);

  const plan = writer.plan();
  if (plan.changes.size === 0 && pair)
    return { ...plan, notes: [`There is no defect between ${pair[0].name} and ${pair[1].name}.`] };
  if (plan.changes.size === 0) {
    throw new InputError(
      `${list(ids, 3)} cannot be resolved${to ? ` to ${to.name}` : ""}: there is no polygon that could take the area`,
      chosen[0].help,
    );
  }
  const { findings, notes } = await checkEdit(writer);
  const left = defects.map(({ finding }) => finding.id).filter((id) => findings.some((each) => each.id === id));
  const done = `Resolved ${count(defects.length - left.length, "finding")}.`;
  const undone = left.length > 0 ? [`No polygon could take the area of ${list(left, 5)}.`] : [];
  return { ...plan, notes: [done, ...moved.notes(dataset.config.units), ...writer.repairs(), ...undone, ...notes] };
}

function refuseWrongUse({ findings = [], between, to, split = false }: ResolveOptions): void {
  if (findings.length > 0 === (between !== undefined)) {
    throw new InputError(
      "resolve needs either findings or --between",
      "Give the IDs that ng911 check shows, or --between A B for all of one border.",
    );
  }
  if (between && between.length !== 2)
    throw new InputError("--between takes two providers", "Give it as --between craig giles");
  if (split === (to !== undefined))
    throw new InputError(
      "resolve needs one of --to and --split",
      "Give --to PROVIDER, or --split to share the area out.",
    );
}

function findingNamed(findings: Outlined[], id: string): Outlined {
  const finding = findings.find((each) => each.id === id.trim());
  if (finding) return finding;
  throw new InputError(
    `no gap, overlap or overhang has the ID ${quote(id)}`,
    "ng911 check shows each ID. A defect gets a new one when its outline changes.",
  );
}

function onBorder(dataset: Dataset, pair: Provider[]): (finding: Outlined) => boolean {
  const frames = provisioningOf(dataset, pair);
  return ({ rule, status, providers, point }) => {
    if (status === "excepted" || !point || rule === "psap-police-mismatch") return false;
    // An overhang names only its own provider, and the other is the one that it lies in.
    const hosts = rule === "outside-provisioning" ? containingPolygons(frames, [point])[0] : [];
    return pair.every(({ id }) => providers.includes(id) || hosts.some(({ provider }) => provider.id === id));
  };
}

/** The findings, and those of any rule, layer or date that are on the same area. */
function withTwins(chosen: Outlined[], all: Outlined[]): Defect[] {
  const search = indexBBoxes(all.map(({ shape }) => bboxOf(shape.flat())));
  const layersOf = new Map<Outlined, Set<string>>();
  for (const finding of chosen) {
    const isTwin = (other: Outlined): boolean =>
      other === finding ||
      (other.status !== "excepted" &&
        other.rule !== "psap-police-mismatch" &&
        !(other.rule === "outside-extent" && finding.rule === "gap") &&
        mostlyOverlap(finding.shape, other.shape, SAME_AREA));
    const twins = search(bboxOf(finding.shape.flat()))
      .map((i) => all[i])
      .filter(isTwin);
    const layers = new Set(twins.map(({ layer }) => layer ?? PROVISIONING));
    for (const twin of twins) layersOf.set(twin, layers);
  }
  return all.flatMap((finding) => {
    const layers = layersOf.get(finding);
    return layers ? { shape: finding.shape, finding, layers } : [];
  });
}

/** A whole border is resolved down to its vertices. */
function closeHairlines(writer: RecordWriter, pair: Provider[]): void {
  const areBoth = (members: readonly Member[]): boolean =>
    pair.every((provider) => members.some((member) => isRecord(member) && member.provider === provider));
  const box = bboxAround(provisioningOf(writer.edited(), pair).map((frame) => frame.box));
  repeatUntilStable(writer, (dataset) => ({
    dataset: partToOverlay(dataset, box),
    mayEdit: () => true,
    matches: areBoth,
    keepsRecords: true,
    keepsDates: true,
    policy: (allotment) =>
      closeSlivers(allotment, {
        within: dataset.config.tolerance.widthMeters,
        concerns: (_, __, piece) =>
          areBoth(allotment.overlay.border(piece).flatMap((half) => allotment.overlay.owners(half))),
      }),
  }));
}
