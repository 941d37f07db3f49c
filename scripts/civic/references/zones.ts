// Reads emergency service zones: the area that each ESN stands for.

import { InputError } from "../../errors.js";
import { fieldKey, fieldNamed, findField } from "../../formats/gis/fields.js";
import { readSource } from "../../formats/gis/source.js";
import { type BoxedShape, bboxOf } from "../../geometry/bbox.js";
import { textOf } from "../../standards/values.js";
import { count, list, quote } from "../../words.js";
import { zoneReader } from "../read/cells.js";
import { namesOf } from "../read/field-names.js";
import type { CivicFile } from "../read/file-kinds.js";
import { PSAP_HEADINGS } from "./psap-fields.js";

export interface Zone extends BoxedShape {
  row: number;
  /** Without leading zeros. */
  esn: string;
  /** The agency that it names for a service layer, by the layer's ID. */
  agencies: Record<string, string | undefined>;
}

export interface Zones {
  path: string;
  zones: Zone[];
  notes: string[];
}

const HEADINGS: Record<string, string[]> = {
  ESN: namesOf("addresses", "ESN"),
  PSAP: PSAP_HEADINGS,
  Police: ["Police", "Law", "LE", "LawEnforcement"],
  Fire: ["Fire", "FD", "FireDept"],
  EMS: ["EMS", "Ambulance", "Medical"],
};

export async function readZones({ path, map = {}, layer, crs }: CivicFile): Promise<Zones> {
  const known = Object.keys(HEADINGS);
  const mapped = new Map(Object.entries(map).map(([field, column]) => [fieldKey(field), column]));
  const unknown = Object.keys(map).find((field) => !known.map(fieldKey).includes(fieldKey(field)));
  if (unknown)
    throw new InputError(`--map zones.${unknown}: that field is not read from zones`, `The fields are ${list(known)}.`);
  const source = await readSource(path, { layer, crs, usualNames: [/esz|esn|emergency.*zone/i] });
  const columns = known.flatMap((field) => {
    const name = mapped.get(fieldKey(field));
    const column =
      name === undefined
        ? findField(source, HEADINGS[field])
        : name && fieldNamed(source, name, `--map zones.${field}`);
    return column ? [{ field, column }] : [];
  });
  const [esn, ...services] = columns;
  if (esn?.field !== "ESN")
    throw new InputError(
      `${path} has no column that is recognized as ESN`,
      `It has ${list(source.fields.map(quote), 80) || "no fields at all"}. Name it with --map zones.ESN=COLUMN.`,
    );
  const zoneOf = zoneReader({
    fields: { ESN: esn.column },
    omitted: [],
    reader: (field) => (row) => (field === "ESN" && textOf((row as Record<string, unknown>)[esn.column])) || "",
  });
  const zones = source.features
    .map(({ row, shape, properties }) => ({
      row,
      shape,
      box: bboxOf(shape.flat()),
      esn: zoneOf(properties).esn,
      agencies: Object.fromEntries(services.map(({ field, column }) => [fieldKey(field), textOf(properties[column])])),
    }))
    .filter(({ shape, esn }) => shape.length > 0 && esn);
  if (zones.length === 0)
    throw new InputError(
      `${path} has no zone with an ESN in ${quote(esn.column)}`,
      "Name the right column with --map zones.ESN=COLUMN.",
    );
  const skipped = source.features.length - zones.length;
  const notes = [
    `${count(zones.length, "zone")}; ${columns.map(({ field, column }) => `${field}=${column}`).join(", ")}`,
    ...(skipped > 0 ? [`${count(skipped, "feature")} with no ESN or no polygon went unchecked.`] : []),
    ...source.notes,
  ];
  return { path, zones, notes: notes.map((text) => `${path}: ${text}`) };
}
