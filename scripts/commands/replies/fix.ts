// `/fix`: the small edits that clear a finding which cannot be excepted, and that no command makes.

import { asStored } from "../../area/backdrop/backdrop.js";
import { openDataset } from "../../area/open.js";
import { groupBy, unique } from "../../collections.js";
import { nextDateUpdate, RecordWriter } from "../../edit/record-writer.js";
import { InputError } from "../../errors.js";
import { FIXABLE, type FixableRule } from "../../report/replies.js";
import { type BoundaryRecord, type Dataset, readDataset } from "../../repository/dataset.js";
import { exceptionsText } from "../../repository/files/exceptions.js";
import { writeAll } from "../../repository/write.js";
import { check } from "../../rules/engine/check.js";
import type { Finding } from "../../rules/engine/finding.js";
import { keyOf } from "../../standards/values.js";
import { quote } from "../../words.js";
import { type Job, notesMarkdown } from "./answer.js";

export async function fixFindings(ids: readonly string[], job: Job): Promise<string> {
  const dataset = await openDataset(job.root);
  const base = job.base && readDataset(job.base, dataset.config);
  const { findings } = await check(dataset, { base });
  const help = "Copy the reply under the finding, from the check's latest comment.";
  if (ids.length === 0) throw new InputError("/fix needs a finding's ID", help);
  const chosen = unique(ids).map((id) => {
    const finding = findings.find((each) => each.id === id);
    if (!finding) throw new InputError(`no finding has the ID ${quote(id)}`, help);
    if (!(finding.rule in FIXABLE)) throw new InputError(`/fix does not clear ${id}`, finding.help);
    return finding;
  });
  const of = (...rules: FixableRule[]): Finding[] => chosen.filter(({ rule }) => rules.some((each) => each === rule));
  const writer = new RecordWriter(asStored(dataset));
  const notes = [
    ...unique(of("stale-date", "invalid-geometry").map(({ files }) => files[0])).map((file) =>
      rewrite(writer, file, base),
    ),
    ...deleteExceptions(writer, of("stale-exception")),
  ];
  writeAll(job.root, writer.plan().changes);
  return notesMarkdown([...notes, ...writer.repairs()], job);
}

/** A record is held in its repaired form, so writing it with a new date clears both findings. */
function rewrite(writer: RecordWriter, file: string, base: Dataset | undefined): string {
  const record = writer.dataset.records.find((each) => each.file === file);
  if (!record || record.shape.length === 0)
    throw new InputError(`${file} cannot be repaired here`, "Correct it in your GIS, and upload it again.");
  const isSame = (old: BoundaryRecord): boolean =>
    old.layer === record.layer && keyOf(old.nguid) === keyOf(record.nguid);
  const DateUpdate = nextDateUpdate((base?.records.find(isSame) ?? record).properties);
  writer.replace(record, { ...record.properties, DateUpdate }, record.shape);
  return `Set the DateUpdate of ${file} to ${DateUpdate}.`;
}

function deleteExceptions({ dataset, changes }: RecordWriter, findings: readonly Finding[]): string[] {
  return [...groupBy(dataset.exceptions, ({ file }) => file)].flatMap(([file, all]) => {
    const own = findings.filter(({ files }) => files[0] === file);
    // By name, since a file that was written by hand may have several on one line.
    const stale = all.filter(({ entry }) => own.some(({ message }) => message.includes(` ${entry.id} (`)));
    const kept = all.filter((each) => !stale.includes(each)).map(({ entry }) => entry);
    if (stale.length > 0) changes.set(file, kept.length > 0 ? exceptionsText(kept) : null);
    return stale.map(({ entry }) => `Deleted the exception for ${entry.id} from ${file}.`);
  });
}
