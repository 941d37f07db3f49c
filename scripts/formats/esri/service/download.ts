// Every feature of one layer, or an error. No flag in a reply is taken as proof that it is whole: the features must
// match the layer's own count and object IDs, and those must be the same before and after the reading.

import { isObject, unique } from "../../../collections.js";
import { count, grouped } from "../../../words.js";
import type { FeatureSet } from "../feature-set.js";
import { type Definition, memberNamed, objectsIn } from "../fields.js";
import { type Client, isRejection, type Reply, TRY_LATER, type Usage } from "./client.js";

const MAX_PAGE_SIZE = 1000;
/** A hundred IDs fit in any server's URL. Smaller batches are for one that fails on large replies. */
const BATCH_SIZES = [100, 10, 1];
const READINGS = 2;

/** What a layer says that it has. */
interface Inventory {
  definition: Definition;
  count: number;
  /** In order. A server may list only the first of them, or none. */
  ids: number[];
  idField?: string;
}

export async function countFeatures(client: Client, layerId: number): Promise<number> {
  const { count } = await query(client, layerId, { returnCountOnly: "true" });
  if (typeof count === "number" && Number.isInteger(count) && count >= 0) return count;
  throw client.error(
    "the server does not say how many features the layer has, so a partial reply could not be noticed",
    "Export the layer, and import the file.",
    { rejected: true },
  );
}

export async function downloadLayer(client: Client, layerId: number): Promise<FeatureSet> {
  let before = await inventoryOf(client, layerId);
  for (let reading = 1; reading <= READINGS; reading++) {
    if (before.count === 0)
      throw client.error(
        "the layer has no features",
        `It may be in the middle of a reload${client.address.where ? ", or the URL's where may match nothing" : ""}. ${TRY_LATER}`,
      );
    const download = new Download(client, layerId, before);
    await download.run();
    const after = await inventoryOf(client, layerId);
    if (stateOf(before) === stateOf(after)) return download.verified();
    before = after;
  }
  throw client.error("the layer kept changing while it was read", "Try again when nobody is editing it.");
}

function query(client: Client, layerId: number, parameters: Record<string, string>, usage?: Usage): Promise<Reply> {
  // A layer whose dates have no time zone answers only a client that says it can handle them.
  const always = { where: client.address.where ?? "1=1", timeReferenceUnknownClient: "true" };
  return client.get(`/${layerId}/query`, { ...always, ...parameters }, usage);
}

async function inventoryOf(client: Client, layerId: number): Promise<Inventory> {
  const definition = await client.get(`/${layerId}`);
  const count = await countFeatures(client, layerId);
  const listing = await query(client, layerId, { returnIdsOnly: "true" }).catch((error): Reply => {
    if (isRejection(error) && !error.traits.transient) return {};
    throw error;
  });
  const idField = [
    definition.objectIdField,
    listing.objectIdFieldName,
    objectsIn(definition.fields).find(({ type }) => type === "esriFieldTypeOID")?.name,
  ].find((name): name is string => typeof name === "string" && name !== "");
  const ids = idField && Array.isArray(listing.objectIds) ? listing.objectIds.map(Number).sort((a, b) => a - b) : [];
  return { definition, count, ids, idField };
}

function stateOf({ definition: { name, editingInfo }, count, ids }: Inventory): string {
  return JSON.stringify([name, editingInfo, count, ids]);
}

class Download {
  private readonly features = new Map<number, Reply>();
  /** The replies that had features, without them. */
  private readonly heads: Reply[] = [];
  private readonly usage: Usage = { bytes: 0, values: 0 };
  private hasRepeats = false;

  constructor(
    private readonly client: Client,
    private readonly layerId: number,
    private readonly inventory: Inventory,
  ) {}

  async run(): Promise<void> {
    const { ids } = this.inventory;
    try {
      await this.readPages();
    } catch (error) {
      if (!isRejection(error) || ids.length === 0) throw error;
    }
    for (const size of BATCH_SIZES) {
      try {
        await this.readBatches(size);
      } catch (error) {
        if (!isRejection(error) || size === BATCH_SIZES.at(-1)) throw error;
      }
    }
  }

