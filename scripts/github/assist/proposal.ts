// What the job that parses hands to the job that writes. A crafted file may have taken over the first, so the second
// trusts none of it.

import { InputError } from "../../errors.js";
import { BOUNDARIES, CODEOWNERS_FILE, kindOfFile } from "../../repository/files/layout.js";
import type { Changes } from "../../repository/write.js";
import { quote } from "../../words.js";

/** Each file's content in Base64, or null to delete it. It has no way to describe a link or a submodule. */
export type Patch = [path: string, content: string | null][];

export interface Proposal {
  pull: number;
  /** The pull request's head, and the default branch's, as they were read. */
  head: string;
  tip: string;
  markdown: string;
  /** The patch is to the head's files or, for `refresh`, the tip's. `upload` is the commit whose uploads were read. */
  edit?: { patch: Patch; subject: string; upload?: string; refresh?: boolean };
}

export interface PullProposal {
  provider: string;
  tip: string;
  /** The same for as long as the source says the same. */
  digest: string;
  markdown: string;
  /** Empty if the source matches the default branch. */
  patch: Patch;
}

export const pullBranch = (provider: string): string => `ng911/pull/${provider}`;

export function isUpload(path: string): boolean {
  return path.startsWith(`${BOUNDARIES}/`) && kindOfFile(path).role === "upload";
}

/** An upload, or a GIS file that missed its provider's folder or is packed in a way that cannot be read. */
export function isExport(path: string): boolean {
  const isInside = path.startsWith(`${BOUNDARIES}/`);
  if (isInside && /\.geojson$/i.test(path) && kindOfFile(path).role === "stray") return true;
  const isGis = /\.(zip|7z|rar|km[lz]|gpkg|shp|dbf|gdbtable|mdb|[lmp]pkx?)$/i.test(path);
  return isUpload(path) || (isGis && (isInside || !path.includes("/")));
}

export function patchOf(changes: Changes): Patch {
  return [...changes].map(([path, content]) => [
    path,
    content === null ? null : Buffer.from(content).toString("base64"),
  ]);
}

/** Throws unless the patch keeps to `boundaries/` and CODEOWNERS, and brings no upload. */
export function changesIn(patch: Patch): Changes {
  const isPlain = (part: string): boolean => /^[^.\\:\p{C}][^\\:\p{C}]*$/u.test(part) || part === ".gitkeep";
  return new Map(
    patch.map(([path, content]) => {
      const isInside =
        path === CODEOWNERS_FILE || (path.startsWith(`${BOUNDARIES}/`) && path.split("/").every(isPlain));
      if (!isInside || (content !== null && isExport(path)))
        throw new InputError(
          `a workflow may not write ${quote(path)}`,
          `It writes only the repository's own files under ${BOUNDARIES}/, and ${CODEOWNERS_FILE}. Move that change to another pull request.`,
        );
      return [path, content === null ? null : Buffer.from(content, "base64")];
    }),
  );
}
