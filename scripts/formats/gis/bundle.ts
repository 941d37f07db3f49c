// Files that lie together, on the disk or in an archive. Nothing here can write to the disk.

import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import type { Expose } from "../gdal/layers.js";
import { readInput } from "../text.js";
import { isResourceFork, openArchive } from "../zip.js";

export interface Bundle {
  /** With `/` between folders. A folder that could not be listed is there with a `/` at its end. */
  names: string[];
  /** Gets some of the files ready. One that is damaged throws only when it is read. */
  open(names: string[]): Promise<OpenFiles>;
}

export interface OpenFiles {
  names: string[];
  read(name: string): Uint8Array;
  head(name: string, length: number): Uint8Array;
  /** Shows all the files to GDAL, and gives the path of the first. */
  expose: Expose;
}

/** Beside a SQLite database: edits that were saved but are not in it yet, and what undoes an unfinished one. */
export const SQLITE_LOGS = ["-wal", "-journal"];

export function onDisk(folder: string, deep: boolean): Bundle {
  return {
    names: (deep ? filesBelow(folder, [realpathSync(folder)]) : readdirSync(folder)).sort(),
    open: async (names) => ({
      names,
      read: (name) => readInput(join(folder, name)),
      head: (name, length) => headOf(join(folder, name), length),
      expose(gdal) {
        const [first, ...rest] = names.map((name) => [posix.basename(name), join(folder, name)]);
        // Logs come and go while an editor is open, and lie beside the file that a link points to.
        const logs = SQLITE_LOGS.map((suffix) => [first[0] + suffix, realpathSync(first[1]) + suffix]);
        const others = /\.gpkg$/i.test(first[0]) ? logs.filter(([, path]) => existsSync(path)) : rest;
        return [first, ...others].map(([name, path]) => gdal.link(name, path))[0];
      },
    }),
  };
}

/** `above` are the real paths of the folders that lead here, so that a link back to one is not followed. */
function filesBelow(folder: string, above: string[]): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const { name } = entry;
    if (isResourceFork(name)) return [];
    if (entry.isFile()) return [name];
    const path = join(folder, name);
    try {
      if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [name];
      const real = realpathSync(path);
      return above.includes(real) ? [] : filesBelow(path, [...above, real]).map((below) => `${name}/${below}`);
    } catch {
      return [`${name}/`];
    }
  });
}

function headOf(path: string, length: number): Uint8Array {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(Math.min(length, statSync(path).size));
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, 0));
  } finally {
    closeSync(file);
  }
}

export async function inArchive(path: string, bytes: Uint8Array): Promise<Bundle> {
  const archive = await openArchive(path, bytes);
  return { names: archive.names.toSorted(), open: async (names) => held(names, await archive.unpack(names)) };
}

export function inMemory(name: string, bytes: Uint8Array): Bundle {
  return { names: [name], open: async (names) => held(names, () => bytes) };
}

function held(names: string[], read: (name: string) => Uint8Array): OpenFiles {
  return {
    names,
    read,
    head: (name, length) => read(name).subarray(0, length),
    expose: (gdal) => names.map((name) => gdal.put(posix.basename(name), read(name)))[0],
  };
}
