import { InputError } from "../errors.js";
import { areaOf } from "../geometry/measure.js";
import { intersection } from "../geometry/overlay.js";
import { toGeoJson } from "../geometry/shape.js";
import type { Dataset } from "../repository/dataset.js";
import { type Exception, type ExceptionEntry, exceptionsText } from "../repository/exceptions.js";
import { exceptionsFile, providerOf } from "../repository/layout.js";
import type { Changes } from "../repository/write.js";
import { type Judged, judge } from "../rules/judge.js";
import { RULES } from "../rules/registry.js";
import { formatInstant, now } from "../standards/dates.js";
import { quote } from "../words.js";

export interface ExceptOptions {
  reason: string;
  /** When the exception lapses, in milliseconds since 1970. */
  until?: number;
  /** The instant from which the finding was checked. */
  at?: number;
}

export interface ExceptPlan {
  changes: Changes;
  file: string;
  entry: ExceptionEntry;
}

/** Records a finding of `check` as excepted, in place of any stale exception for the same fault. */
export async function planException(dataset: Dataset, id: string, options: ExceptOptions): Promise<ExceptPlan> {
  const at = options.at ?? now();
  const { judged } = await judge(RULES, dataset, at);
  const finding = judged.find((each) => each.id === id.trim());
  if (!finding) {
    throw new InputError(
      `no finding has the ID ${quote(id)}`,
      "ng911 check shows each ID. A defect gets a new one when its outline changes.\nFor a finding of ng911 sync, run sync here first.",
    );
  }
  const stale = new Set(judged.filter(({ rule }) => rule === "stale-exception").map(({ identity }) => identity[1]));
  const replaced = dataset.exceptions.filter(
    (old) => old.entry.id === finding.id || (stale.has(old.entry.id) && touches(old, finding)),
  );
  return planEntry(dataset, finding, { ...options, at }, replaced);
}

export function planEntry(
  dataset: Dataset,
  finding: Judged & Pick<ExceptionEntry, "inputs">,
  { reason, until, at = now() }: ExceptOptions,
  replaced: Exception[],
): ExceptPlan {
  const { id, rule, layer, providers, message, point, marks, inputs, span, shape } = finding;
  if (reason.trim() === "")
    throw new InputError("--reason is empty", "Say why the finding may stand, for those who must agree.");
  if (until !== undefined && until <= at)
    throw new InputError(`--until ${formatInstant(until)} has passed`, "Give a time in the future.");
  if (finding.binding || providers.length === 0)
    throw new InputError(`${id} cannot be excepted: ${message}`, finding.help);

  const file = exceptionsFile(providerOf(finding.files[0] ?? "") ?? providers[0]);
  const broken = dataset.unreadable.find((each) => each.file === file);
  if (broken) throw new InputError(`${file}:${broken.line}: ${broken.cause}`, broken.cure);
  const instant = (value: number | undefined): string | undefined =>
    value !== undefined && value > at && value < Infinity ? formatInstant(value) : undefined;
  const entry: ExceptionEntry = {
    ...{ id, rule, reason: reason.trim(), until: instant(until), layer, providers, message, point, marks, inputs },
    ...{ defectFrom: instant(span?.from), defectUntil: instant(span?.until), geometry: shape && toGeoJson(shape) },
  };

  const changes: Changes = new Map();
  for (const path of [file, ...replaced.map((old) => old.file)]) {
    const kept = dataset.exceptions
      .filter((old) => old.file === path && !replaced.includes(old))
      .map((old) => old.entry);
    const entries = path === file ? [...kept, entry] : kept;
    changes.set(path, entries.length > 0 ? exceptionsText(entries) : null);
  }
  return { changes, file, entry };
}

function touches({ entry, shape }: Exception, finding: Judged): boolean {
  if (entry.rule !== finding.rule || entry.layer !== finding.layer || !shape || !finding.shape) return false;
  return areaOf(intersection(shape, finding.shape)) > 0;
}
