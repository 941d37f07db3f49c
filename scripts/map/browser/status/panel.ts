// The Status view's panel: the state's progress, then a table of providers or of borders.

import { BORDER_STATES } from "../../../status/states.js";
import { grouped, lengthText } from "../../../words.js";
import type { MapProviderStatus } from "../../model.js";
import type { Camera } from "../drawing/camera.js";
import { type Child, element, fill } from "../elements.js";
import { around, type MapData } from "../map-data.js";
import { choice } from "../panels/toolbar.js";
import type { Store, View } from "../view.js";
import { type Actions, borderDetails, dayText, providerDetails } from "./details.js";
import type { BorderLine, StatusData } from "./status-data.js";
import { BORDER_STYLES, borderSwatch, PROVIDER_STYLES, providerSwatch, STAGES, stageOf } from "./styles.js";
import { type Column, sortableTable, type Table } from "./table.js";

/** Looks at a provider or a border. */
export function frameSubject(subject: string, data: MapData, camera: Camera): void {
  const border = data.status?.borders.get(subject);
  const figures = border && data.status ? [data.status.figureOf(border)] : data.outlines(subject);
  if (figures.length > 0) camera.fit(around(figures), 0.25);
}

export function statusPanel(status: StatusData, data: MapData, store: Store, camera: Camera): HTMLElement {
  const holder = element("div");
  const show = (subject: string): void => {
    store.set({ subject, table: status.borders.has(subject) ? "borders" : "providers" });
    frameSubject(subject, data, camera);
  };
  const toggle = (subject: string): void =>
    store.view.subject === subject ? store.set({ subject: "" }) : show(subject);
  // The button that was pressed goes out of sight, and must not take the keyboard's place with it.
  const actions: Actions = {
    choose(subject) {
      show(subject);
      holder.querySelector<HTMLElement>("[aria-current] button")?.focus();
    },
    listFindings(only) {
      store.set({ tab: "findings", finding: undefined, rule: "", provider: "", status: "", border: "", ...only });
      document.querySelector<HTMLElement>("#findings button")?.focus();
    },
  };

  // A table is made when it is first shown.
  let providers: Table<MapProviderStatus> | undefined;
  let borders: Table<BorderLine> | undefined;
  const tableFor = ({ table, subject }: View): HTMLElement => {
    if (table === "providers") {
      const all = [...status.providers.values()];
      providers ??= sortableTable("Providers", all, providerColumns(data), ({ provider }) => toggle(provider));
      const open = status.providers.get(subject);
      providers.open(open, open ? providerDetails(open, data, status, actions) : []);
      return providers.element;
    }
    borders ??= sortableTable("Borders", [...status.borders.values()], borderColumns(data), ({ id }) => toggle(id));
    const open = status.borders.get(subject);
    borders.open(open, open ? borderDetails(open, data, actions) : []);
    return borders.element;
  };
  store.watch(
    (view) => {
      const table = view.tab === "status" && tableFor(view);
      if (table && holder.firstChild !== table) fill(holder, [table]);
    },
    ["tab", "table", "subject"],
  );
  return element(
    "section",
    {},
    choice(store, "table", "Table", [
      ["providers", `Providers (${grouped(status.providers.size)})`],
      ["borders", `Borders (${grouped(status.borders.size)})`],
    ]),
    holder,
  );
}

/** A name may be a domain, which has no spaces to wrap at. */
function breakable(name: string): Child[] {
  return name.split(/(?=\.\w)/).flatMap((part) => [part, element("wbr")]);
}

function state(symbol: HTMLElement, name: string): Child[] {
  return [element("span", { class: "state" }, symbol, name)];
}

function amount(value: number): Child[] {
  return [element("span", value > 0 ? {} : { class: "quiet" }, grouped(value))];
}

function providerColumns(data: MapData): Column<MapProviderStatus>[] {
  const nameOf = ({ provider }: MapProviderStatus): string => data.provider(provider).name;
  const day = (time: string | null): Child =>
    time ? element("time", {}, dayText(time, data)) : element("span", { class: "quiet" }, "never");
  return [
    { name: "Provider", key: nameOf, cell: (provider) => breakable(nameOf(provider)) },
    {
      name: "State",
      key: (provider) => STAGES.indexOf(stageOf(provider)),
      cell: (provider) => state(providerSwatch(stageOf(provider)), PROVIDER_STYLES[stageOf(provider)].name),
    },
    { name: "Errors", key: ({ errors }) => errors, cell: ({ errors }) => amount(errors), numeric: true },
    {
      name: "Updated",
      key: ({ lastUpdate }) => Date.parse(lastUpdate ?? "") || 0,
      cell: ({ lastUpdate }) => [day(lastUpdate)],
      optional: true,
    },
    {
      name: "Attested",
      key: ({ attested, overdue }) => Date.parse(attested ?? "") || -Number(overdue),
      cell: ({ attested, overdue }) =>
        overdue ? [!!attested && day(attested), element("b", {}, " overdue")] : [day(attested)],
    },
  ];
}

function borderColumns(data: MapData): Column<BorderLine>[] {
  return [
    {
      name: "Border",
      key: (border) => data.borderName(border),
      cell: ({ providers }) => {
        const [a, b] = providers.map((id) => element("span", { class: "name" }, ...breakable(data.provider(id).name)));
        return [a, " – ", b];
      },
    },
    {
      name: "State",
      key: (border) => BORDER_STATES.indexOf(border.state),
      cell: (border) => state(borderSwatch(border.state), BORDER_STYLES[border.state].name),
    },
    {
      name: "Length",
      key: ({ lengthM }) => lengthM,
      cell: ({ lengthM }) => [lengthText(lengthM, data.content.units)],
      numeric: true,
    },
    {
      name: "Findings",
      key: ({ findings }) => findings.length,
      cell: ({ findings }) => amount(findings.length),
      numeric: true,
    },
  ];
}
