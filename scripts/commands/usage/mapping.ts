import type { Usage } from "./usage.js";

export const MAPPING: Usage[] = [];
