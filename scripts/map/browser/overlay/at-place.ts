// What the overlays have at the place that was asked about.

import { intersects } from "../../../geometry/bbox.js";
import { metersPerDegree } from "../../../geometry/measure.js";
import { distanceToEdges } from "../../../geometry/points/distance.js";
import { Locator } from "../../../geometry/points/locator.js";
import type { Position } from "../../../geometry/shape.js";
import { labelOf } from "../../overlay/features.js";
import type { Camera } from "../drawing/camera.js";
import { type Child, element, facts, fill, swatch } from "../elements.js";
import type { Store } from "../view.js";
import type { BoxedFeature, ShownOverlay } from "./shown.js";

/** In pixels: how near a line or a point must be. */
const REACH = 8;
const MAX_LISTED = 5;

export function overlaysAtPlace(store: Store, camera: Camera): HTMLElement {
  const panel = element("div", { id: "overlaid" });
  store.watch(
    ({ place, overlays }) =>
      fill(
        panel,
        overlays.flatMap((overlay) =>
          place && overlay.visible ? listing(overlay, featuresAt(overlay, place, REACH * camera.metersPerPixel)) : [],
        ),
      ),
    ["place", "overlays"],
  );
  return panel;
}

function listing({ name, label, fields, color }: ShownOverlay, features: BoxedFeature[]): Child[] {
  return [
    features.length > 0 && element("h3", {}, name),
    ...features
      .slice(0, MAX_LISTED)
      .map((feature) =>
        element(
          "details",
          {},
          element(
            "summary",
            { "data-opens": "Attributes" },
            swatch(color, "line"),
            labelOf(feature, label) || `A ${feature.kind}`,
          ),
          facts(fields.map((field) => [field, labelOf(feature, field)])),
        ),
      ),
    features.length > MAX_LISTED && element("p", { class: "quiet" }, "Zoom in to tell the others apart."),
  ];
}

/** The polygons that contain the place, and the lines and points within `reach` meters of it, nearest first. */
function featuresAt({ features }: ShownOverlay, [lon, lat]: Position, reach: number): BoxedFeature[] {
  const [east, north] = metersPerDegree(lat);
  const [dx, dy] = [reach / east, reach / north];
  const distanceTo = ({ kind, parts, box }: BoxedFeature): number => {
    if (kind === "polygon") return new Locator([{ shape: [parts], box }], 0).locate(lon, lat).length > 0 ? 0 : Infinity;
    const lines = parts
      .map((part) => (part.length > 2 ? part : Float64Array.of(...part, ...part)))
      .map((part) => part.map((degrees, i) => (i % 2 ? (degrees - lat) * north : (degrees - lon) * east)));
    return distanceToEdges(lines, [0, 0]);
  };
  return features
    .filter(({ box }) => intersects(box, [lon - dx, lat - dy, lon + dx, lat + dy]))
    .map((feature) => ({ feature, distance: distanceTo(feature) }))
    .filter(({ distance }) => distance <= reach)
    .sort((a, b) => a.distance - b.distance)
    .map(({ feature }) => feature);
}
