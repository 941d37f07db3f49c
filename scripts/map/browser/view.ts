// What the reader has chosen to see. Every part of the page changes it here and follows it from here.

import type { Position } from "../../geometry/shape.js";
import type { Finding, MapData, Moment } from "./map-data.js";
import type { ShownOverlay } from "./overlay/shown.js";

export type Tab = "place" | "findings" | "change" | "status";
export const SWITCHES = ["names", "borders", "marks", "tiles"] as const;

export interface View extends Moment, Record<(typeof SWITCHES)[number], boolean> {
  layer: string;
  tab: Tab;
  place?: Position;
  /** The ID of the finding that is open. */
  finding?: string;
  /** Filters on the findings. Empty lets all through. */
  rule: string;
  provider: string;
  status: string;
  border: string;
  /** In the Status view: the table that shows, and the ID of the provider or border that is open, if any. */
  table: "providers" | "borders";
  subject: string;
  /** They are no part of a link. */
  overlays: ShownOverlay[];
}

export class Store {
  private readonly watchers: { keys?: (keyof View)[]; follow(view: View): void }[] = [];

  constructor(public view: View) {}

  set(change: Partial<View>): void {
    const old = this.view;
    this.view = { ...old, ...change };
    for (const { keys, follow } of this.watchers)
      if (!keys || keys.some((key) => old[key] !== this.view[key])) follow(this.view);
  }

  /** Calls `follow` now, and whenever one of the keys changes. With no keys, on any change. */
  watch(follow: (view: View) => void, keys?: (keyof View)[]): void {
    this.watchers.push({ keys, follow });
    follow(this.view);
  }
}

/** The page opens on the change, else on the findings, and in the PSAP layer if there is anything to see in it. */
export function openingView(data: MapData): View {
  const { content, transfers, areas, findings } = data;
  const subjects = [transfers, areas.filter(({ only }) => only), areas].find((some) => some.length > 0) ?? [];
  const subject = subjects.find(({ layer }) => layer === "psap") ?? subjects.at(0);
  return {
    layer: subject?.layer ?? content.layers.at(0)?.id ?? "",
    side: "after",
    at: content.change && subject && subjects !== areas ? data.dateFor(subject, content.at) : content.at,
    tab: content.change ? "change" : findings.length > 0 ? "findings" : "place",
    place: undefined,
    finding: undefined,
    rule: "",
    provider: "",
    status: "",
    border: "",
    table: "providers",
    subject: "",
    overlays: data.overlays,
    names: true,
    borders: true,
    marks: true,
    tiles: false,
  };
}

export function filtered(data: MapData, { rule, provider, status, border }: View): Finding[] {
  const onBorder = new Set(data.status?.borders.get(border)?.findings);
  return data.findings.filter(
    (finding) =>
      (!border || onBorder.has(finding.id)) &&
      (!rule || finding.rule === rule) &&
      (!provider || finding.providers.includes(provider)) &&
      (!status || finding.status === status),
  );
}
