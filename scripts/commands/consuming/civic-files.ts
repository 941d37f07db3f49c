// The flags that name files of addresses, roads, MSAG and ALI, and say how to read them.

import { type CivicFile, type CivicFiles, FILE_KINDS, type FileKind } from "../../civic/read/file-kinds.js";
import { REFERENCE_KINDS, type ReferenceFiles, type ReferenceKind } from "../../civic/references/files.js";
import { InputError } from "../../errors.js";
import { list, quote } from "../../words.js";
import { pairsFrom } from "../terminal.js";

export interface CivicFlags extends Partial<Record<FileKind, string>> {
  map?: string[];
  sourceLayer?: string[];
  crs?: string[];
}

interface SyncFlags extends CivicFlags {
  zones?: string;
  neighborAddresses?: string[];
  neighborRoads?: string[];
}

type Role = FileKind | ReferenceKind;
const ROLES: readonly Role[] = [...FILE_KINDS, ...REFERENCE_KINDS];

export function civicFilesFrom(flags: CivicFlags): CivicFiles {
  return ownFiles(filesByRole(flags, {}));
}

export function syncFilesFrom(flags: SyncFlags): CivicFiles & ReferenceFiles {
  const files = filesByRole(flags, {
    zones: flags.zones === undefined ? [] : [flags.zones],
    "neighbor-addresses": flags.neighborAddresses,
    "neighbor-roads": flags.neighborRoads,
  });
  return {
    ...ownFiles(files),
    zones: files.zones?.[0],
    neighborAddresses: files["neighbor-addresses"],
    neighborRoads: files["neighbor-roads"],
  };
}

function ownFiles(files: Partial<Record<Role, CivicFile[]>>): CivicFiles {
  return Object.fromEntries(FILE_KINDS.flatMap((kind) => files[kind]?.map((file) => [kind, file]) ?? []));
}

function filesByRole(flags: CivicFlags, others: Partial<Record<Role, string[]>>): Partial<Record<Role, CivicFile[]>> {
  const paths = { ...others };
  for (const kind of FILE_KINDS) if (flags[kind] !== undefined) paths[kind] = [flags[kind]];
  const given = ROLES.filter((kind) => paths[kind]?.length);
  const maps = (flags.map ?? []).map((value) => {
    const [, named, pair] = /^(?:([^.=]+)\.)?([^=]+=.*)$/.exec(value) ?? [];
    const kind = named?.trim().toLowerCase() ?? (given.length === 1 ? given[0] : undefined);
    if (pair && given.includes(kind as Role)) return { kind, pair };
    throw new InputError(
      `--map cannot be ${quote(value)}`,
      `Start it with a file that is given (${list(given, Infinity, "or") || "there is none"}), then a field and its column: --map ${given[0] ?? "addresses"}.St_Name=ROAD`,
    );
  });
  /** The value for this kind, or else one for no kind in particular. */
  const valueFor = (kind: Role, values: string[] = []): string | undefined =>
    values.findLast((value) => value.startsWith(`${kind}=`))?.slice(kind.length + 1) ??
    values.findLast((value) => !ROLES.some((other) => value.startsWith(`${other}=`)));
  const files: Partial<Record<Role, CivicFile[]>> = {};
  for (const kind of given) {
    const pairs = maps.filter((each) => each.kind === kind).map(({ pair }) => pair);
    files[kind] = paths[kind]?.map((path) => ({
      path,
      map: pairsFrom("--map", pairs),
      layer: valueFor(kind, flags.sourceLayer),
      crs: valueFor(kind, flags.crs),
    }));
  }
  return files;
}
