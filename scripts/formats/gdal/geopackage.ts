// A GeoPackage's tables, and what it says of their values. Opened whole, one that has a raster shows no layers, and
// one with a broken view cannot be opened. So each table is opened by itself, through a VRT.

import { describeCode, type FieldDisplay } from "../gis/raw-layer.js";
import { type Elements, xmlOf } from "../xml.js";
import { AS_GEOJSON, parseFeatures } from "./output.js";
import type { GdalSession } from "./session.js";
import type { GdalDataset, GdalLayer } from "./start.js";

type Row = Record<string, unknown>;

export class GeoPackage {
  private opened = 0;

  constructor(
    private readonly gdal: GdalSession,
    private readonly path: string,
  ) {}

  /** All but rasters. */
  async tables(): Promise<{ name: string; geometryType: unknown }[]> {
    const columns = await this.rowsOf("gpkg_geometry_columns");
    return (await this.query("SELECT table_name, data_type FROM gpkg_contents"))
      .filter((row) => /^(features|attributes|aspatial)$/i.test(String(row.data_type)))
      .map((row) => {
        const name = String(row.table_name);
        const stated = columns.find((column) => same(column.table_name, name))?.geometry_type_name;
        return { name, geometryType: stated ?? (same(row.data_type, "features") ? "any" : "none") };
      });
  }

  open(table: string): Promise<GdalDataset> {
    return this.view(table, { SrcLayer: table });
  }

  /** Aliases and coded values, from the two tables of the standard's schema extension. */
  async displayOf(layer: GdalLayer): Promise<Map<string, FieldDisplay>> {
    const columns = (await this.rowsOf("gpkg_data_columns")).filter((row) => same(row.table_name, layer.name));
    const constraints = columns.length > 0 ? await this.rowsOf("gpkg_data_column_constraints") : [];
    const display = new Map<string, FieldDisplay>();
    for (const { name } of layer.fields) {
      const column = columns.find((row) => same(row.column_name, name));
      if (!column) continue;
      const alias = [column.name, column.title].find((text): text is string => !!text && text !== name);
      const descriptions = new Map(
        constraints
          .filter((row) => row.constraint_name === column.constraint_name && row.constraint_type === "enum")
          .map((row) => [String(row.value), String(row.description ?? "")]),
      );
      const describe: FieldDisplay["describe"] = (properties) => describeCode(descriptions, properties[name]);
      if (alias || descriptions.size > 0)
        display.set(name, { alias, describe: descriptions.size > 0 ? describe : undefined });
    }
    return display;
  }

  /** None if there is no such table. */
  private async rowsOf(table: string): Promise<Row[]> {
    const found = await this.query(`SELECT name FROM sqlite_master WHERE name = '${table}'`);
    return found.length > 0 ? this.query(`SELECT * FROM ${table}`) : [];
  }

  private async query(sql: string): Promise<Row[]> {
    const dataset = await this.view("rows", { SrcSQL: sql });
    const name = `rows${this.opened}`;
    await this.gdal.translate(dataset, AS_GEOJSON, name);
    return parseFeatures(this.gdal.outputs().get(`${name}.geojson`) as Uint8Array).map(({ properties }) => properties);
  }

  private view(name: string, source: Elements): Promise<GdalDataset> {
    // A shared source could outlive the session, and be taken for the next file of the same name.
    const layer = { "@name": name, SrcDataSource: { "@shared": 0, "#text": this.path }, ...source };
    return this.gdal.open(
      this.gdal.put(`view${++this.opened}.vrt`, xmlOf({ OGRVRTDataSource: { OGRVRTLayer: layer } })),
    );
  }
}

function same(value: unknown, name: string): boolean {
  return String(value).toLowerCase() === name.toLowerCase();
}
