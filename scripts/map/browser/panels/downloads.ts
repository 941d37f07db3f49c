import type { MapContent } from "../../model.js";
import { element } from "../elements.js";

/** Links to the GeoJSON files that are published beside the page. */
export function downloadsMenu(downloads: NonNullable<MapContent["downloads"]>): HTMLElement {
  const links = downloads.map(({ name, path }) =>
    element("li", {}, element("a", { href: path, download: "" }, name), element("small", {}, path)),
  );
  const advice =
    "The latest data, to snap to in your GIS. Download a file, or copy its link: the address stays the same. " +
    "For call routing, use a release.";
  const summary = element("summary", { "data-opens": "" }, "GeoJSON");
  const menu = element(
    "details",
    { id: "downloads" },
    summary,
    element("div", {}, element("p", {}, advice), element("ul", {}, ...links)),
  );
  document.addEventListener("pointerdown", (event) => {
    menu.open &&= event.composedPath().includes(menu);
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    summary.focus();
  });
  return menu;
}
