// Imports uploads: by themselves if they are like last time's, or as `/import` says. In doubt, it asks.

import { openDataset } from "../../area/open.js";
import { groupBy, unique } from "../../collections.js";
import { type ImportPlan, planImport } from "../../edit/import/import.js";
import type { ImportOptions } from "../../edit/import/options.js";
import { optionsByLayer } from "../../edit/import/read/field-mapping.js";
import { combined, planSavedOptions, readSavedOptions } from "../../edit/import/saved-options.js";
import { InputError } from "../../errors.js";
import { bullets, codeBlock, escapeMarkdown } from "../../formats/markdown.js";
import { type Dataset, layerNamed, providerNamed } from "../../repository/dataset.js";
import { importFile } from "../../repository/files/layout.js";
import { type Changes, writeAll } from "../../repository/write.js";
import { PROVISIONING } from "../../standards/profile.js";
import { textOf } from "../../standards/values.js";
import { count, list } from "../../words.js";
import { recordCounts } from "../editing/edits.js";
import { pairsFrom } from "../terminal.js";
import { blocks, errorMarkdown, type Job, notesMarkdown, Question, type Upload } from "./answer.js";
import { guessFlags, type Match, type Reading, readUpload } from "./guess.js";
import { replyText } from "./parse.js";
import { previewMarkdown } from "./preview.js";
import { nameOf, polygonLayers } from "./uploads.js";

const PREVIEW_ROOM = 36_000;

/** Imports every layer of the uploads that has been imported before. Throws a `Question` unless all is as it was. */
export async function importUploads(job: Job, uploads: readonly Upload[]): Promise<string> {
  const before = await openDataset(job.root);
  const readings: Reading[] = [];
  for (const upload of uploads) readings.push(await readUpload(upload, before));
  const known = ({ matches }: Reading): Match[] => matches.filter(({ evidence }) => evidence === "saved");
  const matches = inOrder(readings.flatMap((each) => (known(each).length > 0 ? known(each) : each.matches)));
  const ask = async (why: string): Promise<Question> =>
    new Question(await question(why, readings, matches, before, job));
  if (readings.some((each) => known(each).length === 0))
    throw await ask("This has not been imported before, so please check how to read it.");
  if (withoutRivals(matches).length < matches.length) throw await ask("Two of these files seem to be for one layer.");

  const parts: string[] = [];
  for (const match of matches) {
    const dataset = parts.length === 0 ? before : await openDataset(job.root);
    // Naming a remembered layer again would pass over the import's own doubts about it.
    const last = readSavedOptions(dataset, match.upload.provider)[match.layer.id] ?? {};
    const options = { ...optionsFor(match), skipsUnchanged: true, ...(last.sourceLayer && { sourceLayer: undefined }) };
    const plan = await planImport(dataset, match.upload.path, options).catch(async (error: unknown) => {
      const isDoubt = error instanceof InputError && / has no field |--source-layer/.test(error.message + error.help);
      throw isDoubt ? await ask(errorMarkdown(error, job)) : error;
    });
    // An export with a selection left on looks just like a file whose districts were abolished.
    if (plan.missing?.length) throw await ask("Some of your records are not in this file. Should they be deleted?");
    // A first fingerprint is not worth a pull request, but an outdated one would pass over a later upload.
    if (last.uploadFingerprint || plan.records.some(({ change }) => change !== "unchanged"))
      writeAll(job.root, plan.changes);
    job.used.add(match.upload);
    parts.push(importMarkdown(match.upload, [match.layer.id], plan, job));
  }
  const unread = readings.flatMap(({ layers }) =>
    layers.filter((each) => !matches.some(({ contents }) => contents === each)),
  );
  const names = list(
    unread.map(({ offer }) => offer.name),
    10,
  );
  const leftOut = `Left out ${names}, which you have not imported before. To import one, upload it by itself.`;
  return blocks(...parts, unread.length > 0 && escapeMarkdown(leftOut));
}

