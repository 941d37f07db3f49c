// The findings as a list, largest first, with the one that is open above it.

import { groupBy } from "../../../collections.js";
import { count, grouped, list, placeText } from "../../../words.js";
import type { Camera } from "../drawing/camera.js";
import { kindOf } from "../drawing/marks.js";
import { button, type Child, element, facts, fill, menu, pagedList, swatch } from "../elements.js";
import { around, type Finding, type MapData } from "../map-data.js";
import { filtered, type Store } from "../view.js";

/** Shows the whole of a finding or, when its width would not show at that scale, its widest point. */
export function showFinding(finding: Finding, data: MapData, store: Store, camera: Camera): void {
  const { id, figure, point, widthM, merged } = finding;
  const { view } = store;
  const layer = merged?.some((each) => each.layer === view.layer) ? view.layer : finding.layer;
  const areas = figure || point ? [] : data.areasOf(finding);
  if (figure) camera.fit(figure.box);
  else if (point) camera.visit(point);
  else if (areas.length > 0) camera.fit(around(areas));
  if (point && widthM && !camera.shows(widthM)) camera.closeUp(point, widthM);
  store.set({
    finding: id,
    tab: "findings",
    side: "after",
    place: undefined,
    at: data.dateFor(areas.at(0) ?? finding, view.at),
    layer: layer && data.layerName(layer) ? layer : view.layer,
  });
}

export function findingsPanel(data: MapData, store: Store, camera: Camera): HTMLElement {
  const verdict = element("p", {}, data.content.verdict);
  if (data.findings.length === 0) return element("section", {}, element("h2", {}, "No findings"), verdict);

  const filter = (
    key: "rule" | "provider" | "status",
    label: string,
    values: string[],
    nameOf = (value: string) => value,
  ): Child => {
    const choices = [...groupBy(values, String)]
      .map(([value, all]): [string, string] => [value, `${nameOf(value)} (${grouped(all.length)})`])
      .sort(([, a], [, b]) => a.localeCompare(b, "en", { numeric: true }));
    if (key === "status" && choices.length < 2) return undefined;
    const control = menu(key, [["", "All"], ...choices], (value) => store.set({ [key]: value, finding: undefined }));
    store.watch((view) => Object.assign(control, { value: view[key] }), [key]);
    return element("label", {}, label, control);
  };
  const filters = element(
    "div",
    { class: "filters" },
    filter(
      "rule",
      "Rule",
      data.findings.map(({ rule }) => rule),
    ),
    filter(
      "provider",
      "Provider",
      data.findings.flatMap(({ providers }) => providers),
      (id) => data.provider(id).name,
    ),
    filter(
      "status",
      "Status",
      data.findings.map(({ status }) => status),
    ),
  );

  const tally = element("p", { id: "tally", class: "quiet", "aria-live": "polite" });
  const narrowed = element("div");
  const rows = element("div", { id: "findings" });
  // A finding that is opened from the map or a link may be far down the list, where there is no row yet.
  const unlisted = element("div", { class: "rows" });
  const made = new Map<Finding, HTMLElement>();
  const details = element("div", { id: "finding" });
  const row = (finding: Finding): HTMLElement => {
    const item = element(
      "li",
      {},
      heading(finding, data, () => showFinding(finding, data, store, camera)),
    );
    made.set(finding, item);
    return item;
  };
  store.watch(
    (view) => {
      const shown = filtered(data, view);
      const mixed = shown[0]?.status === "new" && shown.at(-1)?.status !== "new";
      tally.textContent =
        shown.length === 0
          ? "No finding passes these filters."
          : `${count(shown.length, "finding")}, ${mixed ? "new ones and then the " : ""}largest first.`;
      const border = data.status?.borders.get(view.border);
      const all = (): void => {
        store.set({ border: "" });
        rows.querySelector("button")?.focus();
      };
      fill(narrowed, [
        border &&
          element(
            "p",
            { class: "changed actions" },
            `Only on the border ${data.borderName(border)}.`,
            button({}, all, "Show all"),
          ),
      ]);
      made.clear();
      fill(rows, [pagedList(shown, row)]);
    },
    ["rule", "provider", "status", "border"],
  );
  store.watch(
    (view) => {
      const finding = data.finding(view.finding);
      details.parentElement?.removeAttribute("aria-current");
      details.remove();
      fill(unlisted, []);
      if (!finding) return;
      fill(details, detailsOf(finding, data, camera));
      const item =
        made.get(finding) ??
        unlisted.appendChild(
          element(
            "div",
            {},
            heading(finding, data, () => showFinding(finding, data, store, camera)),
          ),
        );
      item.setAttribute("aria-current", "true");
      item.append(details);
      requestAnimationFrame(() => item.scrollIntoView({ block: "nearest" }));
    },
    ["finding", "rule", "provider", "status", "border"],
  );
  return element("section", {}, verdict, filters, narrowed, unlisted, tally, rows);
}

export function heading(finding: Finding, data: MapData, open: () => void): HTMLElement {
  const { rule, severity, status, message, point, from } = finding;
  const tags = [
    status === "new" ? severity : `${status} ${severity}`,
    (finding.merged ?? [finding]).map(({ layer }) => data.layerName(layer) ?? layer).join(", "),
    from && `from ${data.dateText(from)}`,
  ];
  return button(
    { class: "row", "data-finding": finding.id },
    open,
    swatch(undefined, kindOf(finding)),
    element(
      "span",
      {},
      element("b", {}, rule),
      element("span", { class: "quiet" }, ` · ${tags.filter(Boolean).join(" · ")}`),
      element("span", { class: "message" }, point ? message.replace(`, at ${placeText(point)}`, "") : message),
    ),
  );
}

function replyBox(reply: string): HTMLElement {
  const text = element("code", { class: "reply" }, reply);
  // Where the browser withholds the clipboard, the text is left selected.
  const copy = (): void => {
    getSelection()?.selectAllChildren(text);
    navigator.clipboard?.writeText(reply).catch(() => undefined);
  };
  return element("p", { class: "actions" }, "Or reply in a pull request:", text, button({}, copy, "Copy"));
}

function detailsOf(finding: Finding, data: MapData, camera: Camera): Child[] {
  const { id, help, figure, point, widthM, files, line, providers, until, merged = [] } = finding;
  return [
    element("p", {}, data.content.helps[help]),
    finding.reply !== undefined && replyBox(finding.reply),
    figure &&
      point &&
      !!widthM &&
      element(
        "p",
        { class: "actions" },
        button({}, () => camera.fit(figure.box), "See all of it"),
        button({}, () => camera.closeUp(point, widthM), "See its widest point"),
      ),
    facts([
      ["Providers", list(providers.map((provider) => data.provider(provider).name))],
      ["Place", point && placeText(point)],
      ["Until", until !== undefined && data.dateText(until)],
      ["Files", files.map((file, i) => (i === 0 && line ? `${file}:${line}` : file)).join("\n")],
      ["ID", id],
      [
        "Other layers",
        merged
          .slice(1)
          .map((each) => `${data.layerName(each.layer) ?? each.layer}: ${each.id}`)
          .join("\n"),
      ],
    ]),
  ];
}
