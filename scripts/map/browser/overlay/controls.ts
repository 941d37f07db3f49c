// Choosing or dropping a file, and a row of controls for each overlay.

import { causeOf, InputError } from "../../../errors.js";
import { intersects } from "../../../geometry/bbox.js";
import type { Camera } from "../drawing/camera.js";
import { button, type Child, element, fill, menu, swatch } from "../elements.js";
import type { MapData } from "../map-data.js";
import type { Store } from "../view.js";
import { readFile } from "./read-file.js";
import { type ShownOverlay, withOverlay } from "./shown.js";

/** Gives the button that asks for a file, and the bar that lists the overlays. */
export function overlayControls(data: MapData, store: Store, camera: Camera): { opener: Node; bar: Node } {
  const rows = element("div");
  const messages = element("div", { role: "alert" });
  const say = (notes: Child[]): void =>
    fill(messages, notes.some(Boolean) ? [...notes, button({}, () => say([]), "Dismiss")] : []);

  const add = async (file: File): Promise<Child> => {
    try {
      const overlay = await readFile(file);
      // One of the same name has been exported again.
      const others = store.view.overlays.filter(({ name }) => name !== overlay.name);
      const overlays = withOverlay(others, overlay);
      store.set({ overlays });
      const { whole } = data;
      const astray = whole && !intersects(overlays[overlays.length - 1].box, whole);
      const notes = [overlay.note, astray && "It lies outside these boundaries. Check its coordinate system."];
      return (
        notes.some(Boolean) && element("p", { class: "changed" }, `${file.name}: ${notes.filter(Boolean).join(" ")}`)
      );
    } catch (error) {
      const text =
        error instanceof InputError
          ? `${error.message}. ${error.help}`
          : `${file.name} cannot be read: ${causeOf(error)}`;
      return element("p", { class: "problem" }, text);
    }
  };
  const addAll = async (files: File[]): Promise<void> => {
    const notes: Child[] = [];
    for (const file of files) notes.push(await add(file));
    say(notes);
  };

  const input = element("input", { type: "file", accept: ".geojson,.json", multiple: "", hidden: "" });
  input.addEventListener("change", () => {
    addAll([...(input.files ?? [])]);
    // Or choosing the same file again would be no change.
    input.value = "";
  });
  acceptDrops(addAll);
  const title = "Draw a GeoJSON file over the map. It stays on this computer.";
  const opener = button({ title }, () => input.click(), "Overlay a file");

  const row = (overlay: ShownOverlay): HTMLElement => {
    const { name, color, fields, box } = overlay;
    const change = (to: Partial<ShownOverlay>): void =>
      store.set({ overlays: store.view.overlays.map((each) => (each.box === box ? { ...each, ...to } : each)) });
    const visible = Object.assign(element("input", { type: "checkbox" }), { checked: overlay.visible });
    visible.addEventListener("change", () => change({ visible: visible.checked }));
    const choices = fields.map((field): [string, string] => [field, field]);
    const labels = menu(undefined, [["", "None"], ...choices], (field) => change({ label: field || undefined }));
    labels.value = overlay.label ?? "";
    const remove = (): void => {
      store.set({ overlays: store.view.overlays.filter((each) => each.box !== box) });
      opener.focus();
    };
    return element(
      "div",
      { class: "overlay", role: "group", "aria-label": name },
      element("label", {}, visible, swatch(color, "line"), name),
      fields.length > 0 && element("label", {}, "Labels", labels),
      button({}, () => camera.fit(box, 0.04), "Zoom to"),
      button({}, remove, "Remove"),
    );
  };
  // The rows are made again only when an overlay comes or goes, so that a control in use keeps the focus.
  let listed: ShownOverlay[] = [];
  store.watch(
    ({ overlays }) => {
      if (overlays.length !== listed.length || overlays.some(({ box }, i) => box !== listed[i].box))
        fill(rows, overlays.map(row));
      listed = overlays;
    },
    ["overlays"],
  );
  return { opener, bar: element("div", { id: "overlays" }, input, rows, messages) };
}

function acceptDrops(take: (files: File[]) => void): void {
  const { classList } = document.body;
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", () => classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    classList.remove("dropping");
    take([...(event.dataTransfer?.files ?? [])]);
  });
}
