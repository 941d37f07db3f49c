// What the map shows, in words: a printed page has no controls to say so.

import { unique } from "../../../collections.js";
import { BORDER_STATES } from "../../../status/states.js";
import { list } from "../../../words.js";
import { kindOf, marked, receiverColor, transfersShown } from "../drawing/marks.js";
import { element, fill, swatch } from "../elements.js";
import type { MapData } from "../map-data.js";
import { BORDER_STYLES, borderSwatch, PROVIDER_STYLES, providerSwatch, STAGES } from "../status/styles.js";
import type { Store } from "../view.js";

const KINDS = { error: "Error", warning: "Warning", old: "Existing or excepted" };
const MAX_RECEIVERS = 4;

export function legend(data: MapData, store: Store): HTMLElement {
  const line = element("div", { id: "legend" });
  const entry = (symbol: HTMLElement, text: string): HTMLElement => element("span", {}, symbol, text);
  const key = (title: string, entries: HTMLElement[]): HTMLElement =>
    element("span", { class: "key" }, element("b", {}, title), ...entries);
  store.watch((view) => {
    const overlays = view.overlays.map(({ visible, color, name }) => visible && entry(swatch(color, "line"), name));
    const kinds = unique(marked(data, view).map(kindOf)).map((kind) => entry(swatch(undefined, kind), KINDS[kind]));
    if (view.tab === "status")
      return fill(line, [
        element("b", { class: "on-paper" }, `${data.dateText(data.content.at)}. ${data.status?.progress.join(" ")}`),
        key(
          "Providers",
          STAGES.map((stage) => entry(providerSwatch(stage), PROVIDER_STYLES[stage].name)),
        ),
        key(
          "Borders",
          BORDER_STATES.map((state) => entry(borderSwatch(state), BORDER_STYLES[state].name)),
        ),
        ...kinds,
        ...overlays,
      ]);
    const border = data.status?.borders.get(view.border);
    const side = data.content.change ? ` ${view.side} the change` : "";
    const open = data.finding(view.finding);
    const transfers = transfersShown(data, view);
    const receivers = [...new Map(transfers.map((transfer) => [transfer.receiver, receiverColor(transfer)]))];
    const moving =
      view.side === "before" || receivers.length > MAX_RECEIVERS
        ? [entry(swatch(undefined, view.side === "before" ? "dashed" : "hatched"), "Changes hands")]
        : receivers.map(([name = "nobody", color]) => entry(swatch(color, "hatched"), `Goes to ${name}`));
    const filters = [
      view.rule,
      view.provider && data.provider(view.provider).name,
      view.status,
      border ? `the border ${data.borderName(border)}` : "",
    ].filter(Boolean);
    fill(line, [
      element("b", {}, `${data.layerName(view.layer) ?? "No"} boundaries${side}, ${data.dateText(view.at)}`),
      data.inLayer(view.layer, view).some(({ placeholder }) => placeholder) &&
        entry(swatch(undefined, "stippled"), "Placeholder"),
      data.content.placeholderExtent && entry(swatch(undefined, "dotted"), "Placeholder extent"),
      ...(transfers.length > 0 ? moving : []),
      ...kinds,
      ...overlays,
      view.marks && filters.length > 0 && element("span", {}, `Only findings of ${list(filters)}`),
      open && element("div", { class: "on-paper" }, `${open.id}: ${open.message}`),
    ]);
  });
  return line;
}
