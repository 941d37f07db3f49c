import { groupBy } from "../../collections.js";
import { fieldKey, findField } from "../../formats/gis/fields.js";
import { list, quote } from "../../words.js";
import { parseParity } from "../parse/ranges.js";
import { type Addresses, type AddressPoint, pointName } from "../read/addresses.js";
import { FIELDS, namesOf } from "../read/field-names.js";
import { KIND_WORDS } from "../read/file-kinds.js";
import { type Feature, featureKey, type ParsedLayer } from "../read/layer.js";
import { hasBothEnds, type Road, type Roads, roadName, type WrittenRange } from "../read/roads.js";
import { orConvention } from "./conventions.js";
import { type CivicObservation, type CivicRule, observation, sideObservation } from "./rule.js";

export const invalidAttribute: CivicRule = {
  name: "invalid-attribute",
  severity: "error",
  description: "A field that NENA requires of an address point or a road is missing, empty or unreadable.",
  check: ({ addresses, roads }) => [
    ...[addresses, roads].flatMap((layer) => (layer ? missingColumns(layer) : [])),
    ...(addresses ? byField(addresses, addresses.points, pointAttributes) : []),
    ...(roads ? byField(roads, roads.roads, roadAttributes) : []),
  ],
};

/** A field that has the same fault throughout the layer is one finding. Its other faults are listed. */
function byField<L extends ParsedLayer, T extends Feature>(
  layer: L,
  features: T[],
  faultsOf: (layer: L, feature: T) => Fault[],
): CivicObservation[] {
  const faults = features.flatMap((feature) => faultsOf(layer, feature));
  return [...groupBy(faults, ({ kind }) => kind)].flatMap(([kind, alike]) =>
    orConvention(
      layer,
      alike.map(({ found }) => found),
      {
        key: kind,
        among: features.length,
        what: `${KIND_WORDS[layer.kind].one}s have ${kind}`,
        help: `Check that the right column was read, and correct them together. ${alike[0].found.help}`,
      },
    ),
  );
}

interface Fault {
  /** Follows "roads have". */
  kind: string;
  found: CivicObservation;
}

/**
 * A required column that is empty throughout is an error. One that is absent is a warning if the layer has most of
 * the others under NENA's names. In a county's own schema it is only a note: a spatial interface fills in the rest.
 */
function missingColumns(layer: ParsedLayer): CivicObservation[] {
  const { kind, path, headings, fields, omitted } = layer;
  const required = FIELDS.required[kind] ?? [];
  const lacking = required.filter((field) => !(field in fields));
  const underNenaName = (field: string): boolean =>
    field in fields && (fieldKey(fields[field]) === fieldKey(field) || /nguid|^a1/i.test(fields[field]));
  const followsNena = required.filter(underNenaName).length > required.length / 2;
  return lacking.flatMap((field) => {
    if (omitted.includes(field)) return [];
    const heading = findField({ path, fields: headings }, namesOf(kind, field));
    if (!heading && !followsNena) return [];
    return observation([layer], `all ${field}`, {
      field,
      fixedSeverity: heading ? "error" : "warning",
      message: `${field} is required, and ${heading ? `${heading} has no usable value in` : "there is no column for it in"} ${path}`,
      help: `${heading ? "Fill it in" : "Add it"}, or name its column with --map ${kind}.${field}=COLUMN. If your spatial interface supplies it, except this.`,
    });
  });
}

/** A note on the required fields that a layer lacks and that this rule does not report. */
export function uncheckedFieldNotes(layer: ParsedLayer): string[] {
  const { kind, path, fields } = layer;
  const reported = missingColumns(layer).map(({ field }) => field);
  const rest = (FIELDS.required[kind] ?? []).filter((field) => !(field in fields) && !reported.includes(field));
  if (rest.length === 0) return [];
  return [
    `${path}: It lacks ${list(rest)}, which NENA requires. They went unchecked: add them, or name them with --map ${kind}.${rest[0]}=COLUMN.`,
  ];
}

function pointAttributes(addresses: Addresses, point: AddressPoint): Fault[] {
  const found = emptyFields(addresses, point, pointName);
  if (!point.incomplete) return found;
  const { writtenNumber } = point.incomplete;
  const help = "No caller's address can match this point. Fill it in, or take the point out of the layer.";
  const value = writtenNumber ? `${quote(writtenNumber)}, which is no house number,` : "empty";
  if (point.low === 0)
    found.push({
      ...required(addresses, point, "Add_Number", `${value} for ${pointName(point)}`, help),
      kind: writtenNumber ? `${quote(writtenNumber)} for a house number` : "no house number",
    });
  if (!point.street.key) found.push(required(addresses, point, "St_Name", `empty for ${pointName(point)}`, help));
  return found;
}

function roadAttributes(roads: Roads, road: Road): Fault[] {
  const found = emptyFields(roads, road, roadName);
  if (road.ranges.length > 0 && !road.street.key)
    found.push(required(roads, road, "St_Name", `empty for ${roadName(road)}`, "Name the road, or clear its ranges."));
  for (const range of road.ranges) found.push(...rangeAttributes(roads, road, range));
  return found;
}

function rangeAttributes(roads: Roads, road: Road, range: WrittenRange): Fault[] {
  const { from, to, side, suffix, parity } = range;
  if (!hasBothEnds(range)) {
    const field = from >= 0 ? "ToAddr" : "FromAddr";
    const end = from >= 0 ? to : from;
    const found = sideObservation(roads, road, range, {
      field,
      problem: "lacks a house number at one end",
      help: "Give a whole number at both ends, or 0 at both for a side with no addresses.",
    });
    return [{ kind: `${end === 0 ? "0" : end < 0 ? "nothing" : "text"} for ${field}${suffix}`, found }];
  }
  if (!(`Parity${suffix}` in roads.fields) || parseParity(parity)) return [];
  const found = sideObservation(roads, road, range, {
    field: "Parity",
    problem: `has the parity ${quote(parity)}`,
    help: "Give O, E, B, or Z for no addresses.",
  });
  return [{ kind: `the parity ${quote(parity)} on the ${side}`, found }];
}

function emptyFields<T extends Feature>(layer: ParsedLayer, feature: T, nameOf: (feature: T) => string): Fault[] {
  return feature.emptyFields.map((field) =>
    required(layer, feature, field, `empty for ${nameOf(feature)}`, `Fill in ${layer.fields[field]}.`),
  );
}

function required(layer: ParsedLayer, feature: Feature, field: string, state: string, help: string): Fault {
  const found = observation([layer], `${featureKey(feature)} ${field}`, {
    line: feature.row,
    point: feature.point,
    field,
    message: `${field} is required, and is ${state}`,
    help,
  });
  return { kind: `no ${field}`, found };
}
