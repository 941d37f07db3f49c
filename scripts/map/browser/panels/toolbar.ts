// The controls above the map: the layer, the side of a change, the date, and what is drawn over the layer.

import { type Child, element, menu } from "../elements.js";
import type { MapData } from "../map-data.js";
import type { Store, SWITCHES, View } from "../view.js";

/** A row of buttons, of which one is pressed. */
export function choice<K extends "layer" | "side" | "table">(
  store: Store,
  key: K,
  label: string,
  choices: [View[K], string][],
): HTMLElement {
  const options = choices.map(([value, text]) => {
    const input = element("input", { type: "radio", name: key, value });
    input.addEventListener("change", () => store.set({ [key]: value }));
    store.watch((view) => Object.assign(input, { checked: view[key] === value }), [key]);
    return element("label", {}, input, element("span", {}, text));
  });
  return element("div", { class: "choice", role: "radiogroup", "aria-label": label }, ...options);
}

export function toolbar(data: MapData, store: Store): HTMLElement {
  const { layers, change, baseMap } = data.content;

  const toggle = (key: (typeof SWITCHES)[number], text: string): HTMLElement => {
    const input = element("input", { type: "checkbox" });
    input.addEventListener("change", () => store.set({ [key]: input.checked }));
    store.watch((view) => Object.assign(input, { checked: view[key] }), [key]);
    return element("label", {}, input, text);
  };
  const date = (): HTMLElement => {
    const choices = data.dates.map((at, i): [string, string] => [
      String(at),
      `${i ? "From " : ""}${data.dateText(at)}`,
    ]);
    const control = menu("date", choices, (value) => store.set({ at: Number(value) }));
    store.watch(({ at }) => Object.assign(control, { value: String(at) }), ["at"]);
    return element("label", {}, "Date", control);
  };

  // The Status view is of no one layer, and of the present.
  const ofLayers = (control: HTMLElement | false | undefined): Child => {
    if (control) store.watch(({ tab }) => Object.assign(control, { hidden: tab === "status" }), ["tab"]);
    return control;
  };

  const progress = element("p", { id: "progress" }, data.status?.progress.join("\n"));
  store.watch(({ tab }) => Object.assign(progress, { hidden: tab !== "status" }), ["tab"]);

  const choices = [
    layers.length > 0 &&
      choice(
        store,
        "layer",
        "Layer",
        layers.map(({ id, name }) => [id, name]),
      ),
    change &&
      choice(store, "side", "Side of the change", [
        ["before", "Before"],
        ["after", "After"],
      ]),
    data.dates.length > 1 && date(),
  ];
  return element(
    "div",
    { id: "toolbar" },
    ...choices.map(ofLayers),
    progress,
    element(
      "div",
      { class: "switches" },
      toggle("names", "Names"),
      ofLayers(toggle("borders", "Provider borders")),
      ofLayers(data.findings.length > 0 && toggle("marks", "Findings")),
      baseMap && toggle("tiles", "Base map"),
    ),
  );
}
