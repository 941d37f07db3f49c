// A click on the map, or Enter, asks about a place. The findings that are marked there are offered with the answer.
// In the Status view it opens the provider or the border there instead.

import type * as L from "leaflet";
import { metersPerDegree } from "../../geometry/measure.js";
import type { Camera } from "./drawing/camera.js";
import { marked } from "./drawing/marks.js";
import { element, fill } from "./elements.js";
import type { MapData } from "./map-data.js";
import { heading, showFinding } from "./panels/findings.js";
import { roundedPlace } from "./panels/search.js";
import { subjectAt } from "./status/picking.js";
import type { Store } from "./view.js";

/** In pixels: about a fingertip. */
const REACH = 12;
/** Less, or a small county would be all border. */
const BORDER_REACH = 5;
const MAX_OFFERED = 3;

/** Gives the list of the findings that were pointed at. */
export function identifyOnClick(data: MapData, store: Store, camera: Camera): HTMLElement {
  const { map } = camera;
  const offered = element("div", { id: "nearby" });
  const ask = (where: L.LatLng): void => {
    const { lng, lat } = where.wrap();
    if (store.view.tab === "status") {
      const reach = (BORDER_REACH * camera.metersPerPixel) / metersPerDegree(lat)[1];
      store.set(subjectAt(data, [lng, lat], reach));
      return;
    }
    store.set({ place: roundedPlace([lng, lat]), tab: "place" });
    const pixel = map.project(where);
    const near = marked(data, store.view)
      .filter(({ point }) => point && map.project([point[1], point[0]]).distanceTo(pixel) <= REACH)
      .slice(0, MAX_OFFERED);
    const rows = near.map((finding) =>
      element(
        "li",
        {},
        heading(finding, data, () => showFinding(finding, data, store, camera)),
      ),
    );
    fill(
      offered,
      rows.length > 0 ? [element("h3", {}, "Findings marked here"), element("ul", { class: "rows" }, ...rows)] : [],
    );
  };
  store.watch(() => fill(offered, []), ["place", "side", "at"]);
  map.on("click", ({ latlng }) => ask(latlng));
  map.getContainer().addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target === map.getContainer()) ask(map.getCenter());
    if (key === "Escape") store.set({ place: undefined, finding: undefined, subject: "" });
  });
  return offered;
}
