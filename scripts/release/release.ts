import { seamless } from "../area/backdrop/seamless.js";
import { InputError } from "../errors.js";
import { jsonList } from "../formats/gis/geojson-bytes.js";
import type { Dataset } from "../repository/dataset.js";
import { check } from "../rules/engine/check.js";
import type { Report } from "../rules/engine/finding.js";
import { formatInstant, now } from "../standards/dates.js";
import { statusOf } from "../status/status.js";
import { changesSince } from "./changes.js";
import { type Contents, contentsOf, fileName } from "./contents.js";
import { DEFAULT_MARGIN_METERS, extractOf, namedFor, reportOn } from "./extract.js";
import { coverageEdition, layerEditions, scheduledEdition, scheduledRecords, sosEdition } from "./geojson-editions.js";
import {
  type File,
  freeGdalAfter,
  geodatabaseEdition,
  metadataEdition,
  nenaEdition,
  shapefileEdition,
} from "./gis-editions.js";
import type { History } from "./history.js";
import { addManifest } from "./manifest.js";
import { notesOf } from "./notes.js";
import { withOverdue } from "./overdue.js";
import { bordersEdition } from "./progress.js";
import { monthOf } from "./tags.js";

export interface DataFileOptions extends Partial<History> {
  /** Build in spite of errors, as a pre-release. */
  allowErrors?: boolean;
  /** Release only this provider's area, and a margin of its neighbors'. */
  provider?: string;
  /** The width of that margin. The default is 1,000. */
  marginMeters?: number;
  /** Makes more files, each with a description, for the notes, the manifest and the checksums to list. */
  extras?: (contents: Contents, report: Report, dataset: Dataset) => Promise<[File, string][]>;
  /** Leave the large JSON files as bytes, where they would be strings. It takes much less memory. */
  asBytes?: boolean;
  onProgress?: (step: string) => void;
}

export interface Release {
  tag: string;
  /** The provider whose part this is, unless it is the whole release. */
  provider?: string;
  /** With the reason, if it is a pre-release. */
  title: string;
  prerelease: boolean;
  /** In Markdown. */
  notes: string;
  /** Content by file name. */
  files: Map<string, string | Uint8Array>;
}

/**
 * Checks the dataset and, unless that forbids it, builds its release in memory. `at` is the instant whose records are
 * released, by default now, and `tag` is by default its month. In the report, overdue errors are `existing`.
 */
export async function buildRelease(
  opened: Dataset,
  options: DataFileOptions = {},
): Promise<{ report: Report; release?: Release }> {
  const { at = now(), tag = monthOf(at), previous, onProgress } = options;
  const whole = seamless(opened, at);
  onProgress?.("Checking");
  const { provider, marginMeters = DEFAULT_MARGIN_METERS } = options;
  const extract = provider === undefined ? undefined : extractOf(whole, provider, marginMeters, at);
  const dataset = extract?.dataset ?? whole;
  const checked = await check(opened, { at });
  const relevant = extract ? reportOn(extract, checked, whole) : checked;
  // A pre-release counts all of its errors, old or new.
  const report = options.allowErrors ? relevant : await withOverdue(relevant, opened, at, options.earlier ?? []);
  const { errors, unfinished } = report.summary;
  if (unfinished > 0 || (errors > 0 && !options.allowErrors)) return { report };

  const unnamed = contentsOf(dataset, tag, at, errors, options.allowErrors);
  const contents = extract ? namedFor(extract, unnamed) : unnamed;
  if (contents.layers.every(({ rows }) => rows.length === 0)) {
    throw new InputError(
      `no record is in force at ${formatInstant(at)}`,
      "Add boundaries with ng911 import, or choose another --at.",
    );
  }
  const files = new Map<string, string | Uint8Array>();
  const descriptions = new Map<string, string>();
  const add = ([name, content]: File, description: string): void => {
    files.set(name, name.endsWith("json") && !options.asBytes ? String(content) : content);
    descriptions.set(name, description);
  };

  onProgress?.("Writing the geodatabase and shapefiles");
  // They are started together, so that GDAL works on one while the other is zipped. The slower to zip goes first.
  const shapefiles = shapefileEdition(contents);
  // An extract's geodatabase has the provider in its own name, so its zip file needs only the plain tag.
  const geodatabase = geodatabaseEdition({ ...contents, tag });
  await Promise.allSettled([shapefiles, geodatabase]);
  add(
    await geodatabase,
    `the ${dataset.config.profile.title} standard's File Geodatabase, in ${dataset.config.profile.release.crs}`,
  );
  add(await metadataEdition(contents), "each layer's FGDC metadata");
  onProgress?.("Writing the GeoPackage");
  add(await nenaEdition(contents), "the same records as NENA-STA-006.3 has them, in WGS 84");
  add(await shapefiles, "shapefiles in WGS 84, with dates as text");
  freeGdalAfter(files.values());
  onProgress?.("Writing GeoJSON");
  for (const file of await layerEditions(contents)) add(file, "one layer in WGS 84");
  add(sosEdition(contents), "the `urn:service:sos` boundary");
  add(coverageEdition(contents), "each provider's area and services, for a Forest Guide");
  // A cut border would not be the one that was attested, so an extract has the provider's own, from the whole data.
  const borders = statusOf(opened, checked, { at }).borders.filter(
    ({ providers }) => !extract || providers.includes(extract.provider.id),
  );
  add(bordersEdition(contents, borders), "each border between two providers as a line, with its state");
  const scheduled = scheduledRecords(dataset, at);
  add(scheduledEdition(contents, scheduled), "the records that are yet to take effect");
  const changes = changesSince(previous, opened, whole, at, extract);
  const head = JSON.stringify({ tag, provider: extract?.provider.id, previous: previous?.name ?? null });
  const tail = `],"transfers":${JSON.stringify(changes.transfers)}}\n`;
  add(
    [fileName(contents, "CHANGES", "json"), jsonList(`${head.slice(0, -1)},"records":[`, changes.records, ",", tail)],
    "the changes since the previous release, by NGUID",
  );
  for (const [file, description] of (await options.extras?.(contents, report, dataset)) ?? []) add(file, description);

  const exceptions = dataset.exceptions.filter(({ lapses }) => lapses > at);
  const overdue = report.findings.filter(({ status }) => status === "existing");
  const facts = { history: options, extract, changes, scheduled, exceptions, overdue, borders, files: descriptions };
  const notes = notesOf(contents, facts);
  files.set(`RELEASE_NOTES_${contents.tag}.md`, notes);
  addManifest(files, contents, { ...facts, tag, dataset, report });
  return {
    report,
    release: {
      tag,
      provider: extract?.provider.id,
      title: contents.title,
      prerelease: !!contents.caution,
      notes,
      files,
    },
  };
}
