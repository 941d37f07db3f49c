// A turn at GDAL, which takes a second to start and so is loaded on first use.
// Its output stays in memory, and it has no way to write to the disk: it sees the user's files through `link`.

import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { posix } from "node:path";
import type { Line } from "../../geometry/shape.js";
import { ContentError } from "../json.js";
import { type Gdal, type GdalDataset, startGdal } from "./start.js";

const INPUT = "/input";
const OUTPUT = "/output";
/** The flags of GDALOpenEx for vector data that may be changed. */
const VECTOR_UPDATE = 0x05;

let log: string[] = [];
let started: Promise<Gdal> | undefined;
let queue: Promise<unknown> = Promise.resolve();

function versionOf(file: number): string {
  const { size, mtimeMs } = fstatSync(file);
  return `${size} ${mtimeMs}`;
}

/** GDAL's message without the places in its own source code, or its paths for the files. */
function plainly(message: string): string {
  return message
    .replace(/^ERROR \d+: /, "")
    .replace(/Error occurred in \S+ at line \d+( : )?/, (_, more) => (more ? "" : "it is damaged"))
    .replace(/\S+\.(cpp|c|h)\b(, |:| at line )\d+:? ?/g, "")
    .replace(/^(sqlite3_\w+\(.*\) failed|In \w+\(\): .*): /, "")
    .replace(/^fread\(\d+\) failed on DBF file/, "its .dbf is cut short")
    .replace(/(\/vsizip\/)?\/input\//g, "")
    .replace(/\.$/, "");
}

export class GdalSession {
  private readonly datasets: GdalDataset[] = [];
  private readonly allocated: number[] = [];
  private readonly linked: { name: string; file: number; version: string }[] = [];

  private constructor(private readonly gdal: Gdal) {}

  /** Sessions share one file system, so they take turns, and each leaves it empty. */
  static run<T>(work: (session: GdalSession) => Promise<T>): Promise<T> {
    const turn = queue.then(async () => {
      started ??= startGdal((line) => log.push(line));
      const session = new GdalSession(await started);
      try {
        return await work(session).finally(() => session.refuseChanged());
      } finally {
        await session.end();
      }
    });
    queue = turn.catch(() => {});
    return turn;
  }

  /** Gives up GDAL's memory, which is 200 MB or more. The next session starts it again. */
  static unload(): void {
    started = undefined;
  }

  /**
   * GDAL's path for a file on disk, which is read a piece at a time. If GDAL writes to it, as SQLite does with a
   * GeoPackage's log, it gets a copy in memory.
   */
  link(name: string, path: string): string {
    const file = openSync(path, "r");
    this.linked.push({ name, file, version: versionOf(file) });
    const { size } = fstatSync(file);
    const inside = this.put(name, "");
    const { node } = this.gdal.Module.FS.lookupPath(inside);
    const inMemory = node.stream_ops;
    let copy: Uint8Array | null | undefined;
    node.usedBytes = size;
    node.stream_ops = {
      ...inMemory,
      read: (stream, into, offset, length, position) =>
        copy === undefined
          ? readSync(file, into, offset, length, position)
          : inMemory.read(stream, into, offset, length, position),
    };
    Object.defineProperty(node, "contents", {
      get() {
        if (copy === undefined) copy = readFileSync(file);
        return copy;
      },
      set(contents) {
        copy = contents;
      },
    });
    return inside;
  }

  /** Half of one save and half of the next is no version of a file. */
  private refuseChanged(): void {
    const changed = this.linked.find(({ file, version }) => versionOf(file) !== version);
    if (changed)
      throw new ContentError(`${changed.name} changed while it was being read`, "Wait until it has been saved.", 0);
  }

  /** Undoes a GeoPackage's unfinished edit, if its journal is there. SQLite does that only for a writer. */
  rollBack(path: string): void {
    if (!this.gdal.Module.FS.readdir(posix.dirname(path)).includes(`${posix.basename(path)}-journal`)) return;
    const dataset = this.call("GDALOpenEx", this.text(path), VECTOR_UPDATE, 0, 0, 0);
    if (dataset) this.call("GDALClose", dataset);
  }

  /** GDAL's path for content that is held in memory. */
  put(name: string, content: string | Uint8Array): string {
    this.gdal.Module.FS.mkdirTree(posix.dirname(`${INPUT}/${name}`));
    this.gdal.Module.FS.writeFile(`${INPUT}/${name}`, content);
    return `${INPUT}/${name}`;
  }

  /** As `put`, but with no copy. GDAL must only read it. */
  lend(name: string, content: Uint8Array): string {
    const path = this.put(name, "");
    Object.assign(this.gdal.Module.FS.lookupPath(path).node, { contents: content, usedBytes: content.length });
    return path;
  }

  async open(path: string, options: string[] = [], zipped = false): Promise<GdalDataset> {
    const { datasets } = await this.logged(() => this.gdal.open(path, options, zipped ? ["vsizip"] : []));
    this.datasets.push(...datasets);
    return datasets[0];
  }

  /** With no `info`, for which GDAL may read every feature. */
  async openUnread(path: string): Promise<GdalDataset> {
    const dataset = await this.opened(path, 0);
    this.datasets.push(dataset);
    return dataset;
  }

  /** Changes a GeoPackage with SQL. */
  async execute(path: string, statements: readonly string[]): Promise<void> {
    const dataset = await this.opened(path, VECTOR_UPDATE);
    try {
      for (const statement of statements) await this.logged(() => this.gdal.ogrinfo(dataset, ["-sql", statement]));
    } finally {
      await this.gdal.close(dataset);
    }
  }

  private opened(path: string, flags: number): Promise<GdalDataset> {
    return this.logged(async () => {
      const pointer = this.call("GDALOpenEx", this.text(path), flags, 0, 0, 0);
      if (!pointer) throw new Error(`${path} cannot be opened`);
      return { pointer };
    });
  }

  /** Runs ogr2ogr. gdal3.js adds the format's extension to `name`. */
  async translate(dataset: GdalDataset, options: string[], name: string): Promise<void> {
    await this.logged(() =>
      this.gdal.ogr2ogr(dataset, options, name).catch((error) => {
        // gdal3.js also rejects on some warnings. The log tells them apart.
        if (error instanceof Error || !log.some((line) => line.startsWith("Warning"))) throw error;
      }),
    );
  }

  /** A coordinate system as WKT 1, or undefined if GDAL does not know it. */
  wktOf(crs: string): string | undefined {
    const { Module } = this.gdal;
    const reference = this.call("OSRNewSpatialReference", 0);
    const slot = this.allocate(4);
    const known =
      this.call("OSRSetFromUserInput", reference, this.text(crs)) === 0 &&
      this.call("OSRExportToWkt", reference, slot) === 0;
    this.call("OSRDestroySpatialReference", reference);
    if (!known) return undefined;
    const start = Module.HEAPU32[slot >>> 2];
    this.allocated.push(start);
    return Buffer.from(Module.HEAPU8.subarray(start, Module.HEAPU8.indexOf(0, start))).toString();
  }

  /** Moves every vertex from one coordinate system to another, x first in both. Throws if any cannot be moved. */
  transform(lines: readonly Line[], from: string, to: string): Line[] {
    const { Module } = this.gdal;
    const options = [this.text(`SRC_SRS=${from}`), this.text(`DST_SRS=${to}`), 0];
    const optionList = this.allocate(4 * options.length);
    Module.HEAPU32.set(options, optionList >>> 2);
    const transformer = this.call("GDALCreateGenImgProjTransformer2", 0, 0, optionList);
    if (!transformer) throw new Error("no transformation is known for it");

    const most = lines.reduce((longest, line) => Math.max(longest, line.length / 2), 1);
    const [xs, ys, zs, moved] = [8, 8, 8, 4].map((bytes) => this.allocate(bytes * most));
    try {
      return lines.map((line) => {
        const points = line.length / 2;
        const at = (i: number): number => ((i % 2 ? ys : xs) >>> 3) + (i >> 1);
        const before = Module.HEAPF64;
        for (let i = 0; i < line.length; i++) before[at(i)] = line[i];
        Module.HEAPF64.fill(0, zs >>> 3, (zs >>> 3) + points);
        this.call("GDALGenImgProjTransform", transformer, 0, points, xs, ys, zs, moved);
        // The heap is another array once it has grown.
        const after = Module.HEAPF64;
        const result = new Float64Array(line.length);
        const succeeded = Module.HEAPU32.subarray(moved >>> 2);
        for (let i = 0; i < line.length; i++) {
          result[i] = after[at(i)];
          if (!succeeded[i >> 1] || !Number.isFinite(result[i]))
            throw new Error(`the feature at ${line[i & ~1]}, ${line[i | 1]} lies outside it`);
        }
        return result;
      });
    } finally {
      this.call("GDALDestroyGenImgProjTransformer", transformer);
    }
  }

  private call(name: string, ...args: number[]): number {
    return this.gdal.Module.ccall(
      name,
      "number",
      args.map(() => "number"),
      args,
    );
  }

  /** Memory that lasts as long as the session. */
  private allocate(bytes: number): number {
    const pointer = this.gdal.Module._malloc(bytes);
    if (!pointer) throw new Error("GDAL ran out of memory");
    this.allocated.push(pointer);
    return pointer;
  }

  private text(content: string): number {
    const bytes = Buffer.from(`${content}\0`);
    const pointer = this.allocate(bytes.length);
    this.gdal.Module.HEAPU8.set(bytes, pointer);
    return pointer;
  }

  /** GDAL's path for something that it has written. */
  output(name: string): string {
    return `${OUTPUT}/${name}`;
  }

  /** Every file written so far, by its path below the output folder. */
  outputs(): Map<string, Uint8Array> {
    const files = this.below(OUTPUT).filter(({ folder }) => !folder);
    return new Map(files.map(({ path }) => [path.slice(OUTPUT.length + 1), this.gdal.Module.FS.readFile(path)]));
  }

  /** As `outputs`, but with no copy: GDAL no longer has the files. */
  takeOutputs(): Map<string, Uint8Array> {
    const { FS } = this.gdal.Module;
    const files = new Map<string, Uint8Array>();
    for (const { path } of this.below(OUTPUT).filter(({ folder }) => !folder)) {
      const { contents, usedBytes } = FS.lookupPath(path).node;
      // Some are held as signed bytes.
      const bytes = contents ? new Uint8Array(contents.buffer, contents.byteOffset, usedBytes) : new Uint8Array();
      files.set(path.slice(OUTPUT.length + 1), bytes);
      FS.unlink(path);
    }
    return files;
  }

  /** gdal3.js lets most errors pass, such as a feature that could not be read or projected. None may. */
  private async logged<T>(call: () => Promise<T>): Promise<T> {
    log = [];
    const failure = (thrown?: unknown): Error | undefined => {
      const text = log.find((line) => line.startsWith("ERROR")) ?? [thrown as Error | undefined].flat()[0]?.message;
      if (text === undefined && thrown === undefined) return undefined;
      return new Error(plainly(text || "it is not in a format that can be read"));
    };
    const result = await call().catch((thrown) => Promise.reject(failure(thrown ?? null)));
    const logged = failure();
    if (logged) throw logged;
    return result;
  }

  /** Children before their folder. */
  private below(folder: string): { path: string; folder: boolean }[] {
    const { FS } = this.gdal.Module;
    const paths = FS.readdir(folder)
      .filter((name) => name !== "." && name !== "..")
      .sort()
      .map((name) => `${folder}/${name}`);
    return paths.flatMap((path) =>
      FS.isDir(FS.stat(path).mode) ? [...this.below(path), { path, folder: true }] : [{ path, folder: false }],
    );
  }

  private async end(): Promise<void> {
    const { FS } = this.gdal.Module;
    for (const dataset of this.datasets) await this.gdal.close(dataset);
    for (const pointer of this.allocated) this.gdal.Module._free(pointer);
    for (const { file } of this.linked) closeSync(file);
    for (const { path, folder } of [...this.below(INPUT), ...this.below(OUTPUT)]) {
      if (folder) FS.rmdir(path);
      else FS.unlink(path);
    }
  }
}