/** `/import` with options. */
export async function importAsTold(job: Job, upload: Upload, given: ImportOptions, isDryRun: boolean): Promise<string> {
  const dataset = await openDataset(job.root);
  const options = { ...given, provider: given.provider ?? upload.provider, keepsFixes: true };
  const offers = await polygonLayers(upload);
  // Its name is remembered, so that next month's upload needs no reply.
  if (offers.length === 1) options.sourceLayer ??= offers[0].name;
  if (options.layer.length === 0) {
    const { matches } = await readUpload(upload, dataset);
    const likely = matches.filter(
      ({ contents, evidence }) =>
        evidence !== "none" && (options.sourceLayer ?? contents.offer.name) === contents.offer.name,
    );
    const known = likely.filter(({ evidence }) => evidence === "saved");
    options.layer = (known.length > 0 ? known : likely).map(({ layer }) => layer.id);
  }
  const plan = await planImport(dataset, upload.path, options);
  if (!isDryRun) {
    writeAll(job.root, plan.changes);
    job.used.add(upload);
  }
  return blocks(importMarkdown(upload, [options.layer].flat(), plan, job), isDryRun && "This was a dry run.");
}

/** `/import` when the upload has been replaced by its records already. The options wait for the next one. */
export async function saveOptions(job: Job, options: ImportOptions): Promise<string> {
  const dataset = await openDataset(job.root);
  const { id } = providerNamed(dataset, options.provider ?? job.providers[0] ?? "");
  const layers = [options.layer].flat().map((name) => layerNamed(dataset.config, name));
  const saved = readSavedOptions(dataset, id);
  const changes: Changes = new Map();
  for (const [layer, mapping] of optionsByLayer(options, layers, dataset.config.profile)) {
    const last = (!options.forget && saved[layer.id]) || {};
    const settings = { ...last, ...combined(last, { ...options, ...mapping }) };
    planSavedOptions(changes, id, saved, layer, settings, true);
  }
  writeAll(job.root, changes);
  // Reading them back refuses a value that no import would take.
  readSavedOptions(dataset, id);
  return escapeMarkdown(
    `There is no uploaded file here now, so the options were saved in ${importFile(id)}. Upload the file to that folder on this branch, and it will be imported with them.`,
  );
}

/** Service layers are placed within the provisioning boundary, so it goes first. */
function inOrder(matches: Match[]): Match[] {
  return matches.toSorted((a, b) => Number(b.layer.id === PROVISIONING) - Number(a.layer.id === PROVISIONING));
}

function withoutRivals(matches: Match[]): Match[] {
  return [...groupBy(matches, ({ upload, layer }) => `${upload.provider}/${layer.id}`).values()].map(
    ([first]) => first,
  );
}

function optionsFor({ upload, contents, layer }: Match): ImportOptions {
  return { layer: layer.id, provider: upload.provider, sourceLayer: contents.offer.name, keepsFixes: true };
}

