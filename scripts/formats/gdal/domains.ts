// A VRT cannot state a coded domain, and this build of GDAL has no call to add one. But it copies a GeoPackage's, so an
// empty GeoPackage serves as the template of a feature class that has any.

import type { Domain } from "../../standards/conventions/domains.js";
import type { GdalSession } from "./session.js";
import type { GdalDataset } from "./start.js";

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The layer with no rows, and with domains on its fields. `domains` are by the field's name. */
export async function templateOf(
  gdal: GdalSession,
  source: GdalDataset,
  layer: string,
  domains: ReadonlyMap<string, Domain>,
): Promise<GdalDataset> {
  const name = `template-${layer}`;
  await gdal.translate(source, ["-f", "GPKG", "-limit", "0", "-lco", "FID=OBJECTID", "-lco", "SPATIAL_INDEX=NO"], name);
  const path = gdal.output(`${name}.gpkg`);
  const codes = new Map([...domains.values()].map((domain) => [domain.name, domain.codes]));
  // GDAL has made the tables already if a field has an alias.
  await gdal.execute(path, [
    `CREATE TABLE IF NOT EXISTS gpkg_data_columns (table_name, column_name, name, title, description, mime_type,
      constraint_name, PRIMARY KEY (table_name, column_name))`,
    `CREATE TABLE IF NOT EXISTS gpkg_data_column_constraints (constraint_name, constraint_type, value, min,
      min_is_inclusive, max, max_is_inclusive, description)`,
    ...[...domains].map(
      ([field, domain]) => `INSERT INTO gpkg_data_columns (table_name, column_name, constraint_name)
        VALUES (${[layer, field, domain.name].map(literal)})
        ON CONFLICT (table_name, column_name) DO UPDATE SET constraint_name = excluded.constraint_name`,
    ),
    ...[...codes].map(
      ([domain, descriptions]) =>
        `INSERT INTO gpkg_data_column_constraints (constraint_name, constraint_type, value, description)
        VALUES ${[...descriptions].map((entry) => `(${[domain, "enum", ...entry].map(literal)})`)}`,
    ),
  ]);
  return gdal.openUnread(path);
}
