// Which uploaded file a reply means, and what is in it.

import { groupBy, unique } from "../../collections.js";
import { InputError } from "../../errors.js";
import { descriptionOf, type Fields } from "../../formats/gis/fields.js";
import { listLayers } from "../../formats/gis/layers.js";
import type { ListedLayer } from "../../formats/gis/members.js";
import { textOf } from "../../standards/values.js";
import { list, quote } from "../../words.js";
import type { Job, Upload } from "./answer.js";

const SHAPEFILE_PART = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qmd|qpj|fbn|fbx|ain|aih|(\w+\.)?atx|shp\.xml)$/i;

/** One upload for each dataset. A shapefile that lacks its `.shp` is there too, so that reading it says so. */
export function datasetsAmong(uploads: readonly Upload[]): Upload[] {
  const groups = groupBy(uploads, ({ provider, name }) =>
    `${provider}/${name.replace(SHAPEFILE_PART, ".shp")}`.toLowerCase(),
  );
  return [...groups.values()].flatMap((parts) => {
    const main = parts.find(({ name }) => /\.shp$/i.test(name) || !SHAPEFILE_PART.test(name));
    const [{ provider, name, path }] = parts;
    return main ?? { provider, name: name.replace(SHAPEFILE_PART, ".shp"), path: path.replace(SHAPEFILE_PART, ".shp") };
  });
}

/** The name that tells an upload from the job's others. */
export function nameOf(upload: Upload, { uploads }: Job): string {
  const hasNamesake = uploads.some((other) => other !== upload && other.name === upload.name);
  return hasNamesake || upload.name.startsWith("-") ? `${upload.provider}/${upload.name}` : upload.name;
}

/** A name is only ever compared with those of the uploads. It is never opened as a path. */
export function uploadNamed(name: string | undefined, job: Job): Upload {
  const { uploads, providers } = job;
  const folder = `boundaries/${providers[0] ?? "<your provider>"}`;
  if (name !== undefined && /^https?:/i.test(name)) {
    throw new InputError(
      "a reply cannot import from a URL: only a URL that has been merged is ever read",
      `Open ${folder}/import.json on GitHub, choose the pencil, and give the layer its "url", as docs/steward.md shows. Once that is merged, a scheduled workflow opens a pull request whenever the service changes.`,
    );
  }
  if (uploads.length === 0) {
    throw new InputError(
      "this pull request has no uploaded file",
      `On this pull request's branch, open the folder ${folder} and choose Add file > Upload files.`,
    );
  }
  const isMeant = (upload: Upload): boolean =>
    [upload.name, `${upload.provider}/${upload.name}`, `boundaries/${upload.provider}/${upload.name}`].some(
      (each) => each.toLowerCase() === name?.toLowerCase(),
    );
  const matches = name === undefined ? uploads : uploads.filter(isMeant);
  if (matches.length === 1) return matches[0];
  const names = uploads.map((upload) => nameOf(upload, job));
  throw new InputError(
    matches.length === 0 ? `no uploaded file is named ${quote(name)}` : "there are several uploaded files",
    `Put the file's name right after the command, in quotes if it has a space: ${list(names, 10, "or")}.`,
  );
}

/** A polygon layer of an upload. No other kind of layer is ever loaded. */
export interface LayerContents extends Fields {
  offer: ListedLayer;
  /** Each field's distinct values, as the GIS shows them. */
  values: Map<string, string[]>;
  /** Why it cannot be read, if it cannot. */
  error?: unknown;
}

export async function contentsOf(upload: Upload, offer: ListedLayer): Promise<LayerContents> {
  const empty = { path: upload.path, offer, fields: [], values: new Map() };
  try {
    const { features, display } = await offer.load();
    // A layer of mixed geometry may hold address points.
    const rows = (features as ({ geometry?: { type?: unknown }; properties?: Record<string, unknown> } | null)[])
      .filter((feature) => /polygon/i.test(String(feature?.geometry?.type)))
      .map((feature) => feature?.properties ?? {});
    const source = { ...empty, display, fields: unique(rows.flatMap((row) => Object.keys(row))) };
    const shown = (row: Record<string, unknown>, field: string): string | undefined =>
      descriptionOf(source, field, row) ??
      (row[field] && typeof row[field] === "object" ? JSON.stringify(row[field]) : textOf(row[field]));
    const valuesOf = (field: string): string[] => unique(rows.flatMap((row) => shown(row, field) ?? []));
    return { ...source, values: new Map(source.fields.map((field) => [field, valuesOf(field)])) };
  } catch (error) {
    return { ...empty, error };
  }
}

export const labelsOf = ({ display }: Fields, field: string): string[] => [field, display?.get(field)?.alias ?? field];

export const polygonLayers = ({ path }: Upload): Promise<ListedLayer[]> => listLayers(path, "polygon");
