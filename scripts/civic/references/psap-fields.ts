// The PSAP that a point or a side of a road names for itself. NENA has no such field, but many states add one.

import { fieldKey, fieldNamed, findField } from "../../formats/gis/fields.js";
import type { AddressRecord } from "../read/address-record.js";
import { columnReader } from "../read/columns.js";
import type { CivicFile } from "../read/file-kinds.js";
import { openLayer, type ParsedLayer } from "../read/layer.js";

export const PSAP_HEADINGS = ["PSAP", "PSAP_ID", "PSAP_Name", "FCCID_PSAP", "FCC_ID", "PSAP_Code", "PSAP_NGUID"];

export interface PsapField {
  columns: string[];
  read(record: AddressRecord & { side?: string }): string;
}

const isPsap = ([field]: [string, string]): boolean => /^psap[lr]?$/.test(fieldKey(field));

/** The file as the other readers take it, which know no PSAP field. */
export function withoutPsap(file: CivicFile | undefined): CivicFile | undefined {
  return file && { ...file, map: Object.fromEntries(Object.entries(file.map ?? {}).filter((pair) => !isPsap(pair))) };
}

/** Undefined if the layer has no such column. Only a layer that has one is opened again. */
export async function readPsapField(
  kind: "addresses" | "roads",
  file: CivicFile | undefined,
  parsed: ParsedLayer | undefined,
): Promise<PsapField | undefined> {
  if (!file || !parsed) return undefined;
  const source = { path: file.path, fields: parsed.headings };
  const mapped = new Map(Object.entries(file.map ?? {}).map(([field, column]) => [fieldKey(field), column]));
  const columnFor = (marks: string[]): string | undefined => {
    const name = mapped.get(`psap${marks[0] ?? ""}`) ?? mapped.get("psap");
    if (name !== undefined) return name ? fieldNamed(source, name, `--map ${kind}.PSAP`) : undefined;
    const sided = PSAP_HEADINGS.flatMap((heading) => marks.flatMap((mark) => [heading + mark, mark + heading]));
    return findField(source, [...sided, ...PSAP_HEADINGS]);
  };
  const columns = kind === "roads" ? [columnFor(["l", "left"]), columnFor(["r", "right"])] : [columnFor([])];
  if (!columns.some(Boolean)) return undefined;
  const layer = await openLayer(kind, withoutPsap(file) ?? file);
  const values = columns.map((column) => {
    const read = column ? columnReader(layer, column) : () => "";
    const byRow: string[] = [];
    for (const [i, row] of layer.rows.entries()) byRow[layer.numberOf(i)] = read(row);
    return byRow;
  });
  return {
    columns: columns.filter((column) => column !== undefined),
    read: ({ row, side }) => values[side === "right" ? 1 : 0][row] ?? "",
  };
}
