// The drawing, from the bottom up: records, borders, transfers, the areas of findings, overlays, marks and names.

import { groupBy } from "../../../collections.js";
import { type BBox, intersects } from "../../../geometry/bbox.js";
import type { Position } from "../../../geometry/shape.js";
import { type Area, type Figure, type Finding, type MapData, PROVISIONING, type Transfer } from "../map-data.js";
import { drawOverlay, drawOverlayLabels } from "../overlay/drawing.js";
import type { BorderLine, StatusData } from "../status/status-data.js";
import { BORDER_STYLES, PROVIDER_STYLES, type Stage, stageOf } from "../status/styles.js";
import type { View } from "../view.js";
import { drawLabels, type Named } from "./labels.js";
import {
  areaColor,
  drawDiamond,
  drawMark,
  drawPin,
  drawRing,
  INK,
  kindOf,
  MARK_COLORS,
  marked,
  patternOf,
  receiverColor,
  transfersShown,
} from "./marks.js";
import { meanWidth, middleOf, pathThrough, type Screen, type Trace } from "./screen.js";

/** In pixels: an area that changes hands is marked with a symbol when it is thinner than this. */
const MIN_TRANSFER_WIDTH = 4;
/** In pixels: marks closer together than this are drawn as one. */
const MARK_SPACING = 5;

