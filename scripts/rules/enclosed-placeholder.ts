import { coverOf } from "../geometry/coverage/polygonize.js";
import { containingPolygons } from "../geometry/points/point-in-polygon.js";
import type { Polygon } from "../geometry/shape.js";
import type { BoundaryRecord } from "../repository/dataset.js";
import { isPlaceholder, isReal } from "../repository/placeholder.js";
import { layerWord, PROVISIONING } from "../standards/profile.js";
import { inForce } from "../standards/time-span.js";
import { list } from "../words.js";
import { about, type Context, type Observation, type Rule } from "./engine/rule.js";
import { byTolerance, type Defect, described, onceForAllLayers, withNeighbors } from "./topology/defects.js";

export const enclosedPlaceholder: Rule = {
  name: "enclosed-placeholder",
  severity: "warning",
  description:
    "Area that would be a gap but for a placeholder: real lines enclose it or run along both its sides, or its provider's real provisioning boundary leaves it out.",
  check: (context) =>
    onceForAllLayers(context, (layer) => [
      ...(layer === PROVISIONING ? [...leftOut(context), ...strips(context)] : []),
      ...enclosed(layer, context),
    ]),
};

function recordsIn(
  layer: string,
  { overlay, at }: Context,
): { real: BoundaryRecord[]; placeholders: BoundaryRecord[] } {
  const records = overlay.records(layer).filter(({ span }) => inForce(span, at));
  return { real: records.filter(isReal), placeholders: records.filter(isPlaceholder) };
}

function overTolerance(polygons: readonly Polygon[], context: Context): Defect<never>[] {
  const span = { from: context.at, until: Infinity };
  return byTolerance<never>(
    polygons.map((polygon) => ({ polygon, span, patches: [] })),
    context,
  ).defects;
}

function isRemainder({ provider }: BoundaryRecord, real: readonly BoundaryRecord[]): boolean {
  return real.some((record) => record.provider === provider);
}

function leftOut(context: Context): Observation[] {
  const { real, placeholders } = recordsIn(PROVISIONING, context);
  return placeholders
    .filter((placeholder) => isRemainder(placeholder, real))
    .flatMap((placeholder) => {
      const { id, name } = placeholder.provider;
      const claim = `is in the placeholder of ${name}, and not in its real provisioning boundary`;
      return overTolerance(placeholder.shape, context).map((defect) => ({
        ...described(defect, claim, [PROVISIONING], context),
        ...about([placeholder]),
        help: `The placeholder stands in until real data covers it. If it is another provider's, import that boundary. If it is nobody's, import the boundary of ${id} again with --replace, and it becomes a gap.`,
      }));
    });
}

function strips(context: Context): Observation[] {
  const boundaries = context.overlay.records(PROVISIONING);
  return withNeighbors(overTolerance(context.dataset.strips ?? [], context), boundaries).map(
    ({ defect, neighbors }) => {
      const [placeholder] = containingPolygons(boundaries.filter(isPlaceholder), [defect.point])[0];
      const sides = neighbors.filter((record) => record !== placeholder).slice(0, 2);
      const fate = placeholder ? `to the placeholder of ${placeholder.provider.name}` : "outside the state";
      const claim = `between the real lines of ${list(sides.map(({ provider }) => provider.name))} is left ${fate}`;
      return {
        ...described(defect, claim, [PROVISIONING], context),
        ...about(sides.length > 0 ? sides : boundaries.slice(0, 1)),
        help: "If it is water that nobody answers for, or a third provider's, nothing is wrong. If the lines should meet, correct one and import it again.",
      };
    },
  );
}

function enclosed(layer: string, context: Context): Observation[] {
  const { real, placeholders } = recordsIn(layer, context);
  if (real.length === 0 || placeholders.length === 0) return [];
  const holes = coverOf(real.map(({ shape }) => shape)).filter(({ depth }) => depth === 0);
  const defects = overTolerance(
    holes.map(({ polygon }) => polygon),
    context,
  );
  const holders = containingPolygons(
    placeholders,
    defects.map(({ point }) => point),
  );
  return defects.flatMap((defect, i) => {
    const [placeholder] = holders[i];
    if (!placeholder || (layer === PROVISIONING && isRemainder(placeholder, real))) return [];
    const claim = `that real ${layerWord(layer)} lines enclose has only the placeholder of ${placeholder.provider.name}`;
    return {
      ...described(defect, claim, [layer], context),
      ...about([placeholder]),
      help: "If its data is yet to come, nothing is wrong. If not, it is a hole in the real data around it: correct that, and import it again.",
    };
  });
}
