// Address points or roads in a table: with a column of well-known text, or with longitude and latitude.

import { InputError } from "../../errors.js";
import { degreesFrom } from "../../formats/degrees.js";
import { type Features, featuresOf } from "../../formats/gis/features.js";
import { WGS84 } from "../../formats/gis/raw-layer.js";
import { crsOfWkt, geometryFromWkt, isWkt } from "../../formats/tables/wkt.js";
import { type Columns, columnReader, type Row, requireColumns, sample } from "./columns.js";
import type { Table } from "./sheet.js";

const ROWS = 200;

/** Adds the column of well-known text to `columns`, whatever its heading, if that is where the geometry is. */
export async function tableFeatures(table: Table, columns: Columns, crs?: string): Promise<Features> {
  const { kind, path, rows, shifted, found } = table;
  const { fields, omitted, reader } = columns;
  if (!fields.Geometry && !omitted.includes("Geometry") && !(fields.Longitude && fields.Latitude)) {
    const heading = wktColumn(table);
    if (heading) fields.Geometry = heading;
  }
  if (kind === "roads" && !fields.Geometry)
    throw new InputError(
      `${path} has no column of lines in well-known text (WKT)`,
      `${found}\nExport it with the geometry as WKT, such as LINESTRING (-80.1 37.5, -80.2 37.5), or give the GIS file itself.`,
    );
  if (!fields.Geometry) requireColumns(table, fields, ["Longitude", "Latitude"]);
  const [wkt, x, y] = ["Geometry", "Longitude", "Latitude"].map(reader);
  const value = (text: string, axis: "lat" | "lon"): number =>
    degreesFrom(text, axis) ?? (text ? Number(text) : Number.NaN);
  const geometryOf = (row: Row): unknown =>
    fields.Geometry
      ? geometryFromWkt(wkt(row))
      : { type: "Point", coordinates: [value(x(row), "lon"), value(y(row), "lat")] };
  const features = rows.map((row, i) => ({ geometry: shifted.get(i) === "surely" ? null : geometryOf(row) }));
  const stated = sample(rows.slice(0, ROWS), wkt).map(crsOfWkt).find(Boolean);
  return featuresOf(path, { features, crs: stated ?? WGS84 }, kind === "roads" ? "line" : "point", { crs });
}

/** A table may have a road's midpoint or a building's outline as well. */
function wktColumn(table: Table): string | undefined {
  const wanted = table.kind === "roads" ? /LINESTRING/i : /POINT/i;
  const top = table.rows.slice(0, ROWS);
  return table.headings.find((heading) =>
    sample(top, columnReader(table, heading)).some((text) => isWkt(text) && wanted.test(text)),
  );
}
