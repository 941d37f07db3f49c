// Which layer does each feature of a source layer belong in?

import { groupBy, unique } from "../../../collections.js";
import { InputError } from "../../../errors.js";
import { descriptionOf, fieldKey, fieldNamed, findField } from "../../../formats/gis/fields.js";
import type { Source, SourceFeature } from "../../../formats/gis/source.js";
import type { Layer, Profile } from "../../../standards/profile.js";
import { layerOfUrn } from "../../../standards/upgrade.js";
import { textOf } from "../../../standards/values.js";
import { count, list, quote } from "../../../words.js";
import type { ImportNotes } from "../notes.js";
import type { MappingOptions } from "./field-mapping.js";

/** `--layer all`: every layer that a file holds. */
export const ALL_LAYERS = "all";

function urnOption(pairs: Record<string, string> = {}): string | undefined {
  return Object.entries(pairs).find(([name]) => fieldKey(name) === "serviceurn")?.[1];
}

/** What the features say of their own service. */
export interface Services {
  /** Whether the source has a field for it. */
  stated: boolean;
  urnOf(feature: SourceFeature): string;
  layerOf(feature: SourceFeature): Layer | undefined;
}

export function servicesOf(source: Source, profile: Profile, { map }: MappingOptions): Services {
  const mapped = urnOption(map);
  const own = findField(source, ["ServiceURN"]);
  // A remembered --map may name a field that a release lacks.
  const column = mapped ? (findField(source, [mapped]) ?? own ?? fieldNamed(source, mapped, "--map ServiceURN")) : own;
  const urnOf = ({ properties }: SourceFeature): string => {
    const values = column ? [textOf(properties[column]), descriptionOf(source, column, properties)] : [];
    // In a coded field, either the code or its description may be the URN.
    return values.find((value) => value?.startsWith("urn:")) ?? values[0] ?? "";
  };
  // A release's scheduled records name their layers, because a provisioning boundary has no URN.
  const named = ({ properties }: SourceFeature): Layer | undefined => profile.layers.get(String(properties.layer));
  const labeled = /_SCHEDULED_/i.test(source.name) && source.features.every(named);
  return {
    stated: labeled || column !== undefined,
    urnOf,
    layerOf: labeled ? named : (feature) => layerOfUrn(urnOf(feature), profile),
  };
}

/** Whether the URNs say more than the source's name does, which is that it is for the `named` layers. */
export function needsSplitting(
  source: Source,
  profile: Profile,
  named: readonly Layer[],
  options: MappingOptions,
): boolean {
  const services = unique(source.features.map(servicesOf(source, profile, options).layerOf)).flatMap(
    (each) => each ?? [],
  );
  return (
    services.length > 1 ||
    (named.some(({ serviceUrn }) => serviceUrn) && services.some((each) => !named.includes(each)))
  );
}

/** The features by layer, and apart from them those whose URN is blank or mistyped. */
function sorted(
  source: Source,
  { urnOf, layerOf }: Services,
  notes: ImportNotes,
): { groups: Map<Layer, SourceFeature[]>; unknown: SourceFeature[] } {
  const groups = groupBy(source.features, layerOf);
  const unplaced = groups.get(undefined) ?? [];
  groups.delete(undefined);
  const isForeign = (feature: SourceFeature): boolean =>
    /^urn:(nena|emergency):service:responder\.(?!police|fire|ems)\w+/.test(urnOf(feature));
  const foreign = unplaced.filter(isForeign);
  if (foreign.length > 0)
    notes.add(
      `Left out ${count(foreign.length, "feature")} of services that have no layer here, such as ${urnOf(foreign[0])}.`,
    );
  return { groups: groups as Map<Layer, SourceFeature[]>, unknown: unplaced.filter((each) => !isForeign(each)) };
}

function refuseUnknown({ path }: Source, { urnOf }: Services, [first]: SourceFeature[]): void {
  if (!first) return;
  throw new InputError(
    `${path}: feature ${first.row} has the ServiceURN ${quote(urnOf(first))}`,
    "In a combined layer, each needs the URN of its service.",
  );
}

/** The features of a combined layer, for every layer that their ServiceURNs name. */
export function splitByService(
  source: Source,
  profile: Profile,
  options: MappingOptions,
  notes: ImportNotes,
): Map<Layer, SourceFeature[]> {
  const services = servicesOf(source, profile, options);
  if (!services.stated)
    throw new InputError(
      `${source.path} has no ServiceURN to split it by`,
      "Give a --layer for each layer that its polygons are for, or add --map ServiceURN=FIELD.",
    );
  const { groups, unknown } = sorted(source, services, notes);
  refuseUnknown(source, services, unknown);
  if (groups.size > 0) return groups;
  throw new InputError(
    `${source.path} has no feature whose ServiceURN is for any layer`,
    'Add its service to "extraLayers" in the config.',
  );
}

/** The features for `layer`, which is one of the `targets` that this source is imported into. */
export function featuresFor(
  source: Source,
  profile: Profile,
  layer: Layer,
  targets: readonly Layer[],
  options: MappingOptions,
  notes: ImportNotes,
): SourceFeature[] {
  const services = servicesOf(source, profile, options);
  if (!layer.serviceUrn || !services.stated || urnOption(options.set) !== undefined) return source.features;
  const { groups, unknown } = sorted(source, services, notes);
  const ids = (layers: Layer[]): string[] => layers.map(({ id }) => id);
  // Several --layer flags for the polygons of one service say that the others follow it.
  const own = targets.length > 1 && groups.size === 1 ? [...groups.keys()][0] : layer;
  const others = [...groups.keys()].filter((other) => other !== own);
  // In a layer of one service, a blank or mistyped URN is for filling in or for `check`. Among several it is a guess.
  if (others.length > 0) refuseUnknown(source, services, unknown);
  const features = [...(groups.get(own) ?? []), ...unknown].sort((a, b) => a.row - b.row);
  if (features.length === 0)
    throw new InputError(
      `${source.path} has no feature whose ServiceURN is for ${layer.id}`,
      others.length > 1
        ? `It has ${list(ids(others))} features. Choose among those with --layer, or export the ones to make the ${layer.id} layer from.`
        : `Choose another --layer. To make the ${layer.id} layer from its polygons, with NGUIDs and agency fields of its own, add --set ServiceURN=`,
    );
  const unwanted = others.filter((other) => !targets.includes(other));
  if (unwanted.length > 0)
    notes.add(
      `Left out its ${list(ids(unwanted))} features. To take every service at once, use --layer ${ALL_LAYERS}.`,
    );
  return features;
}
