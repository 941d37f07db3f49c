import { hasOpenGap } from "../../../status/states.js";
// What opens under a provider's or a border's row.

import { count, lengthText, list } from "../../../words.js";
import type { MapProviderStatus } from "../../model.js";
import { button, type Child, element, facts } from "../elements.js";
import type { MapData } from "../map-data.js";
import type { BorderLine, StatusData } from "./status-data.js";
import { BORDER_STYLES, borderSwatch, PROVIDER_STYLES, stageOf } from "./styles.js";

export interface Actions {
  /** Opens a provider or a border. */
  choose(subject: string): void;
  /** Goes to the list of findings, with only those of one provider or border. */
  listFindings(only: { provider: string } | { border: string }): void;
}

export function dayText(time: string, { content }: MapData): string {
  // Canada writes 2027-03-01.
  return new Date(time).toLocaleDateString("en-CA", { timeZone: content.timeZone });
}

export function providerDetails(
  provider: MapProviderStatus,
  data: MapData,
  status: StatusData,
  actions: Actions,
): Child[] {
  const {
    provider: id,
    placeholders,
    missing,
    lastUpdate,
    attested,
    due,
    overdue,
    lapsing,
    scheduled,
    sync,
  } = provider;
  const day = (time: string): string => dayText(time, data);
  const layers = (ids: string[]): string => list(ids.map((layer) => data.layerName(layer) ?? layer));
  const findings = data.findings.filter(({ providers }) => providers.includes(id)).length;
  const neighbors = status.bordersOf(id).map((border) => {
    const [other] = border.providers.filter((each) => each !== id);
    const about = `${BORDER_STYLES[border.state].name.toLowerCase()}, ${lengthText(border.lengthM, data.content.units)}`;
    return button(
      { class: "neighbor" },
      () => actions.choose(border.id),
      borderSwatch(border.state),
      element("span", {}, data.provider(other).name, element("span", { class: "quiet" }, ` · ${about}`)),
    );
  });
  return [
    element("p", {}, PROVIDER_STYLES[stageOf(provider)].meaning),
    findings > 0 && findingsButton(findings, () => actions.listFindings({ provider: id })),
    facts([
      ["Placeholders", layers(placeholders)],
      ["Missing", layers(missing)],
      ["Updated", lastUpdate ? day(lastUpdate) : "never"],
      ["Attested", attested ? day(attested) : "never"],
      [overdue ? "Was due" : "Next due", due !== null && day(due)],
      ["Exceptions", lapsing.map(({ id, until }) => `${id} lapses on ${day(until)}`).join("\n")],
      ["Scheduled", scheduled.map((change) => `${day(change.at)}: ${layers(change.layers)}`).join("\n")],
      [
        `Match rates, ${sync && day(sync.date)}`,
        sync?.rates.map(({ from, to, rate }) => `${from} to ${to}: ${rate}%`).join("\n"),
      ],
      ["Stewards", list(data.provider(id).stewards)],
    ]),
    neighbors.length > 0 && element("h3", {}, "Borders"),
    ...neighbors,
  ];
}

export function borderDetails(border: BorderLine, data: MapData, actions: Actions): Child[] {
  const { id, state, providers, attestedBy, findings, apartM } = border;
  return [
    element(
      "p",
      {},
      state === "disputed" && findings.length === 0
        ? "The two sides are not known to match."
        : BORDER_STYLES[state].meaning,
    ),
    hasOpenGap(border) && element("p", {}, `The two sides are apart for ${lengthText(apartM, data.content.units)}.`),
    findings.length > 0 && findingsButton(findings.length, () => actions.listFindings({ border: id })),
    ...providers.map((provider) =>
      button(
        { class: "neighbor" },
        () => actions.choose(provider),
        element(
          "span",
          {},
          data.provider(provider).name,
          element("span", { class: "quiet" }, ` · has ${attestedBy.includes(provider) ? "" : "not "}attested it`),
        ),
      ),
    ),
  ];
}

function findingsButton(amount: number, press: () => void): HTMLElement {
  return element("p", { class: "actions" }, button({}, press, `See ${count(amount, "finding")}`));
}