function importMarkdown(upload: Upload, layers: string[], { records, notes }: ImportPlan, job: Job): string {
  const removed = records.filter(({ change }) => change === "removed").map(({ file }) => `removed ${file}`);
  const again = `Reply /import --layer ${layers[0]} with`;
  const advice = notes.map((note) =>
    note
      .replace("Import again with", again)
      .replace(". To start afresh, add --forget.", "")
      .replace(/ To use one: --map "?Target=.*/, "")
      .replace(/To use one: (.*)/, `To use one, reply /import --layer ${layers[0]} $1`)
      .replace("To delete such records, add --replace.", "The next upload will ask whether to delete them."),
  );
  return blocks(
    `**${escapeMarkdown(`${upload.name} → ${list(layers)}`)}.** ${records.length > 0 ? recordCounts(records) : "No change."}`,
    notesMarkdown([...advice, ...removed], job),
  );
}

/** The preview, and a reply that has been tried on `dataset`. */
async function question(why: string, readings: Reading[], all: Match[], dataset: Dataset, job: Job): Promise<string> {
  const matches = withoutRivals(all);
  const trials: Trial[] = [];
  let current = dataset;
  for (const match of matches) {
    const tried = await trial(match, current, job);
    trials.push(tried);
    if (!tried.changes || current.providers.has(match.upload.provider)) continue;
    // A new provider's other layers need its provisioning boundary. A question throws the job's copy away.
    writeAll(job.root, tried.changes);
    current = await openDataset(job.root);
  }
  const working = trials.filter(({ error }) => !error);
  if (working.length === 0) {
    const cause = `${readings[0].upload.path} holds no polygon`;
    throw (
      trials[0]?.error ?? new InputError(cause, "Check that the right file was exported, with no selection or filter.")
    );
  }
  const reply = (replace: boolean): string =>
    codeBlock(
      working
        .map(({ args, missing }) =>
          replyText("import", [...args, ...(replace && missing.length > 0 ? ["--replace"] : [])]),
        )
        .join("\n"),
    );
  const missing = working.flatMap((each) => each.missing);
  const layerIds = list([...dataset.config.profile.layers.keys()], Infinity, "or");
  const [first] = matches;
  const area = [...(job.uploads.length > 1 ? [nameOf(first.upload, job)] : []), "--to", first.upload.provider];
  const mayBeArea = matches.length === 1 && (first.evidence === "none" || (first.contents.offer.count ?? 0) === 1);
  return blocks(
    "### Nothing is imported yet",
    why,
    ...trials.map(({ summary }) => summary),
    missing.length === 0
      ? "If that is right, copy this into a comment below:"
      : `If the file is the whole layer, copy this into a comment below. It **deletes ${count(missing.length, "record")}**:`,
    reply(true),
    missing.length > 0 && blocks("If the file has only some of your districts, keep the others with:", reply(false)),
    `Correct it first if need be. \`--layer\` is ${escapeMarkdown(layerIds)}. \`--map DsplayName=STATION\` takes one of the standard's fields from one of yours, and \`--set\` gives it one value. Your options are remembered for the next upload.`,
    mayBeArea &&
      blocks(
        "If it is instead an area that changes hands, such as an annexation, give who gains it and its date:",
        codeBlock(replyText("transfer", [...area, "--effective", "YYYY-MM-DD"])),
      ),
    "#### What was uploaded",
    ...readings.map((reading) => previewMarkdown(reading, job, PREVIEW_ROOM / readings.length)),
    "Only polygon layers are listed. Values are not shown if they might be a person's name, address or phone number. A field that you map is published, so check it in your GIS.",
  );
}

interface Trial {
  /** Of the reply. */
  args: string[];
  summary: string;
  /** The files of the records that the upload lacks. */
  missing: string[];
  changes?: Changes;
  error?: unknown;
}

async function trial(match: Match, dataset: Dataset, job: Job): Promise<Trial> {
  const { upload, contents, layer, evidence } = match;
  const flags = guessFlags(match, dataset);
  const valuesOf = (flag: string): Record<string, string> =>
    pairsFrom(
      flag,
      flags.filter((_, i) => flags[i - 1] === flag),
    );
  const options = { ...optionsFor(match), map: valuesOf("--map"), set: valuesOf("--set") };
  const args = [
    ...(job.uploads.length > 1 ? [nameOf(upload, job)] : []),
    ...(contents.offer.wholeFile ? [] : ["--source-layer", contents.offer.name]),
    "--layer",
    layer.id,
    ...flags,
  ];
  const guess = `**${escapeMarkdown(contents.offer.name)}** ${evidence === "none" ? "might be" : evidence === "named" ? "looks like" : "is"} the **${escapeMarkdown(layer.id)}** layer of ${escapeMarkdown(upload.provider)}.`;
  try {
    const plan = await planImport(dataset, upload.path, options).catch((error: unknown) => {
      // A remembered field may be gone from the file.
      if (!(error instanceof InputError && / has no field /.test(error.message))) throw error;
      args.push("--forget");
      return planImport(dataset, upload.path, { ...options, forget: true });
    });
    const missing = plan.missing ?? [];
    const names = dataset.records
      .filter(({ file }) => missing.includes(file))
      .map(({ file, properties }) => textOf(properties.DsplayName) ?? file);
    const toDo = plan.notes
      .filter((note) => note.startsWith("To do"))
      .map((note) => note.replace("Import again with", "Add"));
    const summary = blocks(
      guess,
      [
        names.length > 0 ? bullets([[`Not in the file: ${list(unique(names), 15)}.`]], 1000) : "",
        notesMarkdown(toDo, job),
      ]
        .filter(Boolean)
        .join("\n"),
    );
    return { args, summary, missing, changes: plan.changes };
  } catch (error) {
    return {
      args,
      error,
      missing: [],
      summary: blocks(`${guess} It cannot be imported as it is:`, errorMarkdown(error, job)),
    };
  }
}
