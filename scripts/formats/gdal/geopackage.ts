// What a GeoPackage says of its values, beyond the values themselves.

import { describeCode, type FieldDisplay } from "../gis/raw-layer.js";
import type { GdalLayer } from "./session.js";

type Query = (sql: string) => Promise<Record<string, unknown>[]>;

/** Aliases and coded values, from the two tables of the standard's schema extension. Either may be absent. */
export async function displayOf(layer: GdalLayer, query: Query): Promise<Map<string, FieldDisplay>> {
  const tables = await query("SELECT name FROM sqlite_master WHERE name LIKE 'gpkg_data_column%'");
  const rowsOf = async (table: string): ReturnType<Query> =>
    tables.some(({ name }) => name === table) ? query(`SELECT * FROM ${table} WHERE 1`) : [];
  const columns = (await rowsOf("gpkg_data_columns")).filter((row) => same(row.table_name, layer.name));
  const constraints = columns.some((row) => row.constraint_name) ? await rowsOf("gpkg_data_column_constraints") : [];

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

function same(value: unknown, name: string): boolean {
  return String(value).toLowerCase() === name.toLowerCase();
}

/**
 * A time with a Z is in UTC, as the standard has it. But exporting a geodatabase puts a Z on dates that were typed,
 * and a field that has nothing but midnights most likely came that way.
 */
export function midnightNotes(layer: GdalLayer, features: { properties: Record<string, unknown> }[]): string[] {
  const isMidnight = (value: unknown): boolean => typeof value === "string" && /T00:00:00(\.0+)?Z$/.test(value);
  return layer.fields
    .filter(
      ({ name }) =>
        features.every(({ properties }) => !properties[name] || isMidnight(properties[name])) &&
        features.some(({ properties }) => properties[name]),
    )
    .map(
      ({ name }) =>
        `Every time in ${name} is marked as midnight UTC, which is the day before in the Americas. If they are local dates, make it a Date field with no time, or import the geodatabase that they came from.`,
    );
}
