// No edit is written in silence if it leaves a new error. Each is checked as `check --base` would check it.

import { groupBy } from "../collections.js";
import type { Dataset } from "../repository/dataset.js";
import { enclosedPlaceholder } from "../rules/enclosed-placeholder.js";
import { RULES } from "../rules/engine/registry.js";
import { type RuleResult, runRules } from "../rules/engine/run-rules.js";
import { withdrawnArea } from "../rules/withdrawn-area.js";
import { now } from "../standards/dates.js";
import { count, grouped, list } from "../words.js";
import type { RecordWriter } from "./record-writer.js";

/** The others read files, which are not written yet, and which no edit makes worse. */
const ON_RECORDS = RULES.filter(
  ({ name, severity }) => severity === "error" && !["unreadable-file", "codeowners"].includes(name),
);
/** These warn of area that is left to a placeholder, or to nobody, where the errors cannot see it. */
const ON_PLACEHOLDERS = [enclosedPlaceholder, withdrawnArea];

export interface EditCheck {
  /** Every error that the edited data has. */
  findings: RuleResult[];
  /** A sentence on those that are new, if any is, and one on new warnings about placeholders. */
  notes: string[];
}

/** Throws if a rule cannot finish, as the edit is then not known to be safe. `told` are rules that the caller reports. */
export function checkEdit(writer: RecordWriter, told: readonly string[] = []): Promise<EditCheck> {
  return checkChange(writer.dataset, writer.result(), told);
}

export async function checkChange(before: Dataset, after: Dataset, told: readonly string[] = []): Promise<EditCheck> {
  const rules = ON_RECORDS.filter(({ name }) => !told.includes(name));
  const { results } = await runRules([...rules, ...ON_PLACEHOLDERS], after, now(), before);
  const failed = results.find(({ unfinished }) => unfinished);
  if (failed) throw new Error(failed.message);
  const [errors, warnings] = ["error", "warning"].map((kind) => results.filter(({ severity }) => severity === kind));
  return { findings: errors, notes: [...newOnes(errors, "new error"), ...newOnes(warnings, "new warning")] };
}

function newOnes(results: readonly RuleResult[], noun: string): string[] {
  const fresh = results.filter(({ status }) => status === "new");
  const kinds = [...groupBy(fresh, ({ rule }) => rule)].map(([rule, all]) => `${grouped(all.length)} ${rule}`);
  const [largest] = fresh.toSorted((a, b) => (b.areaM2 ?? 0) - (a.areaM2 ?? 0));
  const example = fresh.length > 1 ? ` (${list(kinds)}), such as` : "";
  return largest ? [`This leaves ${count(fresh.length, noun)}${example}: ${largest.message}.`] : [];
}
