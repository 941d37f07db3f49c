// What a geodatabase says that it holds. Table 1 names the tables: row N is the file aN, in hexadecimal. The table
// GDB_Items has an XML definition of each, and of each domain. Geodatabases from before ArcGIS 10 have no GDB_Items.

import { type Row, Table, type TableFiles, TYPE } from "./table.js";

const CATALOG_ID = 1;
/** System tables, and the parts of rasters, mosaics, topologies and networks. Some of them have polygons. */
const INTERNAL = /^(GDB_|fras_|AMD_\w+_(ART|BND|CAT|CSL|LOG|OVR)$|[TN]_\d+_)/;

export interface Item {
  /** The root element of its definition, such as DEFeatureClassInfo. */
  type: string;
  name: string;
  definition: string;
  documentation: string;
  row: Row;
}

export interface Entry {
  id: number;
  name: string;
  item?: Item;
}

export interface Catalog {
  /** The user's feature classes and tables. */
  entries: Entry[];
  items: Item[];
  /** The system tables, by ID, of a geodatabase that holds this entry alone. */
  systemTablesFor(entry: Entry): Map<number, TableFiles>;
}

export function readCatalog(filesOf: (id: number) => TableFiles): Catalog {
  const catalog = new Table(filesOf(CATALOG_ID));
  const tables = [...catalog.rows()].map(([row, place]) => ({
    id: catalog.objectIdAt(place),
    name: textIn(catalog, row, "Name"),
  }));
  const entries = tables.filter(({ name }) => !INTERNAL.test(name));
  const itemsId = tables.find(({ name }) => name === "GDB_Items")?.id;
  if (itemsId === undefined) return { entries, items: [], systemTablesFor: () => new Map() };

  const itemTable = new Table(filesOf(itemsId));
  const items = [...itemTable.rows()].map(([row]): Item => {
    const [name, definition, documentation] = ["Name", "Definition", "Documentation"].map((field) =>
      textIn(itemTable, row, field),
    );
    return { type: /<(?:\w+:)?(\w+)/.exec(definition)?.[1] ?? "", name, definition, documentation, row };
  });
  const byName = new Map(
    items.filter(({ type }) => type.startsWith("DE")).map((item) => [item.name.toLowerCase(), item]),
  );
  return {
    entries: entries
      .map((entry) => ({ ...entry, item: byName.get(entry.name.toLowerCase()) }))
      .filter(({ item }) => !item || /^DE(FeatureClass|Table)Info$/.test(item.type)),
    items,
    systemTablesFor({ item }) {
      if (!item) return new Map();
      // A feature class takes its coordinate system from the feature dataset that it is in.
      const kept = items.filter((other) => other === item || other.type === "DEFeatureDataset");
      return new Map([
        [CATALOG_ID, catalog.files],
        [itemsId, itemTable.rewritten(kept.map(({ row }) => row))],
      ]);
    },
  };
}

function textIn(table: Table, row: Row, name: string): string {
  const at = table.fields.findIndex((field) => field.name === name);
  return row[at]?.toString(table.fields[at].type === TYPE.xml ? "utf8" : table.encoding) ?? "";
}
