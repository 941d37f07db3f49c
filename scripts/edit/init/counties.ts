// The county outlines that a new repository starts from, each with a name that tells it from the others.

import { compareText, groupBy } from "../../collections.js";
import { InputError } from "../../errors.js";
import { descriptionOf, fieldNamed, findField } from "../../formats/gis/fields.js";
import { readSource, type Source, type SourceOptions } from "../../formats/gis/source.js";
import { atlasCounties, countyName } from "../../formats/us-atlas.js";
import { bboxOf } from "../../geometry/bbox.js";
import { coverOf } from "../../geometry/coverage/polygonize.js";
import { difference, union } from "../../geometry/geos/operations.js";
import { areaOf, widthOver } from "../../geometry/measure.js";
import { containingPolygons } from "../../geometry/points/point-in-polygon.js";
import { pointOnSurface } from "../../geometry/points/point-on-surface.js";
import type { Shape } from "../../geometry/shape.js";
import { makeValid } from "../../geometry/validity/make-valid.js";
import { DEFAULT_TOLERANCE } from "../../repository/files/config.js";
import type { State } from "../../standards/states.js";
import { type Properties, textOf } from "../../standards/values.js";
import { count, list, type Units } from "../../words.js";
import { repairText } from "../repair-text.js";

export interface County {
  name: string;
  shape: Shape;
}

export interface Counties {
  counties: County[];
  /** The names of those with no area. */
  leftOut: string[];
  /** What was repaired, joined or left out, a sentence each. */
  notes: string[];
}

interface Outline extends County {
  fips?: string;
}

const NAME_FIELDS = [
  "NAMELSAD",
  "NAME",
  "COUNTY_NAME",
  "COUNTYNAME",
  "COUNTY_NAM",
  "CNTY_NAME",
  "COUNTY",
  "region_name",
];

export function countiesFromAtlas(state: State): Counties {
  const result = tidied(atlasCounties(state.fips).map((county) => ({ ...county, name: countyName(county) })));
  return { ...result, notes: [...result.notes, ...trimOverlaps(result.counties)] };
}

/**
 * Simplifying the atlas has pushed a few borders across each other. That is no real dispute, so the smallest
 * county there keeps the area. Overlaps in a user's own file are left for `check` to report.
 */
function trimOverlaps(counties: County[]): string[] {
  const members = counties.map((county) => ({ county, shape: county.shape, box: bboxOf(county.shape.flat()) }));
  const overlaps = coverOf(counties.map(({ shape }) => shape)).filter(
    ({ depth, polygon }) => depth > 1 && widthOver(polygon, DEFAULT_TOLERANCE.widthMeters / 2),
  );
  const points = overlaps.map(({ polygon }) => pointOnSurface(polygon));
  return containingPolygons(members, points).map((holders) => {
    const [keeper, ...others] = holders.map(({ county }) => county).sort((a, b) => areaOf(a.shape) - areaOf(b.shape));
    for (const county of others) county.shape = makeValid(difference(county.shape, keeper.shape)).shape;
    return `Trimmed ${list(others.map(({ name }) => name))} where the atlas has an overlap with ${keeper.name}.`;
  });
}

export async function countiesFromFile(
  path: string,
  state: State,
  options: SourceOptions & { nameField?: string },
): Promise<Counties> {
  const source = await readSource(path, options);
  const field = options.nameField
    ? fieldNamed(source, options.nameField, "--name-field")
    : findField(source, NAME_FIELDS);
  if (!field) {
    throw new InputError(
      `${path} has no field that plainly holds the counties' names`,
      `Choose one with --name-field. Its fields are: ${source.fields.join(", ")}.`,
    );
  }
  const fipsOf = fipsReader(source);
  const all = source.features.map(({ properties, shape, row }): Outline => {
    const name = (descriptionOf(source, field, properties) ?? textOf(properties[field]))?.replace(/[\s\p{Cc}]+/gu, " ");
    if (!name)
      throw new InputError(`${path}: feature ${row} has no ${field}`, "Name it, or choose another --name-field.");
    const suffix = `, ${state.name}`;
    return { name: name.endsWith(suffix) ? name.slice(0, -suffix.length) : name, fips: fipsOf(properties), shape };
  });
  // A file of the whole country is as good as one of the state.
  const inState = all.filter(({ fips }) => fips?.startsWith(state.fips));
  const outlines = inState.length > 0 && all.every(({ fips }) => fips) ? inState : all;
  const result = tidied(toldApart(joined(outlines)), "us");
  const others = all.length - outlines.length;
  if (others > 0) result.notes.unshift(`Left out ${count(others, "outline")} in other states.`);
  if (inState.length === 0 && all.every(({ fips }) => fips)) {
    result.notes.unshift(`By their FIPS codes, none of these outlines is in ${state.name}. Check --state and --from.`);
  }
  result.notes.push(...source.notes);
  return result;
}

/** The five digits for state and county, from the columns that Census files have. */
function fipsReader(source: Source): (properties: Properties) => string | undefined {
  const column = (...names: string[]): string | undefined =>
    findField(
      source,
      names.flatMap((name) => [name, `${name}20`, `${name}10`]),
    );
  const [state, county, whole] = [column("STATEFP"), column("COUNTYFP"), column("GEOID", "STCOFIPS", "FIPS")];
  return (properties) => {
    const digits = (field: string, length: number): string => String(properties[field]).padStart(length, "0");
    const fips = state && county ? digits(state, 2) + digits(county, 3) : whole && digits(whole, 5);
    return fips && /^\d{5}$/.test(fips) && !fips.startsWith("00") ? fips : undefined;
  };
}

/** Rows with one name and one FIPS code are the parts of one county. */
function joined(outlines: Outline[]): Outline[] {
  const groups = groupBy(outlines, (outline) => (outline.fips ? `${outline.fips} ${outline.name}` : outline));
  return [...groups.values()].map((parts) =>
    parts.length === 1 ? parts[0] : { ...parts[0], shape: union(parts.flatMap(({ shape }) => makeValid(shape).shape)) },
  );
}

function toldApart(outlines: Outline[]): Outline[] {
  const byName = groupBy(outlines, ({ name }) => name);
  return outlines.map((outline) => {
    const { name, fips } = outline;
    return fips && byName.get(name)?.length !== 1 ? { ...outline, name: countyName({ name, fips }) } : outline;
  });
}

/** With `units`, the notes say how much area each repair adds or removes. */
function tidied(outlines: Outline[], units?: Units): Counties {
  const valid = outlines
    .map(({ name, shape }) => ({ name, written: shape, ...makeValid(shape) }))
    .sort((a, b) => compareText(a.name, b.name));
  const counties = valid.filter(({ shape }) => shape.length > 0);
  const repaired = counties.filter(({ fault }) => fault).map(({ name }) => name);
  const twice = [...groupBy(counties, ({ name }) => name)].filter(([, all]) => all.length > 1).map(([name]) => name);
  const leftOut = valid.filter(({ shape }) => shape.length === 0).map(({ name }) => name);
  const notes = [
    ...(repaired.length > 0 ? [`Repaired ${count(repaired.length, "invalid outline")}: ${list(repaired)}.`] : []),
    ...(units ? counties.filter(({ fault }) => fault) : []).map(
      ({ name, written, shape }) => `${name}: ${repairText(written, shape, units)}`,
    ),
    ...leftOut.map((name) => `Left out ${name}: its outline has no area. Add it with ng911 import when you have one.`),
    ...(twice.length > 0
      ? [`More than one outline is named ${list(twice)}. Each is a provider, with a numbered folder.`]
      : []),
  ];
  return { counties, leftOut, notes };
}
