import { InputError } from "../errors.js";
import type { Dataset } from "../repository/dataset.js";
import { check } from "../rules/check.js";
import type { Report } from "../rules/finding.js";
import { formatInstant, now } from "../standards/dates.js";
import { count } from "../words.js";
import { type Contents, contentsOf, headline } from "./contents.js";
import { geodatabaseEdition } from "./geodatabase-edition.js";
import { geojsonEdition } from "./geojson-edition.js";

export interface ReleaseOptions {
  /** The instant whose records are released, in milliseconds since 1970. The default is now. */
  at?: number;
  /** Build in spite of errors. The release then says that it is not for call routing. */
  allowErrors?: boolean;
  /** The commit that the data is from, for the notes. */
  commit?: string;
}

export interface Release {
  tag: string;
  /** With the reason, if the release is not for call routing. */
  title: string;
  /** Content by file name. */
  files: Map<string, string | Uint8Array>;
}

/** Checks the dataset and, unless that forbids it, builds its release in memory. */
export async function buildRelease(
  dataset: Dataset,
  options: ReleaseOptions = {},
): Promise<{ report: Report; release?: Release }> {
  const at = options.at ?? now();
  const report = await check(dataset, { at });
  const { errors, unfinished } = report.summary;
  if (unfinished > 0 || (errors > 0 && !options.allowErrors)) return { report };

  const contents = contentsOf(dataset, at, errors);
  if (contents.layers.every(({ rows }) => rows.length === 0)) {
    throw new InputError(
      `no record is in force at ${formatInstant(at)}`,
      "Add boundaries with ng911 import, or choose another --at.",
    );
  }
  const { crs } = dataset.config.profile.release;
  const files = new Map<string, string | Uint8Array>([
    ...(await geodatabaseEdition(contents, crs)),
    ...(await geojsonEdition(contents)),
    [`RELEASE_NOTES_${contents.tag}.md`, notesOf(contents, crs, options.commit)],
  ]);
  return { report, release: { tag: contents.tag, title: headline(contents), files } };
}

function notesOf(contents: Contents, crs: string, commit: string | undefined): string {
  return [
    `# ${headline(contents)}`,
    "",
    `The records in force at ${formatInstant(contents.at)}${commit ? `, from commit ${commit}` : ""}.`,
    `The File Geodatabase is in ${crs}. The GeoJSON files hold the same records in WGS 84.`,
    "",
    ...contents.layers.map(({ name, rows }) => `- \`${name}\`: ${count(rows.length, "record")}`),
    "",
  ].join("\n");
}