  verified(): FeatureSet {
    const { definition, count: expected, ids } = this.inventory;
    const refuse = (cause: string): never => {
      throw this.client.error(`${cause}, so nothing was taken from it`, TRY_LATER);
    };
    if (this.hasRepeats || new Set(ids).size < ids.length) refuse("the server sent the same object ID more than once");
    if (this.features.size !== expected)
      refuse(`the server counts ${count(expected, "feature")} but sent ${grouped(this.features.size)}`);
    if (this.missing().length > 0) refuse("the server's features are not those whose object IDs it lists");
    const systems = this.heads.flatMap(({ spatialReference }) => spatialReference ?? []);
    if (unique(systems.map((system) => JSON.stringify(system))).length > 1)
      refuse("the server's pages are in different coordinate systems");
    const fields = [...objectsIn(definition.fields), ...objectsIn(this.heads[0].fields)];
    const spatialReference = systems[0] ?? definition.sourceSpatialReference ?? definition.spatialReference;
    return {
      definition: { ...definition, fields, spatialReference },
      features: [...this.features].sort(([a], [b]) => a - b).map(([, feature]) => feature),
    };
  }

  /** A server that cannot page gives its first page, and one that ignores the offset gives that page again. */
  private async readPages(): Promise<void> {
    const { definition, count, idField } = this.inventory;
    const abilities = isObject(definition.advancedQueryCapabilities) ? definition.advancedQueryCapabilities : {};
    if (abilities.supportsPagination !== true || !idField) {
      await this.read({});
      return;
    }
    const size = Math.min(Number(definition.maxRecordCount) || MAX_PAGE_SIZE, MAX_PAGE_SIZE);
    const paging = {
      resultRecordCount: String(size),
      ...(abilities.supportsOrderBy !== false && { orderByFields: idField }),
    };
    // A page may be shorter than was asked, with or without exceededTransferLimit.
    while (this.features.size < count)
      if (!(await this.read({ ...paging, resultOffset: String(this.features.size) }))) return;
  }

  private async readBatches(size: number): Promise<void> {
    for (let missing = this.missing(); missing.length > 0; missing = missing.filter((id) => !this.features.has(id)))
      if (!(await this.read({ objectIds: missing.slice(0, size).join(",") }))) return;
  }

  private missing(): number[] {
    return this.inventory.ids.filter((id) => !this.features.has(id));
  }

  /** Whether the reply had any feature that is new. */
  private async read(selection: Record<string, string>): Promise<boolean> {
    const { definition, count, idField } = this.inventory;
    const outSR = nativeSystem(definition);
    const wanted = { outFields: "*", returnGeometry: "true", returnTrueCurves: "true", ...(outSR && { outSR }) };
    const { features, ...head } = await query(this.client, this.layerId, { ...wanted, ...selection }, this.usage);
    const page = objectsIn(features);
    // A layer with no object IDs can be read only if one reply holds it all.
    const ids = page.map(({ attributes }, i) => (idField ? Number(memberNamed(attributes, idField) ?? Number.NaN) : i));
    if (ids.some(Number.isNaN)) throw this.client.error("the server sent a feature with no object ID", TRY_LATER);
    if (new Set(ids).size < ids.length) this.hasRepeats = true;
    const known = this.features.size;
    for (const [i, id] of ids.entries()) this.features.set(id, page[i]);
    if (this.features.size === known) return false;
    this.heads.push(head);
    this.client.options.onProgress?.(`Read ${grouped(this.features.size)} of ${grouped(count)} features`);
    return true;
  }
}

/**
 * A map service answers in its map's system unless it is asked for the data's own. Its reprojection could shift the
 * datum, and the polygons would then miss those from the same county's files.
 */
function nativeSystem({ sourceSpatialReference: system }: Definition): string | undefined {
  if (!isObject(system)) return undefined;
  const code = system.wkid ?? system.latestWkid;
  if (code) return String(code);
  return system.wkt ? JSON.stringify({ wkt: system.wkt }) : undefined;
}
