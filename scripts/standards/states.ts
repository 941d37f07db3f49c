import { bundled } from "./bundled.js";

export interface State {
  name: string;
  fips: string;
  /** The zone in which most of it lies. */
  timeZone: string;
  /** On the sea or the Great Lakes. */
  coastal?: boolean;
}

/** The states, the District of Columbia and the territories, by postal code. */
export const STATES: ReadonlyMap<string, State> = new Map(
  Object.entries(bundled<Record<string, State>>("states.json")),
);