export class Painter {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly screen: Screen,
    private readonly data: MapData,
    private readonly view: View,
  ) {}

  paint(window: BBox): void {
    const { context, screen, data, view } = this;
    context.lineJoin = "round";
    if (data.extent && !view.tiles) this.fill(this.pathOf(data.extent), "#fff");
    const status = view.tab === "status" ? data.status : undefined;
    const named = status ? this.status(status) : this.layer();
    const [open, place] = status ? [] : [data.finding(view.finding), view.place];
    const findings = marked(data, view).filter((finding) => finding !== open);
    for (const finding of findings)
      if (finding.figure && screen.size(finding.figure.box) > 3) this.defect(finding, 1.25);
    if (place) for (const area of data.locate(view.layer, view, place)) this.stroke(this.pathOf(area), INK, 2.5);
    if (open) this.openFinding(open);
    const overlays = view.overlays.filter(({ visible }) => visible);
    for (const overlay of overlays) drawOverlay(context, screen, overlay);
    this.marks(findings);

    const pin = place && screen.pixel(place);
    const taken = underControls(window);
    if (pin) taken.push([pin[0] - 10, pin[1] - 29, pin[0] + 10, pin[1]]);
    const layer = status ? "" : (data.layerName(view.layer) ?? "");
    if (view.names) drawLabels(context, named, { window, taken, layer });
    for (const overlay of overlays) drawOverlayLabels(context, screen, overlay, { window, taken });
    if (open?.point) drawRing(context, screen.pixel(open.point));
    if (pin) drawPin(context, pin);
  }

  /** Gives the areas to be named. */
  private layer(): Named[] {
    const { context, screen, data, view } = this;
    const areas = this.inView(data.inLayer(view.layer, view));
    // The base map must show through.
    for (const { area, path } of areas) this.fill(path, areaColor(area), view.tiles ? 0.55 : 1);
    const placeholders = areas.filter(({ area }) => area.placeholder);
    if (placeholders.length > 0) {
      const dots = patternOf(context, "stippled");
      for (const { path } of placeholders) this.fill(path, dots);
    }
    for (const { path } of areas) this.stroke(path, "#5b6672", 0.75);
    const provisioning = view.borders
      ? data.inLayer(PROVISIONING, view).filter(({ box }) => intersects(box, screen.box))
      : [];
    // Heavier where there are districts to tell them from.
    for (const boundary of provisioning)
      this.stroke(this.pathOf(boundary), "#2b3540", areas.length > 1.5 * provisioning.length ? 1.8 : 1);
    if (data.extent) this.extent(this.pathOf(data.extent));
    for (const transfer of transfersShown(data, view)) this.transfer(transfer);
    return areas.map(({ area, polygons }) => ({ name: area.name, polygons }));
  }

  /** Gives the areas to be named. */
  private status(status: StatusData): Named[] {
    const { context, data, view } = this;
    const areas = this.inView(data.inLayer(PROVISIONING, data.present));
    const stageAt = ({ provider, placeholder }: Area): Stage | undefined => {
      const own = status.providers.get(provider);
      // A provider may have a placeholder for what its real boundary leaves.
      return placeholder ? "placeholder" : own && stageOf(own);
    };
    for (const [stage, ofStage] of groupBy(areas, ({ area }) => stageAt(area))) {
      if (!stage) continue;
      const { color, pattern } = PROVIDER_STYLES[stage];
      const texture = pattern && patternOf(context, pattern);
      for (const { path } of ofStage) {
        this.fill(path, color, view.tiles ? 0.4 : 1);
        if (texture) this.fill(path, texture, 0.55);
      }
    }
    for (const { path } of areas) this.stroke(path, "#8b96a1", 0.75);

    const borders = [...status.borders.values()];
    const linesOf = (some: BorderLine[]): Path2D =>
      pathThrough(
        some.flatMap((border) => this.traced(status.figureOf(border), true)),
        true,
      );
    const open = status.borders.get(view.subject);
    const chosen = open
      ? [linesOf([open])]
      : areas.filter(({ area }) => area.provider === view.subject).map(({ path }) => path);
    for (const path of chosen) {
      this.stroke(path, INK, 13);
      this.stroke(path, "#ffe95e", 10);
    }
    // What needs work ends up on top.
    for (const state of ["placeholder", "agreed", "matched", "disputed"] as const) {
      const { color, width, dashes } = BORDER_STYLES[state];
      const path = linesOf(borders.filter((border) => border.state === state));
      // On white, or the outlines under it would fill the spaces between the dashes.
      // Among a placeholder's dots, white would be noise.
      if (state !== "placeholder") this.stroke(path, "#fff", width + 1);
      context.setLineDash(dashes);
      this.stroke(path, color, width);
      context.setLineDash([]);
    }
    return areas.map(({ area, polygons }) => ({ name: data.provider(area.provider).name, polygons }));
  }

  private inView(areas: Area[]): { area: Area; polygons: Trace[][]; path: Path2D }[] {
    return areas
      .filter(({ box }) => intersects(box, this.screen.box))
      .map((area) => {
        const polygons = this.traced(area);
        return { area, polygons, path: pathThrough(polygons) };
      });
  }

  private extent(path: Path2D): void {
    const { context } = this;
    if (!this.data.content.placeholderExtent) {
      this.stroke(path, INK, 1.5);
      return;
    }
    // On white, or the providers' borders under it would fill the spaces between the dots.
    this.stroke(path, "#fff", 3);
    context.save();
    context.lineCap = "round";
    context.setLineDash([0, 6]);
    this.stroke(path, INK, 3);
    context.restore();
  }

  /** Before the change it is only outlined, so that the color of its old agency shows. */
  private transfer(transfer: Transfer): void {
    const { context, screen, view } = this;
    const pieces = this.traced(transfer).filter(([shell]) => shell.length > 0);
    if (pieces.length === 0) return;
    const path = pathThrough(pieces);
    const color = receiverColor(transfer);
    context.save();
    context.clip(path, "evenodd");
    if (view.side === "after") {
      this.fill(path, color, view.tiles ? 0.3 : 0.7);
      const hatching = new Path2D();
      for (let x = 0; x < screen.width + screen.height; x += 9) {
        hatching.moveTo(x, 0);
        hatching.lineTo(x - screen.height, screen.height);
      }
      this.stroke(hatching, `${INK}70`, 1);
    } else context.setLineDash([8, 5]);
    this.stroke(path, INK, 4.5);
    context.restore();

    const slight = pieces.filter(([shell]) => meanWidth(shell) < MIN_TRANSFER_WIDTH);
    this.stroke(pathThrough(slight), INK, 2.5);
    for (const [shell] of slight) drawDiamond(context, middleOf(shell), color);
  }

  private marks(findings: Finding[]): void {
    const { context, screen } = this;
    const spots = new Map<string, [Position, Finding]>();
    for (const finding of findings) {
      if (!finding.point || !intersects([...finding.point, ...finding.point], screen.box)) continue;
      const pixel = screen.pixel(finding.point);
      const key = `${kindOf(finding)} ${pixel.map((value) => Math.round(value / MARK_SPACING))}`;
      if (!spots.has(key)) spots.set(key, [pixel, finding]);
    }
    // The first in the list ends up on top.
    for (const [pixel, finding] of [...spots.values()].reverse()) drawMark(context, pixel, kindOf(finding));
  }

  private openFinding(finding: Finding): void {
    if (finding.figure) this.defect(finding, 2.5);
    else if (finding.point) drawMark(this.context, this.screen.pixel(finding.point), kindOf(finding));
    else
      for (const area of this.data.areasOf(finding)) this.stroke(this.pathOf(area), MARK_COLORS[kindOf(finding)], 3.5);
  }

  /** The outline keeps a sliver in sight when it is thinner than a pixel. */
  private defect(finding: Finding, lineWidth: number): void {
    const { figure, open } = finding;
    if (!figure || !intersects(figure.box, this.screen.box)) return;
    const path = pathThrough(this.traced(figure, open), open);
    const color = MARK_COLORS[kindOf(finding)];
    if (!open) {
      // On white first, or it would mix with the areas under it into the color of one more area.
      this.fill(path, "#fff", this.view.tiles ? 0 : 0.8);
      this.fill(path, color, 0.4);
    }
    this.stroke(path, color, open ? 2 * lineWidth : lineWidth);
  }

  private traced({ shape, box }: Figure, open = false): Trace[][] {
    if (!intersects(box, this.screen.box)) return [];
    return shape.map((rings) => rings.map((ring) => this.screen.trace(ring, open)));
  }

  private pathOf(figure: Figure): Path2D {
    return pathThrough(this.traced(figure));
  }

  private fill(path: Path2D, fillStyle: string | CanvasPattern, globalAlpha = 1): void {
    Object.assign(this.context, { fillStyle, globalAlpha }).fill(path, "evenodd");
    this.context.globalAlpha = 1;
  }

  private stroke(path: Path2D, strokeStyle: string, lineWidth: number): void {
    Object.assign(this.context, { strokeStyle, lineWidth }).stroke(path);
  }
}

/** The corners that the zoom buttons, the other buttons and the scale bar cover. */
function underControls([left, top, right, bottom]: BBox): BBox[] {
  return [
    [left, top, left + 48, top + 78],
    [right - 290, top, right, top + 48],
    [left, bottom - 48, left + 128, bottom],
  ];
}
