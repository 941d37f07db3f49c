// What a click on the Status view's map means.

import { expand, intersects } from "../../../geometry/bbox.js";
import { distanceToEdges } from "../../../geometry/points/distance.js";
import type { Position } from "../../../geometry/shape.js";
import { type MapData, PROVISIONING } from "../map-data.js";
import type { View } from "../view.js";

/** The nearest border within `reach` degrees, or else the provider there. */
export function subjectAt(data: MapData, place: Position, reach: number): Partial<View> {
  const { status } = data;
  if (!status) return {};
  const [nearest] = [...status.borders.values()]
    .map((border) => ({ id: border.id, ...status.figureOf(border) }))
    .filter(({ box }) => intersects(box, expand([...place, ...place], reach)))
    .map(({ id, shape }) => ({ id, distance: distanceToEdges(shape[0], place) }))
    .sort((a, b) => a.distance - b.distance);
  if (nearest && nearest.distance <= reach) return { subject: nearest.id, table: "borders" };
  const area = data.locate(PROVISIONING, data.present, place).at(0);
  return area ? { subject: area.provider, table: "providers" } : { subject: "" };
}
