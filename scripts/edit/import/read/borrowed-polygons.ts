// One layer may be made from another's polygons, as a PSAP layer from police districts. It borrows the shapes and the
// dates. The NGUID, the URN and the agency stay with the layer that they describe, or calls would be sent to it.

import { unique } from "../../../collections.js";
import type { SourceFeature } from "../../../formats/gis/source.js";
import type { BoundaryRecord } from "../../../repository/dataset.js";
import { now } from "../../../standards/dates.js";
import { type Layer, PROVISIONING, type Profile } from "../../../standards/profile.js";
import { layerOfNguid } from "../../../standards/upgrade.js";
import { isEmpty, keyOf, type Properties, textOf } from "../../../standards/values.js";
import { list } from "../../../words.js";
import { defaultAgencyId, displayName } from "../../defaults.js";
import { AGENCY_FIELDS, heritageOf, type Incoming, type Target } from "../merge-records.js";
import type { ImportNotes } from "../notes.js";
import type { MappingOptions } from "./field-mapping.js";
import { layerOfName } from "./layer-names.js";
import type { NguidIndex } from "./nguids.js";
import { servicesOf } from "./services.js";
import type { Selection } from "./sources.js";

function describesAgency(field: string): boolean {
  return AGENCY_FIELDS.test(field) || /^(Agency_ID|District_ID|RespOrder)$/.test(field);
}

/**
 * Gives a function that takes out of a feature's mapped values those that are another layer's. `sharedWith` has the
 * other layers that the same feature goes into.
 */
export function ownValues(
  { source, layer }: Selection,
  { map, set }: Required<MappingOptions>,
  context: { profile: Profile; nguids: NguidIndex; notes: ImportNotes; sharedWith(feature: SourceFeature): Layer[] },
): (feature: SourceFeature, values: Properties) => Omit<Incoming, "shape"> {
  const { profile, nguids, notes, sharedWith } = context;
  const services = servicesOf(source, profile, { map });
  const named = layerOfName(source.name, profile);
  const isService = ({ id }: Layer): boolean => id !== PROVISIONING;
  return (feature, values) => {
    const nguid = textOf(values[layer.idField]) ?? "";
    const holders = nguids.layersWith(nguid);
    const ofNguid = holders.includes(layer) ? layer : (holders[0] ?? layerOfNguid(nguid, profile));
    const owner = services.layerOf(feature) ?? ofNguid ?? named;
    const others = sharedWith(feature);
    // With nothing to say whose the values are, they are this layer's only if no other service could claim them.
    const isOwn = owner ? owner === layer : others.length === 0 || (isService(layer) && !others.some(isService));
    if (isOwn) return { properties: values, borrowed: others.length > 0 && !owner };

    // A local ID makes a different NGUID in each layer.
    const isLocalId = !/@|^urn:/i.test(nguid) && (!owner || layer.idField in map);
    const isAnothers = (field: string): boolean => {
      if (field in set) return false;
      if (field === layer.idField || field === "Loc_UID") return ofNguid !== layer && !isLocalId;
      if (field === "ServiceURN") return true;
      return describesAgency(field) && !(field in map) && (field !== "DsplayName" || !!owner);
    };
    const dropped = Object.keys(values).filter(isAnothers);
    const agency = dropped.filter((field) => describesAgency(field) && !isEmpty(values[field]));
    if (agency.length > 0)
      notes.add(
        `The ${layer.id} layer does not take the file's agency fields, which ${
          owner
            ? `are the ${owner.id} layer's`
            : `could as well be for ${list(
                others.filter(isService).map(({ id }) => id),
                Infinity,
                "or",
              )}`
        }. Give it its own with --set ${layer.id}.Agency_ID=VALUE, or share a field with --map ${layer.id}.Agency_ID=FIELD.`,
      );
    return {
      properties: Object.fromEntries(Object.entries(values).filter(([field]) => !dropped.includes(field))),
      borrowed: true,
    };
  };
}

/**
 * The agency of a new record whose polygon is borrowed. If one agency has the provider's whole layer so far, calls go
 * on to it. Otherwise the record is named as `init` would name it, with no routing address.
 */
export function defaultAgency(
  { properties: given }: Incoming,
  existing: readonly BoundaryRecord[],
  { config, provider, layer, writer }: Target,
): Properties {
  const current = existing.filter(({ span }) => span.until > now()).map((record) => heritageOf(record, provider));
  const agencies = unique([...current, given].flatMap((each) => keyOf(each.Agency_ID) ?? []));
  const agreed = (field: string): unknown => {
    const values = unique(current.map((properties) => properties[field]));
    return agencies.length === 1 && values.length === 1 ? values[0] : undefined;
  };
  const standIn: Properties = {
    Agency_ID: defaultAgencyId(config, layer, provider, writer.dataset),
    DsplayName: displayName(provider.name, layer),
  };
  return Object.fromEntries(
    layer.fields
      .filter(({ name }) => describesAgency(name))
      .map(({ name }) => [name, agreed(name) ?? standIn[name]])
      .filter(([, value]) => !isEmpty(value)),
  );
}
