// Limits on input, well above what real data needs. Each is tested before the memory that it guards is taken.

import { grouped } from "./words.js";

const MEGABYTE = 2 ** 20;

export const LIMITS = {
  /** One file in a repository. GitHub itself takes none over 100 MB. */
  repositoryFile: 200 * MEGABYTE,
  /** A JSON, KML or CSV file, which is read whole. */
  textFile: 500 * MEGABYTE,
  /** An archive, and what is unpacked from it. */
  archive: 1024 * MEGABYTE,
  /** In one record. */
  vertices: 5_000_000,
  /** Arrays and objects in one JSON file: about one for each vertex. */
  jsonValues: 12_000_000,
  jsonDepth: 64,
};

export function overLimit(bytes: number, limit: number): string {
  return `it is ${grouped(Math.ceil(bytes / MEGABYTE))} MB, and the limit is ${grouped(limit / MEGABYTE)} MB`;
}
