// The two files that describe the rest of a release to a program.

import { createHash } from "node:crypto";
import type { Dataset } from "../repository/dataset.js";
import { jsonText } from "../repository/files/provider.js";
import { isPlaceholder } from "../repository/placeholder.js";
import type { Report } from "../rules/engine/finding.js";
import { toolVersion } from "../standards/bundled.js";
import { formatInstant } from "../standards/dates.js";
import type { Contents } from "./contents.js";
import type { NotesInput } from "./notes.js";
import { routingSettings } from "./open/manifest.js";
import { countByState, placeholdersOf } from "./progress.js";

export const MANIFEST = "manifest.json";
export const CHECKSUMS = "SHA256SUMS";

/** Call this last: it lists the files that are there, and adds their checksums. */
export function addManifest(
  files: Map<string, string | Uint8Array>,
  contents: Contents,
  facts: NotesInput & { tag: string; dataset: Dataset; report: Report },
): void {
  const { tag, dataset, report, history, extract, scheduled, borders, exceptions, overdue } = facts;
  const { errors } = report.summary;
  const manifest = {
    tag,
    provider: extract?.provider.id,
    marginMeters: extract?.marginMeters,
    title: contents.title,
    prerelease: !!contents.caution,
    caution: contents.caution,
    preliminary: dataset.config.preliminary,
    at: formatInstant(contents.at),
    commit: history.commit ?? null,
    toolVersion: toolVersion(),
    uncommittedEdits: history.edited || undefined,
    previous: history.previous?.name ?? null,
    replaces: history.replaces?.length ? history.replaces : undefined,
    profile: dataset.config.profile.id,
    state: dataset.config.state,
    routing: routingSettings(dataset.config),
    counts: Object.fromEntries(contents.layers.map(({ id, rows }) => [id, rows.length])),
    scheduled: scheduled.length,
    borders: countByState(borders),
    placeholders: placeholdersOf(contents),
    placeholderExtent: (dataset.extent && isPlaceholder(dataset.extent)) || undefined,
    errors,
    warnings: report.summary.warnings,
    exceptions: exceptions.map(({ entry: { id, rule, layer, providers, reason, until, point } }) => ({
      id,
      rule,
      layer,
      providers,
      reason,
      until,
      point,
    })),
    overdue: overdue.map(({ id, rule, layer, providers, message, point }) => ({
      id,
      rule,
      layer,
      providers,
      message,
      point,
    })),
    files: [...files].map(([name, content]) => ({ name, bytes: Buffer.byteLength(content), sha256: sha256(content) })),
  };
  files.set(MANIFEST, jsonText(manifest));
  const sums = [...manifest.files, { name: MANIFEST, sha256: sha256(jsonText(manifest)) }];
  files.set(CHECKSUMS, sums.map(({ name, sha256: sum }) => `${sum}  ${name}\n`).join(""));
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
