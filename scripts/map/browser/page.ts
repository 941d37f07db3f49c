// The page's script: it lays out the parts, and ties the view to the address.

import { grouped } from "../../words.js";
import { baseMap } from "./drawing/base-map.js";
import { Camera } from "./drawing/camera.js";
import { CanvasLayer } from "./drawing/canvas-layer.js";
import { Painter } from "./drawing/painter.js";
import { scaleBar } from "./drawing/scale.js";
import { button, element } from "./elements.js";
import { identifyOnClick } from "./identify.js";
import { linkTo, readLink } from "./link.js";
import { MapData } from "./map-data.js";
import { overlaysAtPlace } from "./overlay/at-place.js";
import { overlayControls } from "./overlay/controls.js";
import { changePanel, frameChange } from "./panels/change.js";
import { downloadsMenu } from "./panels/downloads.js";
import { findingsPanel, showFinding } from "./panels/findings.js";
import { legend } from "./panels/legend.js";
import { placePanel } from "./panels/place.js";
import { searchBox } from "./panels/search.js";
import { tabs } from "./panels/tabs.js";
import { toolbar } from "./panels/toolbar.js";
import { prepareForPrinting } from "./printing.js";
import { frameSubject, statusPanel } from "./status/panel.js";
import { openingView, Store, type Tab } from "./view.js";

const data = new MapData(JSON.parse(document.getElementById("content")?.textContent ?? ""));
const { change, baseMap: tiles, downloads } = data.content;
const opening = openingView(data);
const store = new Store(opening);

const container = element("div", {
  id: "map",
  role: "application",
  "aria-label": "Map. Arrow keys move it, plus and minus zoom, and Enter asks about the place at its center.",
});
const frame = element("div", { id: "frame" }, container);
const aside = element("aside");
const controls = toolbar(data, store);
document.body.append(element("main", {}, controls, frame, legend(data, store)), aside);

if (downloads) document.querySelector("header")?.append(downloadsMenu(downloads));

const camera = new Camera(container, data.whole);
const canvasLayer = new CanvasLayer(camera.map, (context, screen, window) =>
  new Painter(context, screen, data, store.view).paint(window),
);
const overlays = overlayControls(data, store, camera);
controls.after(overlays.bar);
frame.append(
  element(
    "div",
    { id: "commands" },
    overlays.opener,
    button({}, () => camera.home(), "Whole map"),
    button({}, () => print(), "Print"),
  ),
  scaleBar(camera, data.content.units),
);
if (tiles) frame.append(baseMap(tiles, camera.map, store));
// The legend and the toolbar can grow by a line, and Leaflet notices only the window.
new ResizeObserver(() => camera.map.invalidateSize({ animate: false })).observe(container);
prepareForPrinting(camera, canvasLayer);

const panels: [Tab, string, HTMLElement][] = [
  [
    "place",
    "Place",
    element(
      "section",
      {},
      identifyOnClick(data, store, camera),
      placePanel(data, store),
      overlaysAtPlace(store, camera),
    ),
  ],
  ["findings", `Findings (${grouped(data.findings.length)})`, findingsPanel(data, store, camera)],
];
if (change) panels.unshift(["change", "Change", changePanel(change, data, store, camera)]);
if (data.status) panels.push(["status", "Status", statusPanel(data.status, data, store, camera)]);
aside.append(searchBox(data, store, camera), ...tabs(panels, store));

function followLink(): void {
  const { view, framing } = readLink(location.hash, data);
  const finding = data.finding(view.finding);
  store.set({ ...view, overlays: store.view.overlays });
  // The panels and the legend have their sizes only now.
  camera.map.invalidateSize({ animate: false });
  if (framing) camera.frame(framing);
  else if (view.tab === "status" && view.subject) frameSubject(view.subject, data, camera);
  else if (view.tab === "status") camera.home();
  else if (finding) showFinding(finding, data, store, camera);
  else if (view.place) {
    camera.visit(view.place);
    store.set({ tab: "place" });
  } else frameChange(data, view, camera);
}

function keepLink(): void {
  history.replaceState(null, "", linkTo(store.view, opening, camera.framing));
}

followLink();
addEventListener("hashchange", followLink);
camera.map.on("moveend", keepLink);
store.watch(keepLink);
store.watch(() => canvasLayer.redraw());
