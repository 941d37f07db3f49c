import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { FileEntry } from "@zip.js/zip.js";
import { zipSync } from "fflate";
import { groupBy } from "../collections.js";
import { InputError } from "../errors.js";
import { LIMITS, overLimit } from "../limits.js";
import { quote } from "../words.js";

/** For every entry that is written, so that the same files give the same archive. Zip times have no zone. */
const ZIP_DATE = new Date(2000, 0, 1, 12);

export interface Archive {
  /** Files only, with `/` between folders. */
  names: string[];
  /** Unpacks into memory, never onto the disk. A file that cannot be unpacked throws only when it is asked for. */
  unpack(names: readonly string[]): Promise<(name: string) => Uint8Array>;
  /** Throws if the files would unpack to more than `limit` bytes. */
  refuseOver(names: readonly string[], limit: number, help: string): void;
}

/** What macOS puts beside a file, under much the same name. */
export function isResourceFork(path: string): boolean {
  return /(^|\/)(__MACOSX(\/|$)|\._)/.test(path);
}

export async function openArchive(path: string, bytes: Uint8Array): Promise<Archive> {
  const { ZipReader, Uint8ArrayReader } = await import("@zip.js/zip.js");
  // A Buffer's `slice` does not copy, as the reader expects it to.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const reader = new ZipReader(new Uint8ArrayReader(plain), { useWebWorkers: false, checkCrc32: true });
  const all = await reader.getEntries({ filenameValidation: "tolerant" }).catch(() => {
    throw new InputError(`${path} is not a whole zip archive`, "It may have been cut short. Download or zip it again.");
  });
  // Some Windows tools write backslashes.
  const entries = groupBy(
    all.filter((entry): entry is FileEntry => !entry.directory),
    ({ filename }) => filename.replaceAll("\\", "/").replace(/^(\.\/)+/, ""),
  );
  const stray = [...entries.keys()].find((name) => /^(\/|[A-Za-z]:)/.test(name) || name.split("/").includes(".."));
  if (stray) {
    throw new InputError(
      `${path} has an entry that points outside the archive: ${quote(stray)}`,
      "Do not unpack it. Ask for the data to be zipped again.",
    );
  }
  const refuseOver = (names: readonly string[], limit: number, help: string): void => {
    const size = names.flatMap((name) => entries.get(name) ?? []).reduce((sum, each) => sum + each.uncompressedSize, 0);
    if (size > limit) throw new InputError(`${path} is too large: unpacked, ${overLimit(size, limit)}`, help);
  };
  return {
    names: [...entries.keys()].filter((name) => !name.endsWith("/") && !isResourceFork(name)),
    async unpack(names) {
      const limit = names.length === 1 && /\.(kml|\w*json)$/i.test(names[0]) ? LIMITS.textFile : LIMITS.archive;
      refuseOver(names, limit, "If you trust it, unzip it yourself and give the folder.");
      const files = new Map<string, Uint8Array | InputError>();
      for (const name of names) files.set(name, await contentOf(`${path}: ${name}`, entries.get(name) ?? []));
      return (name) => {
        const content = files.get(name) ?? new InputError(`${path}: ${name} is missing`, "Zip the data again.");
        if (content instanceof InputError) throw content;
        return content;
      };
    },
    refuseOver,
  };
}

/** Stored, Deflate and Deflate64. */
const METHODS = [0, 8, 9];

/** The content of the entries that have one name, or why it cannot be had. */
async function contentOf(label: string, [entry, ...twins]: FileEntry[]): Promise<Uint8Array | InputError> {
  const unzip = "Unzip the archive yourself, and give the folder.";
  if (!entry) return new InputError(`${label} is missing`, "Zip the data again.");
  if (twins.some(({ crc32 }) => crc32 !== entry.crc32))
    return new InputError(`${label} is in the archive twice, with different content`, "Zip the data again.");
  if (entry.encrypted) return new InputError(`${label} needs a password`, unzip);
  if (!METHODS.includes(entry.compressionMethod))
    return new InputError(`${label} is compressed by a method that is not read (${entry.compressionMethod})`, unzip);
  // An entry is never unpacked past the size that it declares: `set` throws.
  const content = new Uint8Array(entry.uncompressedSize);
  let length = 0;
  const write = (chunk: Uint8Array): void => {
    content.set(chunk, length);
    length += chunk.length;
  };
  const damaged = new InputError(`${label} is damaged`, "Download or zip it again.");
  return entry.getData(new WritableStream({ write })).then(
    () => (length === content.length ? content : damaged),
    () => damaged,
  );
}

type Files = Iterable<readonly [string, string | Uint8Array]>;

// Not node:zlib, whose output differs by version and processor. A small table (`mem`) halves the time on coordinates.
const ZIP_OPTIONS = { mtime: ZIP_DATE, level: 4, mem: 4 } as const;

function entriesOf(files: Files): [string, Uint8Array][] {
  return [...files].map(([name, content]) => [
    name,
    typeof content === "string" ? new TextEncoder().encode(content) : content,
  ]);
}

export function zipOf(files: Files): Uint8Array {
  return zipSync(Object.fromEntries(entriesOf(files)), ZIP_OPTIONS);
}

/** Less is zipped sooner than a thread starts. */
const MIN_BACKGROUND_BYTES = 2 ** 20;
const ZIP_THREAD = `
  const { parentPort, workerData: { fflate, entries, options } } = require("node:worker_threads");
  const zip = require(fflate).zipSync(Object.fromEntries(entries), options);
  parentPort.postMessage(zip, [zip.buffer]);`;

/** The same bytes as `zipOf` gives, from another thread. The files' buffers are handed over, and may be left empty. */
export async function zipInBackground(files: Files): Promise<Uint8Array> {
  const entries = entriesOf(files);
  if (entries.reduce((sum, [, { length }]) => sum + length, 0) < MIN_BACKGROUND_BYTES) return zipOf(entries);
  const worker = new Worker(ZIP_THREAD, {
    eval: true,
    // Node's own flags, such as --input-type, could change how the script is read.
    execArgv: [],
    workerData: { fflate: createRequire(import.meta.url).resolve("fflate"), entries, options: ZIP_OPTIONS },
    transferList: entries.map(([, { buffer }]) => buffer as ArrayBuffer),
  });
  const [zip] = await once(worker, "message");
  return zip;
}
