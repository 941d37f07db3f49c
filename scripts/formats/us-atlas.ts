import { createRequire } from "node:module";
import { feature } from "topojson-client";
import type { MultiPolygon, Polygon, Topology } from "topojson-specification";
import { cutAtAntimeridian } from "../geometry/antimeridian.js";
import { type Box, boxOf } from "../geometry/box.js";
import { fromGeoJson, type Shape } from "../geometry/shape.js";

export const ATLAS_CREDIT =
  "the US Census Bureau's 2017 cartographic county boundaries (public domain), as simplified in the us-atlas package";

type Outline = { name: string; fips: string; shape: Shape };
type County = (Polygon<{ name: string }> | MultiPolygon<{ name: string }>) & { id: string };

/** A state's counties and their equivalents. Names are bare ("Fairfax"), and outlines may be invalid or empty. */
export function atlasCounties(stateFips: string): Outline[] {
  return outlines("counties", stateFips);
}

function outlines(level: "counties" | "states", stateFips: string): Outline[] {
  const topology: Topology = createRequire(import.meta.url)(`us-atlas/${level}-10m.json`);
  return (topology.objects[level] as { geometries: County[] }).geometries
    .filter(({ id }) => id.startsWith(stateFips))
    .map((county) => {
      const { properties, geometry } = feature(topology, county as Polygon<{ name: string }>);
      return { name: properties.name, fips: county.id, shape: cutAtAntimeridian(fromGeoJson(geometry)) };
    });
}

export function atlasStates(): { name: string; fips: string; shape: Shape; box: Box }[] {
  return outlines("states", "").map((state) => ({ ...state, box: boxOf(state.shape.flat()) }));
}
