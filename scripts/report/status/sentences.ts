// What the text and the Markdown of `status` both say.

import type { Config } from "../../repository/files/config.js";
import { layerWord } from "../../standards/profile.js";
import { BORDER_STATES, type Border, hasOpenGap, type ProviderStatus, type Status } from "../../status/model.js";
import { count, grouped, lengthText, list } from "../../words.js";

export interface Table {
  title: string;
  columns: string[];
  rows: string[][];
}

/** The state's progress in two lines, and what they cannot vouch for. */
export function progressLines({ summary, borders }: Status, { units }: Config): string[] {
  const { providers, submitted, attested, overdue, errors, replaced, unfinished } = summary;
  const meters = borders.reduce((sum, { lengthM }) => sum + lengthM, 0);
  const states = BORDER_STATES.toReversed().map((state) => `${grouped(summary.borders[state].count)} ${state}`);
  const agreed = Math.floor((100 * summary.borders.agreed.lengthM) / meters);
  const apart = borders.filter(hasOpenGap);
  const apartM = apart.reduce((sum, border) => sum + border.apartM, 0);
  return [
    `${count(providers, "provider")}: ${grouped(submitted)} submitted in full, ${grouped(attested)} attested, ${grouped(overdue)} overdue. ${count(errors, "open error")}.`,
    borders.length === 0
      ? "No borders."
      : `${count(borders.length, "border")}: ${states.join(", ")}. ${agreed}% of ${lengthText(meters, units)} is agreed.`,
    ...(replaced.length > 0
      ? [
          `Not counted: ${count(replaced.length, "folder")} wholly replaced by others' real data (${list(replaced, 3)}).`,
        ]
      : []),
    ...(apart.length > 0
      ? [
          `On ${count(apart.length, "border")} with no finding, the two sides are apart for ${lengthText(apartM, units)}. A gap that is open at one end is found only inside boundaries/extent.geojson.`,
        ]
      : []),
    ...(unfinished > 0
      ? [`${count(unfinished, "rule")} could not finish, so no border is known to match. To see why, run: ng911 check`]
      : []),
  ];
}

/** The date on the local calendar, as 2027-07-01. */
export function dayFormatter({ timeZone }: Config): (time: string) => string {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  return (time) => format.format(new Date(time)).replace(/^(\d+)\/(\d+)\/(\d+)$/, "$3-$1-$2");
}

export function ratesText({ sync }: ProviderStatus): string {
  return sync?.rates.map(({ from, to, rate }) => `${from} to ${to} ${rate}%`).join(", ") ?? "";
}

/** Tables with no rows are left out. Placeholder borders are listed only if `all` is set. */
export function tablesOf({ providers, borders }: Status, config: Config, all: boolean): Table[] {
  const day = dayFormatter(config);
  const layers = (ids: readonly string[]): string =>
    ids.length === config.profile.layers.size ? "all layers" : list(ids.map(layerWord));
  const listed = borders.filter(({ state }) => all || state !== "placeholder");
  return [
    {
      title: "Providers",
      columns: ["Provider", "State", "Errors", "Updated", "Attested", "Due", "Placeholders"],
      rows: providers.map(({ provider, state, errors, lastUpdate, attested, due, overdue, placeholders }) => [
        provider,
        state,
        grouped(errors),
        lastUpdate ? day(lastUpdate) : "never",
        attested ? day(attested) : "never",
        due ? `${day(due)}${overdue ? " (overdue)" : ""}` : "",
        layers(placeholders),
      ]),
    },
    {
      title: "Required layers that are missing",
      columns: ["Provider", "Layers"],
      rows: providers.flatMap(({ provider, missing }) => (missing.length > 0 ? [[provider, layers(missing)]] : [])),
    },
    {
      title: listed.length < borders.length ? "Borders that are not placeholders" : "Borders",
      columns: ["Between", "State", "Length", "Waiting for"],
      rows: listed.map((border) => [
        border.providers.join(" and "),
        border.state,
        borderLength(border, config),
        waitingFor(border),
      ]),
    },
    {
      title: "Exceptions about to lapse",
      columns: ["Provider", "Lapses", "Finding", "Reason"],
      rows: providers.flatMap(({ provider, lapsing }) =>
        lapsing.map(({ id, until, reason }) => [provider, day(until), id, reason]),
      ),
    },
    {
      title: "Scheduled changes",
      columns: ["Provider", "Date", "Records starting", "Records ending", "Layers"],
      rows: providers.flatMap(({ provider, scheduled }) =>
        scheduled.map((change) => [
          provider,
          day(change.at),
          grouped(change.starting),
          grouped(change.ending),
          layers(change.layers),
        ]),
      ),
    },
    {
      title: "Latest recorded sync",
      columns: ["Provider", "Date", "Errors", "Match rates"],
      rows: providers.flatMap((each) =>
        each.sync ? [[each.provider, day(each.sync.date), grouped(each.sync.errors), ratesText(each)]] : [],
      ),
    },
  ].filter(({ rows }) => rows.length > 0);
}

function borderLength({ lengthM, apartM }: Border, { units }: Config): string {
  const apart = apartM > lengthM / 100 ? `, apart for ${lengthText(apartM, units)}` : "";
  return lengthText(lengthM, units) + apart;
}

function waitingFor({ state, providers, findings, attestedBy }: Border): string {
  if (state === "placeholder") return "real data";
  if (state === "disputed") return list(findings, 2) || "the sides to meet";
  return state === "agreed" ? "" : `${list(providers.filter((id) => !attestedBy.includes(id)))} to attest`;
}
