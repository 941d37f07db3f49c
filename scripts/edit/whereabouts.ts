// Data that lies far from where it should is nearly always in the wrong file or the wrong coordinate system.

import { InputError } from "../errors.js";
import { swapped } from "../formats/source.js";
import { atlasStates } from "../formats/us-atlas.js";
import { type Box, boxOf, meet, padded } from "../geometry/box.js";
import { clearance, samplePoint } from "../geometry/interior.js";
import type { Position, Shape } from "../geometry/shape.js";
import { holdersOf } from "../geometry/winding.js";
import type { Dataset } from "../repository/dataset.js";
import { STATES } from "../standards/states.js";
import { placeText } from "../words.js";

/** In degrees, about 5 km: the atlas is coarse, and an agency may serve a little way over the state line. */
const NEARBY = 0.05;
const MOST_SAMPLES = 200;

/** Throws if none of the shapes is in or near the state. A repository that has no ground yet gets a note instead. */
export function checkWhereabouts(
  path: string,
  shapes: readonly Shape[],
  { config, extent, records }: Dataset,
): string[] {
  const states = atlasStates();
  const home = states.find(({ fips }) => fips === STATES.get(config.state)?.fips);
  const step = Math.ceil(shapes.length / MOST_SAMPLES);
  const points = shapes
    .filter((_, i) => i % step === 0)
    .flatMap(([polygon]): Position[] => [samplePoint(polygon), [polygon[0][0], polygon[0][1]]]);
  const near = (ground: { shape: Shape; box: Box }, places: Position[]): boolean =>
    holdersOf([ground], places).some(
      (holders, i) => holders.length > 0 || clearance(ground.shape.flat(), places[i]) < NEARBY,
    );
  const boxes = shapes.map((shape) => padded(boxOf(shape.flat()), NEARBY));
  const beside = ({ box }: { box: Box }): boolean => boxes.some((each) => meet(each, box));
  if (!home || near(home, points) || (extent && near(extent, points)) || (!extent && records.some(beside))) return [];

  if (
    near(
      home,
      points.map(([x, y]) => [y, x]),
    )
  )
    throw swapped(path);
  const [there] = holdersOf(states, points).flat();
  const where = `lies ${there ? `in ${there.name}` : `at ${placeText(points[0])}`}, not in ${home.name}`;
  const cure = "Check that it is the right file, and that its coordinate system is as it says; --crs overrides that.";
  const settled =
    extent ||
    (records.length > 0 &&
      near(home, [[records[0].box[0], records[0].box[1]], samplePoint(records[0].shape[0] ?? home.shape[0])]));
  if (settled) throw new InputError(`${path} ${where}`, cure);
  return [`The data ${where}. ${cure}`];
}
