// The colors, and the symbols that keep their size at every scale. Symbols differ in shape as well as in color.

import type { Position } from "../../../geometry/shape.js";
import { inForce } from "../../../standards/time-span.js";
import { COLORS } from "../../model.js";
import { type Area, type Finding, type MapData, spanOf, type Transfer } from "../map-data.js";
import { filtered, type View } from "../view.js";

export const INK = "#17212b";
export const MARK_COLORS = { error: "#b3001b", warning: "#ffb000", old: "#5b6672" };
export type MarkKind = keyof typeof MARK_COLORS;

/** Pale enough for names and marks to stand out on it. */
export function areaColor({ color }: Pick<Area, "color">): string {
  return `${COLORS[color]}78`;
}

export function receiverColor({ color }: Pick<Transfer, "color">): string {
  return color === undefined ? "#ffffff" : `${COLORS[color]}b0`;
}

export function kindOf({ status, severity }: Finding): MarkKind {
  return status === "new" ? severity : "old";
}

/**
 * The findings that are on the map: those that pass the filters and are there on that date and side. In the Status
 * view, those of the border that is open.
 */
export function marked(data: MapData, view: View): Finding[] {
  if (view.tab === "status")
    return (data.status?.borders.get(view.subject)?.findings ?? []).flatMap((id) => data.finding(id) ?? []);
  if (!view.marks) return [];
  return filtered(data, view).filter(
    (finding) => inForce(spanOf(finding), view.at) && (view.side === "after" || finding.status === "existing"),
  );
}

export function transfersShown({ transfers }: MapData, { layer, at }: View): Transfer[] {
  return transfers.filter((transfer) => transfer.layer === layer && inForce(spanOf(transfer), at));
}

/** A placeholder is stippled, because hatching is for area that changes hands. The others are for the Status view. */
export type Pattern = "stippled" | "slanted" | "ruled" | "upright";

export function patternOf(context: CanvasRenderingContext2D, kind: Pattern): CanvasPattern {
  // The tile is made in the device's pixels, so that it is as sharp on paper as on a screen.
  const scale = context.getTransform().a;
  const size = Math.max(4, Math.round(7 * scale));
  const tile = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const pen = tile.getContext("2d") as CanvasRenderingContext2D;
  pen.fillStyle = `${INK}${kind === "stippled" ? "80" : "48"}`;
  if (kind === "stippled") pen.arc(size / 2, size / 2, size / 7, 0, 2 * Math.PI);
  else if (kind === "upright") pen.rect(0, 0, size / 7, size);
  else pen.rect(0, 0, size, size / 7);
  pen.fill();
  const pattern = context.createPattern(tile, "repeat") as CanvasPattern;
  pattern.setTransform(new DOMMatrix().scale(1 / scale).rotate(kind === "slanted" ? 45 : 0));
  return pattern;
}

function finish(context: CanvasRenderingContext2D, fillStyle: string, strokeStyle: string, lineWidth: number): void {
  Object.assign(context, { fillStyle, strokeStyle, lineWidth });
  context.closePath();
  context.fill();
  context.stroke();
}

export function drawMark(context: CanvasRenderingContext2D, [x, y]: Position, kind: MarkKind): void {
  context.beginPath();
  if (kind === "error") context.arc(x, y, 4.5, 0, 2 * Math.PI);
  else if (kind === "old") context.rect(x - 3.5, y - 3.5, 7, 7);
  else
    for (const [dx, dy] of [
      [0, -6],
      [6, 4],
      [-6, 4],
    ])
      context.lineTo(x + dx, y + dy);
  finish(context, MARK_COLORS[kind], kind === "warning" ? INK : "#fff", 1.25);
}

export function drawDiamond(context: CanvasRenderingContext2D, [x, y]: Position, color: string): void {
  context.beginPath();
  for (const [dx, dy] of [
    [0, -9],
    [9, 0],
    [0, 9],
    [-9, 0],
  ])
    context.lineTo(x + dx, y + dy);
  finish(context, "#fff", "#fff", 4);
  finish(context, color, INK, 2);
}

/** A ring and not a dot, which would hide a sliver. */
export function drawRing(context: CanvasRenderingContext2D, [x, y]: Position): void {
  context.beginPath();
  context.arc(x, y, 22, 0, 2 * Math.PI);
  finish(context, "transparent", "#fff", 6);
  finish(context, "transparent", INK, 2.5);
}

export function drawPin(context: CanvasRenderingContext2D, [x, y]: Position): void {
  context.beginPath();
  context.moveTo(x, y);
  context.arc(x, y - 19, 9, 0.84 * Math.PI, 0.16 * Math.PI);
  finish(context, INK, "#fff", 1.5);
  context.beginPath();
  context.arc(x, y - 19, 3, 0, 2 * Math.PI);
  finish(context, "#fff", "#fff", 1);
}
