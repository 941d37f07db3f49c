import type { Usage } from "./usage.js";

export const READINESS: Usage[] = [];
