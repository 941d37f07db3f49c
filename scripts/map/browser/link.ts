// The view as the part of an address after "#". A link may be old or mistyped, so what makes no sense is left out.

import type { Position } from "../../geometry/shape.js";
import { formatInstant, parseInstant } from "../../standards/dates.js";
import type { MapData } from "./map-data.js";
import { openingView, SWITCHES, type View } from "./view.js";

export interface Framing {
  center: Position;
  zoom: number;
}

const CHOICES = [
  "layer",
  "side",
  "tab",
  "finding",
  "rule",
  "provider",
  "status",
  "border",
  "table",
  "subject",
] as const;

export function linkTo(view: View, opening: View, { center: [lon, lat], zoom }: Framing): string {
  const decimals = Math.ceil(zoom / 3) + 1;
  const parts = [`map=${Number(zoom.toFixed(2))}/${lat.toFixed(decimals)}/${lon.toFixed(decimals)}`];
  for (const key of [...CHOICES, ...SWITCHES])
    if (view[key] !== opening[key]) parts.push(`${key}=${encodeURIComponent(String(view[key]))}`);
  if (view.at !== opening.at) parts.push(`at=${formatInstant(view.at)}`);
  if (view.place) parts.push(`place=${view.place[1]},${view.place[0]}`);
  return `#${parts.join("&")}`;
}

export function readLink(hash: string, data: MapData): { view: View; framing?: Framing } {
  const { content, findings, dates, status } = data;
  const given = new URLSearchParams(hash.slice(1));
  const view = openingView(data);
  const take = <K extends keyof View>(key: K, choices: readonly View[K][]): void => {
    view[key] = choices.find((choice) => String(choice) === given.get(key)) ?? view[key];
  };
  take(
    "layer",
    content.layers.map(({ id }) => id),
  );
  take("side", content.change ? ["before", "after"] : []);
  if (status) {
    take("border", [...status.borders.keys()]);
    take("subject", [...status.providers.keys(), ...status.borders.keys()]);
    if (status.borders.has(view.subject)) view.table = "borders";
    take("table", ["providers", "borders"]);
    take("tab", ["status"]);
  }
  take("tab", content.change ? ["place", "findings", "change"] : ["place", "findings"]);
  view.finding = data.finding(given.get("finding") ?? undefined)?.id;
  take(
    "provider",
    findings.flatMap(({ providers }) => providers),
  );
  for (const key of ["rule", "status"] as const)
    take(
      key,
      findings.map((finding) => finding[key]),
    );
  for (const key of SWITCHES) take(key, [true, false]);

  const at = parseInstant(given.get("at"));
  if (at !== undefined) view.at = dates.filter((date) => date <= at).at(-1) ?? content.at;
  const numbers = (key: string): number[] => (given.get(key) ?? "").split(/[/,]/).map(Number.parseFloat);
  view.place = placeOf(numbers("place"));
  const [zoom, ...rest] = numbers("map");
  const center = placeOf(rest);
  return { view, framing: center && Number.isFinite(zoom) ? { center, zoom } : undefined };
}

function placeOf([lat, lon]: number[]): Position | undefined {
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? [lon, lat] : undefined;
}
