// Reads each record's county, state and ZIP code. Only the geocoder needs them, so `sync` is spared the work.

import { remember } from "../../collections.js";
import { findFields } from "../../formats/gis/fields.js";
import { countyKey, type Locality, stateKey, zipKey } from "../parse/locality.js";
import type { AddressPoint } from "../read/addresses.js";
import { columnReader, type Row } from "../read/columns.js";
import type { CivicLayer } from "../read/layer.js";
import type { RoadSide } from "../read/roads.js";

const ZIP_NAMES = ["Post_Code", "PostalCode", "ZipCode", "Zip", "Zip5", "ZipCode5", "SiteZip", "SitusZip", "PC"];
const SIDES = { left: ["L", "Left"], right: ["R", "Right"] };

export type LocalityReader = (record: AddressPoint | RoadSide) => Locality | undefined;

export function localityReader(layer: CivicLayer): LocalityReader {
  if (layer.kind !== "roads") {
    const points = localitiesByRow(layer, "", ZIP_NAMES);
    return ({ row }) => points[row];
  }
  const [left, right] = [SIDES.left, SIDES.right].map((words) => {
    const names = ZIP_NAMES.flatMap((name) => words.flatMap((word) => [name + word, word + name]));
    return localitiesByRow(layer, `_${words[0]}`, [...names, ...ZIP_NAMES]);
  });
  return (record) => ("side" in record && record.side === "left" ? left : right)[record.row];
}

function localitiesByRow(layer: CivicLayer, side: string, zipNames: string[]): Locality[] {
  const { path, headings, columns, rows } = layer;
  const zips = findFields({ path, fields: headings }, zipNames).map((heading) => columnReader(layer, heading));
  const zip = (row: Row): string => zips.map((read) => read(row)).find(Boolean) ?? "";
  const [county, state] = [columns.reader(`County${side}`), columns.reader(`State${side}`)];
  const known = new Map<string, Locality>();
  const localities: Locality[] = [];
  for (const [i, row] of rows.entries())
    localities[layer.numberOf(i)] = remember(known, `${county(row)}|${state(row)}|${zip(row)}`, () => ({
      county: countyKey(county(row)),
      state: stateKey(state(row)),
      zip: zipKey(zip(row)),
    }));
  return localities;
}
