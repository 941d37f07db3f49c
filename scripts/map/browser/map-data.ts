// The page's content, unpacked, and the questions that the map asks of it.

import { groupBy, remember } from "../../collections.js";
import { type BBox, bboxAround, bboxOf } from "../../geometry/bbox.js";
import { Locator } from "../../geometry/points/locator.js";
import type { Position, Shape } from "../../geometry/shape.js";
import { localDateText } from "../../standards/dates.js";
import { inForce, periodsOf, type Span } from "../../standards/time-span.js";
import type { Dated, MapContent, MapFinding, MapProvider, MapRecord, MapTransfer, Side } from "../model.js";
import { unpack } from "../packing.js";
import { type ShownOverlay, withOverlay } from "./overlay/shown.js";
import { type BorderLine, StatusData } from "./status/status-data.js";

export const PROVISIONING = "provisioning";

export interface Figure {
  shape: Shape;
  box: BBox;
}

export type Area = Omit<MapRecord, "shape"> & Figure;
export type Transfer = Omit<MapTransfer, "shape"> & Figure;
export type Finding = MapFinding & { figure?: Figure };

/** One side of the change, at one instant. */
export interface Moment {
  side: Side;
  at: number;
}

export function spanOf({ from = -Infinity, until = Infinity }: Dated): Span {
  return { from, until };
}

export function around(figures: readonly { box: BBox }[]): BBox {
  return bboxAround(figures.map(({ box }) => box));
}

function figureOf(base64: string): Figure {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const shape = unpack(bytes);
  return { shape, box: bboxOf(shape.flat()) };
}

export class MapData {
  readonly areas: Area[];
  readonly transfers: Transfer[];
  readonly findings: Finding[];
  /** Those that the page came with. */
  readonly overlays: ShownOverlay[] = [];
  readonly extent?: Figure;
  readonly status?: StatusData;
  /** The page's own instant, then each at which a record begins or ends. */
  readonly dates: number[];
  private readonly byLayer: Map<string, Area[]>;
  private readonly byId: Map<string, Finding>;
  private readonly providers: Map<string, MapProvider>;
  private readonly locators = new Map<string, Locator<Area>>();

  constructor(readonly content: MapContent) {
    const figures = content.shapes.map(figureOf);
    this.areas = content.records.map((record) => ({ ...record, ...figures[record.shape] }));
    this.transfers = (content.change?.transfers ?? []).map((transfer) => ({ ...transfer, ...figures[transfer.shape] }));
    this.findings = content.findings.map((each) =>
      each.shape === undefined ? each : { ...each, figure: figures[each.shape] },
    );
    this.extent = content.extent === undefined ? undefined : figures[content.extent];
    for (const { name, label, features, shape } of content.overlays)
      this.overlays = withOverlay(this.overlays, {
        name,
        label,
        features: features.map(([kind, text], i) => ({
          kind,
          parts: figures[shape].shape[i],
          properties: label === undefined ? {} : { [label]: text },
        })),
      });
    this.status =
      content.status &&
      new StatusData(
        content.status,
        figures.map(({ shape }) => shape),
      );
    this.dates = periodsOf(this.areas.map(spanOf), content.at).map(({ from }) => from);
    this.byLayer = groupBy(this.areas, ({ layer }) => layer);
    this.byId = new Map(
      this.findings.flatMap((finding) => (finding.merged ?? [finding]).map(({ id }) => [id, finding])),
    );
    this.providers = new Map(content.providers.map((provider) => [provider.id, provider]));
  }

  inLayer(layer: string, { side, at }: Moment): Area[] {
    return (this.byLayer.get(layer) ?? []).filter((area) => (area.only ?? side) === side && inForce(spanOf(area), at));
  }

  /** What `route` answers in one layer: it uses the same class, on the same coordinates, in the same order. */
  locate(layer: string, moment: Moment, place: Position): readonly Area[] {
    const make = (): Locator<Area> => new Locator(this.inLayer(layer, moment), this.content.tolerance[moment.side]);
    return remember(this.locators, `${layer} ${moment.side} ${moment.at}`, make).locate(...place);
  }

  /** The ID may be that of any layer's finding. */
  finding(id: string | undefined): Finding | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  /** The records that a finding is about. */
  areasOf({ files }: Finding): Area[] {
    return this.areas.filter(({ file, only }) => only !== "before" && files.includes(file));
  }

  provider(id: string): MapProvider {
    return this.providers.get(id) ?? { id, name: id, stewards: [] };
  }

  /** The moment that the status is of. */
  get present(): Moment {
    return { side: "after", at: this.content.at };
  }

  /** A provider's provisioning boundaries at present. */
  outlines(id: string): Area[] {
    return this.inLayer(PROVISIONING, this.present).filter(({ provider }) => provider === id);
  }

  borderName({ providers }: BorderLine): string {
    return providers.map((id) => this.provider(id).name).join(" – ");
  }

  /** Undefined for a layer that the page does not have. */
  layerName(id: string | undefined): string | undefined {
    return this.content.layers.find((layer) => layer.id === id)?.name;
  }

  /** The second at which the page was made is of no interest, but that of a scheduled change is. */
  dateText(instant: number): string {
    const { at, timeZone } = this.content;
    if (instant !== at) return localDateText(instant, timeZone);
    return new Date(at).toLocaleDateString("en-US", { timeZone, dateStyle: "long" });
  }

  /** `at` if the thing is there then, and otherwise the first date on which it is. */
  dateFor(dated: Dated, at: number): number {
    return [at, ...this.dates].find((date) => inForce(spanOf(dated), date)) ?? at;
  }

  /** All that there is to see. Undefined when there is nothing. */
  get whole(): BBox | undefined {
    const drawn = [...this.areas, ...(this.extent ? [this.extent] : [])];
    const points = this.findings.flatMap(({ point }) => (point ? [{ box: [...point, ...point] as BBox }] : []));
    const box = around(drawn.length > 0 ? drawn : points);
    if (box[0] > box[2]) return undefined;
    if (box[2] - box[0] < 180 || drawn.length === 0) return box;
    // Alaska crosses 180°, and a box around all of it would be the world.
    return bboxOf(drawn.flatMap(({ shape }) => shape.map(([shell]) => shell).filter((shell) => shell[0] < 0)));
  }
}
