// An overlay as the page holds it.

import { type BBox, bboxAround, bboxOf } from "../../../geometry/bbox.js";
import { fieldsOf, type Overlay, type OverlayFeature } from "../../overlay/features.js";

/** Dark, and unlike any color of an area, a finding or a border. */
const COLORS = ["#7b1fa2", "#6d4c00", "#006064", "#c2187a"];

export type BoxedFeature = OverlayFeature & { box: BBox };

export interface ShownOverlay extends Overlay {
  features: BoxedFeature[];
  fields: string[];
  box: BBox;
  color: string;
  visible: boolean;
}

export function withOverlay(others: readonly ShownOverlay[], { name, label, features }: Overlay): ShownOverlay[] {
  const boxed = features.map((feature) => ({ ...feature, box: bboxOf(feature.parts) }));
  const color = COLORS.find((each) => !others.some((other) => other.color === each)) ?? COLORS[0];
  const box = bboxAround(boxed.map((feature) => feature.box));
  return [...others, { name, label, features: boxed, fields: fieldsOf(features), box, color, visible: true }];
}
