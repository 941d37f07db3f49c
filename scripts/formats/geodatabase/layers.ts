// The layers of a File Geodatabase. They are listed without GDAL, which fails on all of them if it fails on one.
// To read a layer, GDAL is given a geodatabase in memory that holds that layer alone.

import { posix } from "node:path";
import { causeOf, InputError } from "../../errors.js";
import { readSingleLayer } from "../gdal/layers.js";
import type { OpenFiles } from "../gis/bundle.js";
import { type AvailableLayer, kindsOf, type RawLayer } from "../gis/raw-layer.js";
import { ContentError } from "../json.js";
import { type Catalog, type Entry, readCatalog } from "./catalog.js";
import { CurveError } from "./curves.js";
import { displayOf, isInUtc } from "./definition.js";
import { plainTable } from "./plain-table.js";
import { type Field, HEADER_LENGTH, rowCount, Table, type TableFiles, TYPE } from "./table.js";

/** By the type of geometry in a table's flags. */
const SHAPES: Record<number, string> = { 0: "none", 1: "point", 2: "point", 3: "line", 4: "polygon" };

const COPY_AGAIN = "Close it in ArcGIS and copy the whole .gdb folder again, or export the layer to a new geodatabase.";

const fileName = (id: number, extension: string): string => `a${id.toString(16).padStart(8, "0")}.${extension}`;

class Folder {
  private readonly paths: Map<string, string>;

  constructor(
    private readonly files: OpenFiles,
    folder: string,
  ) {
    const inside = files.names.filter((name) => posix.dirname(name) === folder);
    this.paths = new Map(inside.map((name) => [posix.basename(name).toLowerCase(), name]));
  }

  isCompressed(id: number): boolean {
    return ["gdbtable.cdf", "gdbtable.sdc"].some((extension) => this.paths.has(fileName(id, extension)));
  }

  header(id: number): Uint8Array {
    return this.files.head(this.path(id, "gdbtable"), HEADER_LENGTH);
  }

  table(id: number): TableFiles {
    const [gdbtable, gdbtablx] = ["gdbtable", "gdbtablx"].map((extension) => this.files.read(this.path(id, extension)));
    return { gdbtable, gdbtablx };
  }

  private path(id: number, extension: string): string {
    const path = this.paths.get(fileName(id, extension));
    if (!path) throw new Error(`its file ${fileName(id, extension)} is missing`);
    return path;
  }
}

export async function geodatabaseLayers(files: OpenFiles, path: string): Promise<AvailableLayer[]> {
  const folder = new Folder(files, path);
  let catalog: Catalog;
  try {
    catalog = readCatalog((id) => folder.table(id));
  } catch (error) {
    throw unreadable("its list of layers", error);
  }
  return catalog.entries.map((entry) => listed(folder, catalog, entry));
}

function listed(folder: Folder, catalog: Catalog, entry: Entry): AvailableLayer {
  const { id, name, item } = entry;
  const stated =
    item?.type === "DETableInfo" ? "none" : /<ShapeType>esriGeometry(\w+)/.exec(item?.definition ?? "")?.[1];
  const refused = (error: Error): AvailableLayer => ({
    name,
    kinds: kindsOf(stated ?? "any"),
    load: () => Promise.reject(error),
  });
  if (folder.isCompressed(id)) {
    const help = "In ArcGIS Pro, run Uncompress File Geodatabase Data on it, or export it to a new geodatabase.";
    return refused(new ContentError(`the layer ${name} is compressed, and only ArcGIS can read that`, help, 0));
  }
  const load = (): Promise<RawLayer> =>
    read(folder, catalog, entry).catch((error) => Promise.reject(unreadable(`the layer ${name}`, error)));
  // Nothing reads a table with no shapes, and one of attachments can be huge.
  if (stated === "none") return { name, kinds: [], load };
  try {
    const kinds = kindsOf(stated ?? SHAPES[new Table(folder.table(id)).flags & 255] ?? "any");
    return { name, kinds, count: rowCount(folder.header(id)), load };
  } catch (error) {
    return refused(unreadable(`the layer ${name}`, error));
  }
}

function unreadable(what: string, error: unknown): Error {
  if (error instanceof InputError) return error;
  if (error instanceof CurveError) {
    const help = "In ArcGIS Pro, run Densify on a copy of the layer, and use the copy.";
    return new ContentError(`in ${what}, ${error.message}`, help, 0);
  }
  const cause = error instanceof RangeError ? "it is damaged or cut short" : causeOf(error);
  return new ContentError(`${what} cannot be read: ${cause}`, COPY_AGAIN, 0);
}

async function read(folder: Folder, catalog: Catalog, entry: Entry): Promise<RawLayer> {
  let fields: Omit<Field, "description">[] = [];
  // The table's bytes are kept no longer than it takes to hand them over.
  const layer = await readSingleLayer((gdal) => {
    const table = new Table(folder.table(entry.id));
    fields = table.fields.map(({ description, ...field }) => field);
    const put = (id: number, { gdbtable, gdbtablx }: TableFiles): string => {
      gdal.put(`data.gdb/${fileName(id, "gdbtablx")}`, gdbtablx);
      return gdal.put(`data.gdb/${fileName(id, "gdbtable")}`, gdbtable);
    };
    for (const [id, files] of catalog.systemTablesFor(entry)) put(id, files);
    return put(entry.id, plainTable(table));
  });

  const inUtc = isInUtc(entry.item);
  for (const { name, type } of fields) {
    if (type !== TYPE.date && type !== TYPE.bigInteger) continue;
    const zone = inUtc(name) ? "Z" : "";
    for (const { properties } of layer.features) {
      const value = properties[name];
      if (typeof value !== "string") continue;
      if (type === TYPE.date) properties[name] = value.replace(/Z?$/, zone);
      // One that a number cannot hold stays as its digits.
      else if (Number.isSafeInteger(Number(value))) properties[name] = Number(value);
    }
  }
  return { ...layer, display: displayOf(fields, entry.item, catalog.items) };
}
