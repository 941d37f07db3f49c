// What the layers of a steward's file are called.

import { type Layer, PROVISIONING, type Profile } from "../../../standards/profile.js";

/** A layer with every service in it, told apart by ServiceURN. */
export const COMBINED_NAME = /^(emergency_?)?service_?boundar(y|ies)(polygon)?$/i;

/** In the standards that have a built-in profile. */
const STANDARD_NAMES = new Map([
  ["provisioning", ["ProvisioningPolygon", "ProvisioningBoundary", "VA_PROVISIONING_BOUNDARY"]],
  ["psap", ["PsapPolygon", "PSAPBoundary", "ESB_PSAP", "VA_PSAPS"]],
  ["police", ["PolicePolygon", "LawEnforcementBoundary", "ESB_LAW", "VA_RESPONSE_AGENCY_POLICE"]],
  ["fire", ["FirePolygon", "FireBoundary", "ESB_FIRE", "VA_RESPONSE_AGENCY_FIRE"]],
  ["ems", ["EmsPolygon", "EmergencyMedicalServicesBoundary", "ESB_EMS", "VA_RESPONSE_AGENCY_EMS"]],
]);

const USUAL_WORDS = new Map([
  ["provisioning", /provision/i],
  ["psap", /psap/i],
  ["police", /police|law/i],
  ["fire", /fire/i],
  ["ems", /(?<![a-z])ems|medical/i],
]);

/** A release's files have its tag after the layer's name. */
const TAG = String.raw`_\d{6}([.-]\w+)?`;

/** Patterns for the names that can only mean this layer, the surest first. */
export function standardNames(layer: Layer): RegExp[] {
  const anyOf = (names: string[], suffix = ""): RegExp =>
    new RegExp(`^(${names.map((name) => name.replace(/\W/g, "\\$&")).join("|")})${suffix}$`, "i");
  const others = STANDARD_NAMES.get(layer.id);
  return [
    anyOf([layer.name]),
    anyOf([layer.name], TAG),
    anyOf([layer.id]),
    ...(others ? [anyOf(others, `(${TAG})?`)] : []),
  ];
}

/** As a release names its layers: as one of the standards does, with or without a tag. */
export function isReleaseName(name: string, { layers }: Profile): boolean {
  const untagged = name.replace(new RegExp(`${TAG}$`), "");
  const names = [...layers.values()].flatMap((layer) => [layer.name, ...(STANDARD_NAMES.get(layer.id) ?? [])]);
  return COMBINED_NAME.test(untagged) || names.includes(untagged);
}

/** The standard names, then looser ones for a layer that the user has asked for. */
export function usualNames(layer: Layer): RegExp[] {
  const words = USUAL_WORDS.get(layer.id);
  return [
    ...standardNames(layer),
    ...(words ? [new RegExp(`^(VA|ESB)_.*(${words.source})`, "i"), words] : []),
    ...(layer.id === PROVISIONING ? [] : [COMBINED_NAME]),
  ];
}

/** The layer that a source layer is named for: by a standard name, or by a whole word as in "FireDistricts". */
export function layerOfName(name: string, { layers }: Profile): Layer | undefined {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, " ")
    .toLowerCase()
    .split(/[^a-z]+/)
    .map((word) => (word === "law" ? "police" : word));
  const all = [...layers.values()];
  const mentioned = all.filter(({ id }) => words.includes(id));
  return (
    all.find((layer) => standardNames(layer).some((pattern) => pattern.test(name))) ??
    (mentioned.length === 1 ? mentioned[0] : undefined)
  );
}
