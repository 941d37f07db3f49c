import { type ImportOptions, planImport } from "../edit/import.js";
import { type EditFlags, edit } from "./edits.js";
import { pairsFrom, type Terminal } from "./terminal.js";

export interface Flags extends EditFlags, Omit<ImportOptions, "map" | "set"> {
  map?: string[];
  set?: string[];
}

export function run(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const options = { ...flags, map: pairsFrom("--map", flags.map), set: pairsFrom("--set", flags.set) };
  return edit(flags, terminal, (dataset, onProgress) => planImport(dataset, file, { ...options, onProgress }));
}
