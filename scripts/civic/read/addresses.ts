// Reads address points.

import { houseText, unitKey } from "../parse/house-number.js";
import { type AddressRecord, addressKey, tally } from "./address-record.js";
import { addressFields, addressReader, postalReader, zoneReader } from "./cells.js";
import { requireColumns } from "./columns.js";
import type { CivicFile } from "./file-kinds.js";
import {
  type CivicLayer,
  emptyFieldsReader,
  emptyParsedLayer,
  type Feature,
  isActiveAt,
  labeled,
  type Moment,
  openLayer,
  type ParsedLayer,
} from "./layer.js";

/** Its number is 0 when it has none. */
export interface AddressPoint extends AddressRecord, Feature {
  suffix: string;
  unit: string;
  /** Its building, floor, room and so on. */
  subaddress: string;
  /** Set if it lacks a number or a street, and is not a landmark or milepost. */
  incomplete?: { writtenNumber: string };
}

export interface Addresses extends ParsedLayer<AddressPoint> {
  /** Every point in force. `records` has those with a number and a street. */
  points: AddressPoint[];
}

const SUBADDRESS_FIELDS = [
  "Site",
  "SubSite",
  "Building",
  "Wing",
  "Floor",
  "UnitPreTyp",
  "Section",
  "Room",
  "Seat",
  "Addtl_Loc",
];

export function addressText({ prefix, low, suffix, street, unit, community }: AddressPoint): string {
  const line = [low > 0 && houseText({ prefix, number: low, suffix }), street.text, unit && `#${unit}`];
  return [line.filter(Boolean).join(" ") || "an address point", community.text].filter(Boolean).join(", ");
}

export function pointName(point: AddressPoint): string {
  return labeled(addressText(point), point);
}

/** With `placesOnly`, a file whose addresses cannot be read is taken all the same. */
export async function readAddresses(file: CivicFile, moment: Moment, placesOnly = false): Promise<Addresses> {
  return addressesIn(await openLayer("addresses", file), moment, placesOnly);
}

export function addressesIn(layer: CivicLayer, moment: Moment, placesOnly = false): Addresses {
  const { columns, rows } = layer;
  if (!placesOnly) requireColumns(layer, columns.fields, addressFields(columns));
  const result: Addresses = { ...emptyParsedLayer(layer, moment), points: [] };
  const [addressOf, zoneOf] = [addressReader(columns), zoneReader(columns)];
  const [isActive, emptyFieldsOf] = [isActiveAt(columns, moment), emptyFieldsReader(layer)];
  const [id, unitOf, landmark, milepost] = ["NGUID", "Unit", "LandmkName", "Milepost"].map(columns.reader);
  const postalOf = postalReader(columns);
  const inner = SUBADDRESS_FIELDS.filter((field) => field in columns.fields).map(columns.reader);
  for (const [i, cells] of rows.entries()) {
    if (!isActive(cells)) {
      tally(result.apart, "not in force");
      continue;
    }
    const { house, written, street, legacy, unit } = addressOf(cells);
    const { community, esn } = zoneOf(cells);
    const [place] = layer.partsOf(i);
    const number = Math.max(house?.number ?? 0, 0);
    const point: AddressPoint = {
      row: layer.numberOf(i),
      id: id(cells),
      low: number,
      high: number,
      parity: "B",
      prefix: house?.prefix ?? "",
      suffix: house?.suffix ?? "",
      street,
      legacy,
      community,
      postal: postalOf(cells),
      esn,
      unit: unitKey(unitOf(cells) || unit),
      subaddress: inner.map((read) => read(cells).toUpperCase()).join("|"),
      point: place && [place[0], place[1]],
      emptyFields: emptyFieldsOf(cells),
      geometryError: layer.geometryErrors.get(i),
    };
    result.points.push(point);
    if (number > 0 && street.key) result.records.push(point);
    else if (number === 0 && (landmark(cells) || milepost(cells))) tally(result.apart, "landmark or milepost");
    else point.incomplete = { writtenNumber: written };
  }
  return result;
}

/** The same for two points only if a dispatcher could not tell them apart. */
export function fullAddressKey(point: AddressPoint): string {
  return `${addressKey(point)}|${point.suffix}|${point.unit}|${point.subaddress}`;
}
