// How each state looks and what it is called. States differ in pattern or weight as well as in color.

import { type BorderState, PROVIDER_STATES, type ProviderState } from "../../../status/states.js";
import type { MapProviderStatus } from "../../model.js";
import type { Pattern } from "../drawing/marks.js";
import { swatch } from "../elements.js";
import { PROVISIONING } from "../map-data.js";

interface Named {
  name: string;
  meaning: string;
}

/** The map tells apart two stages of the state `placeholder`: `partial` is with a real provisioning boundary. */
export type Stage = ProviderState | "partial";
export const STAGES = PROVIDER_STATES.flatMap((state): Stage[] =>
  state === "placeholder" ? [state, "partial"] : [state],
);

export function stageOf({ state, real }: MapProviderStatus): Stage {
  return state === "placeholder" && real.includes(PROVISIONING) ? "partial" : state;
}

export const PROVIDER_STYLES: Record<Stage, Named & { color: string; pattern?: Pattern }> = {
  placeholder: {
    name: "Placeholder",
    meaning: "It has no real provisioning boundary.",
    color: "#e6e4df",
    pattern: "stippled",
  },
  partial: {
    name: "Partly real",
    meaning: "It has a real provisioning boundary, and still has placeholders.",
    color: "#d9c8f0",
    pattern: "upright",
  },
  errors: { name: "Errors", meaning: "Its data has open errors.", color: "#fbd5bd", pattern: "slanted" },
  overdue: { name: "Overdue", meaning: "Its attestation is overdue.", color: "#f8efa0", pattern: "ruled" },
  unattested: { name: "Unattested", meaning: "It has no errors, and has yet to attest.", color: "#e4f1fb" },
  attested: { name: "Attested", meaning: "It has no errors, and has attested.", color: "#7cc7ae" },
};

export const BORDER_STYLES: Record<BorderState, Named & { color: string; width: number; dashes: number[] }> = {
  placeholder: {
    name: "Placeholder",
    meaning: "One side or both is still a placeholder.",
    color: "#5b6672",
    width: 1.25,
    dashes: [4, 3],
  },
  disputed: { name: "Disputed", meaning: "A finding lies on it.", color: "#b3001b", width: 3, dashes: [7, 3] },
  matched: {
    name: "Matched",
    meaning: "No finding lies on it. It is agreed once both have attested it.",
    color: "#0072b2",
    width: 1.75,
    dashes: [],
  },
  agreed: {
    name: "Agreed",
    meaning: "Both sides have attested it as it now runs.",
    color: "#00402e",
    width: 3,
    dashes: [],
  },
};

export function providerSwatch(stage: Stage): HTMLElement {
  const { color, pattern } = PROVIDER_STYLES[stage];
  return swatch(color, pattern);
}

export function borderSwatch(state: BorderState): HTMLElement {
  const { color, width, dashes } = BORDER_STYLES[state];
  const [dash, gap] = dashes.length > 0 ? dashes : [1, 0];
  const made = swatch(undefined, "line");
  made.style.height = `${Math.round(width + 0.25)}px`;
  made.style.background = `repeating-linear-gradient(90deg, ${color} 0 ${dash}px, transparent 0 ${dash + gap}px)`;
  return made;
}
