import { asStored } from "../../area/backdrop/backdrop.js";
import { unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import type { Dataset } from "../../repository/dataset.js";
import { providerFile } from "../../repository/files/layout.js";
import { jsonText } from "../../repository/files/provider.js";
import type { Changes } from "../../repository/write.js";
import { list, quote } from "../../words.js";
import { checkEdit } from "../check-edit.js";
import { known } from "../defaults.js";
import { planCodeowners } from "../format.js";
import { type RecordEdit, RecordWriter } from "../record-writer.js";
import { refuseBadDistance } from "../snap.js";
import { type ImportInput, type ImportRun, readBatches } from "./batches.js";
import type { Batch } from "./merge-records.js";
import { ImportNotes } from "./notes.js";
import type { ImportOptions } from "./options.js";
import { adviceOn, backdropNotes, expiryNotes } from "./outcome-notes.js";
import { placeBatches } from "./place.js";

export interface ImportPlan {
  changes: Changes;
  records: RecordEdit[];
  /** What was filled in, dropped, repaired or left to do, a sentence each. */
  notes: string[];
  /** The files of the records that the source lacks, and that were kept. */
  missing?: string[];
}

/** Works out what importing a file or an ArcGIS URL would write. Nothing is written here. */
export function planImport(dataset: Dataset, path: string, options: ImportOptions): Promise<ImportPlan> {
  return planImports(dataset, [{ path, layer: options.layer }], options, false);
}

/** Several inputs as one edit, so that the service layers are fitted to the provisioning boundary that comes with them. */
export async function planImports(
  opened: Dataset,
  inputs: readonly ImportInput[],
  options: ImportRun["options"],
  isPull: boolean,
): Promise<ImportPlan> {
  if ((options.provider === undefined) === (options.providerField === undefined)) {
    throw new InputError(
      "import needs one of --provider and --provider-field",
      "Give --provider ID when all the records are one provider's, or --provider-field FIELD when a field says whose each is.",
    );
  }
  refuseOtherThan(["self", "neighbors"], "--fit", options.fit);
  refuseOtherThan(["trim", "split"], "--outside", options.outside);
  if (options.within !== undefined) refuseBadDistance(options.within);
  const dataset = options.providerField === undefined ? asStored(opened) : withOwnProviders(asStored(opened));
  const writer = new RecordWriter(dataset);
  const { providers } = writer;
  const notes = new ImportNotes();

  const run: ImportRun = { dataset, options, providers, writer, notes, isPull, saved: new Map(), takenOver: new Map() };
  const batches: Batch[] = [];
  for (const input of inputs) batches.push(...(await readBatches(input, run)));
  if (options.within !== undefined && batches.some(({ placing }) => !placing.fit))
    throw new InputError("--within needs --fit", "Add --fit self to move the import, or --fit neighbors to move them.");
  placeBatches(batches, run);

  const created = [...providers.values()].filter(({ id }) => !dataset.providers.has(id)).map(known);
  const revised = [...providers.values()].filter(({ id, details }) => details !== opened.providers.get(id)?.details);
  for (const { id, details } of revised.map(known)) writer.changes.set(providerFile(id), jsonText(details));
  if (created.length > 0) planCodeowners({ ...dataset, providers }, writer.changes);
  const severalLayers = unique(batches.map(({ target }) => target.layer)).length > 1;
  const createdIds = created.map(({ id }) => id);
  const plan = writer.plan();
  options.onProgress?.("Checking the result");
  const sentences = notes.sentences(createdIds, severalLayers);
  if (plan.changes.size === 0) return { ...plan, notes: sentences, missing: notes.kept };
  const check = await checkEdit(writer, ["invalid-attribute"]);
  const importers = batches.map(({ target }) => target.provider.id);
  const wasFitted = batches.some(({ placing }) => placing.fit);
  sentences.push(
    ...backdropNotes(writer, importers),
    ...expiryNotes(writer),
    ...check.notes,
    ...adviceOn(check.findings, wasFitted, dataset.config),
  );
  return { ...plan, notes: sentences, missing: notes.kept };
}

/** A copy whose providers the import may edit, as it does when it takes one over. */
function withOwnProviders(dataset: Dataset): Dataset {
  const providers = new Map([...dataset.providers].map(([id, provider]) => [id, { ...provider }]));
  const records = dataset.records.map((record) => ({
    ...record,
    provider: providers.get(record.provider.id) ?? record.provider,
  }));
  return { ...dataset, providers, records };
}

function refuseOtherThan(choices: string[], flag: string, value: string | undefined): void {
  if (value !== undefined && !choices.includes(value))
    throw new InputError(`${flag} cannot be ${quote(value)}`, `Give ${list(choices, 2, "or")}.`);
}
