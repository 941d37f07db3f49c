// A folder holds one release at a time. Only a file that its manifest lists, unchanged, is ever deleted.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isObject } from "../../collections.js";
import { InputError } from "../../errors.js";
import { ContentError, parseJson } from "../../formats/json.js";
import { CHECKSUMS, MANIFEST, sha256 } from "../../release/manifest.js";
import type { Release } from "../../release/release.js";
import { isReleaseName } from "../../release/tags.js";
import { type Changes, contentOf, recover, writeAll } from "../../repository/write.js";

interface Manifest {
  tag: string;
  provider?: string;
  files: { name: string; sha256: string }[];
}

const MOVE_IT = "Nothing was changed. Move it out of that folder, or choose another folder with --out.";

/** Writes a release's files to a folder, in place of any release that is there. Gives the names that changed. */
export function writeRelease(folder: string, release: Release): string[] {
  recover(folder);
  return writeAll(folder, new Map([...superseded(folder, release), ...release.files]));
}

/** The files in a folder that are named like a release's own, but for another tag. No manifest vouches for them. */
export function strayFiles(folder: string, { tag, files }: Release): string[] {
  return readdirSync(folder).filter((name) => {
    const [, before, other, after] = /^(.*_)(\d{6}(?:\.\d+)?)(\..*)$/.exec(name) ?? [];
    return other !== tag && isReleaseName(other ?? "") && files.has(before + tag + after);
  });
}

/** The deletion of the earlier release's files that this one does not overwrite. */
function superseded(folder: string, { provider, files }: Release): Changes {
  const changes: Changes = new Map();
  const earlier = manifestIn(folder);
  if (earlier && earlier.provider !== provider) {
    const whose = (id?: string): string => (id === undefined ? "the whole release" : `the release for ${id}`);
    throw new InputError(
      `${folder} holds ${whose(earlier.provider)}, which ${whose(provider)} would replace`,
      "Nothing was changed. Choose another folder with --out.",
    );
  }
  for (const { name, sha256: sum } of earlier?.files ?? []) {
    const content = files.has(name) || /[/\\]/.test(name) ? undefined : contentOf(folder, name);
    if (!content) continue;
    if (sha256(content) !== sum) {
      throw new InputError(
        `${join(folder, name)} has changed since release ${earlier?.tag} was built, and is no part of this one`,
        MOVE_IT,
      );
    }
    changes.set(name, null);
  }
  return changes;
}

/** Throws if the manifest or the checksums there are somebody else's, because a release would overwrite them. */
function manifestIn(folder: string): Manifest | undefined {
  const foreign = (name: string): InputError =>
    new InputError(`${join(folder, name)} is not from a release, and would be overwritten`, MOVE_IT);
  const bytes = contentOf(folder, MANIFEST);
  if (!bytes) {
    const sums = contentOf(folder, CHECKSUMS);
    if (sums && !sums.includes("  RELEASE_NOTES_")) throw foreign(CHECKSUMS);
    return undefined;
  }
  try {
    const manifest = parseJson(bytes);
    if (isManifest(manifest)) return manifest;
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
  }
  throw foreign(MANIFEST);
}

function isManifest(value: unknown): value is Manifest {
  return (
    isObject(value) &&
    typeof value.tag === "string" &&
    typeof value.profile === "string" &&
    Array.isArray(value.files) &&
    value.files.every((file) => isObject(file) && typeof file.name === "string" && typeof file.sha256 === "string")
  );
}
