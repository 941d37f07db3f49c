// The agencies of the service layers, and the names that other files may call them by.

import { groupBy, remember } from "../../../collections.js";
import { fieldKey } from "../../../formats/gis/fields.js";
import type { BoundaryRecord } from "../../../repository/dataset.js";
import { PROVISIONING } from "../../../standards/profile.js";
import { keyOf, textOf } from "../../../standards/values.js";

/** The same for the records of one agency. Records that name no agency cannot be taken for the same one. */
export function agencyKey({ properties, file }: BoundaryRecord): string {
  return [keyOf(properties.Agency_ID) ?? file, keyOf(properties.ServiceURI), keyOf(properties.DsplayName)].join();
}

/** By the layer's ID. */
export function serviceLayers(boundaries: BoundaryRecord[]): [string, BoundaryRecord[]][] {
  return [...groupBy(boundaries, ({ layer }) => layer.id)].filter(([layer]) => layer !== PROVISIONING);
}

/** Finds the records of a layer that a name, an FCC ID or another ID stands for. None, if it is a local code. */
export function recordsNamed(records: readonly BoundaryRecord[], layer: string): (name: string) => BoundaryRecord[] {
  const nameKey = (name: string): string => fieldKey(name).replace(/^0+/, "");
  const byName = new Map<string, BoundaryRecord[]>();
  for (const record of records.filter((each) => each.layer.id === layer)) {
    const { properties, provider, nguid } = record;
    const own = [properties.DsplayName, properties.Agency_ID, properties.FCCID_PSAP, nguid].map(textOf);
    for (const name of layer === "psap" ? [...own, provider.id, provider.name] : own)
      if (name && nameKey(name)) remember(byName, nameKey(name), () => []).push(record);
  }
  const asked = new Map<string, BoundaryRecord[]>();
  return (name) => remember(asked, name, () => byName.get(nameKey(name)) ?? []);
}
