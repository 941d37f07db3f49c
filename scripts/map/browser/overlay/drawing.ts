// Overlays are only outlined, so that the boundaries show through.

import { type BBox, contains, intersects } from "../../../geometry/bbox.js";
import { type Position, signedArea } from "../../../geometry/shape.js";
import { labelOf } from "../../overlay/features.js";
import { poleOfInaccessibility } from "../drawing/labels.js";
import { clipped, middleOf, pairs, pathThrough, type Screen, type Trace } from "../drawing/screen.js";
import type { BoxedFeature, ShownOverlay } from "./shown.js";

/** With more features than this in view, they are drawn finer and have no labels. */
const CROWD = 600;
const MAX_LABEL_LENGTH = 40;
/** In pixels: the same text, as on each block of a street, is not repeated any nearer. */
const LABEL_SPACING = 220;

export function drawOverlay(context: CanvasRenderingContext2D, screen: Screen, overlay: ShownOverlay): void {
  const inView = overlay.features.filter(({ box }) => intersects(box, screen.box));
  const crowded = inView.length > CROWD;
  const radius = crowded ? 1.25 : 3;
  const dots = new Map<number, Position>();
  const traces: Record<"line" | "polygon", Trace[]> = { line: [], polygon: [] };
  for (const { kind, parts, box } of inView) {
    if (kind !== "point" && screen.size(box) > 1.5)
      for (const part of parts) traces[kind].push(screen.trace(part, kind === "line"));
    else
      for (const part of parts) {
        const [x, y] = screen.pixel([part[0], part[1]]);
        dots.set(Math.round(y / 2) * 2 ** 16 + Math.round(x / 2), [x, y]);
      }
  }
  const path = pathThrough([traces.line], true);
  path.addPath(pathThrough([traces.polygon]));
  if (!crowded) Object.assign(context, { strokeStyle: "#ffffffc0", lineWidth: 3.5 }).stroke(path);
  Object.assign(context, { strokeStyle: overlay.color, lineWidth: crowded ? 0.8 : 1.5 }).stroke(path);
  Object.assign(context, { fillStyle: overlay.color, strokeStyle: "#fff", lineWidth: 1 });
  for (const [x, y] of dots.values()) {
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
    if (!crowded) context.stroke();
  }
}

/** `window` is the part of the canvas that is in view. Each label that is drawn joins `taken`. */
export function drawOverlayLabels(
  context: CanvasRenderingContext2D,
  screen: Screen,
  { features, label, color }: ShownOverlay,
  { window, taken }: { window: BBox; taken: BBox[] },
): void {
  const inView = label === undefined ? [] : features.filter(({ box }) => intersects(box, screen.box));
  if (inView.length > CROWD) return;
  Object.assign(context, { textAlign: "center", textBaseline: "middle", fillStyle: color, lineWidth: 3 });
  Object.assign(context, { font: "italic 600 11px system-ui, sans-serif", strokeStyle: "#ffffffe0" });
  const drawn: [string, Position][] = [];
  for (const feature of inView) {
    const whole = labelOf(feature, label);
    const text = whole.length > MAX_LABEL_LENGTH ? `${whole.slice(0, MAX_LABEL_LENGTH)}…` : whole;
    const anchor = text && anchorOf(feature, screen, window);
    if (!anchor) continue;
    const [x, y] = anchor;
    const half = context.measureText(text).width / 2 + 4;
    const box: BBox = [x - half, y - 9, x + half, y + 9];
    if (!contains(window, box) || taken.some((other) => intersects(box, other))) continue;
    if (drawn.some(([other, [x1, y1]]) => other === text && Math.hypot(x - x1, y - y1) < LABEL_SPACING)) continue;
    taken.push(box);
    drawn.push([text, anchor]);
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

function anchorOf({ kind, parts, box }: BoxedFeature, screen: Screen, window: BBox): Position | undefined {
  if (kind === "point") {
    const [x, y] = screen.pixel([parts[0][0], parts[0][1]]);
    return [x, y - 12];
  }
  if (screen.size(box) < 24) return undefined;
  const traces = parts.map((part) => screen.trace(part, kind === "line")).filter(({ length }) => length > 0);
  if (traces.length === 0) return undefined;
  if (kind === "line") return middleOf(traces[0], true);
  const area = (ring: Trace): number => Math.abs(signedArea(Float64Array.from([...ring, ring[0], ring[1]])));
  const rings = traces.map((ring) => clipped(ring, window)).filter(({ length }) => length > 4);
  if (rings.length === 0) return undefined;
  // The search covers only the first ring's box, so that must be the largest.
  return poleOfInaccessibility([rings.sort((a, b) => area(b) - area(a)).map(pairs)], 2)?.place;
}
